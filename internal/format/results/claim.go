package results

import (
	"fmt"
	"slices"

	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/kernel"
)

// A Claim is a result as a file states it, whoever wrote it.
type Claim struct {
	Status      string // empty if it states none
	Unit        times.Unit
	HasSchedule bool
	Entries     []Entry
	Makespan    *times.Time
}

// An Entry is a task's place in a schedule, as a file states it.
type Entry struct {
	Task, Processor string
	Start, Finish   times.Time
	HasFinish       bool
	Instances       []Instance
}

// add doubles the room, since append's smaller steps would leave several times a
// large schedule as garbage.
func (c *Claim) add(e Entry) {
	if len(c.Entries) == cap(c.Entries) {
		c.Entries = slices.Grow(c.Entries, max(min(len(c.Entries), kernel.MaxTasks-len(c.Entries)), 32))
	}
	c.Entries = append(c.Entries, e)
}

// An Instance says which one of a resource is held.
type Instance struct {
	Resource string
	Number   int64
}

// The rules that concern a claim, beyond those of [kernel.Check].
const (
	RuleSchedule kernel.Rule = "no-schedule" // there is a schedule to check
	RuleTime     kernel.Rule = "time"        // each time is a whole number of the problem's ticks
	RuleFinish   kernel.Rule = "finish"      // each finish is the start plus the duration
	RuleMakespan kernel.Rule = "makespan"    // a makespan is the latest finish
)

// Check returns the schedule that c states for the valid problem p, and the ways
// in which c is wrong. A claim with no schedule is wrong: it cannot be checked.
func (c *Claim) Check(p *kernel.Problem) (kernel.Schedule, []kernel.Violation) {
	m := newMatcher(p, c.Unit)
	switch {
	case c.Status != "" && c.Status != kernel.Feasible.String():
		m.report(RuleSchedule, "the result says %.40q, so there is no schedule to check", c.Status)
		return m.schedule, m.violations
	case !c.HasSchedule:
		m.report(RuleSchedule, "the result has no schedule to check")
		return m.schedule, m.violations
	}
	m.schedule.Placements = make([]kernel.Placement, 0, len(c.Entries))
	for i := range c.Entries {
		m.place(&c.Entries[i])
	}
	for _, v := range kernel.Check(p, m.schedule) {
		if len(v.Tasks) != 1 || v.Rule != kernel.RuleOnce || !m.unplaceable[v.Tasks[0]] {
			m.violations = append(m.violations, v)
		}
	}
	if c.Makespan != nil && m.violations == nil {
		latest := m.schedule.Makespan(p)
		if stated, err := m.ticks(*c.Makespan); err != nil || stated != latest {
			m.report(RuleMakespan, "the makespan is given as %v, and the last task finishes at %s", *c.Makespan, p.Unit.Format(latest))
		}
	}
	return m.schedule, m.violations
}

// A matcher turns names and times into indexes and ticks.
type matcher struct {
	p                            *kernel.Problem
	unit                         times.Unit // of the claim's bare numbers
	tick                         times.Scale
	tasks, processors, resources draft.Index

	schedule    kernel.Schedule
	violations  []kernel.Violation
	unplaceable map[int]bool // tasks whose fault is reported already
}

func newMatcher(p *kernel.Problem, unit times.Unit) *matcher {
	m := &matcher{p: p, tick: times.ScaleOf(p.Unit), unplaceable: make(map[int]bool)}
	if m.tick.Unit != times.None {
		m.unit = unit
	}
	m.tasks.Reserve(len(p.Tasks))
	for i := range p.Tasks {
		m.tasks.Add(p.Tasks[i].Name)
	}
	for _, name := range p.Processors {
		m.processors.Add(name)
	}
	for _, r := range p.Resources {
		m.resources.Add(r.Name)
	}
	return m
}

func (m *matcher) report(rule kernel.Rule, format string, args ...any) {
	m.violations = append(m.violations, kernel.Violation{Rule: rule, Message: fmt.Sprintf(format, args...)})
}

func (m *matcher) ticks(t times.Time) (int64, error) {
	if t.Unit == times.None {
		t.Unit = m.unit
	}
	return t.Ticks(m.tick)
}

func (m *matcher) place(e *Entry) {
	task, processor := m.tasks.Find(e.Task), m.processors.Find(e.Processor)
	start, err := m.ticks(e.Start)
	switch {
	case task < 0:
		m.report(kernel.RuleOnce, "task %.80q is scheduled, and is not in the problem", e.Task)
	case processor < 0:
		m.report(kernel.RuleEligible, "task %.80q is on processor %.80q, which does not exist", e.Task, e.Processor)
		m.unplaceable[task] = true
	case err != nil:
		m.report(RuleTime, "task %.80q: start %v", e.Task, err)
		m.unplaceable[task] = true
	default:
		m.schedule.Placements = append(m.schedule.Placements, kernel.Placement{Task: task, Processor: processor, Start: start})
		m.checkFinish(e, start, m.p.Tasks[task].Duration)
		m.hold(e, task)
	}
}

func (m *matcher) checkFinish(e *Entry, start, duration int64) {
	if finish, err := m.ticks(e.Finish); e.HasFinish && (err != nil || finish < start || finish-start != duration) {
		m.report(RuleFinish, "task %.80q runs from %v to %v, and its duration is %s", e.Task, e.Start, e.Finish, m.p.Unit.Format(duration))
	}
}

func (m *matcher) hold(e *Entry, task int) {
	for _, held := range e.Instances {
		resource := m.resources.Find(held.Resource)
		if resource < 0 || held.Number < 0 || held.Number >= kernel.MaxInstances {
			m.report(kernel.RuleInstance, "task %.80q holds instance %d of resource %.80q, which does not exist", e.Task, held.Number, held.Resource)
			continue
		}
		m.schedule.Holdings = append(m.schedule.Holdings, kernel.Holding{Task: task, Resource: resource, Instance: int(held.Number)})
	}
}
