package kernel

import (
	"fmt"
	"slices"
)

// A Violation is one way in which a schedule breaks its problem.
type Violation struct {
	Rule    Rule
	Tasks   []int // the tasks involved, where they exist
	Message string
}

func (v Violation) Error() string { return v.Message }

// A Rule names a kind of violation.
type Rule string

// The rules that [Check] enforces.
const (
	RuleOnce             Rule = "placed-once"       // each task is placed exactly once, and nothing else is
	RuleArrival          Rule = "arrival"           // no task starts before it arrives
	RuleDeadline         Rule = "deadline"          // no task finishes after its deadline
	RuleEligible         Rule = "eligible"          // each task is on a processor that it may use
	RuleInstance         Rule = "instance"          // each use holds one instance, which exists
	RuleProcessorOverlap Rule = "processor-overlap" // a processor runs one task at a time
	RuleResourceOverlap  Rule = "resource-overlap"  // an exclusive holder overlaps no other
)

// Check returns the ways in which s breaks the valid problem p, or nil if it
// breaks none. A task that overlaps several earlier ones in one place is
// reported once there.
//
// It sweeps over sorted intervals, and shares no logic with any search.
func Check(p *Problem, s Schedule) []Violation {
	c := checker{p: p}
	placed := zeroed(new([few]bool)[:], len(p.Tasks))
	runs := zeroed(new([few]interval)[:], min(len(p.Tasks), len(s.Placements)))[:0]
	for i := range s.Placements {
		if run, takesTime := c.placement(&s.Placements[i], placed); takesTime {
			runs = append(runs, run)
		}
	}
	for task := range placed {
		if !placed[task] {
			c.report(RuleOnce, []int{task}, "task %s is not scheduled", p.label(task))
		}
	}
	c.overlaps(runs, s.Holdings)
	return c.violations
}

// few is the most entries of a table that stays off the heap.
const few = 64

// zeroed returns n zero values, in room if they fit there.
func zeroed[T any](room []T, n int) []T {
	if n <= len(room) {
		return room[:n]
	}
	return make([]T, n)
}

type checker struct {
	p          *Problem
	violations []Violation
}

func (c *checker) report(rule Rule, tasks []int, format string, args ...any) {
	c.violations = append(c.violations, Violation{rule, tasks, fmt.Sprintf(format, args...)})
}

func (c *checker) placement(at *Placement, placed []bool) (run interval, takesTime bool) {
	p := c.p
	if at.Task < 0 || at.Task >= len(p.Tasks) {
		c.report(RuleOnce, nil, "task %d is scheduled but does not exist", at.Task)
		return run, false
	}
	broke := func(rule Rule, format string, args ...any) {
		c.report(rule, []int{at.Task}, "task %s %s", p.label(at.Task), fmt.Sprintf(format, args...))
	}
	if placed[at.Task] {
		broke(RuleOnce, "is scheduled more than once")
		return run, false
	}
	placed[at.Task] = true
	t := &p.Tasks[at.Task]
	if at.Start < t.Arrival {
		broke(RuleArrival, "starts at %s, before its arrival at %s", p.Unit.Format(at.Start), p.Unit.Format(t.Arrival))
	}
	if at.Start > t.Deadline-t.Duration {
		broke(RuleDeadline, "finishes at %s, after its deadline at %s", p.Unit.Format(c.finish(at)), p.Unit.Format(t.Deadline))
	}
	processor := at.Processor
	switch {
	case at.Processor < 0 || at.Processor >= len(p.Processors):
		broke(RuleEligible, "is on processor %d, which does not exist", at.Processor)
		processor = -1
	case len(t.Processors) > 0 && !slices.Contains(t.Processors, at.Processor):
		broke(RuleEligible, "is on processor %q, which it may not use", p.Processors[at.Processor])
	}
	return interval{at.Start, c.finish(at), int32(at.Task), int32(processor)}, t.Duration > 0
}

func (c *checker) finish(at *Placement) int64 {
	if at.Start < 0 {
		return at.Start + c.p.Tasks[at.Task].Duration
	}
	return saturatingAdd(at.Start, c.p.Tasks[at.Task].Duration)
}
