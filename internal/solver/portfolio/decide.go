// Package portfolio runs the methods on the cores, passes schedules and bounds
// between them, and gives time to those that make progress.
//
// It shares by counts of work, never by the clock, so a run on one worker repeats exactly.
package portfolio

import (
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/effort"
	"github.com/myopic-sched/myopic/internal/solver/method"
	"github.com/myopic-sched/myopic/internal/solver/model"
	"github.com/myopic-sched/myopic/kernel"
)

// A Team is what a run may use.
type Team struct {
	Meter   *effort.Meter
	Workers int
	Seed    uint64
	Path    kernel.Path // the widest code that may run

	// Watch, if not nil, is told how a long race stands, by one goroutine at a time.
	Watch func(Standing)

	without []string // the names of methods to leave out
}

// A Standing is a race in progress.
type Standing struct {
	Tasks int
	Work  int64
	Goal  method.Goal
}

// An Outcome is how far a team got with a model.
type Outcome struct {
	Best     *model.Schedule // nil if there was no time for one, or no need
	Solved   bool            // Best has no excess, or is optimal if that was asked
	Conflict []int           // if not nil, these tasks have no schedule; in rising order
	Floor    int64           // when minimising: no objective is lower
	Method   string          // that answered
}

// Settled reports whether there is a solution or a conflict.
func (o *Outcome) Settled() bool { return o.Solved || o.Conflict != nil }

// Unlimited is an allowance that never runs out, and can still be multiplied.
const Unlimited = 1 << 60

const (
	workPerTask = 20 // in a pass over a model

	// The whole model gets this much before it is split into parts.
	wholeAllowance, wholeAllowancePerTask = 1 << 17, 200

	// Each part gets this much before any gets more, so that a hard part cannot hide an easy proof in another.
	partAllowance = 1 << 21
)

// Decide works on m until it has a schedule or a conflict, or has spent about the allowance.
func (t Team) Decide(m *model.Model, allowance int64) Outcome {
	until := t.Meter.Work() + allowance
	r, outcome := t.open(m)
	if r == nil {
		return outcome
	}
	r.run(min(allowance, wholeAllowance+wholeAllowancePerTask*int64(len(m.Tasks))))
	if r.over || t.Meter.Work() >= until || !t.Meter.Spend(workPerTask*len(m.Tasks)) {
		return r.outcome
	}
	if parts := r.goal.Model.Parts(); len(parts) > 1 {
		return t.decideParts(m, lateParts(r.goal, parts), r.outcome, until)
	}
	r.run(until - t.Meter.Work())
	return r.outcome
}

// open returns a race for m, or nil if a first pass settles it or time runs out.
func (t Team) open(m *model.Model) (*race, Outcome) {
	tight := m.Tightened()
	if i := firstMisfit(tight); i >= 0 {
		return nil, Outcome{Conflict: m.WithChains(tight, []int{i}), Method: Bound}
	}
	first := Outcome{Best: opening(tight, t.Meter), Method: Dispatch}
	if first.Best == nil {
		return nil, first
	}
	excess := tight.Excess(first.Best)
	first.Solved = excess <= 0
	if first.Solved {
		return nil, first
	}
	return t.newRace(m, method.Goal{Model: tight, Best: first.Best, Excess: excess}, Dispatch), first
}

// firstMisfit returns a task that does not fit its window, or -1.
func firstMisfit(m *model.Model) int {
	for i := range m.Tasks {
		if t := &m.Tasks[i]; t.Release > t.LatestStart() {
			return i
		}
	}
	return -1
}

// A part is a set of tasks that can be solved without regard to the others.
type part struct {
	tasks []int
	m     *model.Model
	race  *race
}

// lateParts returns the parts in which the best schedule fails, smallest first. In the others it can stand.
func lateParts(goal method.Goal, parts [][]int) (open []*part) {
	late := make([]bool, len(goal.Model.Tasks))
	for _, i := range goal.Model.Late(goal.Best) {
		late[i] = true
	}
	for _, tasks := range parts {
		if slices.ContainsFunc(tasks, func(i int) bool { return late[i] }) {
			open = append(open, &part{tasks: tasks})
		}
	}
	slices.SortStableFunc(open, func(a, b *part) int { return len(a.tasks) - len(b.tasks) })
	return open
}

// maxKeptRaces bounds the memory of the parts that wait for another turn.
const maxKeptRaces = 4

func (t Team) decideParts(m *model.Model, open []*part, whole Outcome, until int64) Outcome {
	whole.Best = whole.Best.Clone()
	for allowance := int64(partAllowance); len(open) > 0; allowance = min(2*allowance, Unlimited) {
		var undecided []*part
		for _, p := range open {
			if t.Meter.Work() >= until || !t.Meter.Spend(workPerTask*len(p.tasks)) {
				return whole
			}
			switch outcome := t.work(m, p, min(allowance, until-t.Meter.Work())); {
			case outcome.Solved:
				m.Merge(whole.Best, p.tasks, p.m, outcome.Best)
				whole.Method = outcome.Method
				*p = part{}
			case outcome.Conflict != nil:
				return Outcome{Conflict: model.Pick(p.tasks, outcome.Conflict), Method: outcome.Method}
			default:
				undecided = append(undecided, p)
				if len(undecided) > maxKeptRaces {
					p.race = nil
				}
			}
		}
		open = undecided
	}
	whole.Solved = true
	return whole
}

func (t Team) work(whole *model.Model, p *part, allowance int64) (outcome Outcome) {
	if p.race == nil {
		p.m = whole.Subset(p.tasks)
		p.race, outcome = t.open(p.m)
	}
	if p.race == nil {
		return outcome
	}
	p.race.run(allowance)
	return p.race.outcome
}

// decider lends the other methods to one that works piece by piece, on its own core and account.
func (r *race) decider(means method.Means, without ...string) method.Decider {
	return func(m *model.Model, allowance int64) (report method.Report) {
		team := Team{Meter: means.Meter, Workers: 1, Seed: means.Random.Uint64(), Path: r.Path, without: without}
		outcome := team.Decide(m, allowance)
		if outcome.Solved {
			report.Schedule = outcome.Best
		}
		report.Conflict = outcome.Conflict
		return report
	}
}
