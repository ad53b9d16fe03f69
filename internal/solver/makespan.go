package solver

import (
	"math"
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/bound"
	model "github.com/myopic-sched/myopic/internal/solver/independent"
	"github.com/myopic-sched/myopic/kernel"
)

// cliqueMoves, times the number of tasks, is the effort for the heaviest clique,
// which is often the best lower bound.
const cliqueMoves = 100

// minimize shortens s, which meets every deadline, until it is optimal or time is
// up, and writes it to result.
func (r run) minimize(p *kernel.Problem, m *model.Model, s *model.Schedule, result *kernel.Result) {
	least := quickBound(p)
	result.Minimized, result.LowerBound = true, least
	if len(m.Tasks) > 0 {
		floor, method := r.shorten(m, s, least-m.Origin, p.Unit)
		if result.LowerBound = m.Origin + floor; method != "" {
			result.Method = method
		}
	}
	result.Schedule = m.Export(p, s)
	result.Makespan = result.Schedule.Makespan(p)
}

// quickBound is a lower bound on the makespan that one pass finds, so there is always time for it.
func quickBound(p *kernel.Problem) (least int64) {
	first, total := int64(math.MaxInt64), int64(0)
	onProcessor, onResource := make([]int64, len(p.Processors)), make([]int64, len(p.Resources))
	for i := range p.Tasks {
		t := &p.Tasks[i]
		first, total, least = min(first, t.Arrival), total+t.Duration, max(least, t.Arrival+t.Duration)
		if len(t.Processors) == 1 {
			onProcessor[t.Processors[0]] += t.Duration
		}
		for _, u := range t.Uses {
			if !u.IsShared() {
				onResource[u.Resource()] += t.Duration
			}
		}
	}
	if total == 0 {
		return least
	}
	shared := func(work int64, among int) int64 { return (work + int64(among) - 1) / int64(among) }
	longest := max(shared(total, len(p.Processors)), slices.Max(onProcessor))
	for r, work := range onResource {
		longest = max(longest, shared(work, p.Resources[r].Instances))
	}
	return max(least, first+longest)
}

// shorten improves s in place, and raises floor, a lower bound. It names the method
// behind the last improvement, if there was one.
func (r run) shorten(m *model.Model, s *model.Schedule, floor int64, unit kernel.Unit) (_ int64, method string) {
	if !r.meter.Spend(50*len(m.Tasks)) || m.Makespan(s) <= floor {
		return floor, ""
	}
	r.say("shortening a makespan of %s; at least %s", unit.Format(m.Origin+m.Makespan(s)), unit.Format(m.Origin+floor))
	m.LeftShift(s)
	if v := r.sketch(m); v.status == kernel.Feasible && m.Makespan(v.schedule) < m.Makespan(s) {
		*s, method = *v.schedule, v.method
	}
	if !r.meter.Spend(50 * len(m.Tasks)) {
		return floor, method
	}
	tasks := endingAfter(m.Capped(m.Makespan(s)), s, floor)
	if tasks == nil || !r.meter.Spend(50*len(m.Tasks)) {
		return floor, method
	}
	tail := m.Subset(tasks)
	best := m.Project(s, tasks, tail)
	if !r.meter.Spend(50 * len(tasks)) {
		return floor, method
	}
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
