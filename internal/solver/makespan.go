package solver

import (
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/bound"
	"github.com/myopic-sched/myopic/internal/solver/model"
	"github.com/myopic-sched/myopic/kernel"
)

// cliqueMoves, times the number of tasks, is the effort for the heaviest clique,
// which is often the best lower bound.
const cliqueMoves = 100

// minimize shortens s, which meets every deadline, until it is optimal or time is
// up, and writes it to result.
func (r run) minimize(p *kernel.Problem, m *model.Model, s *model.Schedule, result *kernel.Result) {
	ownFinish := latestOwnFinish(p)
	result.Minimized, result.LowerBound = true, ownFinish
	if len(m.Tasks) > 0 {
		floor, method := r.shorten(m, s, ownFinish-m.Origin, p.Unit)
		if result.LowerBound = m.Origin + floor; method != "" {
			result.Method = method
		}
	}
	result.Schedule = m.Export(p, s)
	result.Makespan = result.Schedule.Makespan(p)
}

// latestOwnFinish is the makespan if no task were in another's way.
func latestOwnFinish(p *kernel.Problem) (latest int64) {
	for i := range p.Tasks {
		latest = max(latest, p.Tasks[i].Arrival+p.Tasks[i].Duration)
	}
	return latest
}

// shorten improves s in place, and raises floor, a lower bound. It names the method
// behind the last improvement, if there was one.
func (r run) shorten(m *model.Model, s *model.Schedule, floor int64, unit kernel.Unit) (_ int64, method string) {
	if !r.meter.Spend(50 * len(m.Tasks)) {
		return floor, ""
	}
	m.LeftShift(s)
	if v := r.sketch(m); v.status == kernel.Feasible && m.Makespan(v.schedule) < m.Makespan(s) {
		*s, method = *v.schedule, v.method
	}
	tasks := endingAfter(m.Capped(m.Makespan(s)), s, floor)
	if tasks == nil || !r.meter.Spend(50*len(m.Tasks)) {
		return floor, method
	}
	tail := m.Subset(tasks)
	best := m.Project(s, tasks, tail)
	contest := race{
		run: r, m: tail.Capped(tail.Makespan(best)), first: best,
		minimizing: true, grain: bound.Grain(tail), makespan: tail.Makespan(best),
		best:       verdict{status: kernel.Feasible, schedule: best},
		formatTime: func(t int64) string { return unit.Format(m.Origin + t) },
	}
	loads := bound.Loads(tail, r.meter)
	contest.groups = append(loads, bound.Cliques(tail, loads, cliqueMoves*len(tasks), r.meter)...)
	if contest.floor = max(floor, bound.Makespan(tail, contest.groups, r.meter)); contest.floor < contest.makespan {
		if v := contest.finish(unlimited); v.schedule != best {
			m.Merge(s, tasks, tail, v.schedule)
			method = v.method
		}
	}
	return contest.floor, method
}

// endingAfter returns the tasks of the parts that s runs past the given time.
func endingAfter(m *model.Model, s *model.Schedule, time int64) (tasks []int) {
	for _, part := range m.Parts() {
		if slices.ContainsFunc(part, func(i int) bool { return m.Finish(s, i) > time }) {
			tasks = append(tasks, part...)
		}
	}
	return tasks
}
