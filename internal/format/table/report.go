package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/internal/format/vocabulary"
)

// This file owns up to what the reader has assumed or left out.

// doubts are what may not mean what it says.
type doubts struct {
	// The first line of such a row, or 0:
	short     int // it stops before a used column
	bestCase  int // it has a least duration and no other
	backwards int // its deadline is before its arrival
	oneOff    int // it has an arrival and a deadline, and no period in the column for one

	// Whether some task:
	anywhere     bool // may run on any processor
	periodic     bool
	noStart      bool // has no arrival or fixed start
	bareDuration bool // has a duration with no unit

	widest int64
	order  *column // is not read, and may state an order
}

func (r *reader) noteDoubts(row Row) {
	t, d := &r.task, &r.doubts
	periodic := t.Given[draft.Period] || t.Times[draft.Rate].Digits != 0
	d.periodic = d.periodic || periodic
	d.anywhere = d.anywhere || len(t.Processors) == 0 && t.SameProcessorsAs == 0
	d.noStart = d.noStart || !t.Given[draft.Arrival] && !t.Given[draft.FixedStart]
	d.bareDuration = d.bareDuration || t.Times[draft.Duration].Unit == times.None && t.Times[draft.Duration].Digits != 0
	d.widest = max(d.widest, t.Width)
	if r.bestCost != nil && d.bestCase == 0 && r.bestCaseOnly(row) {
		d.bestCase = row.Line
	}
	// The deadline may have been meant to count from the arrival.
	start, end := t.Times[draft.Arrival], t.Times[draft.Deadline]
	if t.Origin != draft.Usual || periodic || !t.Given[draft.Deadline] || start.Digits == 0 {
		return
	}
	d.oneOff = cmp.Or(d.oneOff, row.Line)
	if start.Scale == end.Scale && end.Digits < start.Digits {
		d.backwards = cmp.Or(d.backwards, row.Line)
	}
}

func (r *reader) bestCaseOnly(row Row) bool {
	for _, c := range r.used {
		if c.Field == vocabulary.Duration && c != r.bestCost && !isNone(row.cell(c)) {
			return false
		}
	}
	return true
}

func (r *reader) report() {
	r.reportIgnored()
	r.warnOfGuesses()
	for _, c := range r.used {
		r.warnOfColumn(c)
	}
	r.warnOfRows()
	if r.doubts.anywhere {
		r.builder.WarnOfGuessedCount()
	}
}

// isIgnored reports whether the column has a header or cells, and they change nothing.
func (r *reader) isIgnored(c *column) bool {
	switch c.Field {
	case vocabulary.After, vocabulary.Before:
		return r.builder.IgnorePrecedence
	case vocabulary.Operation:
		return !r.obeysOperations()
	}
	return !c.isRead() && c.serves == "" && !r.givesIDs(c) && (c.header != "" || !c.isEmpty())
}

// givesIDs reports whether other cells may refer to tasks by the column.
func (r *reader) givesIDs(c *column) bool {
	refers := func(links *column) bool { return !links.isEmpty() && !r.isIgnored(links) }
	keys := r.directory.keys
	return len(keys) > 1 && keys[1].column == c &&
		slices.ContainsFunc(r.layout.with(vocabulary.After, vocabulary.Before, vocabulary.Excludes), refers)
}

func (r *reader) reportIgnored() {
	var ignored []string
	order := r.doubts.order
	for i := range r.layout {
		c := &r.layout[i]
		if !r.isIgnored(c) {
			continue
		}
		r.builder.Ignore(c.title())
		if c.header == "" {
			ignored = append(ignored, fmt.Sprintf("number %d, which has no header", c.index+1))
		} else {
			ignored = append(ignored, fmt.Sprintf("%.60q", c.header))
		}
		if c.isRead() && !c.isEmpty() && r.builder.IgnorePrecedence {
			order = cmp.Or(order, c)
		}
	}
	if ignored != nil {
		r.builder.Warn("ignoring columns: %s", strings.Join(ignored, ", "))
	}
	if order != nil {
		r.builder.Warn("ignoring the precedence in %v: the schedule may break it", order)
	}
	for _, c := range r.layout.with(vocabulary.Unknown, vocabulary.Note) {
		if strings.Contains(c.Key, "preempt") && !strings.HasPrefix(c.Key, "non") && c.some(isYes) {
			r.builder.Warn("no task is preempted, whatever %v says", c)
		}
	}
}

func (r *reader) warnOfGuesses() {
	var guessed []string
	for _, c := range r.used {
		if c.Rank >= vocabulary.Vague && c.Key != "cost" && (c.Field.IsTime() || c.Field == vocabulary.Processor) {
			guessed = append(guessed, fmt.Sprintf("%q as the %v", c.header, c.Field))
		}
	}
	if guessed != nil {
		r.builder.Warn("reading %s; --column says otherwise", strings.Join(guessed, ", "))
	}
	unit := r.builder.HeaderUnit
	bare := slices.IndexFunc(r.used, func(c *column) bool {
		return c.Field.IsTime() && c.Unit == times.None && c.unitsIn == nil && !(c.Field.IsInstant() && r.calendar.Used())
	})
	if bare >= 0 && unit != times.None && r.builder.Unit == times.None {
		r.builder.Warn("columns with no unit, such as %q, are taken to be in %v like the others; --unit says otherwise",
			r.used[bare].title(), unit)
	}
}

// warnOfColumn says what was taken, where a header could have meant something else.
func (r *reader) warnOfColumn(c *column) {
	warn := r.builder.Warn
	switch {
	case c.chosen || r.isIgnored(c):
	case c.Field == vocabulary.Arrival && c.Key == "start":
		warn("a task may start later than %v says; if it must not, give %s", c, c.flag(vocabulary.FixedStart))
	case c.isEmpty():
	case c.Field == vocabulary.Jitter:
		warn("%v is read as a delay of the release; if it bounds how much the starts may vary, give %s",
			c, c.flag(vocabulary.StartJitter))
	case c.Field == vocabulary.Setup:
		warn("%v is added to every task's duration, whichever task runs before it", c)
	case c.Field == vocabulary.Operation:
		warn("each job's operations are assumed to run in the order of %v; --ignore-precedence allows any order", c)
	case c.Field == vocabulary.Before && strings.HasPrefix(c.Key, "trigger"):
		warn("%v is read as the tasks that follow this one; if they run first, give %s", c, c.flag(vocabulary.After))
	case c.Field == vocabulary.Processor && c.MayCount && c.all(isWhole) && !c.some(isZero):
		warn("%v is read as the processor that a task runs on; if it is a count, give %s", c, c.flag(vocabulary.Width))
	case c.Field == vocabulary.Exclusive && c.use == byName && !c.chosen && c.all(isMark):
		warn("%v is read as names of resources; if it marks the tasks that run alone, give %s", c, c.flag(vocabulary.Alone))
	case c.Field == vocabulary.Exclusive && !strings.HasPrefix(c.Key, "excl"):
		warn("%v is read as resources in exclusive use", c)
	case c.Field == vocabulary.Shared && !r.layout.has(vocabulary.Exclusive):
		warn("%v is read as shared use, so its holders may overlap; if they must not, give %s",
			c, c.flag(vocabulary.Exclusive))
	}
}

func (r *reader) warnOfRows() {
	d := &r.doubts
	if d.bestCase != 0 {
		r.builder.Warn("line %d gives no worst case, so its duration is that in %v", d.bestCase, r.bestCost)
	}
	if d.short != 0 {
		r.builder.Warn("line %d has fewer cells than the header, so its last columns are taken as empty", d.short)
	}
	if d.oneOff == 0 {
		return
	}
	advice := "if deadlines count from the arrival, give " + r.layout.first(vocabulary.Deadline).flagFor(relativeDeadline)
	if d.periodic {
		r.builder.Warn("line %d has no period, so its deadline counts from time 0; %s", d.oneOff, advice)
	} else if d.backwards != 0 {
		r.builder.Warn("line %d has its deadline before its arrival; %s", d.backwards, advice)
	}
}
