// Package table reads a problem from a table with a task in each row, as people
// and spreadsheets really save one. An nptest job set is such a table.
package table

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/cells"
	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/kernel"
)

// Options say how to read a table.
type Options struct {
	draft.Options
	Columns map[string]string // the user's fields, by header
	Decimal string            // "point", "comma", or empty to find out
}

// A Row is a row's cells, and the line where it begins.
type Row struct {
	Line  int
	Cells []string
}

type reader struct {
	builder draft.Builder
	layout  layout
	rows    iter.Seq[Row] // may be run again, and meanwhile
	marks   marks

	used       []*column // those that say something of a task
	idle       []*column // the others, until a cell in one is filled
	name, job  *column
	bestCost   *column // the least duration, if it is given
	lastNeeded int     // the index of the last used column

	task         draft.Task
	names        strings.Builder // holds the names that are put together from two cells
	tasks, named int
	anywhere     bool // some task may run on any processor
	periodic     bool // some task has a period
	doubts       doubts

	processors, resources listChecker
	ranges                map[string]int // by cell, the number from 1 of the first task to list that range
}

// Read reads delimited text.
func Read(text string, o Options) (draft.Input, error) {
	chosen, err := parseChoices(o.Columns)
	if err != nil {
		return draft.Input{}, err
	}
	if before, _, found := strings.Cut(text, "\x00"); found {
		return draft.Input{}, fmt.Errorf("line %d: the file has a NUL byte; is it damaged, or not text?", strings.Count(before, "\n")+1)
	}
	s, err := findStart(text, chosen)
	if err != nil {
		return draft.Input{}, err
	}
	var end cells.Reader
	r, err := newReader(s.layout, s.line, chosen, o, func(yield func(Row) bool) {
		rows := s.rows
		for row := rows.Next(nil); row != nil; row = rows.Next(row) {
			if !yield(Row{rows.Line, row}) {
				return
			}
		}
		end = rows
	})
	if err == nil {
		r.marks.separator = s.rows.Separator
		if err = r.checkTitles(text, s); s.headless {
			r.builder.Warn("the file has no header, so it is read as an nptest job set: %s", strings.Join(jobSetHeaders, ", "))
		}
	}
	if err == nil {
		err = r.readRows(max(strings.Count(text, "\n"), strings.Count(text, "\r"))+1, &end)
	}
	if err != nil {
		return draft.Input{}, err
	}
	return r.finish()
}

// ReadRows reads rows that are split already. Their numbers have decimal points.
func ReadRows(header Row, rows []Row, o Options) (draft.Input, error) {
	chosen, err := parseChoices(o.Columns)
	if err != nil {
		return draft.Input{}, err
	}
	o.Decimal = "point"
	r, err := newReader(newLayout(header.Cells, chosen), header.Line, chosen, o, slices.Values(rows))
	if err == nil {
		err = r.readRows(len(rows), new(cells.Reader))
	}
	if err != nil {
		return draft.Input{}, err
	}
	return r.finish()
}

func newReader(l layout, line int, chosen choices, o Options, rows iter.Seq[Row]) (*reader, error) {
	if err := l.settle(chosen); err != nil {
		return nil, fmt.Errorf("line %d: %w", line, err)
	}
	r := &reader{layout: l, rows: rows, ranges: make(map[string]int), marks: marks{decimal: map[string]byte{"point": '.', "comma": ','}[o.Decimal]}}
	r.builder = draft.Builder{Options: o.Options, HeaderUnit: l.unit(), InferProcessors: true, MergeUses: true, Place: placeOf}
	r.findUnitColumns()
	for i := range l {
		switch c := &l[i]; {
		case c.role == units:
		case c.role >= precedence:
			r.idle = append(r.idle, c)
			continue
		case c.role == name:
			r.name = c
		case c.role == job:
			r.job = c
		default:
			r.used = append(r.used, c)
		}
		r.lastNeeded = i
	}
	for _, c := range l.with(duration) {
		if c.bound == least {
			r.bestCost = c
		}
	}
	return r, nil
}

func placeOf(line int) string { return "line " + strconv.Itoa(line) }

// readRows reads about the given number of rows. Once they are read, end is the
// state of the text's splitter.
func (r *reader) readRows(estimate int, end *cells.Reader) error {
	if estimate > kernel.MaxTasks/100 {
		// Counting first refuses too many tasks, and forgives any number of empty rows.
		estimate = 0
		for range r.rows {
			estimate++
		}
	}
	if err := r.builder.Expect(estimate); err != nil {
		return err
	}
	var last Row
	for row := range r.rows {
		if err := r.readRow(row); err != nil {
			return err
		}
		last = row
	}
	switch {
	case end.Err != nil:
		return end.Err
	case r.tasks == 0:
		return errors.New("the table has a header and no tasks")
	case end.Unended && end.Line == last.Line && len(last.Cells) < len(r.layout) && (r.doubts.short == last.Line || r.doubts.short == 0 && r.allFull(last)):
		return fmt.Errorf("line %d: the file stops after %d of the row's %d cells; is it cut off?", last.Line, len(last.Cells), len(r.layout))
	}
	return r.checkTotal(last)
}

// allFull reports whether every row before the last has a cell for each header.
func (r *reader) allFull(last Row) bool {
	for row := range r.rows {
		if row.Line != last.Line && len(row.Cells) < len(r.layout) {
			return false
		}
	}
	return r.tasks > 1
}

// checkTotal refuses a spreadsheet's last row of sums, which would pass for a task.
func (r *reader) checkTotal(last Row) error {
	label := strings.Trim(strings.ToLower(cmp.Or(r.task.Name, last.Cells[0])), ":")
	if r.tasks > 1 && slices.Contains([]string{"total", "totals", "grand total", "subtotal"}, label) {
		return fmt.Errorf("line %d: the last row, %q, looks like a sum and not a task; delete it, or rename it if it is a task", last.Line, label)
	}
	unnamed := r.name != nil && r.task.Name == "" && r.named == r.tasks-1
	if r.tasks > 1 && (unnamed || isOneOf(label, "sum", "summe", "gesamt", "average", "mean") || strings.HasPrefix(label, "total ")) {
		r.builder.Warn("line %d is read as a task; if it sums up the others, delete it", last.Line)
	}
	return nil
}

func (r *reader) finish() (draft.Input, error) {
	if err := cmp.Or(r.processors.check(&r.builder), r.resources.check(&r.builder), r.checkReferences()); err != nil {
		return draft.Input{}, err
	}
	r.warnOfColumns()
	r.warnOfRows()
	if r.builder.Processors == 0 && r.anywhere {
		r.builder.Warn("the file does not say how many processors there are, so it gets %d; give the count with --processors", max(r.builder.NamedProcessors(), 1))
	}
	return r.builder.Finish()
}
