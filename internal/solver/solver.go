// Package solver takes over where the paper's search gives up. Given time, it finds
// a schedule or proves that there is none.
//
// A problem is restated (package model), and two greedy passes try it (greedy).
// What they leave late is split into parts that do not interact. In each part,
// counting work may prove that it cannot be done (bound); otherwise several methods
// race, sharing the cores by their counts of work (effort): two complete searches
// (learn, tree), a rolling horizon over those, beam search (beam) and local search
// (greedy). A proof is then cut down to a minimal conflict, and put into words.
// Minimising the makespan is the same race with a falling deadline.
package solver

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/myopic-sched/myopic/internal/solver/bound"
	"github.com/myopic-sched/myopic/internal/solver/effort"
	model "github.com/myopic-sched/myopic/internal/solver/independent"
	"github.com/myopic-sched/myopic/kernel"
)

// Options say how to solve.
type Options struct {
	Deadline time.Time // zero means none
	Workers  int       // at least 1
	Seed     uint64
	Minimize bool

	// Report, if not nil, is told what is going on, by one goroutine at a time.
	Report func(message string)
}

// A run is one call of Solve, or a side question within one.
type run struct {
	meter   *effort.Meter
	workers int
	seed    uint64
	report  func(string)
	nested  bool // it solves a window of a rolling horizon, with the complete methods alone
}

// aside returns a run for a small question, on one core and in silence.
func (r run) aside(meter *effort.Meter) run {
	return run{meter: meter, workers: 1, seed: r.seed, nested: r.nested}
}

func (r run) say(format string, args ...any) {
	if r.report != nil {
		r.report(fmt.Sprintf(format, args...))
	}
}

// A verdict is the answer for one model.
type verdict struct {
	status   kernel.Status
	method   string
	schedule *model.Schedule // if feasible
	conflict []int           // if infeasible
	overload *overload       // if counting proved that
	floor    int64           // if unknown: no schedule ends before this
	retired  bool            // if unknown: the method cannot go on
}

// An overload is a proof by counting, and the model whose tasks and units it names.
type overload struct {
	*bound.Overload
	m *model.Model
}

// within restates a verdict of infeasible on a subset, in the numbers of the whole.
func (v verdict) within(subset []int) verdict {
	v.conflict = pick(subset, v.conflict)
	slices.Sort(v.conflict)
	return v
}

// Solve finishes result, which holds what the paper's search made of p. The problem
// must be valid, with no [Misfit]. The caller checks the schedule.
func Solve(ctx context.Context, p *kernel.Problem, o Options, result *kernel.Result) {
	r := run{meter: effort.NewMeter(ctx, o.Deadline), workers: o.Workers, seed: o.Seed, report: o.Report}
	r.say("building a greedy schedule")
	m := model.New(p, r.meter)
	if m == nil {
		if result.Status == kernel.Unknown {
			result.Reason = reach{}.describe(ctx)
		} else if o.Minimize {
			result.Minimized, result.Makespan, result.LowerBound = true, result.Schedule.Makespan(p), quickBound(p)
		}
		return
	}
	var schedule *model.Schedule
	if result.Status == kernel.Feasible {
		schedule = m.Import(p, result.Schedule)
	} else {
		v, reach := r.solveInParts(m)
		result.Status, result.Method, schedule = v.status, v.method, v.schedule
		switch v.status {
		case kernel.Unknown:
			result.Reason = reach.describe(ctx)
			return
		case kernel.Infeasible:
			r.explain(p, m, v, result)
			return
		}
	}
	if o.Minimize {
		r.minimize(p, m, schedule, result)
	} else {
		result.Schedule = m.Export(p, schedule)
	}
}

// A part is a set of tasks that can be solved without regard to the others.
type part struct {
	tasks []int
	m     *model.Model
}

// firstAllowance is the work that each part gets before any gets more, so that a
// hard part cannot hide an easy proof in another.
const firstAllowance = 1 << 21

// unlimited is an allowance that never runs out, and can still be multiplied.
const unlimited = 1 << 60

func (r run) solveInParts(m *model.Model) (verdict, reach) {
	whole := r.sketch(m)
	if whole.schedule == nil || whole.status == kernel.Feasible {
		return whole, reach{tasks: len(m.Tasks)}
	}
	progress := reach{tasks: len(m.Tasks), sketched: true, late: m.Misses(whole.schedule)}
	if !r.meter.Spend(30 * len(m.Tasks)) {
		progress.open = len(m.Tasks)
		return verdict{method: whole.method}, progress
	}
	open := lateParts(m, whole.schedule)
	for allowance := int64(firstAllowance); len(open) > 0 && r.meter.Spend(1); allowance = min(4*allowance, unlimited) {
		var undecided []part
		for k, p := range open {
			if !r.meter.Spend(len(p.tasks)) {
				undecided = append(undecided, open[k:]...)
				break
			}
			if k == len(open)-1 && undecided == nil {
				allowance = unlimited
			}
			r.say("searching a part of %d tasks; %d to go", len(p.tasks), len(undecided)+len(open)-k)
			if p.m == nil {
				p.m = m.Subset(p.tasks)
			}
			switch v := r.decide(p.m, allowance); v.status {
			case kernel.Feasible:
				m.Merge(whole.schedule, p.tasks, p.m, v.schedule)
				whole.method = v.method
			case kernel.Infeasible:
				return v.within(p.tasks), progress
			default:
				undecided = append(undecided, p)
			}
		}
		open = undecided
	}
	if len(open) == 0 {
		whole.status = kernel.Feasible
		return whole, progress
	}
	progress.late = m.Misses(whole.schedule)
	for _, p := range open {
		progress.open += len(p.tasks)
	}
	return verdict{method: whole.method}, progress
}

// lateParts returns the parts in which s misses a deadline, smallest first. In the
// others s can stand.
func lateParts(m *model.Model, s *model.Schedule) []part {
	var late []part
	for _, tasks := range m.Parts() {
		if slices.ContainsFunc(tasks, func(i int) bool { return m.Late(s, i) }) {
			late = append(late, part{tasks: tasks})
		}
	}
	slices.SortStableFunc(late, func(a, b part) int { return len(a.tasks) - len(b.tasks) })
	return late
}

// pick returns the items at the given positions.
func pick(items, positions []int) []int {
	picked := make([]int, len(positions))
	for k, at := range positions {
		picked[k] = items[at]
	}
	return picked
}

func everyTask(m *model.Model) []int {
	all := make([]int, len(m.Tasks))
	for i := range all {
		all[i] = i
	}
	return all
}
