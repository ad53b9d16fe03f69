package solver

import (
	"math/rand/v2"
	"slices"

	"github.com/myopic-sched/myopic/kernel"
)

// smallProblem draws from the paper's model or, for half of the seeds, the wider one, with windows tight enough to be in doubt.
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
	if seed/2%2 == 0 {
		widen(p, r, ticks)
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

// widen adds order, width, pools and fixed starts, each to some problems.
func widen(p *kernel.Problem, r *rand.Rand, ticks func(int) int64) {
	n := len(p.Tasks)
	rank := r.Perm(n)
	for range r.IntN(n + 1) {
		a, b := r.IntN(n), r.IntN(n)
		if rank[a] < rank[b] {
			p.Order = append(p.Order, kernel.Precedence{Before: a, After: b, Delay: ticks(3) * r.Int64N(2), FromStart: r.IntN(4) == 0})
			p.Tasks[b].Deadline += ticks(8)
		}
	}
	for range r.IntN(3) {
		p.Pools = append(p.Pools, kernel.Pool{Capacity: 2 + r.Int64N(8)})
	}
	wide, fixed := r.IntN(2) == 0, r.IntN(4) == 0
	for i := range p.Tasks {
		t := &p.Tasks[i]
		if most := countEligible(p, t); wide && r.IntN(3) == 0 {
			p.Widths = append(p.Widths, kernel.Width{Task: i, Processors: 1 + r.IntN(most) + r.IntN(40)/39})
		}
		if fixed && r.IntN(4) == 0 {
			p.FixedStarts = append(p.FixedStarts, kernel.FixedStart{Task: i, Start: t.Arrival + ticks(4)})
		}
		for k, pool := range p.Pools {
			if r.IntN(3) > 0 {
				p.Needs = append(p.Needs, kernel.Need{Task: i, Pool: k, Amount: r.Int64N(pool.Capacity) + r.Int64N(2)})
			}
		}
	}
}

func countEligible(p *kernel.Problem, t *kernel.Task) int {
	if len(t.Processors) == 0 {
		return len(p.Processors)
	}
	return len(slices.Compact(slices.Sorted(slices.Values(t.Processors))))
}

// smallSystem draws one round of a few periodic tasks, whose windows often pass its end.
func smallSystem(seed uint64) *kernel.Problem {
	const mostJobs = 7
	r := rand.New(rand.NewPCG(seed, 2))
	round := []int64{6, 8, 12}[r.IntN(3)]
	p := &kernel.Problem{Processors: kernel.Numbered(1 + r.IntN(5)/2), Cycle: &kernel.Cycle{Length: round}}
	for range r.IntN(3) {
		p.Resources = append(p.Resources, kernel.Resource{Instances: 1 + r.IntN(4)/3})
	}
	if r.IntN(3) == 0 {
		p.Pools = []kernel.Pool{{Capacity: 4}}
	}
	var firstJobs []int
	for len(p.Cycle.Series) < 4 {
		jobs := 1 + r.Int64N(3)
		if round%jobs != 0 {
			continue
		}
		if len(p.Tasks)+int(jobs) > mostJobs {
			break
		}
		firstJobs = append(firstJobs, len(p.Tasks))
		addSeries(p, r, round/jobs)
	}
	for k := 1; k < len(firstJobs); k++ {
		if r.IntN(4) == 0 {
			follow(p, firstJobs[r.IntN(k)], firstJobs[k], r.Int64N(2))
		}
	}
	return p
}

func addSeries(p *kernel.Problem, r *rand.Rand, period int64) {
	series := kernel.Series{Period: period, BoundsStartJitter: r.IntN(3) == 0, StartJitter: r.Int64N(3) / 2}
	if !series.BoundsStartJitter {
		series.StartJitter = 0
	}
	p.Cycle.Series = append(p.Cycle.Series, series)
	t := kernel.Task{Arrival: r.Int64N(period), Duration: 1 + r.Int64N(period*2/3), Series: int32(len(p.Cycle.Series))}
	if r.IntN(30) == 0 {
		t.Duration = 0
	}
	t.Deadline = t.Arrival + t.Duration + r.Int64N(period*int64(1+r.IntN(8)/7))
	for range r.IntN(3) {
		t.Processors = append(t.Processors, r.IntN(len(p.Processors)))
	}
	for resource := range p.Resources {
		if mode := r.IntN(5); mode < 2 {
			t.Uses = append(t.Uses, kernel.Exclusive(resource)+kernel.Use(mode))
		}
	}
	wide, fixed, amount := r.IntN(8) == 0 && countEligible(p, &t) > 1, r.IntN(10) == 0, r.Int64N(4)
	for range p.Cycle.Length / period {
		i := len(p.Tasks)
		p.Tasks = append(p.Tasks, t)
		if wide {
			p.Widths = append(p.Widths, kernel.Width{Task: i, Processors: 2})
		}
		if fixed {
			p.FixedStarts = append(p.FixedStarts, kernel.FixedStart{Task: i, Start: t.Deadline - t.Duration})
		}
		if p.Pools != nil {
			p.Needs = append(p.Needs, kernel.Need{Task: i, Amount: amount})
		}
		t.Arrival += period
		t.Deadline += period
	}
}

// follow makes each job of one series follow the last job of another that arrives no later.
func follow(p *kernel.Problem, before, after int, delay int64) {
	period := p.Cycle.Series[p.Tasks[before].Series-1].Period
	for job := after; job < len(p.Tasks) && p.Tasks[job].Series == p.Tasks[after].Series; job++ {
		e := kernel.Precedence{After: job, Delay: delay}
		since := p.Tasks[job].Arrival - p.Tasks[before].Arrival
		for ; since < 0; since += p.Cycle.Length {
			e.Rounds++
		}
		e.Before = before + int(since/period)
		p.Order = append(p.Order, e)
	}
}

// alone returns the problem of some of p's tasks, with the constraints among them and its own horizon.
func alone(p *kernel.Problem, tasks []int) *kernel.Problem {
	part := &kernel.Problem{Processors: p.Processors, Resources: p.Resources, Pools: p.Pools, Cycle: p.Cycle}
	for k, i := range tasks {
		part.Tasks = append(part.Tasks, p.Tasks[i])
		for _, w := range p.Widths {
			if w.Task == i {
				part.Widths = append(part.Widths, kernel.Width{Task: k, Processors: w.Processors})
			}
		}
		for _, need := range p.Needs {
			if need.Task == i {
				part.Needs = append(part.Needs, kernel.Need{Task: k, Pool: need.Pool, Amount: need.Amount})
			}
		}
		for _, fixed := range p.FixedStarts {
			if fixed.Task == i {
				part.FixedStarts = append(part.FixedStarts, kernel.FixedStart{Task: k, Start: fixed.Start})
			}
		}
	}
	for _, e := range p.Order {
		e.Before, e.After = slices.Index(tasks, e.Before), slices.Index(tasks, e.After)
		if e.Before >= 0 && e.After >= 0 {
			part.Order = append(part.Order, e)
		}
	}
	part.FillDeadlines()
	return part
}

// project draws n activities with order and three pools, whose durations are up to 10 times the tick.
func project(seed uint64, n int, tick int64) *kernel.Problem {
	r := rand.New(rand.NewPCG(seed, 3))
	p := &kernel.Problem{Processors: kernel.Numbered(n), Pools: slices.Repeat([]kernel.Pool{{Capacity: 14}}, 3)}
	for i := range n {
		p.Tasks = append(p.Tasks, kernel.Task{Duration: 1 + r.Int64N(10*tick), NoDeadline: true})
		for k := range p.Pools {
			p.Needs = append(p.Needs, kernel.Need{Task: i, Pool: k, Amount: r.Int64N(9)})
		}
		if i > 2 && r.IntN(3) > 0 {
			p.Order = append(p.Order, kernel.Precedence{Before: r.IntN(i), After: i, Delay: r.Int64N(4) / 3 * tick, FromStart: r.IntN(8) == 0})
		}
	}
	p.FillDeadlines()
	return p
}

// shop draws a job shop in which some steps have delays, overlap, take no time or follow another job's.
func shop(seed uint64, jobs, machines int) *kernel.Problem {
	r := rand.New(rand.NewPCG(seed, 4))
	p := &kernel.Problem{Processors: kernel.Numbered(machines)}
	for range jobs {
		for step := range machines {
			i := len(p.Tasks)
			p.Tasks = append(p.Tasks, kernel.Task{Duration: r.Int64N(30), Processors: []int{r.IntN(machines)}, NoDeadline: true})
			if step > 0 {
				p.Order = append(p.Order, kernel.Precedence{Before: i - 1, After: i, Delay: r.Int64N(5) / 4 * 7, FromStart: r.IntN(8) == 0})
			}
			if i > 0 && r.IntN(8) == 0 {
				p.Order = append(p.Order, kernel.Precedence{Before: r.IntN(i), After: i})
			}
		}
	}
	p.FillDeadlines()
	return p
}

// lateProblem is smaller than a small problem, since no deadline cuts the exhaustive search short.
func lateProblem(seed uint64) *kernel.Problem {
	p := smallProblem(seed)
	return alone(p, []int{0, 1, 2, 3, 4}[:min(len(p.Tasks), 5)])
}
