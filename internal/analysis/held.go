package analysis

import (
	"cmp"
	"slices"

	"github.com/myopic-sched/myopic/kernel"
)

// Held finds what a task holds besides the processor of its placement.
type Held struct {
	instances []kernel.Holding        // by task, then resource
	extra     []kernel.ExtraProcessor // by task, then processor
}

// HeldIn indexes s. It allocates nothing if no task is wide or has a choice of instances.
func HeldIn(s kernel.Schedule) Held {
	h := Held{slices.Clone(s.Holdings), slices.Clone(s.Extra)}
	slices.SortFunc(h.instances, func(a, b kernel.Holding) int {
		return cmp.Or(a.Task-b.Task, a.Resource-b.Resource)
	})
	slices.SortFunc(h.extra, func(a, b kernel.ExtraProcessor) int {
		return cmp.Or(a.Task-b.Task, a.Processor-b.Processor)
	})
	return h
}

// Instances returns a task's holdings of resources that have several instances.
func (h *Held) Instances(task int) []kernel.Holding {
	if len(h.instances) == 0 {
		return nil
	}
	return ofTask(h.instances, task, func(held kernel.Holding) int { return held.Task })
}

// Instance returns which instance of a resource a task holds.
func (h *Held) Instance(task, resource int) int {
	own := h.Instances(task)
	at, found := slices.BinarySearchFunc(own, resource, func(held kernel.Holding, r int) int {
		return held.Resource - r
	})
	if !found {
		return 0
	}
	return own[at].Instance
}

// Processors returns all the processors of a wide task, the placement's first. It
// returns nil for a task that holds only one.
func (h *Held) Processors(at kernel.Placement) []int {
	if len(h.extra) == 0 {
		return nil
	}
	var all []int
	for _, extra := range ofTask(h.extra, at.Task, func(e kernel.ExtraProcessor) int { return e.Task }) {
		if all == nil {
			all = append(all, at.Processor)
		}
		all = append(all, extra.Processor)
	}
	return all
}

// AllProcessors is like Processors, but also lists a task's only processor.
func (h *Held) AllProcessors(at kernel.Placement) []int {
	if all := h.Processors(at); all != nil {
		return all
	}
	return []int{at.Processor}
}

// ofTask returns a task's part of a list that is sorted by task.
func ofTask[T any](sorted []T, task int, taskOf func(T) int) []T {
	first, _ := slices.BinarySearchFunc(sorted, task, func(item T, task int) int { return taskOf(item) - task })
	end := first
	for end < len(sorted) && taskOf(sorted[end]) == task {
		end++
	}
	return sorted[first:end]
}
