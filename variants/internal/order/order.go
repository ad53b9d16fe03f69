// Package order holds what every variant does before and after its search:
// ordering the tasks by deadline, and standing those of duration 0 aside.
package order

import (
	"cmp"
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

	keys []uint64 // scratch
}

// Reset orders the tasks of p, reusing the memory of t.
func (t *Tasks) Reset(p *kernel.Problem) {
	t.Problem, t.Origin, t.Hopeless = p, math.MaxInt64, false
	t.Index = slices.Grow(t.Index[:0], len(p.Tasks))
	first, last := int64(math.MaxInt64), int64(0)
	for i := range p.Tasks {
		task := &p.Tasks[i]
		if task.Duration == 0 {
			t.Hopeless = t.Hopeless || task.Arrival > task.Deadline
			continue
		}
		t.Index = append(t.Index, int32(i))
		t.Origin = min(t.Origin, task.Arrival)
		first, last = min(first, task.Deadline), max(last, task.Deadline)
	}
	const indexBits = 23 // enough for kernel.MaxTasks
	if last-first >= 1<<(64-indexBits) {
		slices.SortFunc(t.Index, func(a, b int32) int {
			return cmp.Or(cmp.Compare(p.Tasks[a].Deadline, p.Tasks[b].Deadline), cmp.Compare(a, b))
		})
		return
	}
	// Plain integers sort several times faster than indexes with a comparison.
	t.keys = slices.Grow(t.keys[:0], len(t.Index))
	for _, i := range t.Index {
		t.keys = append(t.keys, uint64(p.Tasks[i].Deadline-first)<<indexBits|uint64(i))
	}
	slices.Sort(t.keys)
	for rank, key := range t.keys {
		t.Index[rank] = int32(key & (1<<indexBits - 1))
	}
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
