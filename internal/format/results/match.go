package results

import (
	"fmt"
	"slices"

	"github.com/myopic-sched/myopic/internal/format/dates"
	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/kernel"
)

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

func (m *matcher) instant(i Instant) (int64, error) {
	if i.Date != "" {
		return dates.Ticks(i.Date, m.p.Unit)
	}
	return m.ticks(i.Time)
}

const noSuchProcessor = "task %.80q is on processor %.80q, which does not exist"

func (m *matcher) place(e *Entry) {
	task, processor := m.tasks.Find(e.Task), m.processors.Find(e.Processor)
	start, err := m.instant(e.Start)
	switch {
	case task < 0:
		m.report(kernel.RuleOnce, "task %.80q is scheduled, and is not in the problem", e.Task)
	case processor < 0:
		m.report(kernel.RuleEligible, noSuchProcessor, e.Task, e.Processor)
		m.unplaceable[task] = true
	case err != nil:
		m.report(RuleTime, "task %.80q: start %v", e.Task, err)
		m.unplaceable[task] = true
	default:
		at := kernel.Placement{Task: task, Processor: processor, Start: start}
		m.schedule.Placements = append(m.schedule.Placements, at)
		m.checkFinish(e, start, m.p.Tasks[task].Duration)
		m.widen(e, task)
		m.hold(e, task)
	}
}

func (m *matcher) checkFinish(e *Entry, start, duration int64) {
	if !e.HasFinish {
		return
	}
	if finish, err := m.instant(e.Finish); err != nil || finish < start || finish-start != duration {
		m.report(RuleFinish, "task %.80q runs from %v to %v, and its duration is %s",
			e.Task, e.Start, e.Finish, m.p.Unit.Format(duration))
	}
}

// widen adds the processors that an entry lists besides its first.
func (m *matcher) widen(e *Entry, task int) {
	first := slices.Index(e.Processors, e.Processor)
	if first < 0 && len(e.Processors) > 0 {
		m.report(kernel.RuleWidth, "task %.80q is on processor %.80q, which is not in its list of processors",
			e.Task, e.Processor)
	}
	for i, name := range e.Processors {
		switch processor := m.processors.Find(name); {
		case processor < 0:
			m.report(kernel.RuleEligible, noSuchProcessor, e.Task, name)
		case i != first:
			m.schedule.Extra = append(m.schedule.Extra, kernel.ExtraProcessor{Task: task, Processor: processor})
		}
	}
}

func (m *matcher) hold(e *Entry, task int) {
	for _, held := range e.Instances {
		resource := m.resources.Find(held.Resource)
		if resource < 0 || held.Number < 0 || held.Number >= kernel.MaxInstances {
			m.report(kernel.RuleInstance, "task %.80q holds instance %d of resource %.80q, which does not exist",
				e.Task, held.Number, held.Resource)
			continue
		}
		holding := kernel.Holding{Task: task, Resource: resource, Instance: int(held.Number)}
		m.schedule.Holdings = append(m.schedule.Holdings, holding)
	}
}
