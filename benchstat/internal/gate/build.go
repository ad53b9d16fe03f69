package gate

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

const workerPackage = "./benchstat/internal/worker"

// A Pair is the worker, built from a base revision and from the working tree.
type Pair struct {
	Commit       string // the base
	dir          string
	old, changed string // the programs
}

// Build compiles the pair, for the checkout that holds the folder dir. It leaves the checkout untouched.
func Build(ctx context.Context, dir, revision string) (*Pair, error) {
	root, err := output(ctx, dir, nil, "git", "rev-parse", "--show-toplevel")
	if err != nil {
		return nil, fmt.Errorf("comparing with a base needs a git checkout of myopic: %w", err)
	}
	commit, err := output(ctx, root, nil, "git", "rev-parse", "--verify", "--quiet", "--end-of-options", revision+"^{commit}")
	if err != nil {
		return nil, cmp.Or(ctx.Err(), fmt.Errorf("this checkout has no revision %q (a shallow clone needs git fetch --unshallow)", revision))
	}
	temp, err := os.MkdirTemp("", "myopic-gate-")
	if err != nil {
		return nil, err
	}
	// The names have one length, because the length of a program's arguments shifts its stack.
	p := &Pair{Commit: commit, dir: temp, old: filepath.Join(temp, "old.exe"), changed: filepath.Join(temp, "new.exe")}
	if err := p.build(ctx, root); err != nil {
		return nil, errors.Join(err, p.Remove())
	}
	return p, nil
}

func (p *Pair) build(ctx context.Context, root string) error {
	if err := compile(ctx, root, p.changed, "the working tree"); err != nil {
		return err
	}
	base := filepath.Join(p.dir, "base")
	ownIndex := []string{"GIT_INDEX_FILE=" + filepath.Join(p.dir, "index")}
	for _, args := range [][]string{{"read-tree", p.Commit}, {"checkout-index", "--all", "--prefix=" + base + "/"}} {
		if _, err := output(ctx, root, ownIndex, "git", args...); err != nil {
			return err
		}
	}
	return compile(ctx, base, p.old, fmt.Sprintf("revision %.12s", p.Commit))
}

func compile(ctx context.Context, root, program, what string) error {
	if _, err := os.Stat(filepath.Join(root, workerPackage)); err != nil {
		return fmt.Errorf("%s has no %s, so the gate cannot measure it", what, workerPackage)
	}
	scratch := []string{"GOTMPDIR=" + filepath.Dir(program)} // so that an interrupted build leaves nothing behind
	// With each function on a cache line of its own, a change in one does not shift the loops of the others.
	if _, err := output(ctx, root, scratch, "go", "build", "-buildvcs=false", "-ldflags=-funcalign=64", "-o", program, workerPackage); err != nil {
		return fmt.Errorf("cannot build %s: %w", what, err)
	}
	return nil
}

// Remove deletes the programs.
func (p *Pair) Remove() error { return os.RemoveAll(p.dir) }

func output(ctx context.Context, dir string, env []string, program string, args ...string) (string, error) {
	var complaint bytes.Buffer
	command := exec.CommandContext(ctx, program, args...)
	command.Dir, command.Stderr = dir, &complaint
	command.Env = append(command.Environ(), env...)
	text, err := command.Output()
	if err != nil {
		return "", cmp.Or(ctx.Err(), fmt.Errorf("%s %s: %s", program, args[0], cmp.Or(strings.TrimSpace(complaint.String()), err.Error())))
	}
	return strings.TrimSpace(string(text)), nil
}
