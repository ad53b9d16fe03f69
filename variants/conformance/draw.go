package conformance

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/myopic-sched/myopic/kernel"
)

// A model says which processors tasks may use.
type model int

const (
	pinned model = iota
	free
	mixed // pinned, free and eligible sets together
	models
)

// A shape is a family of problems.
type shape struct {
	tasks, processors, resources int
	model                        model
	pooled                       bool // resources may have several instances
	oddities                     bool // tasks of duration 0, and tasks that cannot be on time
}

// dice draws problems and options.
type dice struct{ *rand.Rand }

func newDice(seed uint64) dice { return dice{rand.New(rand.NewPCG(seed, 1990))} }

func pick[T any](d dice, choices ...T) T { return choices[d.IntN(len(choices))] }

// options draws the options of a search that ends soon.
func (d dice) options(n, k int) kernel.Options {
	return kernel.Options{
		K:          k,
		Heuristic:  pick(d, append(kernel.Heuristics(), kernel.MinDeadlineStart, kernel.MinDeadlineStart)...),
		Weight:     pick[int64](d, 0, 1, 3, 8, 8, 8, 24, 1000, kernel.MaxWeight),
		Budget:     kernel.DescentCost(n, k) + d.Int64N(1000),
		Backtracks: pick[int64](d, 0, 3, kernel.Unlimited, kernel.Unlimited, kernel.Unlimited),
	}
}

// problem draws windows around a hidden schedule, so that a search neither fails
// at once nor always succeeds. Small durations make ties common.
func (d dice) problem(s shape) *kernel.Problem {
	p := &kernel.Problem{Processors: kernel.Numbered(s.processors), Resources: singleResources(s.resources)}
	for r := range p.Resources {
		if s.pooled {
			p.Resources[r].Instances = pick(d, 1, 1, 2, 3, kernel.MaxInstances)
		}
	}
	longest, mostUses := pick[int64](d, 2, 9, 40), pick(d, 1, 3, 6, 20)
	early, late := pick[int64](d, 0, longest, 1<<30), longest*pick[int64](d, 0, 1, 3, 10, 30)
	processorFree, resourceFree := make([]int64, s.processors), make([]int64, s.resources)
	for range s.tasks {
		home := d.index(s.processors)
		t := kernel.Task{Duration: 1 + d.Int64N(longest), Processors: d.eligible(s, home), Uses: d.uses(s.resources, mostUses)}
		start := processorFree[home]
		for _, u := range t.Uses {
			start = max(start, resourceFree[u.Resource()])
		}
		finish := start + t.Duration
		processorFree[home] = finish
		for _, u := range t.Uses {
			resourceFree[u.Resource()] = finish
		}
		t.Arrival, t.Deadline = max(0, start-d.Int64N(early+1)), finish+d.Int64N(late+1)
		if s.oddities {
			d.spoil(&t, s.tasks)
		}
		p.Tasks = append(p.Tasks, t)
	}
	d.Shuffle(s.tasks, func(i, j int) { p.Tasks[i], p.Tasks[j] = p.Tasks[j], p.Tasks[i] })
	return p
}

// index favours the last few below n, where a lane or a word ends.
func (d dice) index(n int) int { return pick(d, d.IntN(n), n-1-d.IntN(min(n, 3))) }

func (d dice) eligible(s shape, home int) []int {
	switch {
	case s.model == free || s.model == mixed && d.IntN(4) == 0:
		return nil
	case s.model == pinned:
		return []int{home}
	}
	list := []int{home}
	for range d.IntN(4) {
		list = append(list, d.index(s.processors)) // in no order, and repeats are allowed
	}
	return list
}

func (d dice) uses(resources, most int) []kernel.Use {
	var uses []kernel.Use
	for range d.IntN(min(resources, most) + 1) {
		r := d.index(resources)
		if !slices.ContainsFunc(uses, func(u kernel.Use) bool { return u.Resource() == r }) {
			uses = append(uses, pick(d, kernel.Exclusive(r), kernel.Shared(r)))
		}
	}
	return uses
}

func (d dice) spoil(t *kernel.Task, tasks int) {
	if d.IntN(8) == 0 {
		t.Duration = 0
	}
	if d.IntN(5*tasks) == 0 {
		t.Arrival = t.Deadline - t.Duration + 1
	}
}

// stretch scales p so that its times run from origin to exactly origin + span,
// and adds a short task at each end, so that starts reach both.
func stretch(p *kernel.Problem, origin, span int64) {
	var end, work int64
	for _, t := range p.Tasks {
		end, work = max(end, t.Deadline), work+t.Duration
	}
	scale := func(time, room, whole int64) int64 {
		high, low := bits.Mul64(uint64(time), uint64(room))
		scaled, _ := bits.Div64(high, low, uint64(whole))
		return int64(scaled)
	}
	for i := range p.Tasks {
		t := &p.Tasks[i]
		t.Arrival, t.Deadline = origin+scale(t.Arrival, span, end), origin+scale(t.Deadline, span, end)
		// The second bound keeps the sum of durations within its limit.
		t.Duration = max(1, min(scale(t.Duration, span, end)-1, scale(t.Duration, kernel.MaxSpan-1000, work)))
	}
	processors := p.Tasks[0].Processors
	p.Tasks = append(p.Tasks,
		kernel.Task{Arrival: origin, Duration: 1, Deadline: origin + span, Processors: processors},
		kernel.Task{Arrival: origin + span - 1, Duration: 1, Deadline: origin + span, Processors: processors})
}
