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
}

// byDeadline sorts index, and keeps the order of ties. The deadlines lie between
// first and last.
func (s *sorter) byDeadline(index []int32, tasks []kernel.Task, first, last int64) {
	n := len(index)
	s.keys = slices.Grow(s.keys[:0], 2*n)[:2*n]
	keys, spare := s.keys[:n], s.keys[n:]
	widest := min(max(bits.Len(uint(n))+2, minDigitBits), maxDigitBits)
	for done, width := 0, bits.Len64(uint64(last-first)); done < width; done += deadlineBits {
		for at, i := range index {
			keys[at] = uint64(tasks[i].Deadline-first)>>(done&63)<<indexBits | uint64(i)
		}
		left := min(width-done, deadlineBits)
		for shift, passes := indexBits, (left+widest-1)/widest; passes > 0; passes-- {
			digitBits := (left + passes - 1) / passes
			s.pass(keys, spare, shift, digitBits)
			keys, spare, shift, left = spare, keys, shift+digitBits, left-digitBits
		}
		for at, key := range keys {
			index[at] = int32(key & (1<<indexBits - 1))
		}
	}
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
