//go:build amd64 && !purego

package simd

import (
	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants/internal/columns"
)

// A ledger holds the earliest available times (EATs), and what it takes to undo a placement.
//
// It has an account for each resource, then one for each processor, and last one for
// whichever processor is free first.
type ledger struct {
	accounts       []account
	firstProcessor int
	anyProcessor   int

	processors tournament // empty unless some task may run anywhere
	pools      []pool     // by resource; empty unless one has several instances
	entrants   []entrant  // the memory of all the tournaments

	log      []account // what the placements overwrote
	logged   int
	holdings []kernel.Holding
}

// An account has the least EAT among a resource's instances, for each mode of use.
// A processor has only the exclusive one.
type account [2]int64

const exclusive, shared = 0, 1

// A pool says where a resource's two tournaments lie, one for each mode.
type pool struct{ first, size int32 }

func (l *ledger) reset(t *seatedSet, holdings []kernel.Holding) {
	p := t.order.Problem
	l.firstProcessor, l.anyProcessor = len(p.Resources), len(p.Resources)+len(p.Processors)
	l.accounts = columns.Sized(l.accounts, l.anyProcessor+1)
	clear(l.accounts)
	l.log, l.logged, l.holdings = columns.Sized(l.log, t.uses), 0, holdings[:0]

	processorNodes := 0
	if t.free {
		processorNodes = tournamentSize(len(p.Processors))
	}
	nodes := processorNodes
	l.pools = columns.Sized(l.pools, len(t.instances))
	for r, instances := range t.instances {
		if instances > 1 {
			l.pools[r] = pool{int32(nodes), int32(tournamentSize(int(instances)))}
			nodes += 2 * int(l.pools[r].size)
		}
	}
	l.entrants = columns.Sized(l.entrants, nodes)
	l.processors = l.entrants[:processorNodes]
	l.processors.reset(len(p.Processors))
	for r, instances := range t.instances {
		if instances > 1 {
			l.instances(r, exclusive).reset(int(instances))
			l.instances(r, shared).reset(int(instances))
		}
	}
}

func (l *ledger) instances(resource, mode int) tournament {
	p := l.pools[resource]
	return l.entrants[int(p.first)+mode*int(p.size):][:p.size]
}

func modeOf(u kernel.Use) int { return int(u & 1) }

// firstFree returns the eligible processor with the least EAT. A tie goes to the lowest.
//
//go:noinline
func (l *ledger) firstFree(eligible []int) (processor int, eat int64) {
	accounts := l.accounts[l.firstProcessor:]
	eat = accounts[eligible[0]][exclusive]
	for _, q := range eligible[1:] {
		eat = min(eat, accounts[q][exclusive])
	}
	processor = kernel.MaxProcessors
	for _, q := range eligible {
		if accounts[q][exclusive] != eat {
			q = kernel.MaxProcessors
		}
		processor = min(processor, q)
	}
	return processor, eat
}

// setProcessor changes a processor's EAT, and returns what it was.
func (l *ledger) setProcessor(processor int, eat int64) (was int64) {
	at := &l.accounts[l.firstProcessor+processor][exclusive]
	was, *at = *at, eat
	if len(l.processors) > 0 {
		l.accounts[l.anyProcessor][exclusive] = l.processors.set(processor, eat)
	}
	return was
}

// holdInstance gives a task the instance of a resource that is free first, until finish.
func (l *ledger) holdInstance(task int, u kernel.Use, finish int64) {
	r := u.Resource()
	instance := l.instances(r, modeOf(u)).winner().number
	was := account{l.instances(r, exclusive).eat(instance), l.instances(r, shared).eat(instance)}
	l.log[l.logged] = was
	l.logged++
	l.holdings = append(l.holdings, kernel.Holding{Task: task, Resource: r, Instance: instance})
	sharedEAT := finish
	if u.IsShared() {
		sharedEAT = was[shared]
	}
	l.setInstance(r, instance, max(was[exclusive], finish), sharedEAT)
}

// releaseInstance undoes the last holdInstance.
func (l *ledger) releaseInstance() {
	held := l.holdings[len(l.holdings)-1]
	l.holdings = l.holdings[:len(l.holdings)-1]
	l.logged--
	l.setInstance(held.Resource, held.Instance, l.log[l.logged][exclusive], l.log[l.logged][shared])
}

func (l *ledger) setInstance(resource, instance int, exclusiveEAT, sharedEAT int64) {
	l.accounts[resource][exclusive] = l.instances(resource, exclusive).set(instance, exclusiveEAT)
	l.accounts[resource][shared] = l.instances(resource, shared).set(instance, sharedEAT)
}
