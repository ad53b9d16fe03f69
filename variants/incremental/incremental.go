// Package incremental caches each task's T_est.
//
// A placement can delay only the tasks that wait for a slot that it raised, and
// one AND of two masks finds those. The rest keep their T_est. Only the current
// window is cached, so memory is linear; a backtrack computes the window afresh.
package incremental

import (
	"context"
	"math"

	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants/internal/columns"
	"github.com/myopic-sched/myopic/variants/internal/eat"
	"github.com/myopic-sched/myopic/variants/internal/meter"
	"github.com/myopic-sched/myopic/variants/internal/window"
)

// New returns a searcher.
func New() kernel.Searcher { return searcher{} }

type searcher struct{}

func (searcher) Prepare(p *kernel.Problem, o kernel.Options, _ kernel.Prepared) kernel.Prepared {
	t := new(columns.Table)
	t.Reset(p, o)
	return t
}

func (searcher) Search(ctx context.Context, prepared kernel.Prepared, out *kernel.Outcome) {
	t := prepared.(*columns.Table)
	if t.Order.Refuse(out) {
		return
	}
	m := meter.Start(ctx, &t.Options)
	n := len(t.Arrival)
	s := search{table: t, ranks: make([]int32, n), start: make([]int64, n), steps: make([]columns.Step, n), path: make([]vertex, 0, n)}
	for rank := range s.ranks {
		s.ranks[rank] = int32(rank)
	}
	copy(s.start, t.Arrival)
	s.eat.Reset(&t.Layout)
	found := !t.Order.Hopeless && s.run(&m)
	m.Report(found, out)
	if found {
		t.Write(s.steps, &s.eat, &out.Schedule)
	}
}

type search struct {
	table *columns.Table
	eat   eat.Table
	ranks []int32        // of the tasks placed, and then of those that remain
	start []int64        // the cache: T_est by rank, for the tasks in the window
	steps []columns.Step // by depth
	path  []vertex       // from the root to the parent of the current vertex
}

// A vertex remembers only the candidate last taken, since they go in order.
type vertex struct {
	taken   candidate
	untried int
	mark    int // in the EAT log
}

type candidate struct {
	h        int64
	position int // in the window
}

func (s *search) window() []int32 {
	remaining := s.ranks[len(s.path):]
	return remaining[:min(s.table.Options.K, len(remaining))]
}

func (s *search) run(m *meter.Meter) bool {
	for len(s.path) < len(s.ranks) {
		considered := s.window()
		if !m.Visit(len(considered)) {
			return false
		}
		v := vertex{taken: candidate{h: -1}, untried: len(considered)}
		if !s.stronglyFeasible(considered) {
			for v.untried = 0; v.untried == 0; {
				if len(s.path) == 0 {
					return false
				}
				v = s.retreat()
			}
			if !m.Backtrack() {
				return false
			}
			for _, rank := range s.window() {
				s.start[rank] = s.table.EarliestStart(&s.eat, rank)
			}
		}
		s.advance(v)
	}
	return true
}

func (s *search) stronglyFeasible(considered []int32) bool {
	for _, rank := range considered {
		if s.start[rank] > s.table.Latest[rank] {
			return false
		}
	}
	return true
}

// next returns the first candidate after last.
func (s *search) next(considered []int32, last candidate) candidate {
	base, slope := s.table.Base, s.table.Slope
	best := candidate{h: math.MaxInt64}
	for position, rank := range considered {
		h := base[rank] + slope*s.start[rank]
		if h < best.h && (h > last.h || h == last.h && position > last.position) {
			best = candidate{h, position}
		}
	}
	return best
}

// advance places the best untried candidate of v, and updates the cache.
func (s *search) advance(v vertex) {
	t, depth, considered := s.table, len(s.path), s.window()
	v.taken, v.untried, v.mark = s.next(considered, v.taken), v.untried-1, s.eat.Mark()
	s.path = append(s.path, v)
	window.Take(considered, v.taken.position)
	placed := considered[0]
	s.steps[depth] = t.Place(&s.eat, placed, s.start[placed])
	s.delay(considered[1:], placed)
	if next := depth + len(considered); next < len(s.ranks) {
		s.start[next] = t.EarliestStart(&s.eat, int32(next))
	}
}

// delay updates the T_est of those tasks that the placed one touched.
func (s *search) delay(others []int32, placed int32) {
	t := s.table
	raises, finish := t.Raises[placed], s.start[placed]+t.Duration[placed]
	for _, rank := range others {
		switch {
		case t.Waits[rank]&raises == 0:
		case t.Exact:
			s.start[rank] = max(s.start[rank], finish)
		case s.start[rank] < finish:
			s.start[rank] = t.EarliestStart(&s.eat, rank)
		}
	}
}

// retreat undoes the last advance, but for the cache, and returns the vertex
// that it left.
func (s *search) retreat() vertex {
	depth := len(s.path) - 1
	v := s.path[depth]
	s.path = s.path[:depth]
	s.eat.Undo(v.mark)
	window.PutBack(s.ranks[depth:], v.taken.position)
	return v
}
