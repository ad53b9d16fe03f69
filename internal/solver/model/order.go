package model

import (
	"cmp"
	"math/bits"
	"slices"
)

// Order returns the numbers from 0 to n-1 by rising key. Ties keep their order.
func Order(n int, key func(int) int64) []int {
	keys, order := make([]int64, n), make([]int, n)
	for i := range order {
		keys[i], order[i] = key(i), i
	}
	if slices.IsSorted(keys) {
		return order
	}
	least, indexBits := slices.Min(keys), bits.Len(uint(n))
	if bits.Len64(uint64(slices.Max(keys)-least))+indexBits > 63 {
		slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(keys[a], keys[b]), a-b) })
		return order
	}
	// Plain integers sort several times faster than anything with a comparison function.
	for i := range keys {
		keys[i] = (keys[i]-least)<<indexBits | int64(i)
	}
	slices.Sort(keys)
	for k, packed := range keys {
		order[k] = int(packed & (1<<indexBits - 1))
	}
	return order
}

// ByRelease returns the tasks in order of release.
func (m *Model) ByRelease() []int {
	return Order(len(m.Tasks), func(i int) int64 { return m.Tasks[i].Release })
}

// ByDeadline returns the tasks in order of deadline.
func (m *Model) ByDeadline() []int {
	return Order(len(m.Tasks), func(i int) int64 { return m.Tasks[i].Deadline })
}

// ByStart returns the tasks in the order in which they start.
func (s *Schedule) ByStart() []int {
	return Order(len(s.Start), func(i int) int64 { return s.Start[i] })
}
