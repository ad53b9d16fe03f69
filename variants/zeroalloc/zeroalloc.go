// Package zeroalloc keeps its backtracking stack from one search to the next, and
// so allocates nothing once it is warm.
//
// There is one window, changed in place and changed back on a backtrack. The stack
// holds only each vertex's cached T_est, so those are undone by stepping back a
// frame. The frames are a ring, to keep memory linear: a search that backs up
// further than the ring reaches rebuilds the frame.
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

type set struct {
	columns.Table
	keys keyLayout
}

type searcher struct {
	window
	eat   eat.Table
	steps []columns.Step // by depth
	path  []vertex       // by depth

	ring      []int64
	frameMask int // the number of frames, less one
	oldest    int // the least depth whose frame has not been overwritten

	// eatUntil is the depth from which placements are left out of the EATs,
	// because no task will enter the window and no frame will be rebuilt.
	eatUntil int
}

type vertex struct {
	position int32 // in the window, of the candidate last taken
	untried  int32
	mark     int // in the EAT log
}

func (*searcher) Prepare(p *kernel.Problem, o kernel.Options, reuse kernel.Prepared) kernel.Prepared {
	t, ok := reuse.(*set)
	if !ok {
		t = new(set)
	}
	t.Reset(p, o)
	t.keys = layOutKeys(&t.Table)
	return t
}

func (s *searcher) Search(ctx context.Context, prepared kernel.Prepared, out *kernel.Outcome) {
	t := prepared.(*set)
	if t.Order.Refuse(out) {
		return
	}
	m := meter.Start(ctx, &t.Options)
	s.reset(t)
	found := !t.Order.Hopeless && s.run(&m)
	m.Report(found, out)
	if found {
		t.Write(s.steps, &s.eat, &out.Schedule)
	}
}

func (s *searcher) reset(t *set) {
	n := len(t.Arrival)
	width := min(t.Options.K, n)
	frames := max(2, ringEntries>>bits.Len(uint(width)))
	s.window = window{&t.Table, t.keys, columns.Sized(s.seats, width)}
	s.frameMask, s.oldest, s.eatUntil = frames-1, 0, n
	if t.Exact && frames > width+1 {
		s.eatUntil = n - width
	}
	s.ring, s.steps, s.path = columns.Sized(s.ring, frames*width), columns.Sized(s.steps, n), columns.Sized(s.path, n)
	s.eat.Reset(&t.Layout)
}

// frame returns the T_est of each task in the window at a depth.
func (s *searcher) frame(depth int) []int64 {
	return s.ring[depth&s.frameMask*len(s.seats):][:min(len(s.seats), len(s.steps)-depth)]
}

func (s *searcher) run(m *meter.Meter) bool {
	starts := s.frame(0)
	for i := range starts {
		s.seat(i, int32(i))
		starts[i] = s.table.Arrival[i]
	}
	position := s.first(starts)
	for depth := 0; depth < len(s.steps); depth++ {
		if !m.Visit(len(starts)) {
			return false
		}
		if position != infeasible {
			s.path[depth] = vertex{untried: int32(len(starts)), mark: s.eat.Mark()}
		} else {
			if depth = s.retreat(depth); depth < 0 || !m.Backtrack() {
				return false
			}
			starts = s.frame(depth)
			position = s.after(starts, int(s.path[depth].position))
		}
		s.path[depth].position = int32(position)
		s.path[depth].untried--
		child := s.frame(depth + 1)
		starts, position = child, s.advance(depth, starts, position, child)
	}
	return true
}

// advance places the task at position, fills in the child's frame, and returns the
// position of the child's first candidate.
func (s *searcher) advance(depth int, starts []int64, position int, child []int64) int {
	t, rank, start := s.table, s.seats[position].rank, starts[position]
	s.oldest = max(s.oldest, depth+1-s.frameMask)
	if depth < s.eatUntil {
		s.steps[depth] = t.Place(&s.eat, rank, start)
	} else {
		s.steps[depth] = columns.Step{Rank: rank, Start: start}
	}

	// The next task takes its seat, or else the last in the window does. The
	// parent's frame lends its place for as long as it takes to copy it.
	if len(child) == len(starts) {
		next := int32(depth + len(starts))
		s.seat(position, next)
		starts[position] = t.EarliestStart(&s.eat, next)
	} else {
		s.seat(position, s.seats[len(child)].rank)
		starts[position] = starts[len(child)]
	}
	var first int
	if raises, finish := t.Raises[rank], start+t.Duration[rank]; t.Exact {
		first = s.delay(child, starts, raises, finish)
	} else {
		for i := range child {
			if child[i] = starts[i]; s.seats[i].waits&raises != 0 && starts[i] < finish {
				child[i] = t.EarliestStart(&s.eat, s.seats[i].rank)
			}
		}
		first = s.first(child)
	}
	starts[position] = start
	return first
}

// retreat returns the depth of the nearest ancestor that has a candidate left,
// with its window, its EATs and its frame restored, or -1.
func (s *searcher) retreat(depth int) int {
	for depth--; depth >= 0; depth-- {
		v := s.path[depth]
		s.seat(int(v.position), s.steps[depth].Rank)
		if v.untried == 0 {
			continue
		}
		s.eat.Undo(v.mark)
		if depth < s.oldest {
			s.rebuild(depth)
		}
		break
	}
	return depth
}

func (s *searcher) rebuild(depth int) {
	starts := s.frame(depth)
	for i := range starts {
		starts[i] = s.table.EarliestStart(&s.eat, s.seats[i].rank)
	}
	s.oldest = depth
}
