package order

import (
	"math/bits"
	"slices"

	"github.com/myopic-sched/myopic/kernel"
)

// A key is some bits of a deadline, above a task's index.
const (
	indexBits    = 23 // enough for kernel.MaxTasks
	deadlineBits = 64 - indexBits
)

// A digit has about as many values as there are tasks, within these limits.
const (
	minDigitBits = 7
	maxDigitBits = 11
)

// A sorter is the scratch memory of a radix sort. Sorting by comparison would
// mispredict a branch at every other step, and take longer than the search.
type sorter struct {
	keys   []uint64
	starts []int32
	widest int // the most bits in a digit
}

// byDeadline sorts index, and keeps the order of ties. The deadlines lie between
// first and last.
func (s *sorter) byDeadline(index []int32, tasks []kernel.Task, first, last int64) {
	n := len(index)
	s.keys = slices.Grow(s.keys[:0], 2*n)[:2*n]
	s.widest = min(max(bits.Len(uint(n))+2, minDigitBits), maxDigitBits)
	for done, width := 0, bits.Len64(uint64(last-first)); done < width; done += deadlineBits {
		keys := s.keys[:n]
		for at, i := range index {
			keys[at] = uint64(tasks[i].Deadline-first)>>(done&63)<<indexBits | uint64(i)
		}
		for at, key := range s.sort(keys, s.keys[n:], min(width-done, deadlineBits)) {
			index[at] = int32(key & (1<<indexBits - 1))
		}
	}
}

// sort orders keys by so many bits above the index, and returns keys or spare.
//
// Deadlines in nanoseconds have many more bits than it takes to tell them apart. So it
// first tries the top bits alone, and then mends the few keys that are out of place.
func (s *sorter) sort(keys, spare []uint64, width int) []uint64 {
	if top := bits.Len(uint(len(keys))) + 2; width > top+s.widest {
		if keys, spare = s.passes(keys, spare, width-top, top); mend(keys) {
			return keys
		}
	}
	keys, _ = s.passes(keys, spare, 0, width)
	return keys
}

// passes orders keys by some of their bits, from the lowest digit up.
func (s *sorter) passes(keys, spare []uint64, lowest, width int) (sorted, free []uint64) {
	for passes := (width + s.widest - 1) / s.widest; passes > 0; passes-- {
		digitBits := (width + passes - 1) / passes
		s.pass(keys, spare, indexBits+lowest, digitBits)
		keys, spare = spare, keys
		lowest, width = lowest+digitBits, width-digitBits
	}
	return keys, spare
}

// mend is an insertion sort that gives up after a move for each key. Ties keep their order.
func mend(keys []uint64) (sorted bool) {
	moves := len(keys)
	for i := 1; i < len(keys); i++ {
		for j := i; j > 0 && keys[j-1]>>indexBits > keys[j]>>indexBits; j-- {
			if moves--; moves < 0 {
				return false
			}
			keys[j-1], keys[j] = keys[j], keys[j-1]
		}
	}
	return true
}

// pass copies keys to sorted, in the order of one digit.
func (s *sorter) pass(keys, sorted []uint64, shift, digitBits int) {
	s.starts = slices.Grow(s.starts[:0], 1<<digitBits)[:1<<digitBits]
	starts, mask := s.starts, uint64(len(s.starts)-1)
	clear(starts)
	for _, key := range keys {
		starts[key>>(shift&63)&mask]++
	}
	var before int32
	for digit, count := range starts {
		starts[digit], before = before, before+count
	}
	for _, key := range keys {
		start := &starts[key>>(shift&63)&mask]
		sorted[*start] = key
		*start++
	}
}
