package draft

import (
	"errors"
	"fmt"

	"github.com/myopic-sched/myopic/internal/format/times"
)

// A Field is one of a task's times.
type Field uint8

// The fields.
const (
	Arrival Field = iota
	Duration
	Deadline
	Period // 0 means that the task runs once
	Jitter // how late the task may arrive; its deadline does not move
	FixedStart
	StartJitter
	LatestStart // it counts from where a deadline would
	Rate        // in Hz, in place of a period
	fields

	setup // see Task.Setups
	Delay // see Link.Delay
)

// usualFields are those that a kernel.Task has room for.
const usualFields = Deadline + 1

func (f Field) String() string {
	return [...]string{
		Arrival: "arrival", Duration: "duration", Deadline: "deadline", Period: "period", Jitter: "jitter",
		FixedStart: "fixed_start", StartJitter: "start_jitter", LatestStart: "latest_start", Rate: "rate",
		setup: "setup", Delay: "delay",
	}[f]
}

// Refuse explains why a value cannot be this field.
func (f Field) Refuse(cause error) error {
	if f == Deadline && errors.Is(cause, times.ErrRange) {
		return fmt.Errorf("%v %w; if the task has no deadline, leave the deadline out", f, cause)
	}
	return fmt.Errorf("%v %w", f, cause)
}

// An Origin is what a deadline counts from.
type Origin uint8

// The origins.
const (
	Usual Origin = iota // from the arrival if there is a period, and otherwise from zero
	FromArrival
	FromZero
)

// A Task is a task as a file states it.
type Task struct {
	At     int // where it stands, for Builder.Place
	Name   string
	ID     string // a second name, by which other tasks may refer to it
	Times  [fields]times.Time
	Given  [fields]bool
	Origin Origin
	Setups []times.Time // these are added to the duration

	Processors, Exclusive, Shared []string

	// SameProcessorsAs, if not 0, is the number from 1 of an earlier task whose list
	// of processors this one shares, in place of its own.
	SameProcessorsAs int

	After, Before []Link   // its predecessors and its successors
	Excludes      []string // the tasks that may not overlap it
	Alone         bool     // no task may overlap it
	Width         int64    // 0 if it is not given
	Needs         []Need
}

// A Link names a task's predecessor or successor, by its name or else by its ID.
type Link struct {
	Name      string
	Delay     times.Time
	FromStart bool // the delay counts from the predecessor's start
}

// A Need is what a task takes from a pool.
type Need struct {
	Pool   string
	Amount Amount
}

// Reset empties t and keeps its memory.
func (t *Task) Reset(at int) {
	t.At = at
	t.Name = ""
	t.ID = ""
	t.Times = [fields]times.Time{}
	t.Given = [fields]bool{}
	t.Origin = Usual
	t.Setups = t.Setups[:0]
	t.Processors = t.Processors[:0]
	t.Exclusive = t.Exclusive[:0]
	t.Shared = t.Shared[:0]
	t.SameProcessorsAs = 0
	t.After = t.After[:0]
	t.Before = t.Before[:0]
	t.Excludes = t.Excludes[:0]
	t.Alone = false
	t.Width = 0
	t.Needs = t.Needs[:0]
}

// Set gives t one of its times.
func (t *Task) Set(f Field, value times.Time) { t.Times[f], t.Given[f] = value, true }

func (t *Task) check() error {
	for f := range fields {
		if t.Times[f].Digits < 0 {
			return negative(f, t.Times[f])
		}
	}
	for _, extra := range t.Setups {
		if extra.Digits < 0 {
			return negative(setup, extra)
		}
	}
	switch {
	case !t.Given[Duration]:
		return fmt.Errorf("%v is missing", Duration)
	case t.Width < 0:
		return fmt.Errorf("width %d must be at least 1", t.Width)
	}
	return nil
}

func negative(f Field, value times.Time) error { return fmt.Errorf("%v %v is negative", f, value) }

// beyond names a field of t that a kernel.Task cannot carry, or returns "".
func (t *Task) beyond() string {
	for f := usualFields; f < fields; f++ {
		if t.Given[f] && (!t.Times[f].IsZero() || f == FixedStart || f == StartJitter || f == LatestStart) {
			return f.String()
		}
	}
	switch {
	case len(t.Setups) > 0:
		return setup.String()
	case len(t.After) > 0:
		return "after"
	case len(t.Before) > 0:
		return "before"
	case len(t.Excludes) > 0:
		return "excludes"
	case t.Alone:
		return "alone"
	case t.Width > 1:
		return "width"
	case len(t.Needs) > 0:
		return "needs"
	}
	return ""
}
