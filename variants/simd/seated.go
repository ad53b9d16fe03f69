//go:build amd64 && !purego

package simd

import (
	"context"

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
//		else: undo steps until a vertex has a candidate left, and take that,
//			but only charge for one that would plainly make a task late
//		enter the task in the ledger, and gather the seats that it delays
//		give its seat to the next task, or else to the last in the window
//		make the child's frame, and find its least key, in one pass
type seatedSearch[T lane] struct {
	window[T]

	set        *seatedSet
	path       []vertex // by depth
	placements []kernel.Placement
	oldest     int       // the least depth whose frame has not been overwritten
	loans      []loan[T] // see lend

	// From this depth on, the remaining tasks fit in one block and no frame is lost.
	// Nothing then reads the EAT of a single instance, and no task changes its seat.
	endgame int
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
	s.reset(s.set)
	s.endgame = n - min(t.k, seatsPerBlock, s.frameMask)
	if s.ledger.folded {
		s.endgame = n - 1
	}

	m := meter.Start(ctx, o)
	found := s.descend(&m)
	out.Schedule.Placements, out.Schedule.Holdings = s.placements, s.ledger.holdings
	m.Report(found, out)
	if found {
		t.keys.restoreTimes(s.placements, t.order.Origin)
		out.Schedule.Placements, out.Schedule.Holdings = s.placements, s.ledger.holdings
	}
}

// size returns how many tasks are in the window at a depth.
func (s *seatedSearch[T]) size(depth int) int { return min(s.set.k, len(s.path)-depth) }

func (s *seatedSearch[T]) descend(m *meter.Meter) (found bool) {
	key, rankMask := s.visitRoot(), s.set.keys.rankMask
	for depth := 0; depth < len(s.path); depth++ {
		v, size := &s.path[depth], s.size(depth)
		if !m.Visit(size) {
			return false
		}
		v.key, v.rank, v.untried = key, int32(key&rankMask), int32(size)
		if key == late {
			if depth = s.backtrack(m, depth); depth < 0 {
				return false
			}
			v, size = &s.path[depth], s.size(depth)
		} else if rankMask == 0 {
			s.choose(depth, key)
		}
		key = s.advance(v, depth, size)
	}
	return true
}

func (s *seatedSearch[T]) visitRoot() (key int64) {
	root := s.frame(0)
	for rank := range s.set.k {
		*root.at(rank) = s.sit(rank, rank)
	}
	clear(root.slice(s.frameSize)[s.set.k:])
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

// backtrack leaves a vertex that is not strongly feasible. It chooses the next step
// that is worth taking, and returns its depth, or -1 if the search must end.
func (s *seatedSearch[T]) backtrack(m *meter.Meter, depth int) int {
	for depth = s.retreat(depth); depth >= 0 && m.Backtrack(); {
		s.chooseAgain(depth)
		if !s.doomed(depth) {
			return depth
		}
		if !m.Visit(s.size(depth + 1)) {
			break
		}
		v := &s.path[depth]
		if v.untried--; v.untried == 0 {
			depth = s.retreat(depth)
		}
	}
	return -1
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
	clear(frame.slice(s.frameSize))
	for seat := range s.size(depth) {
		*frame.at(seat) = s.sit(seat, int(*s.ranks.at(seat)))
	}
	s.oldest = depth
}
