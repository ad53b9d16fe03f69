package main

import (
	"cmp"
	"context"
	"embed"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/myopic-sched/myopic/internal/child"
)

//go:embed testdata
var source embed.FS

var benchmarks = []string{"Sum", "Sort", "Lookup", "Insert", "Format", "Marshal", "Hash", "Match", "Chase", "Lock"}

// A sample is the sample module, in a repository of its own.
type sample struct {
	child.Place
	commits int
}

func newSample(ctx context.Context, dir string) (*sample, error) {
	s := &sample{Place: child.Place{Dir: dir, Env: []string{"GIT_CONFIG_GLOBAL=" + os.DevNull, "GIT_CONFIG_NOSYSTEM=1"}}}
	files, err := fs.Sub(source, "testdata")
	if err := cmp.Or(err, os.CopyFS(dir, files), s.write("go.mod", "module example.com/sample\n\ngo 1.26\n")); err != nil {
		return nil, err
	}
	_, err = s.Output(ctx, "git", "init", "--quiet")
	return s, err
}

func (s *sample) write(name, text string) error {
	return os.WriteFile(filepath.Join(s.Dir, name), []byte(text), 0o666)
}

// commit makes a commit in which some benchmarks do more work, by a percentage, and returns its hash.
// Every commit changes the size of some unrelated code, which moves the code that is measured.
func (s *sample) commit(ctx context.Context, slower map[string]int) (string, error) {
	const usual = 10
	s.commits++
	passes := "package sample\n\n"
	for _, name := range benchmarks {
		passes += fmt.Sprintf("const passes%s = %d\n", name, usual+usual*slower[name]/100)
	}
	steps := strings.Repeat("\tx = x*x + 12345\n", 1+3*s.commits)
	unrelated := "package sample\n\n//go:noinline\nfunc Unrelated(x int) int {\n" + steps + "\treturn x | 1\n}\n"
	if err := cmp.Or(s.write("passes.go", passes), s.write("aside.go", unrelated)); err != nil {
		return "", err
	}
	for _, command := range []string{"add .", "-c user.name=trial -c user.email=trial@invalid commit --message=change"} {
		if _, err := s.Output(ctx, "git", strings.Fields(command)...); err != nil {
			return "", err
		}
	}
	return s.Output(ctx, "git", "rev-parse", "HEAD")
}
