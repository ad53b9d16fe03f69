package paper

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"strconv"
	"time"

	"github.com/klauspost/cpuid/v2"

	"github.com/myopic-sched/myopic"
	"github.com/myopic-sched/myopic/bench/generator"
	"github.com/myopic-sched/myopic/bench/sweep"
	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants"
)

// A trial is one algorithm, timed on a sample of sets with the paper's deadlines.
type trial struct {
	sets      generator.Params
	algorithm string
	limit     string // its budget or time limit
	sweep.Tally
	elapsed time.Duration
}

func (t trial) secondsPerSet() float64 { return max(t.elapsed, 1).Seconds() / float64(t.Sets) }

func (t trial) setting() setting {
	if t.sets.SharedMemory {
		return literal.shared()
	}
	return literal
}

func usualSets(laxity float64, shared bool) generator.Params {
	p := generator.Defaults().WithPaperSizes()
	p.Laxity, p.SharedMemory = laxity, shared
	return p
}

// windows are the paper's algorithms, for sets of some kind.
func windows(p generator.Params) []window {
	return []window{{"adaptive", kernel.PaperAdaptive().K(p.Laxity, p.UseP)}, {"all", kernel.All}, {"7", 7}}
}

type window struct {
	name string
	k    int
}

const (
	timedLaxity = 0.2
	timedSets   = 400
	passes      = 3   // the quickest counts, as the least disturbed
	amplest     = 500 // the paper's greatest budget for 20 to 30 tasks
)

var timedBudgets = []int64{200, 300, 500, 2000, 10_000}

// timedLimits stand to auto as the budgets do to the others.
func (o Options) timedLimits() []time.Duration {
	return []time.Duration{max(o.AutoLimit/100, 1), max(o.AutoLimit/10, 1), o.AutoLimit}
}

// runTimings times each algorithm on the same sets.
func (s *study) runTimings(ctx context.Context) error {
	for i, shared := range []bool{false, true} {
		s.report("timing", int64(i), 2)
		p := usualSets(timedLaxity, shared)
		sets, err := generator.Sets(p, s.Seed, min(s.Runs*s.Sets, timedSets))
		if err != nil {
			return err
		}
		for _, w := range windows(p) {
			for _, budget := range timedBudgets {
				s.timings = append(s.timings, timeSearch(ctx, p, sets, w, budget))
			}
		}
		for _, limit := range s.timedLimits() {
			t, err := s.timeAuto(ctx, p, sets, limit)
			if err != nil {
				return err
			}
			s.timings = append(s.timings, t)
		}
	}
	// The paper's prototype had this size and these limits.
	p := usualSets(timedLaxity, false)
	p.Length, p.MinTasks, p.MaxTasks = 100, 12, 12
	sets, err := generator.Sets(p, s.Seed, timedSets)
	if err != nil {
		return err
	}
	s.prototype = timeSearch(ctx, p, sets, window{"5", 5}, 100)
	s.machine = fmt.Sprintf("%s (%s/%s), variant %s", cpuid.CPU.BrandName, runtime.GOOS, runtime.GOARCH, variants.Fastest().Name)
	return ctx.Err()
}

// timeSearch times ordering, packing and searching, but not drawing the sets.
func timeSearch(ctx context.Context, p generator.Params, sets []*kernel.Problem, w window, budget int64) trial {
	searcher := variants.Fastest().New()
	o := kernel.Options{K: w.k, Weight: kernel.DefaultWeight, Budget: budget, Backtracks: kernel.Unlimited}
	t := trial{sets: p, algorithm: algorithmLabel(w.name), limit: strconv.FormatInt(budget, 10)}
	var prepared kernel.Prepared
	var out kernel.Outcome
	var times []time.Duration
	for range passes {
		t.Tally = sweep.Tally{Sets: int64(len(sets))}
		began := time.Now()
		for _, set := range sets {
			prepared = searcher.Prepare(set, o, prepared)
			if searcher.Search(ctx, prepared, &out); out.Stop == kernel.Found {
				t.Found++
			}
		}
		times = append(times, time.Since(began))
	}
	t.elapsed = slices.Min(times)
	return t
}

const auto = string(myopic.Auto)

// runAuto gives auto and the paper's algorithms the same sample of sets.
func (s *study) runAuto(ctx context.Context) error {
	for memory, shared := range []bool{false, true} {
		for i, laxity := range allR {
			s.report(auto, int64(memory*len(allR)+i), int64(2*len(allR)))
			p := usualSets(laxity, shared)
			sets, err := generator.Sets(p, s.Seed, s.AutoSets)
			if err != nil {
				return err
			}
			for _, w := range windows(p) {
				s.besideAuto = append(s.besideAuto, timeSearch(ctx, p, sets, w, amplest))
			}
			t, err := s.timeAuto(ctx, p, sets, s.AutoLimit)
			if err != nil {
				return err
			}
			s.besideAuto = append(s.besideAuto, t)
		}
	}
	return ctx.Err()
}

// timeAuto solves each set on one core.
func (s *study) timeAuto(ctx context.Context, p generator.Params, sets []*kernel.Problem, limit time.Duration) (trial, error) {
	t := trial{sets: p, algorithm: auto, limit: limit.String()}
	problems := func(yield func(*kernel.Problem, error) bool) {
		for i := 0; i < len(sets) && yield(sets[i], nil); i++ {
		}
	}
	for answer, err := range myopic.SolveAll(ctx, problems, myopic.Options{TimeLimit: limit, Seed: s.Seed}) {
		if err != nil {
			return t, err
		}
		switch answer.Result.Status {
		case kernel.Feasible:
			t.Found++
		case kernel.Infeasible:
			return t, fmt.Errorf("a bug in myopic: auto calls set %d of seed %d at laxity %v infeasible", t.Sets, s.Seed, p.Laxity)
		}
		t.Sets++
		t.elapsed += answer.Result.Elapsed
	}
	return t, nil
}
