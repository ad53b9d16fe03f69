// Package slice is the paper's search, written as the paper describes it: each
// vertex has its own EAT slices, and every T_est is computed from them afresh.
// It is the oracle for the other variants.
package slice

import (
	"context"
	"slices"

	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants/internal/meter"
	"github.com/myopic-sched/myopic/variants/internal/order"
)

// New returns a searcher.
func New() kernel.Searcher { return searcher{} }

type searcher struct{}

type set struct {
	order   order.Tasks
	options kernel.Options
	tasks   []task // by deadline
	first   []int  // resource r has the EATs from first[r] to first[r+1]
}

type task struct {
	index                       int // in the input
	arrival, duration, deadline int64
	processors                  []int
	uses                        []kernel.Use
}

func (searcher) Prepare(p *kernel.Problem, o kernel.Options, _ kernel.Prepared) kernel.Prepared {
	s := &set{options: o, first: make([]int, len(p.Resources)+1)}
	s.order.Reset(p)
	for r, resource := range p.Resources {
		s.first[r+1] = s.first[r] + resource.Instances
	}
	all := make([]int, len(p.Processors))
	for q := range all {
		all[q] = q
	}
	s.tasks = make([]task, len(s.order.Index))
	for rank, i := range s.order.Index {
		t := &p.Tasks[i]
		arrival, deadline := s.order.Times(t)
		s.tasks[rank] = task{int(i), arrival, t.Duration, deadline, t.Processors, t.Uses}
		if len(t.Processors) == 0 {
			s.tasks[rank].processors = all
		}
	}
	return s
}

// A vertex is a partial schedule on the path from the root.
type vertex struct {
	eat        eat
	candidates []candidate // not yet tried; none if it is not strongly feasible
	window     []*task     // the first N_k remaining tasks

	// The placement that led here.
	placement kernel.Placement
	holdings  []kernel.Holding
}

type candidate struct {
	position int // in the window
	start, h int64
}

func (searcher) Search(ctx context.Context, prepared kernel.Prepared, out *kernel.Outcome) {
	s := prepared.(*set)
	m := meter.Start(ctx, &s.options)
	path := s.search(&m)
	m.Report(path != nil, out)
	if path == nil {
		return
	}
	for _, v := range path[1:] {
		out.Schedule.Placements = append(out.Schedule.Placements, v.placement)
		out.Schedule.Holdings = append(out.Schedule.Holdings, v.holdings...)
	}
	s.order.AppendInstants(&out.Schedule)
}

// search returns the path from the root to a complete schedule, or nil.
func (s *set) search(m *meter.Meter) []*vertex {
	if s.order.Hopeless {
		return nil
	}
	root := &vertex{eat: newEAT(len(s.order.Problem.Processors), s.first)}
	for i := range min(s.options.K, len(s.tasks)) {
		root.window = append(root.window, &s.tasks[i])
	}
	path := []*vertex{root}
	for v := root; len(v.window) > 0; {
		if !m.Visit(len(v.window)) {
			return nil
		}
		s.evaluate(v)
		if len(v.candidates) == 0 {
			for len(v.candidates) == 0 {
				if path = path[:len(path)-1]; len(path) == 0 {
					return nil
				}
				v = path[len(path)-1]
			}
			if !m.Backtrack() {
				return nil
			}
		}
		v = s.extend(v, len(path)-1)
		path = append(path, v)
	}
	return path
}

// evaluate makes the window's tasks the candidates, if v is strongly feasible.
func (s *set) evaluate(v *vertex) {
	candidates := make([]candidate, len(v.window))
	for position, t := range v.window {
		start := v.eat.earliestStart(t)
		if start+t.duration > t.deadline {
			return
		}
		candidates[position] = candidate{position, start, s.h(t, start)}
	}
	v.candidates = candidates
}

func (s *set) h(t *task, start int64) int64 {
	switch s.options.Heuristic {
	case kernel.MinDeadline:
		return t.deadline
	case kernel.MinDuration:
		return t.duration
	case kernel.MinStart:
		return start
	case kernel.MinLaxity:
		return t.deadline - (start + t.duration)
	case kernel.MinDeadlineDuration:
		return t.deadline + s.options.Weight*t.duration
	default:
		return t.deadline + s.options.Weight*start
	}
}

// extend takes the best untried candidate of v, and returns the child.
func (s *set) extend(v *vertex, depth int) *vertex {
	best := 0
	for i, c := range v.candidates {
		if c.h < v.candidates[best].h {
			best = i
		}
	}
	c := v.candidates[best]
	v.candidates = slices.Delete(v.candidates, best, best+1)

	t := v.window[c.position]
	child := &vertex{eat: v.eat.clone(), window: slices.Delete(slices.Clone(v.window), c.position, c.position+1)}
	if next := depth + len(v.window); next < len(s.tasks) {
		child.window = append(child.window, &s.tasks[next])
	}
	processor, holdings := child.eat.place(t, c.start+t.duration)
	child.placement = kernel.Placement{Task: t.index, Processor: processor, Start: s.order.Origin + c.start}
	child.holdings = holdings
	return child
}
