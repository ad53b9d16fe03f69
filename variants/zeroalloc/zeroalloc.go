// Package zeroalloc keeps its backtracking stack from one search to the next, and
// so allocates nothing once it is warm.
//
// The stack holds each vertex's window with its cached T_est, so a backtrack is
// undone by stepping back a frame. The frames are a ring, to keep memory linear: a
// search that backs up further than the ring reaches rebuilds the frame.
package zeroalloc

import (
	"context"
	"math/bits"

	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants/internal/columns"
	"github.com/myopic-sched/myopic/variants/internal/eat"
	"github.com/myopic-sched/myopic/variants/internal/meter"
)

// ringEntries is the size of the ring, unless two frames need more. It fits in
// the first-level cache.
const ringEntries = 1024

// New returns a searcher.
func New() kernel.Searcher { return new(searcher) }

type searcher struct {
	table *columns.Table
	eat   eat.Table
	steps []columns.Step // by depth
	path  []vertex       // by depth

	ring      []entry
	width     int // of a frame
	frameMask int // the number of frames, less one
	oldest    int // the least depth whose frame has not been overwritten

	// eatUntil is the depth from which placements are left out of the EATs,
	// because no task will enter the window and no frame will be rebuilt.
	eatUntil int
}

// An entry is a task in a window.
type entry struct {
	start int64
	rank  int32
}

type vertex struct {
	position int32 // in the window, of the candidate last taken
	untried  int32
	mark     int // in the EAT log
}

func (*searcher) Prepare(p *kernel.Problem, o kernel.Options, reuse kernel.Prepared) kernel.Prepared {
	t, ok := reuse.(*columns.Table)
	if !ok {
		t = new(columns.Table)
	}
	t.Reset(p, o)
	return t
}

func (s *searcher) Search(ctx context.Context, prepared kernel.Prepared, out *kernel.Outcome) {
	t := prepared.(*columns.Table)
	m := meter.Start(ctx, &t.Options)
	s.reset(t)
	found := !t.Order.Hopeless && s.run(&m)
	m.Report(found, out)
	if found {
		t.Write(s.steps, &s.eat, &out.Schedule)
	}
}

func (s *searcher) reset(t *columns.Table) {
	n := len(t.Arrival)
	s.table, s.width, s.oldest, s.eatUntil = t, min(t.Options.K, n), 0, n
	frames := max(2, ringEntries>>bits.Len(uint(s.width)))
	s.frameMask = frames - 1
	if t.Exact && frames > s.width+1 {
		s.eatUntil = n - s.width
	}
	s.ring, s.steps, s.path = columns.Sized(s.ring, frames*s.width), columns.Sized(s.steps, n), columns.Sized(s.path, n)
	s.eat.Reset(&t.Layout)
}

// frame returns the window at a depth.
func (s *searcher) frame(depth int) []entry {
	return s.ring[depth&s.frameMask*s.width:][:min(s.width, len(s.steps)-depth)]
}

func (s *searcher) run(m *meter.Meter) bool {
	window := s.frame(0)
	for i := range window {
		window[i] = entry{s.table.Arrival[i], int32(i)}
	}
	position := s.first(window)
	for depth := 0; depth < len(s.steps); depth++ {
		if !m.Visit(len(window)) {
			return false
		}
		if position != infeasible {
			s.path[depth] = vertex{untried: int32(len(window)), mark: s.eat.Mark()}
		} else {
			if depth = s.retreat(depth); depth < 0 || !m.Backtrack() {
				return false
			}
			window = s.frame(depth)
			position = s.after(window, int(s.path[depth].position))
		}
		s.path[depth].position = int32(position)
		s.path[depth].untried--
		child := s.frame(depth + 1)
		s.advance(depth, window, position, child)
		window, position = child, s.first(child)
	}
	return true
}

// advance places window[position], and fills in the child's window.
func (s *searcher) advance(depth int, window []entry, position int, child []entry) {
	t, placed := s.table, window[position]
	s.oldest = max(s.oldest, depth+1-s.frameMask)
	if depth < s.eatUntil {
		s.steps[depth] = t.Place(&s.eat, placed.rank, placed.start)
	} else {
		s.steps[depth] = columns.Step{Rank: placed.rank, Start: placed.start}
	}
	kept := child[:len(window)-1]
	raises, finish := t.Raises[placed.rank], placed.start+t.Duration[placed.rank]
	if t.Exact {
		delayExactly(kept, window, position, t.Waits, raises, finish)
	} else {
		copy(kept, window[:position])
		copy(kept[position:], window[position+1:])
		for i, e := range kept {
			if t.Waits[e.rank]&raises != 0 && e.start < finish {
				kept[i].start = t.EarliestStart(&s.eat, e.rank)
			}
		}
	}
	if len(child) > len(kept) {
		next := int32(depth + len(window))
		child[len(kept)] = entry{t.EarliestStart(&s.eat, next), next}
	}
}

// retreat returns the depth of the nearest ancestor that has a candidate left,
// with its EATs and its frame restored, or -1.
func (s *searcher) retreat(depth int) int {
	for depth--; depth >= 0; depth-- {
		if depth < s.oldest {
			s.rebuild(depth)
		}
		if s.path[depth].untried > 0 {
			s.eat.Undo(s.path[depth].mark)
			break
		}
	}
	return depth
}

// rebuild makes the frame at a depth from that of its child.
func (s *searcher) rebuild(depth int) {
	window, child, v := s.frame(depth), s.frame(depth+1), s.path[depth]
	copy(window, child[:v.position])
	window[v.position].rank = s.steps[depth].Rank
	copy(window[v.position+1:], child[v.position:])
	s.eat.Undo(v.mark)
	for i := range window {
		window[i].start = s.table.EarliestStart(&s.eat, window[i].rank)
	}
	s.oldest = depth
}
