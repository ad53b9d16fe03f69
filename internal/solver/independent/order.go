package independent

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
	keyBits := bits.Len64(uint64(slices.Max(keys) - least))
	if keyBits+indexBits > 63 {
		slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(keys[a], keys[b]), a-b) })
		return order
	}
	// Plain integers sort several times faster than anything with a comparison function.
	for i := range keys {
		keys[i] = (keys[i]-least)<<indexBits | int64(i)
	}
	if n < leastRadixSort {
		slices.Sort(keys)
	} else {
		keys = radixSort(keys, indexBits, indexBits+keyBits)
	}
	for k, packed := range keys {
		order[k] = int(packed & (1<<indexBits - 1))
	}
	return order
}

const leastRadixSort = 256

// radixSort sorts by the bits from low up to high. Ties keep their order.
func radixSort(keys []int64, low, high int) []int64 {
	const digitBits = 8
	spare := make([]int64, len(keys))
	for shift := low; shift < high; shift += digitBits {
		var next [1 << digitBits]int
		for _, key := range keys {
			next[uint8(key>>shift)]++
		}
		first := 0
		for digit, count := range next {
			next[digit], first = first, first+count
		}
		for _, key := range keys {
			digit := uint8(key >> shift)
			spare[next[digit]] = key
			next[digit]++
		}
		keys, spare = spare, keys
	}
	return keys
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
