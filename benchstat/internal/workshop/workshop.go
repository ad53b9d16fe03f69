// Package workshop builds and runs the benchmarks of a checkout's revisions, away from the checkout,
// and gates one revision against another.
package workshop

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/benchstat/internal/gate"
	"github.com/myopic-sched/myopic/benchstat/internal/record"
	"github.com/myopic-sched/myopic/benchstat/internal/rounds"
	"github.com/myopic-sched/myopic/internal/checkout"
	"github.com/myopic-sched/myopic/internal/child"
	"github.com/myopic-sched/myopic/internal/gobench"
)

// A Workshop holds copies of revisions and the programs built from them, until it is removed.
type Workshop struct {
	*child.Scratch
	Checkout  *checkout.Checkout
	Selection gobench.Selection
	Plan      rounds.Plan

	revisions map[string]*Revision
}

// Open makes a workshop for the checkout that holds the folder dir.
func Open(ctx context.Context, dir string, selection gobench.Selection, plan rounds.Plan) (*Workshop, error) {
	source, err := checkout.Open(ctx, dir)
	if err != nil {
		return nil, err
	}
	// An absolute path would lead every revision back to the checkout.
	selection.Packages = slices.Clone(selection.Packages)
	for i, pattern := range selection.Packages {
		if relative, err := filepath.Rel(source.Dir(), pattern); err == nil && filepath.IsAbs(pattern) {
			selection.Packages[i] = "./" + filepath.ToSlash(relative)
		}
	}
	w := &Workshop{Checkout: source, Selection: selection, Plan: plan, revisions: map[string]*Revision{}}
	w.Scratch, err = child.NewScratch(ctx)
	return w, err
}

// A Revision is a copy of a commit, or of the working tree.
type Revision struct {
	Name     string // for messages
	packages []*gobench.Package
	unknown  []string       // patterns that name no package here
	broken   *gobench.Fault // why Go cannot even list its packages
}

// Revision copies a commit, given by its hash, or the [checkout.WorkingTree], unless that has been done.
func (w *Workshop) Revision(ctx context.Context, commit string) (*Revision, error) {
	if r := w.revisions[commit]; r != nil {
		return r, nil
	}
	r := &Revision{Name: checkout.Short(commit)}
	w.Plan.Progress("copying " + r.Name)
	tree, err := w.Checkout.Copy(ctx, commit, w.Scratch)
	if err != nil {
		return nil, err
	}
	r.packages, r.unknown, err = gobench.List(ctx, tree.Place, w.Dir, w.Selection)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		r.broken = &gobench.Fault{Why: "does not build", Output: strings.ReplaceAll(err.Error(), tree.Root, w.Checkout.Root)}
	}
	w.revisions[commit] = r
	return r, nil
}

// program returns a benchmark's program, whose package is nil if the revision lacks it.
func (r *Revision) program(id record.ID, layout gobench.Layout) gobench.Program {
	i := slices.IndexFunc(r.packages, func(p *gobench.Package) bool { return p.ImportPath == id.Package })
	if i < 0 {
		return gobench.Program{}
	}
	return gobench.Program{Package: r.packages[i], Layout: layout}
}

// An Inventory is what came of running each of a revision's benchmarks once.
type Inventory struct {
	Working []record.ID
	Faults  []gate.Fault
}

// Survey builds the revisions, and finds their benchmarks.
func (w *Workshop) Survey(ctx context.Context, revisions ...*Revision) ([]Inventory, error) {
	layout := w.Plan.ScreeningLayouts()[0]
	var programs []gobench.Program
	for _, r := range revisions {
		for _, p := range r.packages {
			programs = append(programs, gobench.Program{Package: p, Layout: layout})
		}
	}
	w.Plan.Progress(fmt.Sprintf("building %d test programs", len(programs)))
	if err := gobench.Link(ctx, programs); err != nil {
		return nil, err
	}
	inventories := make([]Inventory, len(revisions))
	for i, r := range revisions {
		if r.broken != nil {
			inventories[i].add(w.Plan.Limits, "", nil, []*gobench.Fault{r.broken})
		}
		for _, p := range r.packages {
			w.Plan.Progress(fmt.Sprintf("trying the benchmarks of %s in %s", p.ImportPath, r.Name))
			skipped := w.Plan.Limits.Skipped(p.ImportPath)
			names, faults, err := gobench.Program{Package: p, Layout: layout}.Survey(ctx, skipped)
			if err != nil {
				return nil, err
			}
			inventories[i].add(w.Plan.Limits, p.ImportPath, names, faults)
		}
	}
	return inventories, nil
}

func (v *Inventory) add(limits gate.Limits, importPath string, names []string, faults []*gobench.Fault) {
	idOf := func(name string) record.ID {
		return record.ID{Package: importPath, Name: strings.TrimPrefix(name, "Benchmark")}
	}
	for _, name := range names {
		if limits.Selects(idOf(name)) {
			v.Working = append(v.Working, idOf(name))
		}
	}
	for _, f := range faults {
		if f.Name == "" || limits.Selects(idOf(f.Name)) {
			v.Faults = append(v.Faults, gate.Fault{ID: idOf(f.Name), Why: f.Why, Output: f.Output})
		}
	}
}

// Explains reports whether a fault accounts for a benchmark's absence: its own, its parent's or its package's.
func (v Inventory) Explains(id record.ID) bool {
	return slices.ContainsFunc(v.Faults, func(f gate.Fault) bool {
		inPackage := f.Package == "" || f.Package == id.Package
		return inPackage && (f.Name == "" || strings.HasPrefix(id.Name+"/", f.Name+"/"))
	})
}

// Try runs a benchmark of a commit once. It returns the fault, if the benchmark does not work there.
func (w *Workshop) Try(ctx context.Context, commit string, id record.ID) (*gobench.Fault, error) {
	r, err := w.Revision(ctx, commit)
	if err != nil {
		return nil, err
	}
	if r.broken != nil {
		return r.broken, nil
	}
	layouts := w.Plan.ScreeningLayouts()
	alone := pair{r, r}
	if err := alone.Link(ctx, []record.ID{id}, layouts); err != nil {
		return nil, err
	}
	_, err = alone.Run(ctx, rounds.Entrant{Layout: layouts[0]}, id, 1, 1)
	if fault, ok := errors.AsType[*gobench.Fault](err); ok {
		return fault, nil
	}
	return nil, err
}

// Contest prepares to measure one commit against another.
func (w *Workshop) Contest(ctx context.Context, old, changed string) (*rounds.Contest, error) {
	p, err := w.pair(ctx, old, changed)
	return rounds.NewContest(w.Plan, p), err
}
