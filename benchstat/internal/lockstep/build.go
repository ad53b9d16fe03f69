package lockstep

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/myopic-sched/myopic/internal/checkout"
	"github.com/myopic-sched/myopic/internal/child"
)

const workerPackage = "./benchstat/internal/worker"

// ErrNoWorker is the error for a checkout that is not one of myopic.
var ErrNoWorker = errors.New("this checkout has no " + workerPackage)

// A Pair is the worker, built from a base revision and from the working tree.
type Pair struct {
	*child.Scratch
	Commit       string // the base
	base, change source
	old, changed string // the programs that give the exact figures
}

// A source is one version of the module.
type source struct {
	child.Place
	name string
}

// Build compiles the pair, for the checkout that holds the folder dir. It leaves the checkout untouched.
func Build(ctx context.Context, dir, revision string) (*Pair, error) {
	repository, err := checkout.Open(ctx, dir)
	if err != nil {
		return nil, err
	}
	if _, err := os.Stat(filepath.Join(repository.Root, workerPackage)); err != nil {
		return nil, ErrNoWorker
	}
	p := &Pair{}
	if p.Commit, err = repository.Resolve(ctx, revision); err != nil {
		return nil, err
	}
	if p.Scratch, err = child.NewScratch(ctx); err != nil {
		return nil, err
	}
	p.old, p.changed = filepath.Join(p.Dir, "old.exe"), filepath.Join(p.Dir, "new.exe")
	if err := p.build(ctx, repository); err != nil {
		return nil, errors.Join(err, p.Remove())
	}
	return p, nil
}

// build works on copies, so that an edit during the run does not reach the programs that are linked later.
func (p *Pair) build(ctx context.Context, repository *checkout.Checkout) error {
	change, err := repository.Copy(ctx, checkout.WorkingTree, p.Scratch)
	if err != nil {
		return err
	}
	p.change = source{child.Place{Dir: change.Root, Env: change.Env}, checkout.WorkingTree}
	if err := p.change.compile(ctx, p.changed, ""); err != nil {
		return err
	}
	base, err := repository.Copy(ctx, p.Commit, p.Scratch)
	if err != nil {
		return err
	}
	p.base = source{child.Place{Dir: base.Root, Env: base.Env}, "revision " + checkout.Short(p.Commit)}
	return p.base.compile(ctx, p.old, "")
}

func (s source) compile(ctx context.Context, program, linkerFlags string) error {
	if _, err := os.Stat(filepath.Join(s.Dir, workerPackage)); err != nil {
		return fmt.Errorf("%s has no %s, so the gate cannot measure it", s.name, workerPackage)
	}
	// With each function on a cache line of its own, a change in one does not shift the loops of the others.
	flags := "-ldflags=-funcalign=64 " + linkerFlags
	if _, err := s.Output(ctx, "go", "build", "-buildvcs=false", flags, "-o", program, workerPackage); err != nil {
		return fmt.Errorf("cannot build %s: %w", s.name, err)
	}
	return nil
}
