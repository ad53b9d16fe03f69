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
	old, changed string // the programs
}

// Build compiles the pair, for the checkout that holds the folder dir. It leaves the checkout untouched.
func Build(ctx context.Context, dir, revision string) (*Pair, error) {
	source, err := checkout.Open(ctx, dir)
	if err != nil {
		return nil, err
	}
	if _, err := os.Stat(filepath.Join(source.Root, workerPackage)); err != nil {
		return nil, ErrNoWorker
	}
	p := &Pair{}
	if p.Commit, err = source.Resolve(ctx, revision); err != nil {
		return nil, err
	}
	if p.Scratch, err = child.NewScratch(ctx); err != nil {
		return nil, err
	}
	// The names have one length, because the length of a program's arguments shifts its stack.
	p.old, p.changed = filepath.Join(p.Dir, "old.exe"), filepath.Join(p.Dir, "new.exe")
	if err := p.build(ctx, source); err != nil {
		return nil, errors.Join(err, p.Remove())
	}
	return p, nil
}

func (p *Pair) build(ctx context.Context, source *checkout.Checkout) error {
	if err := compile(ctx, child.Place{Dir: source.Root, Env: p.Env}, p.changed, checkout.WorkingTree); err != nil {
		return err
	}
	base, err := source.Copy(ctx, p.Commit, p.Scratch)
	if err != nil {
		return err
	}
	return compile(ctx, child.Place{Dir: base.Root, Env: base.Env}, p.old, "revision "+checkout.Short(p.Commit))
}

func compile(ctx context.Context, root child.Place, program, what string) error {
	if _, err := os.Stat(filepath.Join(root.Dir, workerPackage)); err != nil {
		return fmt.Errorf("%s has no %s, so the gate cannot measure it", what, workerPackage)
	}
	// With each function on a cache line of its own, a change in one does not shift the loops of the others.
	_, err := root.Output(ctx, "go", "build", "-buildvcs=false", "-ldflags=-funcalign=64", "-o", program, workerPackage)
	if err != nil {
		return fmt.Errorf("cannot build %s: %w", what, err)
	}
	return nil
}
