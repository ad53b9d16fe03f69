// Package order holds what every variant does before and after its search:
// ordering the tasks by deadline, and standing those of duration 0 aside.
package order

import (
	"math"
	"slices"

	"github.com/myopic-sched/myopic/kernel"
)

// Tasks is a problem's tasks in the order of the search.
type Tasks struct {
	Problem *kernel.Problem
	Index   []int32 // in the input, of the tasks that take time, by deadline

	// Origin is the earliest arrival. Searches count time from it, so that H
	// cannot overflow.
	Origin int64

	// Hopeless says that a task of duration 0 arrives after its deadline.
	Hopeless bool

	beyond string // see [kernel.Problem.Beyond]
	sorter sorter
	ranks  []int32
}

// Reset orders the tasks of p, reusing the memory of t.
func (t *Tasks) Reset(p *kernel.Problem) {
	index, hopeless := slices.Grow(t.Index[:0], len(p.Tasks)), false
	origin, first, last, sorted := int64(math.MaxInt64), int64(math.MaxInt64), int64(0), true
	for i := range p.Tasks {
		task := &p.Tasks[i]
		if task.Duration == 0 {
			hopeless = hopeless || task.Arrival > task.Deadline
			continue
		}
		index = append(index, int32(i))
		sorted = sorted && task.Deadline >= last
		origin, first, last = min(origin, task.Arrival), min(first, task.Deadline), max(last, task.Deadline)
	}
	t.Problem, t.Index, t.Origin, t.Hopeless = p, index, origin, hopeless
	t.beyond = p.Beyond()
	if !sorted {
		t.sorter.byDeadline(t.Index, p.Tasks, first, last)
	}
}

// Refuse reports whether the problem goes beyond the paper's model, and if so
// writes the refusal to out. A search would drop those constraints silently.
func (t *Tasks) Refuse(out *kernel.Outcome) bool {
	if t.beyond == "" {
		return false
	}
	out.Schedule.Reset()
	*out = kernel.Outcome{Stop: kernel.Refused, Path: kernel.Scalar, Schedule: out.Schedule, Beyond: t.beyond}
	return true
}

// Ranks returns the place in Index of each task that takes time, by input. Reading the
// tasks in the order of Index instead would miss the cache three times for each.
func (t *Tasks) Ranks() []int32 {
	t.ranks = slices.Grow(t.ranks[:0], len(t.Problem.Tasks))[:len(t.Problem.Tasks)]
	ranks := t.ranks
	for rank, i := range t.Index {
		ranks[i] = int32(rank)
	}
	return ranks
}

// Span returns the latest deadline, counted from the origin. There must be a task.
func (t *Tasks) Span() int64 {
	return max(t.Problem.Tasks[t.Index[len(t.Index)-1]].Deadline-t.Origin, 0)
}

// Times returns a task's arrival and deadline, counted from the origin. A task
// that can never be on time gets small values that keep it so.
func (t *Tasks) Times(task *kernel.Task) (arrival, deadline int64) {
	if task.Arrival > task.Deadline-task.Duration {
		return 0, task.Duration - 1
	}
	return task.Arrival - t.Origin, task.Deadline - t.Origin
}

// AppendInstants completes a schedule with the tasks of duration 0.
func (t *Tasks) AppendInstants(s *kernel.Schedule) {
	p := t.Problem
	if len(t.Index) == len(p.Tasks) {
		return
	}
	for i := range p.Tasks {
		task := &p.Tasks[i]
		if task.Duration > 0 {
			continue
		}
		at := kernel.Placement{Task: i, Start: task.Arrival}
		if len(task.Processors) > 0 {
			at.Processor = slices.Min(task.Processors)
		}
		s.Placements = append(s.Placements, at)
		for _, u := range task.Uses {
			if p.Resources[u.Resource()].Instances > 1 {
				s.Holdings = append(s.Holdings, kernel.Holding{Task: i, Resource: u.Resource()})
			}
		}
	}
}

// Instances returns, reusing buffer, how many instances of each resource a search
// must follow. No more can be taken than there are users, and a million
// resources of 4,096 instances each would not fit in memory.
func Instances(p *kernel.Problem, buffer []int32) []int32 {
	counts := slices.Grow(buffer[:0], len(p.Resources))[:len(p.Resources)]
	pooled := false
	for r := range counts {
		counts[r] = 1
		pooled = pooled || p.Resources[r].Instances > 1
	}
	if !pooled {
		return counts
	}
	for i := range p.Tasks {
		for _, u := range p.Tasks[i].Uses {
			if r := u.Resource(); int(counts[r]) < p.Resources[r].Instances {
				counts[r]++
			}
		}
	}
	return counts
}
