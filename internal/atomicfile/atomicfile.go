// Package atomicfile writes a file whole or not at all.
//
// A path means what it would in a shell. Links are followed, even to a file that
// does not exist yet. A device, a pipe or an open descriptor such as /dev/stdout
// is written where it stands, so output that is appended to a log stays appended.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// WriteBytes replaces the file at path with data.
func WriteBytes(path string, data []byte) error {
	return Write(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// Write replaces the file at path with what fill writes. If anything fails, the
// file stays as it was. Once Write has succeeded, the file survives a power cut.
func Write(path string, fill func(io.Writer) error) error {
	err := write(path, fill)
	if inner, ok := errors.AsType[*fs.PathError](err); ok && filepath.Ext(inner.Path) == suffix {
		return fmt.Errorf("cannot write %s: %w", path, inner.Err) // the temporary name would only puzzle
	}
	return err
}

const suffix = ".incomplete"

func write(path string, fill func(io.Writer) error) error {
	target, err := Resolve(path)
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	if !isStream(target) {
		return replace(target, fill)
	}
	f, err := openStream(target)
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, cause(err))
	}
	return errors.Join(fillBuffered(f, fill), f.Close())
}

func replace(path string, fill func(io.Writer) error) error {
	folder := filepath.Dir(path)
	f, err := os.OpenFile(filepath.Join(folder, "."+rand.Text()+suffix), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer os.Remove(f.Name())
	defer f.Close()
	if old, err := os.Stat(path); err == nil {
		if err := f.Chmod(old.Mode().Perm()); err != nil {
			return err
		}
	}
	if err := fillBuffered(f, fill); err != nil {
		return err
	}
	if err := errors.Join(f.Sync(), f.Close()); err != nil {
		return err
	}
	if err := os.Rename(f.Name(), path); err != nil {
		return &fs.PathError{Op: "rename", Path: f.Name(), Err: cause(err)}
	}
	return SyncFolder(folder)
}

func fillBuffered(f *os.File, fill func(io.Writer) error) error {
	w := bufio.NewWriterSize(f, 1<<16)
	if err := fill(w); err != nil {
		return err
	}
	return w.Flush()
}

// cause strips the operation and the path from an error of package os.
func cause(err error) error {
	if inner := errors.Unwrap(err); inner != nil {
		return inner
	}
	return err
}
