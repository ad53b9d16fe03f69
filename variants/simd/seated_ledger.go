//go:build amd64 && !purego

package simd

import (
	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants/internal/columns"
)

// A ledger holds the earliest available times (EATs), who waits for each, and what it
// takes to undo a placement.
//
// It has an account for each resource, then one for each processor, and last one for
// whichever processor is free first.
type ledger struct {
	waitingList
	problem *kernel.Problem

	// eats has the least EAT among an account's instances, by kernel.Use. A processor
	// has only the exclusive one.
	eats           []int64
	firstProcessor int

	// The two rows of the last account are for the tasks that may run anywhere, and
	// for those with a choice among a few.
	anyProcessor, someProcessor kernel.Use

	scale      scale
	free       bool       // some task may run anywhere
	processors tournament // only if so
	pools      []pool     // one for each resource that has several instances
	poolOf     []int32    // by resource
	nodes      []uint64   // the memory of the tournaments
	poolEATs   []int64    // and of the pools

	log      []overwritten // one for each use that is held
	logged   int
	holdings []kernel.Holding

	gone cell // the seats whose tasks were placed in the endgame
}

// overwritten is the exclusive EAT that a use found, and the other one that it may raise.
type overwritten struct{ exclusive, other int64 }

func (l *ledger) reset(t *seatedSet, holdings []kernel.Holding) {
	p := t.order.Problem
	l.problem, l.gone = p, 0
	last := len(p.Resources) + len(p.Processors)
	l.firstProcessor, l.anyProcessor, l.someProcessor = len(p.Resources), kernel.Exclusive(last), kernel.Shared(last)
	l.eats = columns.Sized(l.eats, 2*(last+1))
	clear(l.eats)
	l.log = columns.Sized(l.log, t.uses+1) // a pointer may not lie just past the end
	l.logged, l.holdings = 0, holdings[:0]
	l.scale, l.free = t.keys.scale, t.free
	l.resetTournaments(t.instances)
	l.waitingList.reset(last+1, blocksFor(t.k), len(t.tasks)+t.uses)
}

// signOn puts a task on the waiting list, and returns its T_est.
func (l *ledger) signOn(t *seatedTask, at ticket) int64 {
	column, eats := l.column(at), arrayOf(l.eats)
	start := max(t.times.arrival, *eats.at(int(t.processor)))
	*column.cell(t.processor) |= at.bit
	for _, u := range t.uses {
		start = max(start, *eats.at(int(u)))
		*column.cell(u) |= at.bit
	}
	if t.processor == l.someProcessor {
		return max(start, l.awaitEligible(t, at))
	}
	return start
}

func (l *ledger) signOff(t *seatedTask, at ticket) {
	column := l.column(at)
	*column.cell(t.processor) &^= at.bit
	for _, u := range t.uses {
		*column.cell(u) &^= at.bit
	}
	if t.processor == l.someProcessor {
		l.leaveEligible(t, at)
	}
}

// hold gives a task in a window of some size its processor and resources until finish,
// takes it off the waiting list, and gathers the seats that it delays.
//
// In the endgame it leaves single instances alone, and so the task stays in their rows.
func (l *ledger) hold(t *seatedTask, at ticket, size int, finish int64, endgame bool) (processor int, was int64) {
	*l.cell(t.processor, at) &^= at.bit
	processor = l.processorFor(t)
	if t.processor == l.someProcessor {
		l.leaveEligible(t, at)
	}
	pinned := kernel.Exclusive(l.firstProcessor + processor)
	was, l.eats[pinned] = l.eats[pinned], finish
	l.delays = l.delays[:0]
	if l.free {
		l.delay(l.anyProcessor, l.noteFirstFree(l.processors.set(processor, l.scale.ticks(finish))))
	}

	singles := t.uses[:t.singles]
	switch {
	case endgame:
		l.gone |= at.bit
		l.gather(singles, pinned, size)
		l.delayed[0] &^= l.gone
	case l.folded:
		l.holdSingles(singles, at, finish)
		l.gather(t.uses, pinned, size)
		l.delayed[at.block] &^= at.bit
	case size > seatsPerBlock:
		l.holdSingles(singles, at, finish)
		l.gather(singles, pinned, size)
	case len(singles) > 0:
		l.delayed[0] = (l.holdSingles(singles, at, finish) | *l.cell(pinned, at)) &^ at.bit
	default:
		l.delayed[0] = *l.cell(pinned, at)
	}
	if int(t.singles) < len(t.uses) {
		l.holdInstances(t, at, finish)
	}
	return processor, was
}

// release undoes hold.
func (l *ledger) release(t *seatedTask, at ticket, processor int, was int64, endgame bool) {
	if int(t.singles) < len(t.uses) {
		l.releaseInstances(t, at)
	}
	if endgame {
		l.gone &^= at.bit
	} else {
		l.releaseSingles(t.uses[:t.singles], at)
	}
	*l.cell(t.processor, at) |= at.bit
	if t.processor == l.someProcessor {
		l.awaitEligible(t, at)
	}
	l.eats[kernel.Exclusive(l.firstProcessor+processor)] = was
	if l.free {
		l.noteFirstFree(l.processors.set(processor, l.scale.ticks(was)))
	}
}

// holdSingles enters uses of single instances, and takes their task off the waiting list
// for them. It returns those whom they delay in the task's own block.
func (l *ledger) holdSingles(uses []kernel.Use, at ticket, finish int64) (delayed cell) {
	column, eats, log := l.column(at), arrayOf(l.eats), arrayOf(l.log).from(l.logged)
	l.logged += len(uses)
	for i, u := range uses {
		// Exclusive use raises both EATs. Shared use raises only the exclusive one.
		exclusiveEAT, otherEAT := eats.at(int(u&^1)), eats.at(int(u^1))
		*log.at(i) = overwritten{*exclusiveEAT, *otherEAT}
		raised := max(*exclusiveEAT, finish)
		*exclusiveEAT, *otherEAT = raised, raised
		delayed |= column.delayedBy(u)
		*column.cell(u) &^= at.bit
	}
	return delayed
}

// releaseSingles undoes holdSingles.
func (l *ledger) releaseSingles(uses []kernel.Use, at ticket) {
	l.logged -= len(uses)
	column, eats, log := l.column(at), arrayOf(l.eats), arrayOf(l.log).from(l.logged)
	for i, u := range uses {
		*eats.at(int(u &^ 1)), *eats.at(int(u ^ 1)) = log.at(i).exclusive, log.at(i).other
		*column.cell(u) |= at.bit
	}
}
