package model

import (
	"cmp"
	"slices"
)

// Twins returns, for each task, one that may as well start no later, or -1. Twins
// differ only in their windows, and one window is no later than the other at both
// ends, so any schedule can swap them into that order. A task that is tied to others
// by order or by a series cannot be swapped, and has no twin.
func (m *Model) Twins() []int {
	tied := make([]bool, len(m.Tasks))
	for _, e := range m.Seams {
		tied[e.From] = true
		tied[e.To] = true
	}
	order := slices.DeleteFunc(m.ByRelease(), func(i int) bool {
		return tied[i] || m.Tasks[i].Series != 0 || len(m.Predecessors(i))+len(m.Successors(i)) > 0
	})
	slices.SortStableFunc(order, func(i, j int) int {
		a, b := &m.Tasks[i], &m.Tasks[j]
		return cmp.Or(compareDemands(a, b), cmp.Compare(a.Release, b.Release), cmp.Compare(a.Deadline, b.Deadline))
	})
	twin := slices.Repeat([]int{-1}, len(m.Tasks))
	for k := 1; k < len(order); k++ {
		a, b := &m.Tasks[order[k-1]], &m.Tasks[order[k]]
		if compareDemands(a, b) == 0 && a.Deadline <= b.Deadline && a.Due <= b.Due {
			twin[order[k]] = order[k-1]
		}
	}
	return twin
}

// Regular reports whether the jobs of a series are alike, and start whole periods
// apart when their offsets are equal. Only a problem made by a program has others.
func (m *Model) Regular(series *Series) bool {
	first := &m.Tasks[series.Jobs[0]]
	irregular := func(i int) bool {
		return m.Tasks[i].Phase%series.Period != 0 || compareDemands(first, &m.Tasks[i]) != 0
	}
	return m.Round%series.Period == 0 && !slices.ContainsFunc(series.Jobs, irregular)
}

func compareDemands(a, b *Task) int {
	if a.Duration != b.Duration {
		return cmp.Compare(a.Duration, b.Duration)
	}
	compareChoices := func(x, y Choice) int {
		return cmp.Or(cmp.Compare(HoldOf(x.Set, x.Shared), HoldOf(y.Set, y.Shared)), cmp.Compare(x.Count, y.Count))
	}
	compareNeeds := func(x, y Need) int {
		return cmp.Or(cmp.Compare(x.Pool, y.Pool), cmp.Compare(x.Amount, y.Amount))
	}
	return cmp.Or(
		slices.Compare(a.Holds, b.Holds),
		slices.CompareFunc(a.Choices, b.Choices, compareChoices),
		slices.CompareFunc(a.Needs, b.Needs, compareNeeds),
	)
}
