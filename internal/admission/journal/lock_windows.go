package journal

import (
	"os"

	"golang.org/x/sys/windows"
)

// openLocked opens or makes a file, which others may read or rename but not write.
func openLocked(path string) (*os.File, error) {
	name, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return nil, err
	}
	const (
		access  = windows.GENERIC_READ | windows.GENERIC_WRITE
		sharing = windows.FILE_SHARE_READ | windows.FILE_SHARE_DELETE
	)
	h, err := windows.CreateFile(name, access, sharing, nil, windows.OPEN_ALWAYS, windows.FILE_ATTRIBUTE_NORMAL, 0)
	if err == windows.ERROR_SHARING_VIOLATION {
		return nil, ErrInUse
	} else if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(h), path), nil
}
