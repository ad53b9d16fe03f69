package kernel

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// validateWider checks what goes beyond the paper's model, given the earliest arrival.
func (p *Problem) validateWider(earliest int64) error {
	if p.Cycle == nil && len(p.Pools) == 0 && p.Beyond() == "" {
		return nil
	}
	return cmp.Or(p.validateCycle(), p.validateOrder(), p.validateWidths(), p.validatePools(), p.validateFixedStarts(earliest))
}

func (p *Problem) hasTask(i int) bool { return 0 <= i && i < len(p.Tasks) }

func (p *Problem) noSuchTask(what string, task int) error {
	return fmt.Errorf("%s names task %d, which does not exist: there are %d", what, task, len(p.Tasks))
}

func (p *Problem) validateCycle() error {
	if p.Cycle == nil {
		return nil
	}
	if p.Cycle.Length < 1 {
		return errors.New("the length of the cycle must be above 0")
	}
	for _, s := range p.Cycle.Series {
		switch {
		case s.Period < 1:
			return fmt.Errorf("periodic task %q: the period must be above 0", s.Name)
		case s.StartJitter < 0 || s.ReleaseJitter < 0:
			return fmt.Errorf("periodic task %q: a jitter is negative", s.Name)
		}
	}
	return nil
}

func (p *Problem) validateOrder() error {
	for _, e := range p.Order {
		switch {
		case !p.hasTask(e.Before):
			return p.noSuchTask("a precedence", e.Before)
		case !p.hasTask(e.After):
			return p.noSuchTask("a precedence", e.After)
		case e.Delay < 0:
			return fmt.Errorf("task %s: the delay of %s after %s is negative", p.label(e.After), p.Unit.Format(e.Delay), p.label(e.Before))
		case e.Rounds != 0 && p.Cycle == nil:
			return fmt.Errorf("task %s follows a job of another round, but the problem has no cycle", p.label(e.After))
		}
	}
	if p.longestDelays() > MaxSpan {
		return errors.New("the sum of delays passes the limit of 2^52 ticks; use a coarser unit of time")
	}
	if circle := p.Circle(); circle != nil {
		return fmt.Errorf("the order of the tasks is a circle: %s", p.describeCircle(circle))
	}
	return nil
}

func (p *Problem) describeCircle(circle []int) string {
	const mostListed = 20
	var names []string
	for _, task := range circle[:min(len(circle), mostListed)] {
		names = append(names, p.label(task))
	}
	if len(circle) > mostListed {
		names = append(names, fmt.Sprintf("%d more", len(circle)-mostListed))
	}
	return strings.Join(append(names, names[0]), " before ")
}

func (p *Problem) validateWidths() error {
	if len(p.Widths) == 0 {
		return nil
	}
	seen := make([]bool, len(p.Tasks))
	for _, w := range p.Widths {
		switch {
		case !p.hasTask(w.Task):
			return p.noSuchTask("a width", w.Task)
		case w.Processors < 1:
			return fmt.Errorf("task %s: width %d must be at least 1", p.label(w.Task), w.Processors)
		case seen[w.Task]:
			return fmt.Errorf("task %s has two widths", p.label(w.Task))
		}
		seen[w.Task] = true
	}
	return nil
}

func (p *Problem) validatePools() error {
	if len(p.Pools) > MaxResources {
		return fmt.Errorf("%d pools: the limit is %d", len(p.Pools), MaxResources)
	}
	for _, pool := range p.Pools {
		if pool.Capacity < 0 || pool.Capacity > MaxSpan {
			return fmt.Errorf("pool %q holds %d: it must be from 0 to the limit of 2^52", pool.Name, pool.Capacity)
		}
	}
	pairs := make([]int, len(p.Needs)) // of a task and a pool
	for k, need := range p.Needs {
		switch {
		case !p.hasTask(need.Task):
			return p.noSuchTask("a need", need.Task)
		case need.Pool < 0 || need.Pool >= len(p.Pools):
			return fmt.Errorf("task %s: pool %d does not exist: there are %d", p.label(need.Task), need.Pool, len(p.Pools))
		case need.Amount < 0:
			return fmt.Errorf("task %s: its need of %d from pool %q is negative", p.label(need.Task), need.Amount, p.Pools[need.Pool].Name)
		}
		pairs[k] = need.Task*len(p.Pools) + need.Pool
	}
	slices.Sort(pairs)
	for k := 1; k < len(pairs); k++ {
		if pairs[k] == pairs[k-1] {
			task, pool := pairs[k]/len(p.Pools), pairs[k]%len(p.Pools)
			return fmt.Errorf("task %s needs pool %q twice", p.label(task), p.Pools[pool].Name)
		}
	}
	return nil
}

func (p *Problem) validateFixedStarts(earliest int64) error {
	if len(p.FixedStarts) == 0 {
		return nil
	}
	seen := make([]bool, len(p.Tasks))
	for _, fixed := range p.FixedStarts {
		switch {
		case !p.hasTask(fixed.Task):
			return p.noSuchTask("a fixed start", fixed.Task)
		case fixed.Start < 0:
			return fmt.Errorf("task %s: fixed start %s is negative", p.label(fixed.Task), p.Unit.Format(fixed.Start))
		case fixed.Start-earliest > MaxSpan:
			return fmt.Errorf("task %s: its fixed start passes the limit of 2^52 ticks after the earliest arrival", p.label(fixed.Task))
		case seen[fixed.Task]:
			return fmt.Errorf("task %s has two fixed starts", p.label(fixed.Task))
		}
		seen[fixed.Task] = true
	}
	return nil
}
