package kernel

import (
	"errors"
	"fmt"
	"math"
)

// The limits of a problem and a search. Within them no arithmetic overflows.
const (
	MaxTasks      = 5_000_000
	MaxProcessors = 4096
	MaxInstances  = 4096 // of one resource
	MaxResources  = 1_000_000
	MaxSpan       = 1 << 52 // latest deadline less earliest arrival; also the sum of durations
	MaxWeight     = 1024
	MaxUses       = 100_000_000 // uses of resources, needs of pools and precedences, together
)

// Validate returns an error that names the first fault in p: a negative time, an
// index out of range, a resource that one task uses twice, a circle of
// precedences, or a limit passed.
// A task that cannot meet its deadline is no fault; that problem is infeasible.
func (p *Problem) Validate() error {
	if err := p.validatePlatform(); err != nil {
		return err
	}
	if len(p.Tasks) > MaxTasks {
		return fmt.Errorf("%d tasks: the limit is %d", len(p.Tasks), MaxTasks)
	}
	lastUser := zeroed(new([few]int32)[:], len(p.Resources))
	earliest, work, latest := int64(math.MaxInt64), int64(0), 0
	uses := len(p.Needs) + len(p.Order)
	for i := range p.Tasks {
		t := &p.Tasks[i]
		if uses += len(t.Uses); uses > MaxUses {
			return fmt.Errorf("the uses of resources and pools, and the precedences, pass the limit of %d", MaxUses)
		}
		if err := p.validateTask(t, int32(i+1), lastUser); err != nil {
			return fmt.Errorf("task %s: %w", p.label(i), err)
		}
		if work = saturatingAdd(work, t.Duration); work > MaxSpan {
			return fmt.Errorf("task %s: the sum of durations passes the limit of 2^52 ticks; use a coarser unit of time", p.label(i))
		}
		earliest = min(earliest, t.Arrival)
		if t.Deadline > p.Tasks[latest].Deadline {
			latest = i
		}
	}
	if err := p.validateWider(earliest); err != nil {
		return err
	}
	return p.validateSpan(earliest, latest)
}

func (p *Problem) validatePlatform() error {
	switch {
	case len(p.Processors) == 0:
		return errors.New("no processors: a problem needs at least one")
	case len(p.Processors) > MaxProcessors:
		return fmt.Errorf("%d processors: the limit is %d", len(p.Processors), MaxProcessors)
	case len(p.Resources) > MaxResources:
		return fmt.Errorf("%d resources: the limit is %d", len(p.Resources), MaxResources)
	}
	for _, r := range p.Resources {
		if r.Instances < 1 || r.Instances > MaxInstances {
			return fmt.Errorf("resource %q has %d instances: it needs at least 1, and the limit is %d", r.Name, r.Instances, MaxInstances)
		}
	}
	return nil
}

func (p *Problem) validateTask(t *Task, stamp int32, lastUser []int32) error {
	switch {
	case t.Arrival < 0:
		return fmt.Errorf("arrival %s is negative", p.Unit.Format(t.Arrival))
	case t.Duration < 0:
		return fmt.Errorf("duration %s is negative", p.Unit.Format(t.Duration))
	case t.Deadline < 0:
		return fmt.Errorf("deadline %s is negative", p.Unit.Format(t.Deadline))
	case t.Series != 0 && p.Cycle != nil && (t.Series < 0 || int(t.Series) > len(p.Cycle.Series)):
		return fmt.Errorf("series %d does not exist: there are %d", t.Series, len(p.Cycle.Series))
	case t.NoDeadline && t.Deadline == math.MaxInt64:
		// A horizon cut short could make a feasible problem look infeasible.
		return errors.New("it has no deadline, and the horizon that it takes (the latest arrival plus all durations) reaches the limit of 2^63 - 1 ticks")
	}
	for _, q := range t.Processors {
		if q < 0 || q >= len(p.Processors) {
			return fmt.Errorf("processor %d does not exist: there are %d", q, len(p.Processors))
		}
	}
	for _, u := range t.Uses {
		r := u.Resource()
		if r >= len(p.Resources) {
			return fmt.Errorf("resource %d does not exist: there are %d", r, len(p.Resources))
		}
		if lastUser[r] == stamp {
			return fmt.Errorf("it uses resource %q twice: a task holds one instance, in one mode", p.Resources[r].Name)
		}
		lastUser[r] = stamp
	}
	return nil
}

func (p *Problem) validateSpan(earliest int64, latest int) error {
	if len(p.Tasks) == 0 {
		return nil
	}
	t := &p.Tasks[latest]
	switch {
	case t.Deadline-earliest > MaxSpan && t.NoDeadline:
		return fmt.Errorf("task %s has no deadline, and the horizon that it takes (the latest arrival plus all durations) passes the limit of 2^52 ticks after the earliest arrival; use a coarser unit of time", p.label(latest))
	case t.Deadline-earliest > MaxSpan:
		return fmt.Errorf("task %s: deadline %s passes the limit of 2^52 ticks after the earliest arrival; if the task has no deadline, leave the deadline out", p.label(latest), p.Unit.Format(t.Deadline))
	}
	return nil
}

// label names task i in a message.
func (p *Problem) label(i int) string {
	if p.Tasks[i].Name == "" {
		return fmt.Sprintf("number %d", i+1)
	}
	return fmt.Sprintf("%q", p.Tasks[i].Name)
}
