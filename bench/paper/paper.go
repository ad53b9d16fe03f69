// Package paper repeats section IV of Ramamritham, Stankovic and Shiah,
// "Efficient Scheduling Algorithms for Real-Time Multiprocessor Systems" (1990).
//
// Its eleven figures are sweeps, described as data in figures.go. The claims of
// its text are in claims.go, each with the rule that gives its verdict. Two more
// figures depend on the clock: time against success, and the auto solver.
package paper

import (
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"time"

	"github.com/myopic-sched/myopic/bench/sweep"
	"github.com/myopic-sched/myopic/internal/atomicfile"
)

// Options size the study. Start from [Defaults].
type Options struct {
	Runs int    // each has its own seed
	Sets int    // for each point of each run
	Seed uint64 // of the first run; the others follow it

	AutoSets  int           // for each point of the auto solver
	AutoLimit time.Duration // its time for each set

	// Progress, if not nil, is told how far each stage has got.
	Progress func(stage string, done, planned int64)
}

// Defaults returns the paper's five runs of 200 sets.
func Defaults() Options {
	return Options{Runs: 5, Sets: 200, Seed: 1, AutoSets: 100, AutoLimit: 5 * time.Millisecond}
}

func (o Options) validate() error {
	const mostRuns, mostSets = 100, 100_000 // the outcome of every search is kept
	switch {
	case o.Runs < 1 || o.Runs > mostRuns:
		return fmt.Errorf("runs is %d: the limit is 1 to %d", o.Runs, mostRuns)
	case o.Sets < 1 || o.Sets > mostSets/o.Runs:
		return fmt.Errorf("sets is %d: the limit is 1 to %d, or %d in all the runs; a sweep can take more", o.Sets, mostSets/o.Runs, mostSets)
	case o.AutoSets < 1 || o.AutoSets > mostSets:
		return fmt.Errorf("auto-sets is %d: the limit is 1 to %d", o.AutoSets, mostSets)
	case o.AutoLimit <= 0:
		return fmt.Errorf("auto-limit is %v: it must be above 0", o.AutoLimit)
	case o.Seed > math.MaxUint64-uint64(o.Runs-1):
		return fmt.Errorf("seed is %d: it leaves no room for %d runs", o.Seed, o.Runs)
	}
	return nil
}

func (o Options) report(stage string, done, planned int64) {
	if o.Progress != nil {
		o.Progress(stage, done, planned)
	}
}

// common is the grid that every figure and claim adds to.
func (o Options) common() sweep.Grid {
	return sweep.Grid{"seed": fmt.Sprintf("%d:%d", o.Seed, o.Seed+uint64(o.Runs-1)), "deadlines": "paper,staggered", "memory": "local,shared"}
}

// Write runs the study, and writes its figures, data and claims into dir, with
// index.html to show them all. It returns a summary of the verdicts.
func Write(ctx context.Context, dir string, o Options) (summary string, err error) {
	if err := o.validate(); err != nil {
		return "", err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return "", err
	}
	s := study{Options: o}
	for _, step := range []func(context.Context) error{s.runSweeps, s.runAuto, s.runTimings} {
		if err := step(ctx); err != nil {
			return "", err
		}
	}
	files, err := s.files()
	if err != nil {
		return "", err
	}
	for _, f := range files {
		if err := atomicfile.WriteBytes(filepath.Join(dir, f.name), f.content); err != nil {
			return "", err
		}
	}
	return s.summary(), nil
}

// A study is everything that was measured.
type study struct {
	Options
	table    *sweep.Table
	findings map[setting][]finding

	besideAuto []trial
	timings    []trial
	prototype  trial
	machine    string
}

// runSweeps runs all the figures and claims as one sweep, so that they share
// their sets and whatever points they have in common.
func (s *study) runSweeps(ctx context.Context) error {
	var grids []sweep.Grid
	for _, f := range figures {
		grids = append(grids, s.common().With(f.grid))
	}
	for _, g := range claimedPoints() {
		grids = append(grids, s.common().With(g))
	}
	all, err := sweep.New(int64(s.Sets), grids...)
	if err != nil {
		return err
	}
	all.KeepOutcomes = true
	all.Progress = func(done, planned int64) { s.report("the paper's searches", done, planned) }
	if s.table, err = all.Run(ctx); err != nil {
		return err
	}
	s.findings = map[setting][]finding{}
	for _, in := range settings {
		if s.findings[in], err = judge(s.table, s.common().With(in.grid()), int64(s.Runs*s.Sets)); err != nil {
			return err
		}
	}
	for _, local := range []setting{literal, staggered} {
		s.findings[local] = append(s.findings[local], sameInBothModels(s.findings[local], s.findings[local.shared()]))
	}
	return nil
}
