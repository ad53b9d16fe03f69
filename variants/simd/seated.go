//go:build amd64 && !purego

package simd

import (
	"context"
	"math/bits"

	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants/internal/columns"
	"github.com/myopic-sched/myopic/variants/internal/meter"
)

// The seated kernel takes the paper's whole model. Work that grows with the window is
// done by vector passes: every T_est, every test of a deadline, every H and the choice
// among them. Work that grows with one task's own list of resources is done here.
//
//	seat the first k tasks
//	at each vertex:
//		charge for the window
//		if it is strongly feasible: take the task with the least key
//		else: undo steps until a vertex has a candidate left, and take that
//		enter the task in the ledger, and gather the seats that it delays
//		give its seat to the next task, or else to the last in the window
//		make the child's frame, and find its least key, in one pass
type seatedSearch[T lane] struct {
	window[T]
	ledger ledger

	set        *seatedSet
	path       []vertex // by depth
	placements []kernel.Placement
	oldest     int       // the least depth whose frame has not been overwritten
	loans      []loan[T] // see lend
}

// A vertex is a strongly feasible partial schedule, and the step last taken from it.
type vertex struct {
	key          int64
	processorWas int64 // the EAT that the step overwrote
	rank, seat   int32
	untried      int32
}

func (s *seatedSearch[T]) search(ctx context.Context, t *seatedSet, o *kernel.Options, with passes, out *kernel.Outcome) {
	n := len(t.tasks)
	s.set, s.passes = t, with
	s.path, s.placements = columns.Sized(s.path, n), columns.Sized(out.Schedule.Placements, n)
	s.ledger.reset(s.set, out.Schedule.Holdings)
	s.reset(s.set, len(s.ledger.accounts))

	m := meter.Start(ctx, o)
	found := s.descend(&m)
	out.Schedule.Placements, out.Schedule.Holdings = s.placements, s.ledger.holdings
	m.Report(found, out)
	if found {
		s.set.restoreTimes(s.placements)
		out.Schedule.Placements, out.Schedule.Holdings = s.placements, s.ledger.holdings
		t.order.AppendInstants(&out.Schedule)
	}
}

// restoreTimes turns scaled starts into the problem's own.
func (t *seatedSet) restoreTimes(placements []kernel.Placement) {
	shift := uint(bits.TrailingZeros64(uint64(t.keys.perTick))) % 64
	odd := t.keys.perTick >> shift
	for i := range placements {
		start := placements[i].Start >> shift
		if odd > 1 {
			start /= odd
		}
		placements[i].Start = t.order.Origin + start
	}
}

// size returns how many tasks are in the window at a depth.
func (s *seatedSearch[T]) size(depth int) int { return min(s.set.k, len(s.path)-depth) }

func (s *seatedSearch[T]) descend(m *meter.Meter) (found bool) {
	key := s.visitRoot()
	for depth := 0; depth < len(s.path); depth++ {
		if !m.Visit(s.size(depth)) {
			return false
		}
		if key != late {
			s.path[depth].untried = int32(s.size(depth))
			s.choose(depth, key)
		} else {
			if depth = s.retreat(depth); depth < 0 || !m.Backtrack() {
				return false
			}
			s.chooseAgain(depth)
		}
		key = s.advance(depth)
	}
	return true
}

func (s *seatedSearch[T]) visitRoot() (key int64) {
	root := s.frame(0)
	for rank := range s.set.k {
		root[rank] = T(s.sit(rank, rank))
	}
	clear(root[s.set.k:])
	s.oldest = 0
	return s.visitChild(root, root, s.set.k, 0)
}

// choose makes the task with the given key the vertex's step.
func (s *seatedSearch[T]) choose(depth int, key int64) {
	v := &s.path[depth]
	v.key, v.rank = key, int32(key&s.set.keys.rankMask)
	if s.set.keys.rankMask == 0 {
		v.rank = int32(s.run(s.tie, s.frame(depth), s.size(depth), key, 0))
	}
}

// chooseAgain moves on to the vertex's next candidate.
func (s *seatedSearch[T]) chooseAgain(depth int) {
	v, frame, size := &s.path[depth], s.frame(depth), s.size(depth)
	if s.set.keys.rankMask == 0 {
		if rank := s.run(s.tie, frame, size, v.key, int64(v.rank)+1); rank < int64(len(s.path)) {
			v.rank = int32(rank)
			return
		}
	}
	s.choose(depth, s.run(s.next, frame, size, v.key+1, 0))
}

// retreat undoes steps up to the nearest ancestor that has a candidate left, and
// returns its depth, or -1.
func (s *seatedSearch[T]) retreat(depth int) int {
	for depth--; depth >= 0; depth-- {
		s.undo(depth)
		if s.path[depth].untried == 0 {
			continue
		}
		if depth < s.oldest {
			s.rebuild(depth)
		}
		break
	}
	return depth
}

// rebuild works out a frame that the ring has lost.
func (s *seatedSearch[T]) rebuild(depth int) {
	frame := s.frame(depth)
	clear(frame)
	for seat := range s.size(depth) {
		frame[seat] = T(s.sit(seat, int(s.ranks[seat])))
	}
	s.oldest = depth
}
