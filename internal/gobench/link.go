package gobench

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"
)

// A Layout is a placing of a program's functions in memory. The zero Layout is the linker's own.
type Layout struct {
	Seed    int  // shuffles the functions
	Aligned bool // starts each function on a cache line, so that its loops lie alike in every order
}

// Shuffled reports whether layouts differ. The linkers of older versions of Go cannot vary them.
func (p *Package) Shuffled() bool { return p.toolchain.canShuffle }

// A Program is a package's tests, linked in one layout.
type Program struct {
	*Package
	Layout Layout
}

// layout returns as much of the layout as the linker can give.
func (p Program) layout() Layout {
	if !p.Shuffled() {
		return Layout{}
	}
	return Layout{Seed: p.Layout.Seed, Aligned: p.Layout.Aligned && p.toolchain.canAlign}
}

// Link builds the programs that are not built yet, on all cores. If a package does not
// build, running it gives the fault.
func Link(ctx context.Context, programs []Program) error {
	var jobs []Program
	for _, p := range programs {
		p.Layout = p.layout()
		if p.unbuilt == nil && p.programs[p.Layout] == "" && !slices.Contains(jobs, p) {
			jobs = append(jobs, p)
		}
	}
	paths, errs := make([]string, len(jobs)), make([]error, len(jobs))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, job := range jobs {
		group.Go(func() error {
			paths[i], errs[i] = job.link(ctx)
			return ctx.Err()
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	for i, job := range jobs {
		job.programs[job.Layout] = paths[i]
		if errs[i] != nil {
			complaint := strings.TrimPrefix(errs[i].Error(), "go test: ")
			job.unbuilt = &Fault{Why: "does not build", Output: excerpt(complaint)}
		}
	}
	return nil
}

func (p Program) link(ctx context.Context) (string, error) {
	t := p.toolchain
	dir, err := os.MkdirTemp(t.scratch, "program")
	if err != nil {
		return "", err
	}
	// Some code knows that it is being tested by the program's name.
	path := filepath.Join(dir, filepath.Base(p.dir)+".test")
	if runtime.GOOS == "windows" {
		path += ".exe"
	}
	flags := strings.TrimSpace(t.linkerFlags + " -s -w") // as go test links: twice as quick without the debugger's tables
	if p.Layout.Seed != 0 {
		flags += fmt.Sprint(" -randlayout=", p.Layout.Seed)
	}
	if p.Layout.Aligned {
		flags += " -funcalign=64"
	}
	_, err = t.goCommand(ctx, []string{"test", "-c", "-vet=off", "-ldflags=" + flags, "-o", path}, p.ImportPath)
	return path, err
}
