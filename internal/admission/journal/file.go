package journal

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"

	"github.com/myopic-sched/myopic/internal/atomicfile"
)

// A handle is an open file. Tests put one that fails in its place.
type handle interface {
	io.ReaderAt
	io.WriterAt
	io.Closer
	Truncate(size int64) error
	Sync() error
	Stat() (fs.FileInfo, error)
}

// A file is a journal on disk. A write that fails leaves it as it was.
type file struct {
	path   string // with its links resolved, so that a rename keeps them
	system string
	handle handle
	end    position
	torn   int

	// broken says why nothing more may be written: the file may not be what we take it for.
	broken error
}

func openFile(path, system string) (*file, error) {
	if atomicfile.IsStream(path) {
		return nil, errors.New("it must be an ordinary file")
	}
	path, err := atomicfile.Resolve(path)
	if err != nil {
		return nil, err
	}
	f := &file{path: path, system: system}
	for {
		if f.handle, err = openLocked(path); err != nil {
			return nil, withoutPath(err)
		}
		// Its owner may have replaced it between our opening and our locking.
		if err = f.checkName(); err == nil {
			return f, nil
		}
		f.handle.Close()
		if err != errMoved {
			return nil, err
		}
	}
}

var errMoved = errors.New("it was moved or removed while in use")

// checkName makes sure that the path still leads to the open file, or a restart would not find it.
func (f *file) checkName() error {
	open, err := f.handle.Stat()
	if err != nil {
		return withoutPath(err)
	}
	named, err := os.Stat(f.path)
	if errors.Is(err, fs.ErrNotExist) || err == nil && !os.SameFile(open, named) {
		return errMoved
	}
	return withoutPath(err)
}

// load replays the file's records, and returns the bytes of its snapshot and of its changes.
func (f *file) load(replay func([]byte) error) (snapshotSize, changesSize int, err error) {
	if f.broken != nil {
		return 0, 0, f.broken
	}
	info, err := f.handle.Stat()
	if err != nil {
		return 0, 0, withoutPath(err)
	}
	if info.Size() == 0 {
		return 0, 0, f.replace(nil, 0)
	}
	d := decoder{in: bufio.NewReader(io.NewSectionReader(f.handle, 0, info.Size()))}
	h, err := d.readHeader(f.system)
	if err != nil {
		return 0, 0, err
	}
	for count := 0; ; count++ {
		if count == h.Snapshot {
			snapshotSize = int(d.at.size)
		}
		record, err := d.next()
		if err == io.EOF && count < h.Snapshot {
			return 0, 0, d.damaged(errors.New("the snapshot is cut off"))
		} else if err == io.EOF {
			break
		} else if err != nil {
			return 0, 0, err
		}
		if err := replay(record); err != nil {
			return 0, 0, d.damaged(err)
		}
	}
	f.end = d.at
	f.torn = d.torn
	// The last owner may have died before it synced, and we are about to answer for its records.
	err = errors.Join(f.dropTail(), atomicfile.SyncFolder(filepath.Dir(f.path)))
	return snapshotSize, int(f.end.size) - snapshotSize, err
}

// dropTail removes whatever follows the last whole record.
func (f *file) dropTail() error {
	err := f.handle.Truncate(f.end.size)
	if err == nil {
		err = f.handle.Sync()
	}
	if err != nil {
		f.broken = fmt.Errorf("cannot undo an unfinished write: %w", withoutPath(err))
	}
	return f.broken
}

func (f *file) append(records [][]byte, sync bool) error {
	text, end := encode(nil, f.end, records)
	if err := f.writeTail(text, sync); err != nil {
		return err
	}
	f.end = end
	return nil
}

func (f *file) writeTail(text []byte, sync bool) error {
	if f.broken != nil {
		return f.broken
	}
	_, err := f.handle.WriteAt(text, f.end.size)
	if err == nil && sync {
		err = f.handle.Sync()
	}
	if err == nil {
		err = f.checkName()
	}
	if err != nil {
		_ = f.dropTail() // if that fails, so does all that follows
		return cannotWrite(err)
	}
	return nil
}

// checkRoom writes a block and takes it back. After a crash it would pass for a torn record.
func (f *file) checkRoom() error {
	const block = 4096
	if err := f.writeTail(make([]byte, block), false); err != nil {
		return err
	}
	return f.dropTail()
}

// replace puts a new file in the old one's place. It is locked before it gets
// the name, so the name never leads to a file that is not.
func (f *file) replace(records [][]byte, snapshot int) error {
	if f.broken != nil {
		return f.broken
	}
	text, end := encodeFile(header{f.system, snapshot}, records)
	// Only the lock's owner uses this name, so crashes leave one such file at most.
	folder, name := filepath.Split(f.path)
	draft := filepath.Join(folder, "."+name+".incomplete")
	os.Remove(draft)
	next, err := openLocked(draft)
	if err != nil {
		return fmt.Errorf("cannot make a file in its folder: %w", withoutPath(err))
	}
	if err := f.fillAndRename(next, text); err != nil {
		next.Close()
		os.Remove(draft)
		return cannotWrite(err)
	}
	f.handle.Close()
	f.handle = next
	f.end = end
	if err := atomicfile.SyncFolder(folder); err != nil {
		f.broken = cannotWrite(err)
	}
	return f.broken
}

func (f *file) fillAndRename(next *os.File, text []byte) error {
	old, err := f.handle.Stat()
	if err != nil {
		return err
	}
	if err := next.Chmod(old.Mode().Perm()); err != nil {
		return err
	}
	if _, err := next.Write(text); err != nil {
		return err
	}
	if err := errors.Join(next.Sync(), f.checkName()); err != nil {
		return err
	}
	if runtime.GOOS == "windows" {
		f.handle.Close() // an open file cannot be replaced there, so neither can one that another has just opened
	}
	return os.Rename(next.Name(), f.path)
}

func (f *file) close() error {
	f.broken = fs.ErrClosed
	return withoutPath(f.handle.Close())
}

func cannotWrite(err error) error { return fmt.Errorf("cannot write: %w", withoutPath(err)) }

// withoutPath strips the operation and the path from an error of package os.
func withoutPath(err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		return inner.Err
	}
	return err
}
