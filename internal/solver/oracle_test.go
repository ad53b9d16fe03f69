package solver

import (
	"math/rand/v2"
	"slices"

	"github.com/myopic-sched/myopic/kernel"
)

// An oracle tries every order of the tasks, with every processor and instance, and
// starts each task as soon as those before it allow. It shares no code with the solver.
type oracle struct {
	p      *kernel.Problem
	done   []bool
	booked []booking
	best   int64 // the least makespan so far, or -1

	anyProcessor bool // for every task
}

type booking struct {
	resource, unit int // resource -1 is the processors
	shared         bool
	until          int64
}

// leastMakespan returns -1 if p is infeasible.
func leastMakespan(p *kernel.Problem) int64 {
	o := oracle{p: p, done: make([]bool, len(p.Tasks)), best: -1}
	o.anyProcessor = !slices.ContainsFunc(p.Tasks, func(t kernel.Task) bool { return len(t.Processors) > 0 })
	o.extend(0, 0)
	return o.best
}

// extend places the remaining tasks in order of their starts, the last of which was at now.
func (o *oracle) extend(now, makespan int64) {
	if o.best >= 0 && makespan >= o.best {
		return
	}
	for i, t := range o.p.Tasks {
		if !o.done[i] && max(now, t.Arrival)+t.Duration > t.Deadline {
			return
		}
	}
	if !slices.Contains(o.done, false) {
		o.best = makespan
	}
	for i := range o.p.Tasks {
		if t := &o.p.Tasks[i]; !o.done[i] {
			o.done[i] = true
			o.choose(t, nil, max(now, t.Arrival), makespan)
			o.done[i] = false
		}
	}
}

// choose picks a processor for t, and then an instance for each use in turn.
func (o *oracle) choose(t *kernel.Task, chosen []booking, start, makespan int64) {
	if start+t.Duration > t.Deadline {
		return
	}
	if t.Duration == 0 || len(chosen) == 1+len(t.Uses) {
		before := len(o.booked)
		for _, b := range chosen {
			b.until = start + t.Duration
			o.booked = append(o.booked, b)
		}
		o.extend(start, max(makespan, start+t.Duration))
		o.booked = o.booked[:before]
		return
	}
	next, units := booking{resource: -1}, len(o.p.Processors)
	if len(chosen) > 0 {
		u := t.Uses[len(chosen)-1]
		next, units = booking{resource: u.Resource(), shared: u.IsShared()}, o.p.Resources[u.Resource()].Instances
	}
	triedIdle := false // of units that are alike and idle, one is as good as another
	for next.unit = range units {
		if len(chosen) == 0 && len(t.Processors) > 0 && !slices.Contains(t.Processors, next.unit) {
			continue
		}
		free, idle := start, true
		for _, b := range o.booked {
			if b.resource == next.resource && b.unit == next.unit && b.until > start {
				if idle = false; !(b.shared && next.shared) {
					free = max(free, b.until)
				}
			}
		}
		if !(idle && triedIdle) {
			o.choose(t, append(chosen, next), free, makespan)
		}
		triedIdle = triedIdle || idle && (next.resource >= 0 || o.anyProcessor)
	}
}

// smallProblem draws from the whole model, with windows tight enough to be in doubt.
func smallProblem(seed uint64) *kernel.Problem {
	r := rand.New(rand.NewPCG(seed, 0))
	p := &kernel.Problem{Processors: kernel.Numbered(1 + r.IntN(3))}
	for range r.IntN(4) {
		p.Resources = append(p.Resources, kernel.Resource{Instances: 1 + r.IntN(5)/3 + r.IntN(12)/11})
	}
	origin, tick := int64(0), int64(1)
	if r.IntN(4) == 0 {
		origin, tick = 1<<62, 1<<44
	}
	ticks := func(n int) int64 { return int64(r.IntN(n))*tick + r.Int64N(tick)*int64(seed%2) }
	n, pinning, spread, slack := 3+r.IntN(4)+r.IntN(8)/7, r.IntN(4), 1+r.IntN(10), 3+r.IntN(16)
	for i := range n {
		t := kernel.Task{Arrival: origin + ticks(spread), Duration: tick + ticks(6), NoDeadline: r.IntN(25) == 0}
		for range min(pinning, r.IntN(2*pinning+1)) {
			t.Processors = append(t.Processors, r.IntN(len(p.Processors)))
		}
		for resource := range p.Resources {
			if mode := r.IntN(5); mode < 3 {
				t.Uses = append(t.Uses, kernel.Exclusive(resource)+kernel.Use(mode%2))
			}
		}
		if r.IntN(25) == 0 {
			t.Duration = 0
		} else if i > 0 && r.IntN(5) == 0 {
			twin := p.Tasks[i-1]
			t.Duration, t.Processors, t.Uses = twin.Duration, twin.Processors, twin.Uses
		}
		t.Deadline = t.Arrival + t.Duration + ticks(slack)
		p.Tasks = append(p.Tasks, t)
	}
	if seed%16 == 5 {
		spreadOverManyProcessors(p)
	}
	p.FillDeadlines()
	return p
}

// spreadOverManyProcessors uses processors that a 64-bit mask cannot tell apart.
func spreadOverManyProcessors(p *kernel.Problem) {
	for i := range p.Tasks {
		var moved []int
		for q := range p.Processors {
			if eligible := p.Tasks[i].Processors; len(eligible) == 0 || slices.Contains(eligible, q) {
				moved = append(moved, 64*q)
			}
		}
		p.Tasks[i].Processors = moved
	}
	p.Processors = kernel.Numbered(64*len(p.Processors) + 1)
}

// plantedProblem lays n tasks end to end on every processor, with resources of one
// or two instances, and gives each a window about its place. So it is feasible.
func plantedProblem(seed uint64, n int, slack int64) *kernel.Problem {
	r := rand.New(rand.NewPCG(seed, 1))
	p := &kernel.Problem{Processors: kernel.Numbered(1 + r.IntN(4))}
	for range r.IntN(6) {
		p.Resources = append(p.Resources, kernel.Resource{Instances: 1 + r.IntN(5)/4})
	}
	type instance struct{ anyUntil, aloneUntil int64 }
	free, held, pinning, durations := make([]int64, len(p.Processors)), make([][2]instance, len(p.Resources)), r.IntN(3), 3+r.Int64N(30)
	for range n {
		q := slices.Index(free, slices.Min(free))
		start, duration := free[q]+r.Int64N(4)/3, 1+r.Int64N(durations)
		t := kernel.Task{Arrival: max(0, start-r.Int64N(slack)), Duration: duration, Deadline: start + duration + r.Int64N(slack)}
		if r.IntN(2) < pinning {
			t.Processors = []int{q, r.IntN(len(free))}[:1+r.IntN(4)/3]
		}
		for k, resource := range p.Resources {
			switch h, mode := &held[k][r.IntN(resource.Instances)], r.IntN(4); {
			case mode == 0 && h.anyUntil <= free[q]:
				t.Uses, *h = append(t.Uses, kernel.Exclusive(k)), instance{start + duration, start + duration}
			case mode == 1 && h.aloneUntil <= free[q]:
				t.Uses, h.anyUntil = append(t.Uses, kernel.Shared(k)), max(h.anyUntil, start+duration)
			}
		}
		free[q], p.Tasks = start+duration, append(p.Tasks, t)
	}
	r.Shuffle(n, func(i, j int) { p.Tasks[i], p.Tasks[j] = p.Tasks[j], p.Tasks[i] })
	return p
}

// alone returns the problem of some of p's tasks, with its own horizon.
func alone(p *kernel.Problem, tasks []int) *kernel.Problem {
	part := &kernel.Problem{Processors: p.Processors, Resources: p.Resources}
	for _, i := range tasks {
		part.Tasks = append(part.Tasks, p.Tasks[i])
	}
	part.FillDeadlines()
	return part
}
