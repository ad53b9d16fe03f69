package solver

import (
	"github.com/myopic-sched/myopic/internal/solver/bound"
	"github.com/myopic-sched/myopic/internal/solver/greedy"
	model "github.com/myopic-sched/myopic/internal/solver/independent"
	"github.com/myopic-sched/myopic/kernel"
)

// sketch makes two greedy passes, most urgent task first. If neither meets every
// deadline the verdict is unknown, with the better schedule, if there was time for one.
func (r run) sketch(m *model.Model) verdict {
	if !r.meter.Spend(20 * len(m.Tasks)) {
		return verdict{method: methodDispatch}
	}
	deadlines := make([]int64, len(m.Tasks))
	for i := range m.Tasks {
		deadlines[i] = m.Tasks[i].Deadline
	}
	best := verdict{method: methodDispatch, schedule: m.NewSchedule()}
	if !greedy.NewDispatcher(m).Build(deadlines, best.schedule, r.meter) {
		return verdict{method: methodDispatch}
	}
	misses := m.Misses(best.schedule)
	if misses > 0 && r.meter.Spend(20*len(m.Tasks)) {
		inserted := m.NewSchedule()
		if greedy.NewInserter(m).Build(m.ByDeadline(), inserted, r.meter) && m.Misses(inserted) < misses {
			best, misses = verdict{method: methodInsertion, schedule: inserted}, m.Misses(inserted)
		}
	}
	if misses == 0 {
		best.status = kernel.Feasible
	}
	return best
}

// decide works on m until it has an answer, or has spent about the allowance.
func (r run) decide(m *model.Model, allowance int64) verdict {
	sketch := r.sketch(m)
	if sketch.schedule == nil || sketch.status == kernel.Feasible {
		return sketch
	}
	groups, tooMuch := r.count(m)
	if tooMuch != nil {
		return verdict{status: kernel.Infeasible, method: methodBound, conflict: tooMuch.Tasks, overload: &overload{tooMuch, m}}
	}
	if !r.meter.Spend(len(m.Tasks)) {
		return verdict{}
	}
	contest := race{run: r, m: m, groups: groups, first: sketch.schedule}
	return contest.finish(allowance)
}

// count returns the groups of tasks that compete, and an overload if it finds one.
func (r run) count(m *model.Model) ([]bound.Group, *bound.Overload) {
	loads := bound.Loads(m, r.meter)
	if overload := bound.FindOverload(m, loads, r.meter); overload != nil {
		return loads, overload
	}
	cliques := bound.Cliques(m, loads, 2*len(m.Tasks), r.meter)
	return append(loads, cliques...), bound.FindOverload(m, cliques, r.meter)
}
