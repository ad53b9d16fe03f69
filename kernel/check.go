package kernel

import (
	"fmt"
	"math"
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
	RuleOrder            Rule = "order"             // each task waits for its predecessors
	RuleWidth            Rule = "width"             // each task holds as many processors as it is wide
	RulePool             Rule = "pool"              // the running tasks take no more than a pool has
	RuleFixedStart       Rule = "fixed-start"       // a task with a fixed start starts then
	RuleStartJitter      Rule = "start-jitter"      // a periodic task's starts vary no more than it allows
	RuleRound            Rule = "round"             // a table that repeats is one round, and each job fits in it
)

// Check returns the ways in which s breaks the valid problem p, or nil if it
// breaks none. A task that overlaps several earlier ones in one place is
// reported once there. The schedule runs once, so a precedence between
// different rounds does not apply.
//
// It sweeps over sorted intervals, and shares no logic with any search.
func Check(p *Problem, s Schedule) []Violation {
	c := checker{p: p}
	return c.check(&s)
}

// CheckLate is like [Check], but lets tasks finish after their deadlines.
func CheckLate(p *Problem, s Schedule) []Violation {
	c := checker{p: p, mayBeLate: true}
	return c.check(&s)
}

// CheckRepeating is like [Check] for a table that runs again every [Cycle.Length]
// ticks, for ever. A job that runs past the end of a round occupies the start of
// the next, and precedences between rounds apply.
func CheckRepeating(p *Problem, s Schedule) []Violation {
	c := checker{p: p}
	return c.checkRepeating(&s)
}

// CheckRepeatingLate is like [CheckRepeating], but lets jobs finish after their deadlines.
func CheckRepeatingLate(p *Problem, s Schedule) []Violation {
	c := checker{p: p, mayBeLate: true}
	return c.checkRepeating(&s)
}

func (c *checker) checkRepeating(s *Schedule) []Violation {
	if obstacle := c.p.RepeatObstacle(); obstacle != "" {
		c.report(RuleRound, nil, "the table cannot repeat: %s", obstacle)
	} else {
		c.round = c.p.Cycle.Length
	}
	return c.check(s)
}

// A checker holds no table, so that the tables of a small problem stay on the stack.
type checker struct {
	p          *Problem
	mayBeLate  bool
	round      int64 // the length after which the schedule repeats, or 0
	violations []Violation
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

// A timetable finds the placement of each task.
type timetable struct {
	placements []Placement
	position   []int32 // by task, counting from 1; 0 if it is not scheduled
}

// of returns nil for a task that is not scheduled.
func (t timetable) of(task int) *Placement {
	if t.position[task] == 0 {
		return nil
	}
	return &t.placements[t.position[task]-1]
}

func (c *checker) check(s *Schedule) []Violation {
	p := c.p
	table := timetable{s.Placements, zeroed(new([few]int32)[:], len(p.Tasks))}
	runs := zeroed(new([few]interval)[:], min(len(p.Tasks), len(s.Placements)))[:0]
	for i := range s.Placements {
		at := &s.Placements[i]
		switch {
		case !p.hasTask(at.Task):
			c.report(RuleOnce, nil, "task %d is scheduled but does not exist", at.Task)
		case table.position[at.Task] != 0:
			c.blame(RuleOnce, at.Task, "is scheduled more than once")
		default:
			table.position[at.Task] = int32(i + 1)
			c.window(at)
			runs = c.appendRun(runs, at, c.processor(at))
		}
	}
	for task, position := range table.position {
		if position == 0 {
			c.blame(RuleOnce, task, "is not scheduled")
		}
	}
	if len(p.Widths) > 0 || len(s.Extra) > 0 {
		c.overlapsOfWideTasks(runs, table, s.Extra)
	} else {
		c.overlaps(runs)
	}
	if len(s.Holdings) > 0 || slices.ContainsFunc(p.Resources, func(r Resource) bool { return r.Instances > 1 }) {
		c.instances(table, s.Holdings)
	}
	c.order(table)
	c.fixedStarts(table)
	if len(p.Needs) > 0 {
		c.pools(table)
	}
	if p.Cycle.boundsJitter() {
		c.startJitters(table)
	}
	return c.violations
}

func (c *checker) report(rule Rule, tasks []int, format string, args ...any) {
	c.violations = append(c.violations, Violation{rule, tasks, fmt.Sprintf(format, args...)})
}

// blame reports a violation by one task. The message begins with the task's name.
func (c *checker) blame(rule Rule, task int, format string, args ...any) {
	c.report(rule, []int{task}, "task %s %s", c.p.label(task), fmt.Sprintf(format, args...))
}

// window checks the times of one task on its own.
func (c *checker) window(at *Placement) {
	t, unit := &c.p.Tasks[at.Task], &c.p.Unit
	if at.Start < t.Arrival {
		c.blame(RuleArrival, at.Task, "starts at %s, before its arrival at %s",
			unit.Instant(at.Start), unit.Instant(t.Arrival))
	}
	switch {
	case !c.mayBeLate && at.Start > t.Deadline-t.Duration:
		c.blame(RuleDeadline, at.Task, "finishes at %s, after its deadline at %s",
			unit.Instant(clampedSum(at.Start, t.Duration)), unit.Instant(t.Deadline))
	case at.Start > math.MaxInt64-t.Duration:
		c.blame(RuleDeadline, at.Task, "finishes after the limit of 2^63 - 1 ticks")
	}
	if c.round > 0 && t.Duration > c.round {
		c.blame(RuleRound, at.Task, "runs for %s, so it meets itself in a table that repeats every %s",
			unit.Format(t.Duration), unit.Format(c.round))
	}
}

// nowhere stands for a processor that does not exist.
const nowhere = -1

// processor checks the processor of a placement, and returns it or nowhere.
func (c *checker) processor(at *Placement) int {
	if at.Processor < 0 || at.Processor >= len(c.p.Processors) {
		c.blame(RuleEligible, at.Task, "is on processor %d, which does not exist", at.Processor)
		return nowhere
	}
	if eligible := c.p.Tasks[at.Task].Processors; len(eligible) > 0 && !slices.Contains(eligible, at.Processor) {
		c.blame(RuleEligible, at.Task, "is on processor %q, which it may not use", c.p.Processors[at.Processor])
	}
	return at.Processor
}

// clampedSum returns a + b, or the nearest int64 if that overflows. A schedule
// under check may hold any number.
func clampedSum(a, b int64) int64 {
	switch sum := a + b; {
	case b > 0 && sum < a:
		return math.MaxInt64
	case b < 0 && sum > a:
		return math.MinInt64
	default:
		return sum
	}
}
