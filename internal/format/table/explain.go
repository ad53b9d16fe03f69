package table

import (
	"fmt"

	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/internal/format/vocabulary"
)

var meanings = [vocabulary.Fields]string{
	vocabulary.Arrival:       "the earliest start",
	vocabulary.Duration:      "how long the task runs",
	vocabulary.Deadline:      "the latest finish",
	vocabulary.Period:        "how often the task repeats",
	vocabulary.Jitter:        "a delay of the release",
	vocabulary.ReleaseJitter: "a delay of the release",
	vocabulary.StartJitter:   "how much the starts may vary",
	vocabulary.FixedStart:    "the exact start",
	vocabulary.LatestStart:   "the latest start",
	vocabulary.Setup:         "time added to the duration",
	vocabulary.Lag:           "the delay after each predecessor",
	vocabulary.Rate:          "how many times a second the task runs",
	vocabulary.Name:          "what the task is called",
	vocabulary.Job:           "the job that the row belongs to",
	vocabulary.Operation:     "the task's place in the order of its job",
	vocabulary.Processor:     "where the task may run",
	vocabulary.Width:         "how many processors the task takes at once",
	vocabulary.Exclusive:     "resources that no other task may hold meanwhile",
	vocabulary.Shared:        "resources that other tasks may share meanwhile",
	vocabulary.After:         "tasks that run first",
	vocabulary.Before:        "tasks that run later",
	vocabulary.Excludes:      "tasks that may not overlap this one",
	vocabulary.Alone:         "whether the task must run by itself",
	vocabulary.Need:          "an amount of a pool",
}

// Describe says what a field means.
func Describe(field vocabulary.Field) string { return fmt.Sprintf("%v: %s", field, meanings[field]) }

// explain tells the user how each column was read, even if the table was then refused.
func (r *reader) explain() {
	if r.builder.Explain == nil {
		return
	}
	for i := range r.layout {
		if c := &r.layout[i]; c.header != "" || c.isRead() || !c.isEmpty() {
			r.builder.Explain(c.title(), r.describe(c))
		}
	}
}

func (r *reader) describe(c *column) string {
	switch {
	case c.refusal != "":
		return "refused: it " + c.refusal
	case c.serves != "":
		return c.serves
	case r.givesIDs(c):
		return "the ID by which other rows refer to the task"
	case c.isRead() && r.isIgnored(c) && r.builder.IgnorePrecedence:
		return "ignored: --ignore-precedence says so"
	case c.why != "" && !c.isRead():
		return "ignored: " + c.why
	case r.isIgnored(c):
		return "ignored"
	}
	text := Describe(c.Field)
	isDate := c.Field.IsInstant() && r.calendar.Used() && !r.isRelative(c, "")
	switch {
	case c.Field == vocabulary.Need && c.pool != "":
		text = fmt.Sprintf("%v: an amount of the pool %q", c.Field, c.pool)
	case c.use != byName:
		text = fmt.Sprintf("%v: the task's use of the resource %q", c.Field, c.title())
	case isDate && !c.Relative:
		text += ", by the clock"
	case c.Field == vocabulary.Deadline && (c.Relative || !c.Absolute && r.doubts.periodic):
		text += ", from the arrival"
	case c.Field == vocabulary.Deadline:
		text += ", from time 0"
	}
	if c.Field.IsTime() && c.Unit != times.None {
		text += ", in " + c.Unit.String()
	}
	if c.Bound != vocabulary.Exact && len(r.layout.with(c.Field)) > 1 {
		text += "; the worse of a pair counts"
	}
	return text
}
