package admission

import (
	"slices"

	"github.com/myopic-sched/myopic/kernel"
)

// earliestGap is the oracle for the gap search. It tries every tick, processor and
// instance, and returns the first start from which t disturbs nothing in the plan.
func earliestGap(p *kernel.Problem, plan []Slot, t kernel.Task, from int64) (start int64, found bool) {
	for start = max(from, t.Arrival); t.NoDeadline || start <= t.Deadline-t.Duration; start++ {
		var rivals []Slot
		for _, s := range plan {
			if max(s.Start, start) < min(s.Finish, start+t.Duration) {
				rivals = append(rivals, s)
			}
		}
		if hasProcessor(p, t, rivals) && !slices.ContainsFunc(t.Uses, func(u kernel.Use) bool { return !hasInstance(p, u, rivals) }) {
			return start, true
		}
	}
	return 0, false
}

func hasProcessor(p *kernel.Problem, t kernel.Task, rivals []Slot) bool {
	for q := range p.Processors {
		eligible := len(t.Processors) == 0 || slices.Contains(t.Processors, q)
		if eligible && !slices.ContainsFunc(rivals, func(s Slot) bool { return s.Processor == q }) {
			return true
		}
	}
	return false
}

func hasInstance(p *kernel.Problem, u kernel.Use, rivals []Slot) bool {
	taken := map[int]bool{}
	for _, s := range rivals {
		for i, other := range s.Uses {
			if other.Resource() == u.Resource() && !(u.IsShared() && other.IsShared()) {
				taken[s.Instances[i]] = true
			}
		}
	}
	return len(taken) < p.Resources[u.Resource()].Instances
}

// fitsProcessors is the oracle for an overload. It reports whether tasks, sorted by
// deadline, can be on time when nothing but the processors holds them back.
func fitsProcessors(tasks []kernel.Task, free []int64) bool {
	if len(tasks) == 0 {
		return true
	}
	t := tasks[0]
	for q := range free {
		eligible := len(t.Processors) == 0 || slices.Contains(t.Processors, q)
		if eligible && t.Duration <= t.Deadline-free[q] {
			later := slices.Clone(free)
			later[q] += t.Duration
			if fitsProcessors(tasks[1:], later) {
				return true
			}
		}
	}
	return false
}
