package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/internal/format/vocabulary"
)

func (row Row) cell(c *column) string {
	if c == nil || c.index >= len(row.Cells) {
		return ""
	}
	return row.Cells[c.index]
}

func (r *reader) readRow(row Row) error {
	if err := r.checkLength(row); err != nil {
		return err
	}
	t := &r.task
	t.Reset(row.Line)
	if r.directory.built {
		t.Name = r.directory.names[r.tasks]
	} else {
		t.Name = r.nameOf(row)
	}
	if name := row.cell(r.name); r.lacksValue(name) {
		return inCell(r.name, row, explainFormula(name))
	}
	if filled(row.Cells) == 1 && !slices.ContainsFunc(r.costs, func(c *column) bool { return row.cell(c) != "" }) {
		return fmt.Errorf("line %d: %.40q has no duration; if the row is a note, begin it with #",
			row.Line, cmp.Or(row.Cells...))
	}
	for _, c := range r.used {
		if err := r.readCell(c, row); err != nil {
			return r.placeError(c, row, err)
		}
	}
	if r.amend != nil {
		r.amend(r.tasks, t)
	}
	r.tasks++
	if t.Name != "" {
		r.named++
	}
	r.noteDoubts(row)
	return r.builder.Add(t)
}

// placeError says where a cell is. If it is the first of its column, the fault may be the header's.
func (r *reader) placeError(c *column, row Row, err error) error {
	if _, placed := errors.AsType[placedError](err); placed {
		return err
	}
	isFirst := r.tasks == 0 || row.Line == c.firstLine
	advised := strings.Contains(err.Error(), ";")
	if isFirst && c.Field != vocabulary.Duration && !c.chosen && !advised {
		err = fmt.Errorf("%w; if the column means something else, give %s", err, c.flagFor(ignore))
	}
	return inCell(c, row, err)
}

// A placedError names its cell already.
type placedError struct{ error }

func inCell(c *column, row Row, err error) error {
	return placedError{fmt.Errorf("line %d, %v: %w", row.Line, c, err)}
}

const oneSeparator = "put one separator between cells, and not several to line them up"

// checkLength refuses a row whose cells may not stand below their headers.
func (r *reader) checkLength(row Row) error {
	width, short := len(r.layout), len(row.Cells) <= r.lastNeeded
	if short && r.doubts.short == 0 {
		r.doubts.short = row.Line
	}
	strayed := func(c column) bool { return c.index > 0 && c.header == "" && row.cell(&c) != "" }
	if len(row.Cells) > width && filled(row.Cells[width:]) > 0 || short && slices.ContainsFunc(r.layout, strayed) {
		advice := "put quotes around a list or a decimal comma"
		if short || r.marks.separator == '\t' {
			advice = oneSeparator
		}
		return fmt.Errorf("line %d: the row has %d cells and the header has %d; %s", row.Line, len(row.Cells), width, advice)
	}
	return nil
}

// isAside reports whether a row is a comment, a rule or other markup, or the header again.
func (r *reader) isAside(row Row) bool {
	first := cmp.Or(row.Cells...)
	isRule := strings.HasPrefix(strings.TrimLeft(first, ":+"), "--") && strings.Trim(strings.Join(row.Cells, ""), "-:+") == ""
	if isRule || first == "```" {
		return true
	}
	isTimed := func(c *column) bool { return isTime(row.cell(c)) }
	if strings.HasPrefix(first, "#") && !slices.ContainsFunc(r.costs, isTimed) {
		// A task named #1 with a bad duration must not vanish.
		return len(row.Cells) != len(r.layout) || filled(row.Cells) == 1 || strings.HasPrefix(first, "# ")
	}
	isHeader := func(cell string, c column) bool { return cell == c.header }
	return row.Cells[0] == r.layout[0].header && slices.EqualFunc(row.Cells, r.layout, isHeader)
}

// nameOf names a job of a numbered task as nptest does, T1J2, and any other a#2.
// An operation with no name of its own is job/number.
func (r *reader) nameOf(row Row) string {
	task, job := row.cell(r.name), row.cell(r.job)
	if operation := row.cell(r.operations.column); task == "" && job != "" && operation != "" {
		return job + "/" + operation
	}
	if r.scope != nil && task != "" {
		return row.cell(r.scope) + "/" + task
	}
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
	t, cell := &r.task, row.cell(c)
	switch {
	case r.lacksValue(cell):
		return explainFormula(cell)
	case c.Field.IsTime():
		return r.readTime(c, row)
	case c.Field == vocabulary.Operation:
		return r.operations.add(row, r.tasks)
	case r.saysNone(c, cell):
		return nil
	case isOneOf(cell, "#N/A", "#REF!", "#NAME?", "#VALUE!", "#DIV/0!"):
		return fmt.Errorf("%s is the error of a formula", cell)
	}
	switch c.Field {
	case vocabulary.Rate:
		err = r.readRate(c, row, cell)
	case vocabulary.Processor:
		err = r.readProcessors(cell, row.Line)
	case vocabulary.Width:
		err = r.readWidth(cell)
	case vocabulary.Exclusive:
		err = r.readExclusive(c, row)
	case vocabulary.Shared:
		t.Shared, err = r.resources.split(t.Shared, cell, row.Line)
	case vocabulary.After, vocabulary.Before, vocabulary.Excludes:
		err = r.readLinks(c, row)
	case vocabulary.Alone:
		err = r.readAlone(c, cell)
	case vocabulary.Need:
		err = r.readNeed(c, cell)
	}
	return err
}

func (r *reader) readAlone(c *column, cell string) error {
	switch {
	case isYesOrNo(cell):
		r.task.Alone = r.task.Alone || isYes(cell) != c.negated
	case c.some(saysAlone):
		r.task.Alone = r.task.Alone || saysAlone(cell)
	default:
		return fmt.Errorf("%.40q is neither yes nor no", cell)
	}
	return nil
}

// withoutCores returns the number in "4 cores", and any other cell as it is.
func withoutCores(cell string) string {
	word := strings.TrimLeft(cell, digits+" ")
	if word != cell && isOneOf(word, "core", "cores", "cpu", "cpus", "processor", "processors", "vcpu", "vcpus") {
		return strings.TrimSpace(strings.TrimSuffix(cell, word))
	}
	return cell
}

func (r *reader) readWidth(cell string) error {
	plain, _ := asNumber(withoutCores(cell))
	count, whole := times.Whole(plain)
	switch {
	case isOneOf(cell, "all", "*"):
		r.task.Alone = true
	case !whole || count < 1:
		return fmt.Errorf("%.40q is not a count of processors, which is a whole number from 1", cell)
	default:
		r.task.Width = count
	}
	return nil
}

// checkWidths refuses to guess how many processors there are, when a guess would make a task too wide.
func (r *reader) checkWidths() error {
	if r.builder.Processors == 0 && r.doubts.widest > int64(max(r.builder.NamedProcessors(), 1)) {
		return fmt.Errorf("a task takes %d processors, and the file does not say how many there are; "+
			"give the count with --processors", r.doubts.widest)
	}
	return nil
}

// readProcessors writes out each range once, since 0-4095 in every row would take
// thousands of times the memory of the file.
func (r *reader) readProcessors(cell string, line int) error {
	if isOneOf(cell, "any", "all", "*") {
		return nil
	}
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
