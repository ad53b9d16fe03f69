package admission

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants"
)

// DefaultK is the size of the window when the options give none.
const DefaultK = 7

// A replanner holds the memory of the search from one decision to the next.
type replanner struct {
	snapshot
	searcher kernel.Searcher
	prepared kernel.Prepared
	outcome  kernel.Outcome

	instances []int // those that retime chose, job after job
}

func newReplanner(platform *kernel.Problem) replanner {
	r := replanner{searcher: variants.Fastest().New()}
	r.problem.Processors = platform.Processors
	return r
}

// replan searches for a plan that holds the waiting tasks and j, and adopts it.
func (c *Controller) replan(j *job, fixed, waiting []*job, budget int64) Decision {
	r := &c.replanner
	if !c.takeSnapshot(&r.snapshot, j, fixed, waiting) {
		return Decision{Reason: reasonSpan}
	}
	o := kernel.DefaultOptions(len(r.problem.Tasks), c.options.K)
	o.Budget = cmp.Or(budget, c.options.budget(len(r.jobs)), o.Budget)
	r.prepared = r.searcher.Prepare(&r.problem, o, r.prepared)
	r.searcher.Search(context.Background(), r.prepared, &r.outcome)
	d := Decision{Replanned: true, Evaluations: r.outcome.Evaluations}
	switch {
	case r.outcome.Stop == kernel.OutOfBudget:
		d.Reason = reasonBudget
	case r.outcome.Stop != kernel.Found || r.wide && !r.retime(&c.eat, fixed):
		d.Reason = reasonExhausted
	default:
		d.Admitted = true
		c.adopt(len(fixed))
	}
	return d
}

// budget returns the evaluations for a search of some tasks, or 0 for the default.
func (o Options) budget(tasks int) int64 {
	if o.BudgetPerTask > 0 {
		return max(1, int64(min(math.Round(o.BudgetPerTask*float64(tasks)), 1<<62)))
	}
	return o.Budget
}

// retime starts each task, in the order that the search chose, when instances
// really are free. It reports whether all are on time.
func (r *replanner) retime(e *eat, fixed []*job) bool {
	e.resetTo(fixed)
	r.instances = r.instances[:0]
	for i := range r.outcome.Schedule.Placements {
		at := &r.outcome.Schedule.Placements[i]
		if at.Task >= len(r.jobs) {
			continue
		}
		j := r.jobs[at.Task]
		at.Start = max(e.firstFree(e.eligible(j)), e.firstInstances(j.Uses, r.problem.Tasks[at.Task].Arrival))
		if at.Start > j.latestStart() {
			return false
		}
		at.Processor = e.chooseProcessor(e.eligible(j), at.Start)
		from := len(r.instances)
		r.instances = slices.Grow(r.instances, len(j.Uses))[:from+len(j.Uses)]
		e.chooseInstances(j.Uses, at.Start, r.instances[from:])
		e.hold(j.Uses, r.instances[from:], at.Start+j.Duration)
		e.processors[at.Processor] = at.Start + j.Duration
	}
	return true
}

// adopt replaces all but the first few jobs of the plan with the search's schedule.
func (c *Controller) adopt(fixed int) {
	r, plan := &c.replanner, c.plan[:fixed]
	if len(c.plan)-fixed >= len(r.jobs) { // some have duration 0, and stay where they are
		for _, j := range c.plan[fixed:] {
			if j.Duration == 0 {
				plan = append(plan, j)
			}
		}
	}
	instances := r.instances
	for _, at := range r.outcome.Schedule.Placements {
		if at.Task >= len(r.jobs) {
			continue
		}
		j := r.jobs[at.Task]
		j.processor = at.Processor
		j.moveTo(at.Start)
		c.shortcut.longest = max(c.shortcut.longest, j.Duration)
		if r.wide {
			instances = instances[copy(j.instances, instances):]
		}
		plan = append(plan, j)
	}
	sortByStart(plan[fixed:])
	c.plan = plan
	c.shortcut.reset()
}
