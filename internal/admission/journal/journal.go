// Package journal keeps records in a file that survives kill -9 and power cuts.
//
// The file is text. Its first line gives the format's version. Each later line is
// a checksum and a record. The checksum runs on from line to line, so it also shows
// lines that were removed or swapped.
//
//	myopic admission journal 1
//	5c3f01aa {"system":"2 processors…","snapshot":1}   the header
//	09be44d2 …                                         the snapshot: the whole state at some moment
//	e1170c6b …                                         the changes since
//
// Changes are appended. When they outweigh the snapshot, a new file with a new
// snapshot is renamed over the old. So only the end of the file can be unfinished,
// and a last line with no line break is the only fault that is forgiven.
package journal

import (
	"errors"
	"fmt"
	"sync"
)

// The errors of [Open] that a caller may want to tell from the rest.
var (
	ErrInUse       = errors.New("it is in use: another process has it open and locked")
	ErrDamaged     = errors.New("it is damaged")
	ErrOtherSystem = errors.New("it belongs to another system")
)

// leastGrowth is how many bytes of changes a journal takes before it is rewritten,
// however small the snapshot. It makes rewriting rare, and still reads in milliseconds.
const leastGrowth = 256 << 10

// A Journal is an open and locked file of records. [Batch.Wait] may be called from
// any goroutine. The other methods are for one at a time.
type Journal struct {
	name string // as the user gave it

	// The sizes in bytes that the file will have when every batch is written.
	snapshotSize, changesSize int

	disk sync.Mutex // is held for each write, and guards file
	file *file

	queue   sync.Mutex // guards the rest, and is never held for long
	open    *Batch     // takes new records; nil if there are none
	latest  *Batch     // has the latest record
	failure error      // says that records were lost, until Recover
}

// A Batch is records that go to disk together, with one sync.
type Batch struct {
	journal *Journal
	written sync.Once
	err     error

	records   [][]byte
	snapshot  int  // if above 0, so many of the records are a snapshot, and start a new file
	essential bool // some record must not be lost
}

// Open locks a journal, and gives its records in order to replay. If the file is
// missing or empty, it starts one. The system is any text that says whose journal
// it is. A file that is refused is left as it was.
func Open(path, system string, replay func(record []byte) error) (*Journal, error) {
	j := &Journal{name: path}
	var err error
	if j.file, err = openFile(path, system); err != nil {
		return nil, j.named(err)
	}
	if err := j.load(replay); err != nil {
		j.file.close()
		return nil, err
	}
	return j, nil
}

func (j *Journal) load(replay func([]byte) error) (err error) {
	j.snapshotSize, j.changesSize, err = j.file.load(replay)
	return j.named(err)
}

func (j *Journal) named(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("journal %s: %w", j.name, err)
}

// Torn returns how many bytes of an unfinished last record were dropped.
func (j *Journal) Torn() int { return j.file.torn }

// Append queues a record, which has no line break, and keeps its memory. One that
// is not essential is written but not synced, and it is no error if that fails.
func (j *Journal) Append(record []byte, essential bool) {
	j.changesSize += len(record) + framing
	j.enqueue(func(b *Batch) {
		b.records = append(b.records, record)
		b.essential = b.essential || essential
	})
}

// Overgrown reports whether it is time to [Journal.Rewrite].
func (j *Journal) Overgrown() bool { return j.changesSize > max(leastGrowth, j.snapshotSize) }

// Rewrite queues a snapshot, which takes the place of all earlier records.
func (j *Journal) Rewrite(snapshot [][]byte) {
	j.snapshotSize = 0
	j.changesSize = 0
	for _, record := range snapshot {
		j.snapshotSize += len(record) + framing
	}
	j.enqueue(func(b *Batch) {
		b.records = snapshot
		b.snapshot = len(snapshot)
	})
}

func (j *Journal) enqueue(add func(*Batch)) {
	j.queue.Lock()
	defer j.queue.Unlock()
	if j.failure != nil {
		return // the latest batch has failed, and tells whoever waits
	}
	if j.open == nil {
		j.open = &Batch{journal: j}
		j.latest = j.open
	}
	add(j.open)
}

// Latest returns the batch to wait for until every record so far is on disk. It may be nil.
func (j *Journal) Latest() *Batch {
	j.queue.Lock()
	defer j.queue.Unlock()
	return j.latest
}

// Wait returns when b and all earlier batches are on disk, or cannot be. The first
// to wait does the writing, and b goes on taking records until the disk is free.
func (b *Batch) Wait() error {
	if b == nil {
		return nil
	}
	b.written.Do(b.write)
	return b.err
}

func (b *Batch) write() {
	j := b.journal
	j.disk.Lock()
	defer j.disk.Unlock()
	if j.seal(b); b.err != nil {
		return
	}
	var err error
	if b.snapshot > 0 {
		err = j.file.replace(b.records, b.snapshot)
	} else {
		err = j.file.append(b.records, b.essential)
	}
	b.records = nil
	if err != nil && b.essential {
		b.err = j.named(err)
		j.fail(b.err)
	}
}

// seal closes a batch to new records.
func (j *Journal) seal(b *Batch) {
	j.queue.Lock()
	defer j.queue.Unlock()
	if j.open == b {
		j.open = nil
	}
}

// fail also dooms the records that are queued, since they build on the lost ones.
func (j *Journal) fail(err error) {
	j.queue.Lock()
	defer j.queue.Unlock()
	j.failure = err
	if j.open != nil {
		j.open.err = err
		j.open = nil
	}
}

// Failed reports whether records were lost, so that the caller is ahead of the
// file and must [Journal.Recover].
func (j *Journal) Failed() bool {
	j.queue.Lock()
	defer j.queue.Unlock()
	return j.failure != nil
}

// Recover gives the records that did reach the file to replay, and takes new ones again.
func (j *Journal) Recover(replay func(record []byte) error) error {
	j.disk.Lock()
	defer j.disk.Unlock()
	if err := j.load(replay); err != nil {
		return err
	}
	j.queue.Lock()
	defer j.queue.Unlock()
	j.failure = nil
	j.latest = nil
	return nil
}

// CheckRoom returns an error unless the file can grow. While a disk stays full,
// this is far cheaper than to fail and recover each time.
func (j *Journal) CheckRoom() error {
	j.disk.Lock()
	defer j.disk.Unlock()
	return j.named(j.file.checkRoom())
}

// Close writes what is queued, and unlocks the file.
func (j *Journal) Close() error {
	_ = j.Latest().Wait() // the callers who made these records are told of a failure
	j.disk.Lock()
	defer j.disk.Unlock()
	return j.named(j.file.close())
}
