package admission

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/restarts"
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

func newReplanner(platform *kernel.Problem, e *eat) replanner {
	r := replanner{searcher: variants.Fastest().New()}
	r.problem.Processors = platform.Processors
	r.standIns = make([]job, len(platform.Processors))
	for q := range r.standIns {
		r.standIns[q].kinds = standInKind
		r.standIns[q].Processors = e.all[q : q+1]
	}
	return r
}

// replan searches for a plan that holds the waiting tasks and j, and adopts it.
func (c *Controller) replan(j *job, fixed, waiting []*job, budget int64) Decision {
	r := &c.replanner
	r.listJobs(&c.eat, j, fixed, waiting, c.answered())
	switch {
	case r.work > kernel.MaxSpan:
		return Decision{Reason: reasonSpan}
	case r.overloaded(&c.eat, j):
		return Decision{Reason: reasonOverload, Proved: true}
	}
	r.fillProblem(&c.eat, fixed, c.platform.Resources)
	o := kernel.DefaultOptions(len(r.jobs), c.options.K)
	budget = cmp.Or(budget, c.options.budget(len(r.jobs)-r.standInCount), o.Budget)
	d := c.findPlan(o, fixed, budget)
	if d.Admitted {
		c.adopt(len(fixed))
	}
	return d
}

// These turn a budget of evaluations into work for the restarts, which is about nanoseconds.
const (
	workPerEvaluation = 4

	// With less, building their tables would take most of the time.
	leastRestartEvaluations = 5_000

	// The restarts never run out of things to try, so even an unlimited budget must end them.
	mostRestartEvaluations = 25_000_000
)

// findPlan spends a budget on the snapshot. The options are the default ones.
//
// Backtracking mends only the end of a schedule, so a large budget does more good in
// the restarts. They get half of what the usual search leaves, and a longer search the rest.
func (c *Controller) findPlan(o kernel.Options, fixed []*job, budget int64) Decision {
	d := Decision{Replanned: true}
	if share := min((budget-o.Budget)/2, mostRestartEvaluations); share >= leastRestartEvaluations {
		c.search(&d, o, fixed)
		if !d.Admitted {
			c.restart(&d, share, fixed)
		}
		if d.Admitted || d.Reason == reasonExhausted {
			return d
		}
	}
	o.Budget = budget - d.Evaluations
	c.search(&d, o, fixed)
	return d
}

// search runs the myopic search, and adds its outcome to d.
func (c *Controller) search(d *Decision, o kernel.Options, fixed []*job) {
	r := &c.replanner
	r.prepared = r.searcher.Prepare(&r.problem, o, r.prepared)
	r.searcher.Search(context.Background(), r.prepared, &r.outcome)
	d.Evaluations += r.outcome.Evaluations
	switch {
	case r.outcome.Stop == kernel.OutOfBudget:
		d.Reason = reasonBudget
	case r.outcome.Stop != kernel.Found || r.has(wideKind) && !r.retime(&c.eat, fixed):
		d.Reason = reasonExhausted
	default:
		d.Admitted = true
		d.Reason = ""
	}
}

// restart runs the vector restarts, and adds their outcome to d.
func (c *Controller) restart(d *Decision, evaluations int64, fixed []*job) {
	const seed = 1 // the same requests get the same answers
	r := &c.replanner
	d.Evaluations += evaluations
	schedule, found := restarts.Find(&r.problem, seed, evaluations*workPerEvaluation)
	if !found {
		return
	}
	r.outcome.Schedule = schedule
	if !r.has(wideKind) || r.retime(&c.eat, fixed) {
		d.Admitted = true
		d.Reason = ""
	}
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
		j := r.jobs[at.Task]
		if j.has(standInKind) {
			continue
		}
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
	if r.has(instantKind) { // these stay where they are
		for _, j := range c.plan[fixed:] {
			if j.Duration == 0 {
				plan = append(plan, j)
			}
		}
	}
	instances := r.instances
	for _, at := range r.outcome.Schedule.Placements {
		j := r.jobs[at.Task]
		if j.has(standInKind) {
			continue
		}
		j.processor = at.Processor
		j.moveTo(at.Start)
		c.shortcut.longest = max(c.shortcut.longest, j.Duration)
		if r.has(wideKind) {
			instances = instances[copy(j.instances, instances):]
		}
		plan = append(plan, j)
	}
	sortByStart(plan[fixed:])
	c.plan = plan
	c.shortcut.reset()
}
