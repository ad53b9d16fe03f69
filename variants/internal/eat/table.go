package eat

import (
	"math/bits"
	"slices"

	"github.com/myopic-sched/myopic/kernel"
)

// A Table holds the slots' times, and a log from which to undo placements.
type Table struct {
	layout *Layout
	at     []int64
	log    []change
}

type change struct {
	slot int
	was  int64
}

// Reset sets every time to 0, reusing the memory of e.
func (e *Table) Reset(l *Layout) {
	e.layout, e.log = l, e.log[:0]
	e.at = slices.Grow(e.at[:0], max(l.slots, 64))[:max(l.slots, 64)]
	clear(e.at)
}

// Latest returns the greatest of from and the times of the slots in w.
func (e *Table) Latest(from int64, w Word) int64 {
	for b := w.Bits; b != 0; b &= b - 1 {
		from = max(from, e.at[w.Base+bits.TrailingZeros64(b)])
	}
	return from
}

// FirstFree returns the processor with the least EAT, of those listed or else of
// all, and that EAT. A tie goes to the lowest.
func (e *Table) FirstFree(eligible []int) (processor int, at int64) {
	times := e.at[e.layout.firstProcessor:e.layout.anyProcessor]
	if len(eligible) == 0 {
		at = e.at[e.layout.anyProcessor]
		return slices.Index(times, at), at
	}
	processor = eligible[0]
	at = times[processor]
	for _, q := range eligible[1:] {
		if times[q] < at || times[q] == at && q < processor {
			processor, at = q, times[q]
		}
	}
	return processor, at
}

// Mark returns a point to which Undo can return.
func (e *Table) Mark() int { return len(e.log) }

// Undo takes back all that was placed since the mark.
func (e *Table) Undo(mark int) {
	for i := len(e.log) - 1; i >= mark; i-- {
		e.at[e.log[i].slot] = e.log[i].was
	}
	e.log = e.log[:mark]
}

func (e *Table) raise(slot int, time int64) {
	e.log = append(e.log, change{slot, e.at[slot]})
	e.at[slot] = max(e.at[slot], time)
}

// Raise places a task whose signature is exact.
func (e *Table) Raise(raises uint64, finish int64) {
	at, n := (*[64]int64)(e.at), len(e.log)
	e.log = slices.Grow(e.log, 64)[:n+bits.OnesCount64(raises)]
	changes := e.log[n:]
	for i := range changes {
		slot := bits.TrailingZeros64(raises) & 63
		raises &= raises - 1
		changes[i] = change{slot, at[slot]}
		at[slot] = max(at[slot], finish)
	}
}

// Place gives t a processor and an instance of each resource until finish, and
// returns the processor.
func (e *Table) Place(t *kernel.Task, finish int64) (processor int) {
	l := e.layout
	processor, was := e.FirstFree(t.Processors)
	e.raise(l.firstProcessor+processor, finish)
	if was == e.at[l.anyProcessor] {
		e.raise(l.anyProcessor, slices.Min(e.at[l.firstProcessor:l.anyProcessor]))
	}
	for _, u := range t.Uses {
		if l.pooled && l.instances[u.Resource()] > 1 {
			e.holdInstance(u, finish)
		} else {
			e.hold(int(u&^1), u, finish)
		}
	}
	return processor
}

// hold raises a pair of slots: the exclusive one, and then the shared one.
func (e *Table) hold(pair int, u kernel.Use, finish int64) {
	e.raise(pair, finish)
	if !u.IsShared() {
		e.raise(pair+1, finish)
	}
}

func (e *Table) holdInstance(u kernel.Use, finish int64) {
	instance, _ := e.firstFreeInstance(u)
	e.hold(int(e.layout.firstPair[u.Resource()])+2*instance, u, finish)
	for _, mode := range [2]kernel.Use{u &^ 1, u | 1} {
		_, at := e.firstFreeInstance(mode)
		e.raise(int(mode), at)
	}
}

func (e *Table) firstFreeInstance(u kernel.Use) (instance int, at int64) {
	times := e.at[int(e.layout.firstPair[u.Resource()])+int(u&1):]
	at = times[0]
	for i := 1; i < int(e.layout.instances[u.Resource()]); i++ {
		if times[2*i] < at {
			instance, at = i, times[2*i]
		}
	}
	return instance, at
}

// AddHoldings works out which instances the placements of s hold, by placing them
// again, so that the search need not keep track.
func (e *Table) AddHoldings(p *kernel.Problem, s *kernel.Schedule) {
	if !e.layout.pooled {
		return
	}
	e.Reset(e.layout)
	for _, at := range s.Placements {
		t := &p.Tasks[at.Task]
		for _, u := range t.Uses {
			if r := u.Resource(); e.layout.instances[r] > 1 {
				instance, _ := e.firstFreeInstance(u)
				s.Holdings = append(s.Holdings, kernel.Holding{Task: at.Task, Resource: r, Instance: instance})
				e.holdInstance(u, at.Start+t.Duration)
			}
		}
	}
}
