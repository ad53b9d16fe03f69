package results

import (
	"errors"
	"slices"

	"github.com/myopic-sched/myopic/internal/analysis"
	"github.com/myopic-sched/myopic/internal/format/dates"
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
	Lateness    *times.Time
	Repeats     bool
}

// An Entry is a task's place in a schedule, as a file states it.
type Entry struct {
	Task, Processor string
	Start, Finish   Instant
	HasFinish       bool
	Instances       []Instance
	Processors      []string // all those of a wide task
}

// An Instant is a number, or else a date or a time of day.
type Instant struct {
	Time times.Time
	Date string
}

func parseInstant(text string) (Instant, error) {
	t, err := times.Parse(text)
	if err == nil {
		return Instant{Time: t}, nil
	}
	if _, dateErr := dates.Parse(text); !errors.Is(dateErr, dates.ErrNoDate) {
		return Instant{Date: text}, dateErr
	}
	return Instant{}, err
}

func (i Instant) String() string {
	if i.Date != "" {
		return i.Date
	}
	return i.Time.String()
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
	RuleLateness kernel.Rule = "lateness"    // a lateness is the greatest finish less deadline
)

// Demands change what a schedule is held to.
type Demands struct {
	Repeat    bool // it must be able to repeat, even if the claim does not say that it can
	AllowLate bool // tasks may miss their deadlines
}

// Check returns the schedule that c states for the valid problem p, and the ways
// in which c is wrong. A claim with no schedule is wrong: it cannot be checked.
func (c *Claim) Check(p *kernel.Problem) (kernel.Schedule, []kernel.Violation) {
	return c.CheckWith(p, Demands{})
}

// CheckWith is like [Claim.Check], with other demands.
func (c *Claim) CheckWith(p *kernel.Problem, d Demands) (kernel.Schedule, []kernel.Violation) {
	m := newMatcher(p, c.Unit)
	late := c.Lateness != nil && len(c.Entries) > 0 // such a result has a schedule whatever its verdict
	switch {
	case c.Status != "" && c.Status != kernel.Feasible.String() && !late:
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
	d.Repeat = d.Repeat || c.Repeats
	for _, v := range d.check(p, m.schedule) {
		if len(v.Tasks) != 1 || v.Rule != kernel.RuleOnce || !m.unplaceable[v.Tasks[0]] {
			m.violations = append(m.violations, v)
		}
	}
	if OnlyLate(m.violations) {
		c.checkFigures(m)
	}
	return m.schedule, m.violations
}

func (d Demands) check(p *kernel.Problem, s kernel.Schedule) []kernel.Violation {
	switch {
	case d.Repeat && d.AllowLate:
		return kernel.CheckRepeatingLate(p, s)
	case d.Repeat:
		return kernel.CheckRepeating(p, s)
	case d.AllowLate:
		return kernel.CheckLate(p, s)
	}
	return kernel.Check(p, s)
}

// OnlyLate reports whether nothing is wrong, unless it is that deadlines are missed.
func OnlyLate(violations []kernel.Violation) bool {
	return !slices.ContainsFunc(violations, func(v kernel.Violation) bool { return v.Rule != kernel.RuleDeadline })
}

// checkFigures compares what c says of its schedule with the schedule itself.
func (c *Claim) checkFigures(m *matcher) {
	differs := func(stated *times.Time, actual int64) bool {
		if stated == nil {
			return false
		}
		ticks, err := m.ticks(*stated)
		return err != nil || ticks != actual
	}
	unit := m.p.Unit
	if latest := m.schedule.Makespan(m.p); differs(c.Makespan, latest) {
		m.report(RuleMakespan, "the makespan is given as %v, and the last task finishes at %s",
			*c.Makespan, unit.Format(latest))
	}
	if lateness, exists := analysis.Lateness(m.p, m.schedule); exists && differs(c.Lateness, lateness) {
		m.report(RuleLateness, "the lateness is given as %v, and the greatest finish less deadline is %s",
			*c.Lateness, unit.Format(lateness))
	}
}
