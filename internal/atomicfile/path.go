package atomicfile

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
)

// mostLinks is how many links Linux follows before it takes them for a loop.
const mostLinks = 40

// Resolve returns the absolute name that writing to path would create or change.
// It follows links, the last of which may dangle, and stops at a descriptor.
func Resolve(path string) (string, error) {
	for range mostLinks {
		// Nothing is cleaned before its links are followed, since ".." after a link leads elsewhere.
		folder, name := filepath.Split(path)
		if !filepath.IsAbs(path) && filepath.VolumeName(path) == "" && !strings.HasPrefix(folder, separator) {
			here, err := os.Getwd()
			if err != nil {
				return "", err
			}
			folder = here + separator + folder
		}
		folder, err := filepath.EvalSymlinks(folder)
		if err != nil {
			return "", cause(err)
		}
		path = filepath.Join(folder, name)
		target, err := os.Readlink(path)
		if err != nil || isDescriptor(path) {
			return path, nil
		}
		if path = target; !filepath.IsAbs(target) {
			path = folder + separator + target
		}
	}
	return "", errors.New("too many levels of symbolic links")
}

const separator = string(filepath.Separator)

// IsStream reports whether path is written where it stands, rather than replaced.
func IsStream(path string) bool {
	target, err := Resolve(path)
	return err == nil && isStream(target)
}

// isStream takes a resolved path. Renaming over a device or a pipe would destroy it.
func isStream(path string) bool {
	info, err := os.Stat(path)
	return isDescriptor(path) || err == nil && !info.Mode().IsRegular()
}

// isDescriptor reports whether a resolved path names an open file of some process.
func isDescriptor(path string) bool {
	folder := filepath.Dir(path)
	return folder == "/dev/fd" || strings.HasPrefix(folder, "/proc/") && filepath.Base(folder) == "fd"
}
