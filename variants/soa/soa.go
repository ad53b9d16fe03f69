// Package soa keeps the tasks in a struct of arrays.
//
// A task is a 32-bit row number instead of a pointer, and an evaluation reads four
// dense columns: arrival, mask, latest start, and the fixed part of H.
package soa

import (
	"context"
	"math"
	"slices"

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
	s := search{table: t, ranks: make([]int32, n), steps: make([]columns.Step, n), path: make([]vertex, 0, n)}
	for rank := range s.ranks {
		s.ranks[rank] = int32(rank)
	}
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
	steps []columns.Step // by depth
	path  []vertex       // from the root to the parent of the current vertex
}

// A vertex is a strongly feasible partial schedule, and the step taken from it.
type vertex struct {
	h       []int64 // of each task in the window, or tried
	untried int

	position int // in the window, of the task taken
	mark     int // in the EAT log
}

const tried = math.MaxInt64

func (s *search) run(m *meter.Meter) bool {
	for len(s.path) < len(s.ranks) {
		remaining := s.ranks[len(s.path):]
		considered := remaining[:min(s.table.Options.K, len(remaining))]
		if !m.Visit(len(considered)) {
			return false
		}
		v := s.evaluate(considered)
		if v.untried == 0 {
			for v.untried == 0 {
				if len(s.path) == 0 {
					return false
				}
				v = s.retreat()
			}
			if !m.Backtrack() {
				return false
			}
		}
		s.advance(v)
	}
	return true
}

// evaluate returns a vertex with no candidates unless it is strongly feasible.
func (s *search) evaluate(considered []int32) vertex {
	t := s.table
	h := make([]int64, len(considered))
	for i, rank := range considered {
		start := t.EarliestStart(&s.eat, rank)
		if start > t.Latest[rank] {
			return vertex{}
		}
		h[i] = t.Base[rank] + t.Slope*start
	}
	return vertex{h: h, untried: len(h)}
}

// advance places the best untried candidate of v.
func (s *search) advance(v vertex) {
	depth := len(s.path)
	v.position = slices.Index(v.h, slices.Min(v.h))
	v.h[v.position] = tried
	v.untried--
	window.Take(s.ranks[depth:], v.position)
	rank := s.ranks[depth]
	v.mark = s.eat.Mark()
	s.steps[depth] = s.table.Place(&s.eat, rank, s.table.EarliestStart(&s.eat, rank))
	s.path = append(s.path, v)
}

// retreat undoes the last advance, and returns the vertex that it left.
func (s *search) retreat() vertex {
	depth := len(s.path) - 1
	v := s.path[depth]
	s.path = s.path[:depth]
	s.eat.Undo(v.mark)
	window.PutBack(s.ranks[depth:], v.position)
	return v
}
