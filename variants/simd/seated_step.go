//go:build amd64 && !purego

package simd

import (
	"math/bits"

	"github.com/myopic-sched/myopic/kernel"
)

// advance takes the vertex's step, and returns the child's least key.
func (s *seatedSearch[T]) advance(v *vertex, depth, size int) (key int64) {
	l, parent, tasks := &s.ledger, s.frame(depth), arrayOf(s.set.tasks)
	t, seat := tasks.at(int(v.rank)), int(*s.seatOf.at(int(v.rank)))
	start := *parent.at(seat)
	v.seat = int32(seat)
	v.untried--
	placement := &s.placements[depth]
	placement.Task, placement.Start = int(t.index), int64(start)
	finish := int64(start) + t.times.duration
	placement.Processor, v.processorWas = l.hold(t, ticketOf(seat), size, finish, depth >= s.endgame)

	// The parent's frame lends its lanes for as long as it takes to copy it.
	switch next := depth + size; {
	case next < len(s.path):
		s.fill(seat, next, &tasks.at(next).times)
		*parent.at(seat) = T(l.signOn(tasks.at(next), ticketOf(seat)))
	case depth >= s.endgame:
		s.empty(seat)
		*parent.at(seat) = 0
	default:
		size--
		s.shrink(parent, seat, size)
	}
	choosers := kernel.Shared(l.firstProcessor + placement.Processor)
	if l.folded {
		s.lookAgainFolded(parent, size, choosers, finish)
	} else if size > seatsPerBlock && s.set.choosy || *l.cell(choosers, ticket{}) != 0 {
		s.lookAgain(parent, size, choosers, v.processorWas, finish)
	}
	key = s.visitChild(parent, s.frame(depth+1), size, finish)
	s.oldest = max(s.oldest, depth+1-s.frameMask)
	s.repay(parent)
	*parent.at(seat) = start
	return key
}

// undo takes back the vertex's step.
func (s *seatedSearch[T]) undo(depth int) {
	l, v, size := &s.ledger, &s.path[depth], s.size(depth)
	t, seat := &s.set.tasks[v.rank], int(v.seat)
	at := ticketOf(seat)
	if next := depth + size; next < len(s.path) {
		l.signOff(&s.set.tasks[next], at)
	} else if depth < s.endgame && seat != size-1 {
		s.move(seat, size-1)
	}
	s.fill(seat, int(v.rank), &t.times)
	l.release(t, at, s.placements[depth].Processor, v.processorWas, depth >= s.endgame)
}

// doomed reports whether the vertex's step would make a task in the window late. It
// looks only at single instances and pinned tasks, and leaves nothing to undo.
func (s *seatedSearch[T]) doomed(depth int) bool {
	l, rank, parent, size := &s.ledger, s.path[depth].rank, s.frame(depth), s.size(depth)
	if l.folded {
		return false
	}
	t, seat := &s.set.tasks[rank], int(*s.seatOf.at(int(rank)))
	at := ticketOf(seat)
	l.gather(t.uses[:t.singles], kernel.Exclusive(l.firstProcessor+l.processorFor(t)), size)
	l.delayed[at.block] &^= at.bit | l.gone
	l.delays = l.delays[:0]
	return s.visitChild(parent, s.frame(depth+1), size, int64(*parent.at(seat))+t.times.duration) == late
}

// sit gives a task a seat, signs it on to the waiting list, and returns its T_est.
func (s *seatedSearch[T]) sit(seat, rank int) T {
	t := &s.set.tasks[rank]
	s.fill(seat, rank, &t.times)
	return T(s.ledger.signOn(t, ticketOf(seat)))
}

// shrink closes the window up, once no task is left to enter: the last takes the free seat.
func (s *seatedSearch[T]) shrink(parent array[T], seat, last int) {
	if seat != last {
		s.move(last, seat)
		*parent.at(seat) = *parent.at(last)
		delayed, from, to := s.ledger.delayed, ticketOf(last), ticketOf(seat)
		wasDelayed := delayed[from.block] >> (uint(last) % seatsPerBlock) & 1
		delayed[from.block] &^= from.bit
		delayed[to.block] |= wasDelayed * to.bit
	}
	s.empty(last)
	s.lend(parent, last, 0)
}

func (s *seatedSearch[T]) move(from, to int) {
	rank := int(*s.ranks.at(from))
	s.ledger.signOff(&s.set.tasks[rank], ticketOf(from))
	s.sit(to, rank)
}

// lookAgain works out T_est for each task that had the processor among its choices.
func (s *seatedSearch[T]) lookAgain(parent array[T], size int, choosers kernel.Use, processorWas, finish int64) {
	l := &s.ledger
	for block := range blocksFor(size) {
		for seats := *l.cell(choosers, ticket{block: block}); seats != 0; seats &= seats - 1 {
			seat := block*seatsPerBlock + bits.TrailingZeros16(seats)
			// A task that could start before the processor was free was counting on another.
			if start := int64(*parent.at(seat)); processorWas <= start && start < finish {
				s.lend(parent, seat, T(l.waitForEligible(&s.set.tasks[*s.ranks.at(seat)], start)))
			}
		}
	}
}

// lookAgainFolded works out T_est for each task that a folded list says may be delayed.
func (s *seatedSearch[T]) lookAgainFolded(parent array[T], size int, choosers kernel.Use, finish int64) {
	l := &s.ledger
	for block := range blocksFor(size) {
		column := l.column(ticket{block: block})
		suspects := *column.cell(choosers) | *column.cell(l.anyProcessor) | l.delayed[block]
		for ; suspects != 0; suspects &= suspects - 1 {
			if seat := block*seatsPerBlock + bits.TrailingZeros16(suspects); *parent.at(seat) < T(finish) {
				s.lend(parent, seat, s.sit(seat, int(*s.ranks.at(seat))))
			}
		}
		l.delayed[block] = 0
	}
	l.delays = l.delays[:0]
}

// A loan is a lane of the parent's frame that holds the child's T_est for a moment.
type loan[T lane] struct {
	seat int
	was  T
}

func (s *seatedSearch[T]) lend(parent array[T], seat int, start T) {
	s.loans = append(s.loans, loan[T]{seat, *parent.at(seat)})
	*parent.at(seat) = start
}

func (s *seatedSearch[T]) repay(parent array[T]) {
	for _, l := range s.loans {
		*parent.at(l.seat) = l.was
	}
	s.loans = s.loans[:0]
}
