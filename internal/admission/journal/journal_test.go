package journal

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
)

const system = "two processors"

// A reader gathers the records that are replayed.
type reader []string

func (r *reader) replay(record []byte) error {
	*r = append(*r, string(record))
	return nil
}

func open(t *testing.T, path string) (*Journal, reader) {
	t.Helper()
	var records reader
	j, err := Open(path, system, records.replay)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { j.Close() })
	return j, records
}

func (j *Journal) commit(record string) error {
	j.Append([]byte(record), true)
	return j.Latest().Wait()
}

func expect(t *testing.T, j *Journal, want ...string) {
	t.Helper()
	j.Close()
	j, got := open(t, j.name)
	j.Close()
	if !slices.Equal(got, want) {
		t.Fatalf("the journal holds %q, want %q", got, want)
	}
}

// sample returns the text of a journal with a snapshot of two records, and then two changes.
func sample(t *testing.T) (path string, text []byte) {
	path = filepath.Join(t.TempDir(), "journal")
	j, _ := open(t, path)
	j.Rewrite([][]byte{[]byte("a"), []byte("b")})
	if err := errors.Join(j.commit("c"), j.commit("d"), j.Close()); err != nil {
		t.Fatal(err)
	}
	text, _ = os.ReadFile(path)
	return path, text
}

// refusal returns why a file with some text cannot be opened, and checks that it is left alone.
func refusal(t *testing.T, path string, text []byte) error {
	t.Helper()
	os.WriteFile(path, text, 0o666)
	_, err := Open(path, system, new(reader).replay)
	if after, _ := os.ReadFile(path); err == nil || !bytes.Equal(after, text) {
		t.Fatalf("%q gave %v, and became %q", text, err, after)
	}
	return err
}

func TestOnlyATornChangeIsDropped(t *testing.T) {
	path, text := sample(t)
	const lineSize = 1 + framing
	snapshotEnd := len(text) - 2*lineSize
	for size := 1; size < snapshotEnd; size++ {
		if err := refusal(t, path, text[:size]); !errors.Is(err, ErrDamaged) {
			t.Errorf("cut to %d bytes: %v", size, err)
		}
	}
	for extra := range 2*lineSize + 1 {
		os.WriteFile(path, text[:snapshotEnd+extra], 0o666)
		j, _ := open(t, path)
		if err := j.commit("e"); err != nil || j.Torn() != extra%lineSize {
			t.Fatalf("%d bytes of changes: dropped %d, %v", extra, j.Torn(), err)
		}
		expect(t, j, append([]string{"a", "b", "c", "d"}[:2+extra/lineSize], "e")...)
	}
}

func TestZerosAfterAPowerCutAreTorn(t *testing.T) {
	path, text := sample(t)
	os.WriteFile(path, append(text, make([]byte, 5000)...), 0o666)
	j, _ := open(t, path)
	expect(t, j, "a", "b", "c", "d")
}

func TestAnyOtherDamageIsRefused(t *testing.T) {
	path, text := sample(t)
	for i := range text {
		for _, flip := range []byte{0x01, 0x20, 0xff} {
			altered := slices.Clone(text)
			altered[i] ^= flip
			if err := refusal(t, path, altered); !errors.Is(err, ErrDamaged) && !strings.Contains(err.Error(), "of version") {
				t.Errorf("byte %d: %v", i, err)
			}
		}
	}
	lines := slices.Collect(bytes.Lines(text))
	for name, altered := range map[string][][]byte{
		"removed": slices.Concat(lines[:4], lines[5:]),
		"doubled": slices.Concat(lines[:4], lines[3:]),
		"swapped": slices.Concat(lines[:4], lines[5:], lines[4:5]),
	} {
		err := refusal(t, path, bytes.Join(altered, nil))
		if !errors.Is(err, ErrDamaged) || !strings.Contains(err.Error(), path+": it is damaged at line 5") {
			t.Errorf("a line %s: %v", name, err)
		}
	}
}

func TestAStrangeFileIsRefused(t *testing.T) {
	path, text := sample(t)
	other, _ := encodeFile(header{System: "one processor"}, nil)
	for want, text := range map[string][]byte{
		"no journal at all": []byte("notes with no line break"),
		"of version 2":      bytes.Replace(text, []byte(magic+version), []byte(magic+"2"), 1),
		`another system: it was written for "one processor"`: other,
	} {
		if err := refusal(t, path, text); !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := Open(filepath.Dir(path), system, nil); err == nil || !strings.Contains(err.Error(), "ordinary file") {
		t.Errorf("a folder: %v", err)
	}
}

func TestTheLockOutlivesARewriteAndHoldsThroughLinks(t *testing.T) {
	dir := t.TempDir()
	path, link := filepath.Join(dir, "journal"), filepath.Join(dir, "link")
	if err := os.Symlink(path, link); err != nil {
		t.Skipf("cannot make a link: %v", err)
	}
	j, _ := open(t, link)
	os.Chmod(path, 0o600)
	for range 2 {
		for _, name := range []string{path, link} {
			if _, err := Open(name, system, nil); !errors.Is(err, ErrInUse) {
				t.Errorf("%s: got %v", name, err)
			}
		}
		j.Rewrite([][]byte{[]byte("a")})
		j.commit("b")
	}
	expect(t, j, "a", "b")
	files, _ := os.ReadDir(dir)
	if info, _ := os.Stat(path); len(files) != 2 || info.Mode().Perm() != 0o600 {
		t.Errorf("the folder holds %v, and the mode is %v", files, info.Mode())
	}
}

func TestARemovedJournalTakesNothingMore(t *testing.T) {
	j, _ := open(t, filepath.Join(t.TempDir(), "journal"))
	if err := os.Remove(j.name); err != nil {
		t.Skipf("cannot remove an open file: %v", err)
	}
	if err := j.commit("a"); !errors.Is(err, errMoved) {
		t.Errorf("got %v", err)
	}
}

// A faulty file counts its syncs, and fails when it is told to.
type faulty struct {
	handle
	full       bool // writes stop halfway
	syncs      int
	duringSync func() error // is called for the next sync alone
}

func withFaults(j *Journal) *faulty {
	f := &faulty{handle: j.file.handle}
	j.file.handle = f
	return f
}

func (f *faulty) WriteAt(text []byte, at int64) (int, error) {
	if !f.full {
		return f.handle.WriteAt(text, at)
	}
	n, _ := f.handle.WriteAt(text[:len(text)/2], at)
	return n, syscall.ENOSPC
}

func (f *faulty) Sync() error {
	f.syncs++
	if call := f.duringSync; call != nil {
		f.duringSync = nil
		return call()
	}
	return nil
}

func TestAFullDiskLosesOnlyWhatItReports(t *testing.T) {
	j, _ := open(t, filepath.Join(t.TempDir(), "journal"))
	disk := withFaults(j)
	j.commit("kept")
	disk.full = true
	j.Append([]byte("the time"), false)
	if err := j.Latest().Wait(); err != nil || j.Failed() {
		t.Fatalf("a record that is not essential gave %v", err)
	}
	j.Append([]byte("whole"), true)
	if err := j.commit("and cut off in the middle"); !errors.Is(err, syscall.ENOSPC) || j.CheckRoom() == nil {
		t.Fatalf("got %v", err)
	}
	disk.full = false
	if j.commit("built on lost records") == nil {
		t.Fatal("it took a record before it recovered")
	}
	var records reader
	if err := errors.Join(j.Recover(records.replay), j.CheckRoom(), j.commit("new")); err != nil || len(records) != 1 {
		t.Fatalf("recovered %q: %v", records, err)
	}
	expect(t, j, "kept", "new")
}

func TestAFailedSyncAlsoFailsTheNextBatch(t *testing.T) {
	j, _ := open(t, filepath.Join(t.TempDir(), "journal"))
	var next *Batch
	withFaults(j).duringSync = func() error {
		j.Append([]byte("second"), true)
		next = j.Latest()
		return syscall.EIO
	}
	if j.commit("first") == nil || j.Recover(new(reader).replay) != nil || !errors.Is(next.Wait(), syscall.EIO) {
		t.Error("a failure was not reported")
	}
	expect(t, j)
}

func TestThoseWhoWaitShareASync(t *testing.T) {
	j, _ := open(t, filepath.Join(t.TempDir(), "journal"))
	disk := withFaults(j)
	want := []string{"first"}
	var waiters sync.WaitGroup
	disk.duringSync = func() error {
		for i := range 20 {
			want = append(want, fmt.Sprint(i))
			j.Append([]byte(fmt.Sprint(i)), true)
			batch := j.Latest()
			waiters.Go(func() { batch.Wait() })
		}
		return nil
	}
	j.commit("first")
	if waiters.Wait(); disk.syncs != 2 {
		t.Errorf("21 records took %d syncs", disk.syncs)
	}
	expect(t, j, want...)
}
