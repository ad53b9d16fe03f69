package model

import (
	"cmp"
	"math/bits"
	"slices"
)

// Order returns the numbers from 0 to n-1 by rising key. Ties keep their order.
func Order(n int, key func(int) int64) []int {
	keys := make([]int64, n)
	for i := range keys {
		keys[i] = key(i)
	}
	sorter := Sorter{packed: keys}
	return sorter.Order(keys)
}

// A Sorter sorts without allocating each time.
type Sorter struct {
	packed, spare []int64
	order         []int
}

// Order returns the positions of keys by rising key, valid until the next call.
// Ties keep their order.
func (s *Sorter) Order(keys []int64) []int {
	n := len(keys)
	s.order = slices.Grow(s.order[:0], n)[:n]
	for i := range s.order {
		s.order[i] = i
	}
	if slices.IsSorted(keys) {
		return s.order
	}
	least := slices.Min(keys)
	indexBits := bits.Len(uint(n))
	keyBits := bits.Len64(uint64(slices.Max(keys) - least))
	if keyBits+indexBits > 63 {
		slices.SortFunc(s.order, func(a, b int) int { return cmp.Or(cmp.Compare(keys[a], keys[b]), a-b) })
		return s.order
	}
	// Plain integers sort several times faster than anything with a comparison function.
	s.packed = slices.Grow(s.packed[:0], n)[:n]
	for i, key := range keys {
		s.packed[i] = (key-least)<<indexBits | int64(i)
	}
	if passes := (keyBits + digitBits - 1) / digitBits; n < passes*keysPerPass {
		slices.Sort(s.packed)
	} else {
		s.radixSort(indexBits, indexBits+keyBits)
	}
	for k, packed := range s.packed {
		s.order[k] = int(packed & (1<<indexBits - 1))
	}
	return s.order
}

const (
	digitBits   = 8
	keysPerPass = 32 // with fewer, comparing is faster than a radix sort
)

// radixSort sorts by the bits from low up to high. Ties keep their order.
func (s *Sorter) radixSort(low, high int) {
	s.spare = slices.Grow(s.spare[:0], len(s.packed))[:len(s.packed)]
	for shift := low; shift < high; shift += digitBits {
		var next [1 << digitBits]int32
		for _, key := range s.packed {
			next[uint8(key>>shift)]++
		}
		var first int32
		for digit, count := range next[:1<<min(digitBits, high-shift)] {
			next[digit] = first
			first += count
		}
		for _, key := range s.packed {
			digit := uint8(key >> shift)
			s.spare[next[digit]] = key
			next[digit]++
		}
		s.packed, s.spare = s.spare, s.packed
	}
}

// ByRelease returns the tasks in order of release.
func (m *Model) ByRelease() []int {
	return Order(len(m.Tasks), func(i int) int64 { return m.Tasks[i].Release })
}

// ByDeadline returns the tasks in order of deadline, but each after its predecessors.
func (m *Model) ByDeadline() []int {
	keys := make([]int64, len(m.Tasks))
	for i := range keys {
		keys[i] = m.Tasks[i].Deadline
	}
	return m.InOrder(keys, new(Sorter))
}

// InOrder returns the tasks by rising key, but each after its predecessors. It may lower keys.
func (m *Model) InOrder(keys []int64, sorter *Sorter) []int {
	for i := len(keys) - 1; i >= 0 && m.Ordered(); i-- {
		for _, link := range m.Successors(i) {
			keys[i] = min(keys[i], keys[link.Task])
		}
	}
	return sorter.Order(keys)
}

// ByStart returns the tasks in the order in which they start.
func (s *Schedule) ByStart() []int { return new(Sorter).Order(s.Start) }
