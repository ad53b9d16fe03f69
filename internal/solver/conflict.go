package solver

import (
	"cmp"
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/model"
	"github.com/myopic-sched/myopic/kernel"
)

const (
	// A conflict of more tasks than this is a load to be cut, not a list to be read,
	// so the answer does not wait long for it to be minimal.
	readableConflict   = 100
	largeConflictShare = 0.05 // of the time that is left

	firstTestAllowance = 1 << 20
)

// A shrinker drops tasks from a conflict for as long as the rest stay infeasible.
type shrinker struct {
	run
	m *model.Model
	// The conflict is these three together.
	needed    []int // without one of these, the rest are feasible
	undecided []int // the test ran out of allowance
	untried   []int
}

// shrink returns a conflict within the given one, and whether it is minimal.
func (r run) shrink(m *model.Model, conflict []int) (smaller []int, minimal bool) {
	s := shrinker{run: r, m: m, untried: slices.Clone(conflict)}
	s.report = nil
	looseness := func(i int) float64 {
		return float64(m.Tasks[i].Deadline-m.Tasks[i].Release) / float64(m.Tasks[i].Duration)
	}
	slices.SortStableFunc(s.untried, func(i, j int) int { return cmp.Compare(looseness(j), looseness(i)) })
	short := r.meter.Share(largeConflictShare)
	for allowance, drop := int64(firstTestAllowance), 1; len(s.untried)+len(s.undecided) > 0; {
		if len(s.untried) == 0 {
			s.untried, s.undecided, allowance = s.undecided, nil, min(4*allowance, unlimited)
		}
		size := len(s.needed) + len(s.undecided) + len(s.untried)
		if s.meter = r.meter; size > readableConflict {
			s.meter = short
		}
		if !s.meter.Spend(100 * size) {
			break
		}
		r.say("infeasible; cutting down a conflict of %d tasks", size)
		drop = s.test(min(drop, len(s.untried)), allowance)
	}
	smaller = slices.Concat(s.needed, s.undecided, s.untried)
	slices.Sort(smaller)
	return smaller, len(smaller) == len(s.needed)
}

// test tries the conflict without the next few tasks, and returns how many to try next.
func (s *shrinker) test(drop int, allowance int64) int {
	rest := slices.Concat(s.needed, s.undecided, s.untried[drop:])
	v := s.decide(s.m.Subset(rest), allowance)
	switch {
	case v.status == kernel.Infeasible:
		kept := pick(rest, v.conflict)
		slices.Sort(kept)
		gone := func(i int) bool { _, found := slices.BinarySearch(kept, i); return !found }
		s.undecided, s.untried = slices.DeleteFunc(s.undecided, gone), slices.DeleteFunc(s.untried, gone)
		return 2 * drop
	case drop > 1:
		return drop / 2
	case v.status == kernel.Feasible:
		s.needed = append(s.needed, s.untried[0])
	default:
		s.undecided = append(s.undecided, s.untried[0])
	}
	s.untried = s.untried[1:]
	return 1
}
