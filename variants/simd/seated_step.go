//go:build amd64 && !purego

package simd

import (
	"math/bits"

	"github.com/myopic-sched/myopic/kernel"
)

// advance takes the vertex's step, and returns the child's least key.
func (s *seatedSearch[T]) advance(depth int) (key int64) {
	v, parent, size := &s.path[depth], s.frame(depth), s.size(depth)
	t, seat := &s.set.tasks[v.rank], int(s.seatOf[v.rank])
	v.seat = int32(seat)
	v.untried--
	start := int64(parent[seat])
	finish := start + t.duration

	processor := s.processorFor(t)
	s.placements[depth] = kernel.Placement{Task: int(t.index), Processor: processor, Start: start}
	v.processorWas = s.ledger.setProcessor(processor, finish)
	s.hold(t, ticketOf(seat), processor, size, finish)
	if size == 1 && depth+1 == len(s.path) {
		return 0
	}

	// The parent's frame lends its lanes for as long as it takes to copy it.
	last := size - 1
	lastStart := parent[last]
	if next := depth + size; next < len(s.path) {
		parent[seat] = T(s.sit(seat, next))
	} else {
		s.shrink(seat, last)
		parent[seat] = lastStart
		parent[last] = 0
		size--
	}
	if s.set.choosy || s.folded() {
		s.lookAgain(parent, size, processor, v.processorWas, finish)
	}
	key = s.visitChild(parent, s.frame(depth+1), size, finish)
	s.oldest = max(s.oldest, depth+1-s.frameMask)
	s.repay(parent)
	parent[last] = lastStart
	parent[seat] = T(start)
	return key
}

// undo takes back the vertex's step.
func (s *seatedSearch[T]) undo(depth int) {
	v, size := &s.path[depth], s.size(depth)
	t, seat := &s.set.tasks[v.rank], int(v.seat)
	if next := depth + size; next < len(s.path) {
		s.signOff(&s.set.tasks[next], ticketOf(seat))
	} else if seat != size-1 {
		s.move(seat, size-1)
	}
	s.fill(seat, int(v.rank), t)
	s.release(t, ticketOf(seat))
	s.ledger.setProcessor(s.placements[depth].Processor, v.processorWas)
}

func (s *seatedSearch[T]) eligible(t *seatedTask) []int {
	return s.set.order.Problem.Tasks[t.index].Processors
}

func (s *seatedSearch[T]) processorFor(t *seatedTask) int {
	switch l := &s.ledger; {
	case t.processor == choosy:
		processor, _ := l.firstFree(s.eligible(t))
		return processor
	case l.firstProcessor+int(t.processor) == l.anyProcessor:
		return l.processors.winner().number
	}
	return int(t.processor)
}

// hold enters a task's resources in the ledger, takes it off the waiting list, and
// gathers the seats that it delays.
func (s *seatedSearch[T]) hold(t *seatedTask, at ticket, processor, size int, finish int64) {
	l, singles := &s.ledger, t.uses[:t.singles]
	if size > seatsPerBlock || s.folded() {
		if s.folded() {
			s.merge(t.uses, l.firstProcessor+processor, size)
		} else {
			s.merge(singles, l.firstProcessor+processor, size)
		}
		s.holdSingles(singles, at, finish)
	} else {
		delayed := s.holdSingles(singles, at, finish) | *s.cell(l.firstProcessor+processor, at)<<seatsPerBlock
		s.delayed[0] = delayed | delayed>>seatsPerBlock
	}
	s.delayed[at.block] &^= at.bit
	s.leaveProcessors(t, at)

	s.delays = s.delays[:0]
	if s.set.free {
		s.delay(l.anyProcessor, exclusive, l.accounts[l.anyProcessor][exclusive])
	}
	for _, u := range t.uses[t.singles:] {
		r := u.Resource()
		l.holdInstance(int(t.index), u, finish)
		*s.cell(r, at) &^= at.both()
		s.delay(r, exclusive, l.accounts[r][exclusive])
		s.delay(r, shared, l.accounts[r][shared])
	}
}

// holdSingles returns those who wait in the task's own block, in either half of a cell.
func (s *seatedSearch[T]) holdSingles(uses []kernel.Use, at ticket, finish int64) (delayed uint32) {
	l := &s.ledger
	log := l.log[l.logged:][:len(uses)]
	l.logged += len(uses)
	for i, u := range uses {
		a, cell := &l.accounts[u.Resource()], s.cell(u.Resource(), at)
		log[i][exclusive], log[i][shared] = a[exclusive], a[shared]
		// Exclusive use raises both EATs. Shared use raises only the exclusive one.
		raised := max(a[exclusive], finish)
		a[exclusive], a[modeOf(u)^1] = raised, raised
		*cell &^= at.both()
		delayed |= *cell << (modeOf(u) * seatsPerBlock)
	}
	return delayed
}

// release undoes hold.
func (s *seatedSearch[T]) release(t *seatedTask, at ticket) {
	l := &s.ledger
	for _, u := range t.uses[t.singles:] {
		l.releaseInstance()
		*s.cell(u.Resource(), at) |= at.in(modeOf(u))
	}
	l.logged -= int(t.singles)
	log := l.log[l.logged:][:t.singles]
	for i, u := range t.uses[:t.singles] {
		l.accounts[u.Resource()] = log[i]
		*s.cell(u.Resource(), at) |= at.in(modeOf(u))
	}
	s.awaitProcessors(t, at)
}

// sit gives a task a seat, signs it on to the waiting list, and returns its T_est.
func (s *seatedSearch[T]) sit(seat, rank int) int64 {
	t, at, accounts := &s.set.tasks[rank], ticketOf(seat), s.ledger.accounts
	s.fill(seat, rank, t)
	start := max(t.arrival, s.awaitProcessors(t, at))
	for _, u := range t.uses {
		start = max(start, accounts[u.Resource()][modeOf(u)])
		*s.cell(u.Resource(), at) |= at.in(modeOf(u))
	}
	return start
}

func (s *seatedSearch[T]) signOff(t *seatedTask, at ticket) {
	for _, u := range t.uses {
		*s.cell(u.Resource(), at) &^= at.both()
	}
	s.leaveProcessors(t, at)
}

// awaitProcessors signs a task on for its processors, and returns when the first is free.
func (s *seatedSearch[T]) awaitProcessors(t *seatedTask, at ticket) int64 {
	l := &s.ledger
	if t.processor != choosy {
		*s.cell(l.firstProcessor+int(t.processor), at) |= at.bit
		return l.accounts[l.firstProcessor+int(t.processor)][exclusive]
	}
	eat := int64(greatestWide)
	for _, q := range s.eligible(t) {
		*s.cell(l.firstProcessor+q, at) |= at.in(shared)
		eat = min(eat, l.accounts[l.firstProcessor+q][exclusive])
	}
	return eat
}

func (s *seatedSearch[T]) leaveProcessors(t *seatedTask, at ticket) {
	if t.processor != choosy {
		*s.cell(s.ledger.firstProcessor+int(t.processor), at) &^= at.bit
		return
	}
	for _, q := range s.eligible(t) {
		*s.cell(s.ledger.firstProcessor+q, at) &^= at.in(shared)
	}
}

// shrink closes the window up, once no task is left to enter: the last takes the free seat.
func (s *seatedSearch[T]) shrink(seat, last int) {
	if seat != last {
		s.move(last, seat)
		from, to := ticketOf(last), ticketOf(seat)
		wasDelayed := s.delayed[from.block] >> (uint(last) % seatsPerBlock) & 1
		s.delayed[from.block] &^= from.bit
		s.delayed[to.block] |= wasDelayed * to.bit
	}
	s.empty(last)
}

func (s *seatedSearch[T]) move(from, to int) {
	rank := int(s.ranks[from])
	t, was, is := &s.set.tasks[rank], ticketOf(from), ticketOf(to)
	s.fill(to, rank, t)
	for _, u := range t.uses {
		*s.cell(u.Resource(), was) &^= was.both()
		*s.cell(u.Resource(), is) |= is.in(modeOf(u))
	}
	s.leaveProcessors(t, was)
	s.awaitProcessors(t, is)
}

// lookAgain works out T_est for each task whose delay the waiting list cannot tell:
// one that had the processor among its choices, or any that a folded list points to.
func (s *seatedSearch[T]) lookAgain(parent []T, size, processor int, processorWas, finish int64) {
	l := &s.ledger
	choosers, free := s.waiters[s.row(l.firstProcessor+processor):], s.waiters[s.row(l.anyProcessor):]
	for block := range blocksFor(size) {
		suspects := uint16(choosers[block] >> seatsPerBlock)
		if s.folded() {
			suspects |= uint16(s.delayed[block] | free[block])
			s.delayed[block], s.delays, processorWas = 0, s.delays[:0], 0
		}
		for ; suspects != 0; suspects &= suspects - 1 {
			// A task that could start before the processor was free was counting on another.
			seat := block*seatsPerBlock + bits.TrailingZeros16(suspects)
			if start := parent[seat]; T(processorWas) <= start && start < T(finish) {
				s.loans = append(s.loans, loan[T]{seat, start})
				parent[seat] = T(s.sit(seat, int(s.ranks[seat])))
			}
		}
	}
}

// A loan is a lane of the parent's frame that holds the child's T_est for a moment.
type loan[T lane] struct {
	seat int
	was  T
}

func (s *seatedSearch[T]) repay(parent []T) {
	for _, l := range s.loans {
		parent[l.seat] = l.was
	}
	s.loans = s.loans[:0]
}
