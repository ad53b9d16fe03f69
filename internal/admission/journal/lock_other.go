//go:build !(darwin || dragonfly || freebsd || illumos || linux || netbsd || openbsd || windows)

package journal

import (
	"errors"
	"fmt"
	"os"
)

func openLocked(string) (*os.File, error) {
	return nil, fmt.Errorf("cannot lock it on this system: %w", errors.ErrUnsupported)
}
