// Package bitset makes a task's requirements a bit mask.
//
// Each bit is a slot in one flat table of earliest available times, so T_est is
// the greatest time among the set bits: there are no lists to follow, no modes to
// tell apart and no instances to compare.
package bitset

import (
	"context"
	"math"
	"slices"

	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants/internal/eat"
	"github.com/myopic-sched/myopic/variants/internal/formula"
	"github.com/myopic-sched/myopic/variants/internal/meter"
	"github.com/myopic-sched/myopic/variants/internal/order"
	"github.com/myopic-sched/myopic/variants/internal/window"
)

// New returns a searcher.
func New() kernel.Searcher { return searcher{} }

type searcher struct{}

type set struct {
	order   order.Tasks
	options kernel.Options
	layout  eat.Layout
	tasks   []*task // by deadline
}

type task struct {
	index                       int // in the input
	arrival, duration, deadline int64
	mask                        []eat.Word
	choice                      []int // of processors, where the mask has none
}

func (searcher) Prepare(p *kernel.Problem, o kernel.Options, _ kernel.Prepared) kernel.Prepared {
	s := &set{options: o}
	s.order.Reset(p)
	s.layout.Reset(p)
	tasks := make([]task, len(s.order.Index))
	s.tasks = make([]*task, len(tasks))
	words := make([]eat.Word, 0, len(tasks))
	for rank, i := range s.order.Index {
		t, first := &tasks[rank], len(words)
		t.index, t.duration = int(i), p.Tasks[i].Duration
		t.arrival, t.deadline = s.order.Times(&p.Tasks[i])
		words, t.choice = s.layout.AppendMask(words, &p.Tasks[i])
		t.mask = words[first:]
		s.tasks[rank] = t
	}
	return s
}

func (searcher) Search(ctx context.Context, prepared kernel.Prepared, out *kernel.Outcome) {
	set := prepared.(*set)
	if set.order.Refuse(out) {
		return
	}
	m := meter.Start(ctx, &set.options)
	s := search{set: set, h: formula.Of(&set.options), tasks: slices.Clone(set.tasks)}
	s.eat.Reset(&set.layout)
	found := !set.order.Hopeless && s.run(&m)
	m.Report(found, out)
	if !found {
		return
	}
	for _, v := range s.path {
		out.Schedule.Placements = append(out.Schedule.Placements, v.placement)
	}
	s.eat.AddHoldings(set.order.Problem, &out.Schedule)
	set.order.AppendInstants(&out.Schedule)
}

type search struct {
	set   *set
	h     formula.H
	eat   eat.Table
	tasks []*task  // those placed, and then those that remain, by deadline
	path  []vertex // from the root to the parent of the current vertex
}

// A vertex is a strongly feasible partial schedule, and the step taken from it.
type vertex struct {
	h       []int64 // of each task in the window, or tried
	untried int

	position  int // in the window, of the task taken
	mark      int // in the EAT log
	placement kernel.Placement
}

const tried = math.MaxInt64

func (s *search) run(m *meter.Meter) bool {
	for len(s.path) < len(s.tasks) {
		remaining := s.tasks[len(s.path):]
		considered := remaining[:min(s.set.options.K, len(remaining))]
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

func (s *search) earliestStart(t *task) int64 {
	start := t.arrival
	for _, word := range t.mask {
		start = s.eat.Latest(start, word)
	}
	if t.choice != nil {
		_, free := s.eat.FirstFree(t.choice)
		start = max(start, free)
	}
	return start
}

// evaluate returns a vertex with no candidates unless it is strongly feasible.
func (s *search) evaluate(considered []*task) vertex {
	h := make([]int64, len(considered))
	for i, t := range considered {
		start := s.earliestStart(t)
		if start+t.duration > t.deadline {
			return vertex{}
		}
		h[i] = s.h.Base(t.deadline, t.duration) + s.h.Start*start
	}
	return vertex{h: h, untried: len(h)}
}

// advance places the best untried candidate of v.
func (s *search) advance(v vertex) {
	v.position = slices.Index(v.h, slices.Min(v.h))
	v.h[v.position] = tried
	v.untried--
	remaining := s.tasks[len(s.path):]
	window.Take(remaining, v.position)
	t := remaining[0]
	start := s.earliestStart(t)
	v.mark = s.eat.Mark()
	processor := s.eat.Place(&s.set.order.Problem.Tasks[t.index], start+t.duration)
	v.placement = kernel.Placement{Task: t.index, Processor: processor, Start: s.set.order.Origin + start}
	s.path = append(s.path, v)
}

// retreat undoes the last advance, and returns the vertex that it left.
func (s *search) retreat() vertex {
	depth := len(s.path) - 1
	v := s.path[depth]
	s.path = s.path[:depth]
	s.eat.Undo(v.mark)
	window.PutBack(s.tasks[depth:], v.position)
	return v
}
