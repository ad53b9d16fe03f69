package admission

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/myopic-sched/myopic/kernel"
)

// A Decision is the answer to a request for admission.
type Decision struct {
	Admitted    bool
	Start       int64 // as planned for now
	Processor   int
	Reason      string // of a refusal
	Proved      bool   // no effort could have admitted the task
	Replanned   bool   // no gap fitted, and the search ran
	Evaluations int64
}

// The reasons for a refusal. They are constants, so that refusing does not allocate.
const (
	reasonLate      = "it cannot meet its deadline even if it starts as early as it may"
	reasonBlocked   = "running tasks hold what it needs until too late for its deadline"
	reasonOverload  = "with it, more work would be due than the processors can do in time"
	reasonNoGap     = "it fits in no gap of the plan, and replanning is turned off"
	reasonBudget    = "it fits in no gap of the plan, and the search for a new plan ran out of budget"
	reasonExhausted = "it fits in no gap of the plan, and the search found no new plan that keeps every guarantee"
	reasonSpan      = "it fits in no gap of the plan, and the sum of durations passes the search's limit of 2^52 ticks"
)

const nameHint = "a name is free again once its task has ended"

// Admit guarantees t or refuses it. A budget above 0 replaces that of the
// options. It keeps none of t's lists.
func (c *Controller) Admit(now int64, t *kernel.Task, budget int64) (Decision, error) {
	if err := cmp.Or(c.checkTime(now), checkBudget(budget)); err != nil {
		return Decision{}, err
	}
	j := c.blank()
	if err := c.describe(j, now, t); err != nil {
		if t.Name != "" {
			err = fmt.Errorf("task %.80q: %w", t.Name, err)
		}
		return Decision{}, err
	}
	namesake := c.named[j.Name]
	if namesake != nil && namesake.finish > now {
		return Decision{}, fmt.Errorf("task %.80q is already in the plan: %s", t.Name, nameHint)
	}
	if err := c.checkRoom(); err != nil {
		return Decision{}, err
	}
	c.keep()
	left := ""
	if namesake != nil {
		left = j.Name
		c.remove(namesake)
	}
	c.advance(now)
	d := c.decide(j, budget)
	if c.recorder != nil {
		c.recordDecision(left, j, d)
	}
	if d.Admitted {
		d.Start, d.Processor = j.start, j.processor
		c.remember(j)
	} else {
		c.recycle(j)
	}
	return d, nil
}

func (c *Controller) decide(j *job, budget int64) Decision {
	j.Arrival = max(j.Arrival, c.answered())
	switch {
	case j.Arrival > j.latestStart():
		return Decision{Reason: reasonLate, Proved: true}
	case j.Duration == 0:
		j.moveTo(j.Arrival)
		j.processor = c.eat.eligible(j)[0]
	case !c.fitPlan(j):
		return c.makeRoom(j, budget)
	}
	c.insert(j)
	return Decision{Admitted: true}
}

// makeRoom decides on a task that fits in no gap.
func (c *Controller) makeRoom(j *job, budget int64) Decision {
	fixed, waiting := c.split()
	switch {
	case !c.fitGap(j, j.Arrival, j.latestStart(), fixed):
		return Decision{Reason: reasonBlocked, Proved: true}
	case c.options.GapsOnly:
		return Decision{Reason: reasonNoGap}
	}
	d := c.replan(j, fixed, waiting, budget)
	if !d.Admitted && !d.Proved && c.replanner.has(openKind) && !j.NoDeadline && c.displace(j) {
		return Decision{Admitted: true, Replanned: true, Evaluations: d.Evaluations}
	}
	return d
}

// describe makes j a copy of t, or returns the first fault in t.
func (c *Controller) describe(j *job, now int64, t *kernel.Task) error {
	if err := c.checkTask(now, t); err != nil {
		return err
	}
	j.Name, j.Arrival, j.Duration, j.Deadline, j.NoDeadline = t.Name, t.Arrival, t.Duration, t.Deadline, t.NoDeadline
	if t.NoDeadline {
		j.Deadline = after(now, kernel.MaxSpan)
	}
	j.setLists(t)
	j.kinds = 0
	if t.NoDeadline {
		j.kinds |= openKind
	}
	if t.Duration == 0 {
		j.kinds |= instantKind
	}
	if len(j.Processors) != 1 {
		j.kinds |= chooserKind
	}
	return c.setMasks(j)
}

func (c *Controller) checkTask(now int64, t *kernel.Task) error {
	switch {
	case len(c.plan) >= kernel.MaxTasks:
		return fmt.Errorf("the plan is at its limit of %d tasks", kernel.MaxTasks)
	case t.Arrival < 0:
		return fmt.Errorf("arrival %d is negative", t.Arrival)
	case t.Duration < 0:
		return fmt.Errorf("duration %d is negative", t.Duration)
	case t.Duration > kernel.MaxSpan:
		return fmt.Errorf("duration %d passes the limit of 2^52 ticks", t.Duration)
	case t.NoDeadline && t.Arrival-now > kernel.MaxSpan-t.Duration:
		return errors.New("it would finish past the limit of 2^52 ticks after now")
	case !t.NoDeadline && t.Deadline < 0:
		return fmt.Errorf("deadline %d is negative", t.Deadline)
	case !t.NoDeadline && t.Deadline-now > kernel.MaxSpan:
		const hint = "if the task has no deadline, leave the deadline out"
		return fmt.Errorf("deadline %d passes the limit of 2^52 ticks after now; %s", t.Deadline, hint)
	}
	for _, q := range t.Processors {
		if q < 0 || q >= len(c.platform.Processors) {
			return fmt.Errorf("processor %d does not exist: there are %d", q, len(c.platform.Processors))
		}
	}
	return nil
}

// setMasks sums up j's uses, and checks them.
func (c *Controller) setMasks(j *job) error {
	var held, exclusive uint64
	resources := c.platform.Resources
	c.eat.forgetResources()
	for _, u := range j.Uses {
		r, repeated := u.Resource(), false
		switch {
		case r >= len(resources):
			return fmt.Errorf("resource %d does not exist: there are %d", r, len(resources))
		case r < maskBits && resources[r].Instances == 1:
			repeated = held>>r&1 != 0
			held |= 1 << r
			exclusive |= uint64(^u&1) << r
		default:
			j.kinds |= wideKind
			repeated = !c.eat.touch(r)
		}
		if repeated {
			return fmt.Errorf("it uses resource %q twice: a task holds one instance, in one mode", resources[r].Name)
		}
	}
	j.held, j.exclusive = held, exclusive
	return nil
}
