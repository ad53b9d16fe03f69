package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/times"
)

func (row Row) cell(c *column) string {
	if c == nil || c.index >= len(row.Cells) {
		return ""
	}
	return row.Cells[c.index]
}

func (r *reader) readRow(row Row) error {
	if r.isAside(row) {
		return nil
	}
	if err := r.checkWidth(row); err != nil {
		return err
	}
	t := &r.task
	t.Reset(row.Line)
	t.Name = r.nameOf(row)
	for _, c := range r.used {
		if err := r.readCell(c, row); err != nil {
			return fmt.Errorf("line %d, column %q: %w", row.Line, c.header, err)
		}
	}
	if err := r.watchIdle(row); err != nil {
		return err
	}
	if !t.Given[draft.Duration] && filled(row.Cells) == 1 {
		return fmt.Errorf("line %d: %.40q has no duration; if the row is a note, begin it with #", row.Line, cmp.Or(row.Cells...))
	}
	if r.tasks++; t.Name != "" {
		r.named++
	}
	r.noteDeadline(row.Line)
	if r.bestCost != nil && r.doubts.bestCase == 0 && r.bestCaseOnly(row) {
		r.doubts.bestCase = row.Line
	}
	r.periodic = r.periodic || t.Given[draft.Period]
	r.anywhere = r.anywhere || len(t.Processors) == 0 && t.SameProcessorsAs == 0
	return r.builder.Add(t)
}

// checkWidth refuses a row whose cells may not stand below their headers.
func (r *reader) checkWidth(row Row) error {
	width, short := len(r.layout), len(row.Cells) <= r.lastNeeded
	if short && r.doubts.short == 0 {
		r.doubts.short = row.Line
	}
	strayed := func(c column) bool { return c.index > 0 && c.header == "" && row.cell(&c) != "" }
	if len(row.Cells) > width && filled(row.Cells[width:]) > 0 || short && slices.ContainsFunc(r.layout, strayed) {
		advice := "put quotes around a list or a decimal comma"
		if short || r.marks.separator == '\t' {
			advice = "put one separator between cells, and not several to line them up"
		}
		return fmt.Errorf("line %d: the row has %d cells and the header has %d; %s", row.Line, len(row.Cells), width, advice)
	}
	return nil
}

// isAside reports whether a row is a comment, Markdown's markup, or the header again.
func (r *reader) isAside(row Row) bool {
	first := cmp.Or(row.Cells...)
	if first == "```" || strings.HasPrefix(strings.TrimPrefix(first, ":"), "--") && strings.Trim(strings.Join(row.Cells, ""), "-:") == "" {
		return true
	}
	if strings.HasPrefix(first, "#") && !slices.ContainsFunc(r.layout.with(duration), func(c *column) bool { return isNumber(row.cell(c)) }) {
		// A task named #1 with a bad duration must not vanish.
		return len(row.Cells) != len(r.layout) || filled(row.Cells) == 1 || strings.HasPrefix(first, "# ")
	}
	return row.Cells[0] == r.layout[0].header && slices.EqualFunc(row.Cells, r.layout, func(cell string, c column) bool { return cell == c.header })
}

// nameOf names a job of a numbered task as nptest does, T1J2, and any other a#2.
func (r *reader) nameOf(row Row) string {
	task, job := row.cell(r.name), row.cell(r.job)
	if task == "" || job == "" {
		return cmp.Or(task, job)
	}
	before, between := "", "#"
	if taskNumber, numbered := asNumber(task); numbered {
		if jobNumber, numbered := asNumber(job); numbered {
			before, task, between, job = "T", taskNumber, "J", jobNumber
		}
	}
	if size := len(task) + len(job) + 2; r.names.Cap()-r.names.Len() < size {
		r.names = strings.Builder{}
		r.names.Grow(max(size, 1<<12))
	}
	start := r.names.Len()
	for _, part := range [...]string{before, task, between, job} {
		r.names.WriteString(part)
	}
	return r.names.String()[start:]
}

func (r *reader) readCell(c *column, row Row) (err error) {
	if c.role.isTime() {
		return r.readTime(c, row)
	}
	t, cell, line := &r.task, row.cell(c), row.Line
	switch {
	case isNone(cell):
	case c.role == exclusive:
		t.Exclusive, err = r.resources.split(t.Exclusive, cell, line)
	case c.role == shared:
		t.Shared, err = r.resources.split(t.Shared, cell, line)
	case !isOneOf(cell, "any", "all", "*"):
		return r.readProcessors(cell, line)
	}
	return err
}

// readProcessors writes out each range once, since 0-4095 in every row would take
// thousands of times the memory of the file.
func (r *reader) readProcessors(cell string, line int) error {
	t := &r.task
	if t.SameProcessorsAs = r.ranges[cell]; t.SameProcessorsAs != 0 {
		return nil
	}
	list, err := expandProcessors(cell)
	if err != nil {
		return err
	}
	if len(list) > len(cell) {
		r.ranges[cell] = r.tasks + 1
	}
	t.Processors, err = r.processors.split(t.Processors, list, line)
	return err
}

func (r *reader) readTime(c *column, row Row) error {
	field, cell := draft.Field(c.role), row.cell(c)
	digits, plain := times.Whole(cell)
	value := times.Time{Digits: digits}
	if !plain {
		var given bool
		var err error
		if value, given, err = r.parseTime(c, cell); err != nil {
			return field.Refuse(err)
		} else if !given {
			return nil
		}
	}
	unit, err := unitOf(c, row)
	if err != nil {
		return err
	}
	value.Unit = cmp.Or(value.Unit, unit)
	t := &r.task
	if c.role == period && t.Given[field] && (value.Digits == 0 || t.Times[field].Digits == 0) {
		// Of two columns for the period, the one that does not apply often holds 0.
		if value.Digits == 0 {
			return nil
		}
	} else if t.Given[field] {
		order, err := r.compare(value, t.Times[field])
		// The worst case is a late arrival, a long run, an early deadline and a short period.
		if worse := (order > 0) != (c.role == deadline || c.role == period); err != nil || !worse {
			return err
		}
	}
	if t.Set(field, value); c.role == deadline {
		t.Origin = c.origin
	}
	return nil
}

func (r *reader) parseTime(c *column, cell string) (value times.Time, given bool, err error) {
	if isNone(cell) {
		return value, false, nil
	}
	if isOneOf(cell, "inf", "infinity", "∞") && (c.role == period || c.role == deadline && len(r.layout.with(period)) == 0) {
		return value, false, nil
	}
	if value, err = r.parseNumber(cell); err != nil {
		value, err = r.parseCompound(c, cell, err)
	}
	if value.Digits == -1 && value.Decimals == 0 {
		return value, false, nil
	} else if value.Digits < 0 {
		err = errors.New(cell + " is negative")
	}
	return value, true, err
}

func (r *reader) compare(a, b times.Time) (int, error) {
	if a.Scale != b.Scale && (a.Unit == times.None || b.Unit == times.None) {
		bare := cmp.Or(r.builder.Unit, r.builder.HeaderUnit)
		a.Unit, b.Unit = cmp.Or(a.Unit, bare), cmp.Or(b.Unit, bare)
	}
	return times.Compare(a, b)
}

// asNumber returns a whole number in its plain form. A column of numbers with gaps
// in it is often saved as 0.0, 1.0 and so on.
func asNumber(cell string) (plain string, whole bool) {
	if _, whole := times.Whole(cell); whole {
		return cell, true
	}
	if !strings.Contains(cell, ".0") && !strings.Contains(cell, "E+") {
		return cell, false
	}
	if n, err := times.Parse(cell); err == nil && n.Scale == (times.Scale{}) {
		return n.String(), true
	}
	return cell, false
}

func isNone(cell string) bool {
	return cell == "" || isOneOf(cell, "-1", "-1.0", "-1,0", "−1", "-", "–", "—", "[]", "none", "null", "n/a", "na", "nan")
}

func isOneOf(cell string, words ...string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return len(word) == len(cell) && strings.EqualFold(word, cell) })
}
