//go:build amd64 && !purego

package simd

import (
	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants/internal/columns"
)

// This is the part of the ledger where a task takes whichever of several is free
// first: processors, and the instances of a resource.

// A pool is a resource with several instances. It has one of each for each mode of use.
type pool [2]struct {
	tournament
	eats array[int64] // by instance
}

func (l *ledger) resetTournaments(instances []int32) {
	processors, pools, size := len(l.problem.Processors), 0, 0
	if l.free {
		size = tournamentSize(processors)
	}
	l.poolOf = columns.Sized(l.poolOf, len(instances))
	for r, count := range instances {
		if count > 1 {
			l.poolOf[r] = int32(pools)
			pools++
			size += 2 * tournamentSize(int(count))
		}
	}
	l.pools, l.nodes = columns.Sized(l.pools, pools), columns.Sized(l.nodes, size)
	l.poolEATs = columns.Sized(l.poolEATs, size/2)
	clear(l.poolEATs)

	used := 0
	next := func(entrants int) tournament {
		used += tournamentSize(entrants)
		return newTournament(l.nodes[used-tournamentSize(entrants):used], entrants)
	}
	if l.free {
		l.processors = next(processors)
	}
	for r, count := range instances {
		for mode := 0; count > 1 && mode < 2; mode++ {
			side := &l.pools[l.poolOf[r]][mode]
			side.eats = arrayOf(l.poolEATs[used/2:])
			side.tournament = next(int(count))
		}
	}
}

func (l *ledger) eligible(t *seatedTask) []int { return l.problem.Tasks[t.index].Processors }

// processorEATs has the EAT of processor q at index 2q.
func (l *ledger) processorEATs() array[int64] { return arrayOf(l.eats).from(2 * l.firstProcessor) }

// processorFor returns the eligible processor with the least EAT. A tie goes to the lowest.
func (l *ledger) processorFor(t *seatedTask) int {
	switch t.processor {
	case l.anyProcessor:
		return l.processors.winner()
	case l.someProcessor:
		return l.firstEligible(t)
	}
	return t.processor.Resource() - l.firstProcessor
}

func (l *ledger) firstEligible(t *seatedTask) int {
	eats, least, first := l.processorEATs(), l.waitForEligible(t, 0), kernel.MaxProcessors
	for _, q := range l.eligible(t) {
		if *eats.at(2 * q) == least {
			first = min(first, q)
		}
	}
	return first
}

// waitForEligible returns the first time from start on at which one of a task's choices
// is free. Inlined, its minimum would become a branch.
//
//go:noinline
func (l *ledger) waitForEligible(t *seatedTask, start int64) int64 {
	eats, least := l.processorEATs(), int64(greatestWide)
	for _, q := range l.eligible(t) {
		least = min(least, *eats.at(2 * q))
	}
	return max(start, least)
}

// awaitEligible signs a task on for each of its choices, and returns when the first is free.
func (l *ledger) awaitEligible(t *seatedTask, at ticket) int64 {
	column, first := l.column(at), l.firstProcessor
	eats, least := l.processorEATs(), int64(greatestWide)
	for _, q := range l.eligible(t) {
		*column.cell(kernel.Shared(first + q)) |= at.bit
		least = min(least, *eats.at(2 * q))
	}
	return least
}

func (l *ledger) leaveEligible(t *seatedTask, at ticket) {
	column, first := l.column(at), l.firstProcessor
	for _, q := range l.eligible(t) {
		*column.cell(kernel.Shared(first + q)) &^= at.bit
	}
}

// noteFirstFree makes a processor's EAT that of anyProcessor, and returns it.
func (l *ledger) noteFirstFree(processor int) int64 {
	eat := *l.processorEATs().at(2 * processor)
	*arrayOf(l.eats).at(int(l.anyProcessor)) = eat
	return eat
}

func (l *ledger) pool(u kernel.Use) *pool { return &l.pools[l.poolOf[u.Resource()]] }

// setInstance changes an instance's EAT for one mode of use, and returns the least of all.
func (l *ledger) setInstance(p *pool, u kernel.Use, instance int, eat int64) (least int64) {
	side := &p[u&1]
	*side.eats.at(instance) = eat
	least = *side.eats.at(side.set(instance, l.scale.ticks(eat)))
	l.eats[u] = least
	return least
}

// holdInstances gives a task, of each resource that has several, the instance that is
// free first. It takes the task off the waiting list for them, and adds their delays.
func (l *ledger) holdInstances(t *seatedTask, at ticket, finish int64) {
	for _, u := range t.uses[t.singles:] {
		p := l.pool(u)
		instance := p[u&1].winner()
		was := overwritten{*p[0].eats.at(instance), *p[u&1^1].eats.at(instance)}
		l.log[l.logged] = was
		l.logged++
		l.holdings = append(l.holdings, kernel.Holding{Task: int(t.index), Resource: u.Resource(), Instance: instance})
		*l.cell(u, at) &^= at.bit

		l.delay(u&^1, l.setInstance(p, u&^1, instance, max(was.exclusive, finish)))
		if !u.IsShared() {
			l.delay(u^1, l.setInstance(p, u^1, instance, finish))
		}
	}
}

// releaseInstances undoes holdInstances.
func (l *ledger) releaseInstances(t *seatedTask, at ticket) {
	uses := t.uses[t.singles:]
	l.logged -= len(uses)
	kept := len(l.holdings) - len(uses)
	for i, u := range uses {
		instance, was := l.holdings[kept+i].Instance, l.log[l.logged+i]
		l.setInstance(l.pool(u), u&^1, instance, was.exclusive)
		if !u.IsShared() {
			l.setInstance(l.pool(u), u^1, instance, was.other)
		}
		*l.cell(u, at) |= at.bit
	}
	l.holdings = l.holdings[:kept]
}
