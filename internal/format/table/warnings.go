package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/times"
)

// This file owns up to what the reader has assumed or left out.

// doubts are the first lines of rows that may not mean what they say, or 0.
type doubts struct {
	short     int // it stops before a used column
	bestCase  int // it has a least duration and no other
	backwards int // its deadline is before its arrival
	oneOff    int // it has an arrival and a deadline, and no period in the column for one
}

// noteDeadline watches for a deadline that may have been meant to count from the arrival.
func (r *reader) noteDeadline(line int) {
	t := &r.task
	start, end := t.Times[draft.Arrival], t.Times[draft.Deadline]
	if t.Origin != draft.Usual || t.Given[draft.Period] || !t.Given[draft.Deadline] || start.Digits == 0 {
		return
	}
	if r.doubts.oneOff == 0 {
		r.doubts.oneOff = line
	}
	if r.doubts.backwards == 0 && start.Scale == end.Scale && end.Digits < start.Digits {
		r.doubts.backwards = line
	}
}

func (r *reader) bestCaseOnly(row Row) bool {
	for _, c := range r.used {
		if c.role == duration && c != r.bestCost && !isNone(row.cell(c)) {
			return false
		}
	}
	return true
}

func (r *reader) warnOfRows() {
	if r.doubts.bestCase != 0 {
		r.builder.Warn("line %d gives no worst case, so its duration is that in column %q", r.doubts.bestCase, r.bestCost.header)
	}
	if r.doubts.short != 0 {
		r.builder.Warn("line %d has fewer cells than the header, so its last columns are taken as empty", r.doubts.short)
	}
	if r.doubts.oneOff == 0 {
		return
	}
	advice := "if deadlines count from the arrival, give " + r.layout.with(deadline)[0].flagFor(relativeDeadline)
	if r.periodic {
		r.builder.Warn("line %d has no period, so its deadline counts from time 0; %s", r.doubts.oneOff, advice)
	} else if r.doubts.backwards != 0 {
		r.builder.Warn("line %d has its deadline before its arrival; %s", r.doubts.backwards, advice)
	}
}

func (r *reader) warnOfColumns() {
	var ignored, guessed []string
	for i := range r.layout {
		switch c := &r.layout[i]; {
		case c.role > precedence && c.header != "":
			ignored = append(ignored, fmt.Sprintf("%.60q", c.header))
		case c.role > precedence && !slices.Contains(r.idle, c):
			ignored = append(ignored, fmt.Sprintf("number %d, which has no header", c.index+1))
		case c.rank == 0:
		case c.rank >= secondTier && c.key != "cost" && (c.role.isTime() || c.role == processor):
			guessed = append(guessed, fmt.Sprintf("%q as the %v", c.header, c.role))
		case c.role == processor && strings.HasSuffix(c.key, "s") && r.processors.allSingleNumbers():
			r.builder.Warn("column %q is read as the processor that a task runs on, not as a count: a task takes one processor", c.header)
		case len(r.resources.lines) == 0:
		case c.role == exclusive && !strings.HasPrefix(c.key, "excl"):
			r.builder.Warn("column %q is read as resources in exclusive use", c.header)
		case c.role == shared && len(r.layout.with(exclusive)) == 0:
			r.builder.Warn("column %q is read as shared use, so its holders may overlap; if they must not, give %s", c.header, c.flag(exclusive))
		}
	}
	if guessed != nil {
		r.builder.Warn("reading %s; --column says otherwise", strings.Join(guessed, ", "))
	}
	if ignored != nil {
		r.builder.Warn("ignoring columns: %s", strings.Join(ignored, ", "))
	}
	unit := r.builder.HeaderUnit
	bare := slices.IndexFunc(r.used, func(c *column) bool { return c.role.isTime() && c.unit == times.None && c.unitsIn == nil })
	if bare >= 0 && unit != times.None && r.builder.Unit == times.None {
		r.builder.Warn("columns with no unit, such as %q, are taken to be in %v like the others; --unit says otherwise", r.used[bare].header, unit)
	}
}
