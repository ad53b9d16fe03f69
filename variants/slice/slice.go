// Package slice is the paper's search, written as the paper describes it: the
// earliest available times are slices, and every T_est is computed from them
// afresh. It is the oracle for the other variants.
package slice

import (
	"context"
	"math"
	"slices"

	"github.com/myopic-sched/myopic/kernel"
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
	tasks   []*task // by deadline
	rows    []int   // resource r has the EATs from rows[r] to rows[r+1]
}

type task struct {
	index                       int // in the input
	arrival, duration, deadline int64
	processors                  []int
	uses                        []kernel.Use
}

func (searcher) Prepare(p *kernel.Problem, o kernel.Options, _ kernel.Prepared) kernel.Prepared {
	s := &set{options: o, rows: make([]int, len(p.Resources)+1)}
	s.order.Reset(p)
	for r, instances := range order.Instances(p, nil) {
		s.rows[r+1] = s.rows[r] + int(instances)
	}
	all := make([]int, len(p.Processors))
	for q := range all {
		all[q] = q
	}
	tasks := make([]task, len(s.order.Index))
	s.tasks = make([]*task, len(tasks))
	for rank, i := range s.order.Index {
		t := &p.Tasks[i]
		arrival, deadline := s.order.Times(t)
		tasks[rank] = task{int(i), arrival, t.Duration, deadline, t.Processors, t.Uses}
		if len(t.Processors) == 0 {
			tasks[rank].processors = all
		}
		s.tasks[rank] = &tasks[rank]
	}
	return s
}

func (searcher) Search(ctx context.Context, prepared kernel.Prepared, out *kernel.Outcome) {
	set := prepared.(*set)
	if set.order.Refuse(out) {
		return
	}
	m := meter.Start(ctx, &set.options)
	s := search{set: set, eat: newEAT(set.order.Problem, set.rows), tasks: slices.Clone(set.tasks)}
	found := !set.order.Hopeless && s.run(&m)
	m.Report(found, out)
	if !found {
		return
	}
	for _, v := range s.path {
		out.Schedule.Placements = append(out.Schedule.Placements, v.placement)
		out.Schedule.Holdings = append(out.Schedule.Holdings, v.claim.holdings...)
	}
	set.order.AppendInstants(&out.Schedule)
}

type search struct {
	set   *set
	eat   eat
	tasks []*task  // those placed, and then those that remain, by deadline
	path  []vertex // from the root to the parent of the current vertex
}

// A vertex is a strongly feasible partial schedule, and the step taken from it.
type vertex struct {
	h       []int64 // of each task in the window, or tried
	untried int

	position  int // in the window, of the task taken
	placement kernel.Placement
	claim     claim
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

// evaluate returns a vertex with no candidates unless it is strongly feasible.
func (s *search) evaluate(considered []*task) vertex {
	h := make([]int64, len(considered))
	for i, t := range considered {
		start := s.eat.earliestStart(t)
		if start+t.duration > t.deadline {
			return vertex{}
		}
		h[i] = s.heuristic(t, start)
	}
	return vertex{h: h, untried: len(h)}
}

func (s *search) heuristic(t *task, start int64) int64 {
	switch o := &s.set.options; o.Heuristic {
	case kernel.MinDeadline:
		return t.deadline
	case kernel.MinDuration:
		return t.duration
	case kernel.MinStart:
		return start
	case kernel.MinLaxity:
		return t.deadline - (start + t.duration)
	case kernel.MinDeadlineDuration:
		return t.deadline + o.Weight*t.duration
	default:
		return t.deadline + o.Weight*start
	}
}

// advance places the best untried candidate of v.
func (s *search) advance(v vertex) {
	v.position = slices.Index(v.h, slices.Min(v.h))
	v.h[v.position] = tried
	v.untried--
	remaining := s.tasks[len(s.path):]
	window.Take(remaining, v.position)
	t := remaining[0]
	start := s.eat.earliestStart(t)
	v.claim = s.eat.place(t, start+t.duration)
	v.placement = kernel.Placement{Task: t.index, Processor: v.claim.processor, Start: s.set.order.Origin + start}
	s.path = append(s.path, v)
}

// retreat undoes the last advance, and returns the vertex that it left.
func (s *search) retreat() vertex {
	depth := len(s.path) - 1
	v := s.path[depth]
	s.path = s.path[:depth]
	v.claim.release()
	window.PutBack(s.tasks[depth:], v.position)
	return v
}
