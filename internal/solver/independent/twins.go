package independent

import (
	"cmp"
	"slices"
)

// Twins returns, for each task, one that may as well start no later, or -1. Twins
// differ only in their windows, and one window is no later than the other at both
// ends, so any schedule can swap them into that order.
func (m *Model) Twins() []int {
	order := m.ByRelease()
	slices.SortStableFunc(order, func(i, j int) int {
		a, b := &m.Tasks[i], &m.Tasks[j]
		return cmp.Or(compareNeeds(a, b), cmp.Compare(a.Release, b.Release), cmp.Compare(a.Deadline, b.Deadline))
	})
	twin := slices.Repeat([]int{-1}, len(order))
	for k := 1; k < len(order); k++ {
		if a, b := &m.Tasks[order[k-1]], &m.Tasks[order[k]]; compareNeeds(a, b) == 0 && a.Deadline <= b.Deadline {
			twin[order[k]] = order[k-1]
		}
	}
	return twin
}

func compareNeeds(a, b *Task) int {
	if a.Duration != b.Duration {
		return cmp.Compare(a.Duration, b.Duration)
	}
	return cmp.Or(slices.Compare(a.Holds, b.Holds), slices.CompareFunc(a.Choices, b.Choices, func(x, y Choice) int {
		return cmp.Compare(HoldOf(x.Set, x.Shared), HoldOf(y.Set, y.Shared))
	}))
}
