//go:build !unix

package atomicfile

import "os"

func openStream(path string) (*os.File, error) { return os.OpenFile(path, os.O_WRONLY, 0) }

// SyncFolder does nothing, since this system cannot sync a folder.
func SyncFolder(string) error { return nil }
