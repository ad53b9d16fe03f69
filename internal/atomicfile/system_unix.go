//go:build unix

package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
)

// openStream opens a resolved path that is written where it stands. One of our own
// descriptors is duplicated: opened afresh, it would not share its position with
// whatever else writes there, and a socket would not open at all.
func openStream(path string) (*os.File, error) {
	if !isDescriptor(path) {
		return os.OpenFile(path, os.O_WRONLY, 0)
	}
	self, _ := os.Readlink("/proc/self")
	own := strings.HasPrefix(path, "/dev/") || strings.HasPrefix(path, "/proc/"+self+"/")
	number, err := strconv.Atoi(filepath.Base(path))
	if err != nil || !own {
		return os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	}
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	duplicate, err := syscall.Dup(number)
	if err != nil {
		return nil, err
	}
	syscall.CloseOnExec(duplicate)
	return os.NewFile(uintptr(duplicate), path), nil
}

// SyncFolder puts a folder's names on disk, so that a new or renamed file survives
// a power cut. A folder that may not be read, or a file system that cannot do
// this, is no error.
func SyncFolder(folder string) error {
	f, err := os.Open(folder)
	if err == nil {
		defer f.Close()
		err = f.Sync()
	}
	if errors.Is(err, fs.ErrPermission) || errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL) {
		return nil
	}
	return err
}
