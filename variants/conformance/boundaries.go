package conformance

import (
	"fmt"
	"math"

	"github.com/myopic-sched/myopic/kernel"
)

// These properties compare with the oracle on both sides of each size at which
// fast code is likely to change its ways.

func randomProblems(s *subject) error {
	d := newDice(1)
	for i := range 1500 {
		n := d.IntN(pick(d, 8, 33, 33, 80))
		p := d.problem(shape{n, 1 + d.IntN(5), d.IntN(pick(d, 4, 14, 40)), model(i) % models, d.IntN(5) == 0, d.IntN(4) == 0})
		if err := s.agree(p, d.options(n, pick(d, 1+d.IntN(20), 1+d.IntN(20), kernel.All))); err != nil {
			return fmt.Errorf("case %d: %w", i, err)
		}
	}
	return nil
}

func laneCounts(s *subject) error {
	d := newDice(2)
	sizes := []int{1, 2, 7, 8, 9, 15, 16, 17, 24, 25, 31, 32, 33, 63, 64, 65, 129}
	for _, n := range sizes {
		for _, k := range sizes {
			for m := range models {
				if err := s.agree(d.problem(shape{tasks: n, processors: 3, resources: 8, model: m}), d.options(n, k)); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

func wordSizes(s *subject) error {
	d := newDice(3)
	for _, processors := range []int{1, 2, 3, 4, 5, 7, 8, 9, 16, 17, 31, 32, 33, 63, 64, 65, 129} {
		for _, resources := range []int{0, 7, 8, 12, 13, 14, 15, 16, 17, 30, 31, 32, 33, 63, 64, 65} {
			for m := range models {
				n := pick(d, 20, 32, 70)
				p := d.problem(shape{tasks: n, processors: processors, resources: resources, model: m})
				if err := s.agree(p, d.options(n, pick(d, 5, 12, 20, 40))); err != nil {
					return err
				}
			}
		}
	}
	for m := range models {
		p := d.problem(shape{tasks: 200, processors: kernel.MaxProcessors, resources: 10_000, model: m, pooled: m == mixed})
		if err := s.agree(p, d.options(200, 8)); err != nil {
			return err
		}
	}
	return nil
}

// nearlyFreeTasks bars a few tasks from the first or the last processors.
// A shortcut for tasks that may run anywhere must see each of them come and go.
func nearlyFreeTasks(s *subject) error {
	d := newDice(9)
	for i := range 120 {
		processors := pick(d, 2, 3, 32, 33, 64, 64, 64)
		n := processors + pick(d, 20, 90)
		p := d.problem(shape{tasks: n, processors: processors, resources: pick(d, 0, 0, 9), model: free})
		if i%3 != 0 { // tasks queue for processors that seldom come free together
			for j := range p.Tasks {
				t := &p.Tasks[j]
				t.Arrival, t.Duration, t.Deadline = 0, 1+d.Int64N(1000), t.Deadline+100_000
			}
		}
		every := make([]int, processors)
		for q := range every {
			every[q] = q
		}
		barred := 1 + d.index(processors/2)
		eligible := pick(d, every[barred:], every[:processors-barred])
		for range 1 + d.IntN(n/4) {
			p.Tasks[d.IntN(n)].Processors = eligible
		}
		o := d.options(n, pick(d, 3, 7, 12, 20, 64))
		o.Heuristic = pick(d, o.Heuristic, kernel.MinStart) // which shows any start that is wrong
		if err := s.agree(p, o); err != nil {
			return fmt.Errorf("case %d: %w", i, err)
		}
	}
	return nil
}

// timeWidths takes the span of time, and then the greatest H, past each power of 2.
func timeWidths(s *subject) error {
	d := newDice(4)
	for width := 7; width <= 52; width++ {
		cases := 6
		if width <= 33 {
			cases = 48 // where lanes end
		}
		for i := range cases {
			n := pick(d, 12, 28, 40)
			o := d.options(n+2, pick(d, 3, 12, 12, 40))
			span := int64(1) << width
			if i%2 == 1 {
				span /= 1 + o.Weight
			}
			span = min(max(span+int64(i/2%3)-1, 64), kernel.MaxSpan)
			p := d.problem(shape{tasks: n, processors: 3, resources: 6, model: pick(d, pinned, pinned, free, mixed)})
			stretch(p, pick(d, 0, 1<<32-50, 1_790_000_000_000_000_000, math.MaxInt64-span), span)
			if err := s.agree(p, o); err != nil {
				return fmt.Errorf("span %d: %w", span, err)
			}
		}
	}
	return nil
}

// extremeTimes has tasks that cannot be on time, by margins that overflow a lane.
func extremeTimes(s *subject) error {
	for _, late := range []kernel.Task{
		{Arrival: math.MaxInt64, Duration: 5, Deadline: 50},
		{Arrival: 1 << 32, Duration: 5, Deadline: 50},
		{Arrival: 1 << 16, Duration: 5, Deadline: 50},
		{Duration: 1<<16 + 1, Deadline: 50},
		{Duration: 1<<32 + 1, Deadline: 50},
		{Duration: kernel.MaxSpan - 100, Deadline: 50},
		{Arrival: 51, Deadline: 50},
		{Duration: 1},
	} {
		for _, k := range []int{1, 2, kernel.All} {
			p := &kernel.Problem{Processors: kernel.Numbered(1), Tasks: []kernel.Task{
				{Arrival: 10, Duration: 2, Deadline: 30}, {Arrival: 10, Duration: 3, Deadline: 40}, late,
			}}
			alone := &kernel.Problem{Processors: p.Processors, Tasks: p.Tasks[2:]}
			for _, p := range []*kernel.Problem{p, alone} {
				if err := s.agree(p, kernel.DefaultOptions(3, k)); err != nil {
					return fmt.Errorf("task %+v: %w", late, err)
				}
			}
		}
	}
	return nil
}

// exactLimits allows just what a search needs, and then one less.
func exactLimits(s *subject) error {
	d := newDice(5)
	for i := range 150 {
		n := pick(d, 6, 20, 50)
		p, o := d.problem(shape{tasks: n, processors: 2, resources: 4, model: model(i) % models}), d.options(n, pick(d, 2, 5, 18))
		needs := oracle(p, o)
		for _, limits := range [][2]int64{
			{needs.Evaluations, needs.Backtracks},
			{needs.Evaluations - 1, kernel.Unlimited},
			{needs.Evaluations, max(needs.Backtracks-1, 0)},
			{0, 0},
		} {
			o.Budget, o.Backtracks = limits[0], limits[1]
			if err := s.agree(p, o); err != nil {
				return err
			}
		}
	}
	return nil
}

// crowdedEnds makes the last few tasks compete, and stops each search at many
// points among them. Code that judges several vertices at once must still count them
// one by one.
func crowdedEnds(s *subject) error {
	d := newDice(8)
	for i := range 120 {
		n := pick(d, 3, 7, 8, 9, 14, 30)
		p, o := d.problem(shape{tasks: n, processors: 1 + d.IntN(3), resources: 5}), d.options(n+2, pick(d, 2, 5, 7, 8, 9, 12))
		o.Heuristic, o.Weight = pick(d, kernel.MinStart, kernel.MinDeadlineStart), pick[int64](d, 1, 8)
		crowd(p, &o)
		if i%4 == 0 {
			o.Heuristic = kernel.MinStart
			stretch(p, 0, 1<<14-2) // the most that fits 16 bits beside a lane's number
		}
		for range 12 {
			o.Budget = kernel.DescentCost(n, o.K) + d.Int64N(pick[int64](d, 30, 300, 3000))
			o.Backtracks = pick(d, d.Int64N(8), d.Int64N(80), kernel.Unlimited)
			if err := s.agree(p, o); err != nil {
				return fmt.Errorf("case %d: %w", i, err)
			}
		}
	}
	return nil
}

// crowd gives the tasks deadlines that the search's first descent just misses.
func crowd(p *kernel.Problem, o *kernel.Options) {
	for i := range p.Tasks {
		p.Tasks[i].Deadline = 1 << 20
	}
	var end int64
	for _, at := range oracle(p, *o).Schedule.Placements {
		end = max(end, at.Start+p.Tasks[at.Task].Duration)
	}
	for i := range p.Tasks {
		t := &p.Tasks[i]
		t.Deadline = max(end-1-int64(i%4)*end/16, t.Arrival+t.Duration)
	}
}
