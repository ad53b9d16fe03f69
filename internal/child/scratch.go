package child

import (
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// A Scratch is a temporary folder that also takes the temporary files of programs run with
// its environment, so that removing it cleans up after a program that was killed.
type Scratch struct {
	Dir string
	Env []string
}

// NewScratch makes a scratch folder for running the go command and what it builds.
// Where Go has no home folder for its caches, they go in the scratch folder too.
func NewScratch(ctx context.Context) (*Scratch, error) {
	caches, err := Place{Dir: os.TempDir()}.Output(ctx, "go", "env", "GOCACHE", "GOMODCACHE")
	if err != nil {
		return nil, err
	}
	dir, err := os.MkdirTemp("", "myopic-")
	if err != nil {
		return nil, err
	}
	s := &Scratch{Dir: dir}
	if absolute, err := filepath.Abs(dir); err == nil {
		s.Dir = absolute
	}
	// The go command reports folders by their real names.
	if resolved, err := filepath.EvalSymlinks(s.Dir); err == nil {
		s.Dir = resolved
	}
	// The go command ignores a go.mod in the temporary folder itself, so this one holds nothing else.
	temporary := filepath.Join(s.Dir, "tmp")
	for _, name := range []string{"TMPDIR", "TMP", "GOTMPDIR"} {
		s.Env = append(s.Env, name+"="+temporary)
	}
	builds, modules, _ := strings.Cut(caches, "\n")
	if !usable(builds) {
		s.Env = append(s.Env, "GOCACHE="+filepath.Join(s.Dir, "builds"))
	}
	if !usable(modules) {
		s.Env = append(s.Env, "GOPATH="+filepath.Join(s.Dir, "go"), "GOMODCACHE="+filepath.Join(s.Dir, "modules"))
	}
	return s, os.Mkdir(temporary, 0o777)
}

func usable(cache string) bool { return filepath.IsAbs(cache) && os.MkdirAll(cache, 0o777) == nil }

// Remove deletes the folder and all in it.
func (s *Scratch) Remove() error {
	if os.RemoveAll(s.Dir) == nil {
		return nil
	}
	// Go's module cache is read-only. Whatever this walk cannot mend, the second try reports.
	_ = filepath.WalkDir(s.Dir, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() {
			_ = os.Chmod(path, 0o700)
		}
		return nil
	})
	return os.RemoveAll(s.Dir)
}
