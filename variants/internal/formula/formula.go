// Package formula writes all six heuristics as one linear form, so that a search
// can evaluate any of them without a branch.
package formula

import "github.com/myopic-sched/myopic/kernel"

// H is Deadline × T_D + Duration × T_P + Start × T_est.
type H struct{ Deadline, Duration, Start int64 }

// Of returns the formula that the options ask for.
func Of(o *kernel.Options) H {
	switch o.Heuristic {
	case kernel.MinDeadline:
		return H{Deadline: 1}
	case kernel.MinDuration:
		return H{Duration: 1}
	case kernel.MinStart:
		return H{Start: 1}
	case kernel.MinLaxity:
		return H{Deadline: 1, Duration: -1, Start: -1}
	case kernel.MinDeadlineDuration:
		return H{Deadline: 1, Duration: o.Weight}
	default:
		return H{Deadline: 1, Start: o.Weight}
	}
}

// Greatest bounds H at a strongly feasible vertex, if no deadline is later than span.
func (h H) Greatest(span int64) int64 {
	return (h.Deadline + max(h.Duration, 0) + max(h.Start, 0)) * span
}

// Base returns the part of a task's H that the search never changes.
func (h H) Base(deadline, duration int64) int64 { return h.Deadline*deadline + h.Duration*duration }
