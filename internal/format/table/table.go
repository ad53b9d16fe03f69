// Package table reads a problem from a table with a task in each row, as people
// and spreadsheets really save one. A table goes through these steps:
//
//  1. findStart finds the separator and the header, below any titles.
//  2. newLayout gives each column the field that its header or the user names.
//  3. survey looks at the cells below each header that leaves doubt, and infer
//     settles by them what those columns are.
//  4. checkUnread refuses a column that is not read and could constrain the schedule.
//  5. readRow gives each task to a [draft.Builder].
//  6. report says what was assumed, what was ignored and how each column was read.
package table

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"strconv"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/cells"
	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/vocabulary"
	"github.com/myopic-sched/myopic/kernel"
)

// Options say how to read a table.
type Options struct {
	draft.Options
	Columns map[string]string // the user's fields, by header or by number
	Decimal string            // "point", "comma", or empty to find out

	// These are for [ReadRows], whose caller has more to say than the rows do.
	Declare func(b *draft.Builder)       // before anything is read
	Amend   func(row int, t *draft.Task) // just before each task is drafted; rows count from 0
	Finish  func(b *draft.Builder) error // just before the problem is
}

// A Row is a row's cells, and the line where it begins.
type Row struct {
	Line  int
	Cells []string
}

type reader struct {
	builder draft.Builder
	layout  layout
	rows    iter.Seq[Row] // those of tasks; may be run again, and meanwhile
	end     cells.Reader  // the state of the text's splitter, once the rows have been run through
	marks   marks
	amend   func(row int, t *draft.Task)
	finish  func(b *draft.Builder) error
	inSheet bool // the table is a workbook's

	used       []*column // those that readCell reads
	name, job  *column
	scope      *column // tells apart tasks of one name
	lag        *column
	costs      []*column // those whose headers say that they give the duration
	bestCost   *column   // the least duration, if it is given
	lastNeeded int       // the index of the last column that is read

	directory     directory
	namesLikeNone draft.Index // of tasks, such as NA
	references    []reference // of one cell
	operations    operations
	calendar      calendar

	task         draft.Task
	names        strings.Builder // holds the names that are put together from two cells
	tasks, named int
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
		line := strings.Count(before, "\n") + 1
		return draft.Input{}, fmt.Errorf("line %d: the file has a NUL byte; is it damaged, or not text?", line)
	}
	s, err := findStart(text, cells.Separators, chosen)
	if err != nil {
		return draft.Input{}, err
	}
	return newReader(s.layout, o).readText(s, chosen)
}

// ReadRows reads so many rows, each made of the fields of an object. Their numbers
// have decimal points. rows may be run several times, even at once.
func ReadRows(header Row, rows iter.Seq[Row], count int, o Options) (draft.Input, error) {
	chosen, err := parseChoices(o.Columns)
	if err != nil {
		return draft.Input{}, err
	}
	o.Decimal = "point"
	r := newReader(newLayout(header.Cells, chosen), o)
	for i := range r.layout {
		r.layout[i].isField = true
	}
	r.rows = rows
	r.finish = o.Finish
	o.Declare(&r.builder)
	return r.read(header.Line, count, chosen)
}

func newReader(l layout, o Options) *reader {
	r := &reader{layout: l, amend: o.Amend, costs: l.with(vocabulary.Duration), ranges: make(map[string]int)}
	r.marks.decimal = map[string]byte{"point": '.', "comma": ','}[o.Decimal]
	r.builder = draft.Builder{Options: o.Options, InferProcessors: true, MergeUses: true, Place: placeOf}
	return r
}

func placeOf(line int) string { return "line " + strconv.Itoa(line) }

func (r *reader) readText(s start, chosen choices) (draft.Input, error) {
	r.marks.separator = s.rows.Separator
	r.rows = func(yield func(Row) bool) {
		rows := s.rows
		for cells := rows.Next(nil); cells != nil; cells = rows.Next(cells) {
			row := Row{rows.Line, cells}
			if !r.isAside(row) && !yield(r.realign(row)) {
				return
			}
		}
		r.end = rows
	}
	if err := r.checkTitles(s); err != nil && s.hasDuration() {
		return draft.Input{}, err
	}
	if s.isJobSet {
		r.builder.Warn("the file has no header, so it is read as an nptest job set: %s", strings.Join(jobSetHeaders, ", "))
	}
	lines := max(strings.Count(s.rows.Text, "\n"), strings.Count(s.rows.Text, "\r")) + 1
	if lines <= mostLinesByHand && r.mayHaveFooter(s.rows.Text) {
		r.cutFooter()
	}
	return r.read(s.line, lines, chosen)
}

// read reads about the given number of rows.
func (r *reader) read(headerLine, estimate int, chosen choices) (draft.Input, error) {
	if name, missing := chosen.apply(r.layout); missing {
		return draft.Input{}, fmt.Errorf("line %d: --column names %q, and the columns are %s", headerLine, name, r.layout.list())
	}
	defer r.explain()
	if err := r.prepare(headerLine); err != nil {
		return draft.Input{}, err
	}
	if err := r.readRows(estimate); err != nil {
		return draft.Input{}, err
	}
	if err := cmp.Or(r.processors.check(&r.builder), r.resources.check(&r.builder), r.checkWidths()); err != nil {
		return draft.Input{}, err
	}
	if err := r.orderOperations(); err != nil {
		return draft.Input{}, err
	}
	if err := r.finishCalendar(); err != nil {
		return draft.Input{}, err
	}
	if r.report(); r.finish != nil {
		if err := r.finish(&r.builder); err != nil {
			return draft.Input{}, err
		}
	}
	return r.builder.Finish()
}

// prepare settles how each column is read.
func (r *reader) prepare(headerLine int) error {
	r.survey()
	r.joinDates()
	asked := r.infer()
	err := r.layout.settle()
	if err == nil && !r.layout.has(vocabulary.Duration) {
		err = r.layout.explainNoDuration()
	}
	if err != nil {
		return cmp.Or(asked, fmt.Errorf("line %d: %w", headerLine, err))
	}
	r.costs = r.layout.with(vocabulary.Duration)
	r.findUnitColumns()
	r.findNames()
	if err := cmp.Or(asked, r.checkUnread()); err != nil {
		return r.layout.withOthers(err)
	}
	r.lag = r.layout.first(vocabulary.Lag)
	if r.layout.has(vocabulary.After, vocabulary.Before, vocabulary.Excludes) {
		r.buildDirectory()
	}
	r.builder.HeaderUnit = r.layout.unit()
	if err := cmp.Or(r.checkBareDates(), r.checkJobRows()); err != nil {
		return err
	}
	for i := range r.layout {
		c := &r.layout[i]
		if c.isRead() || c.serves != "" {
			r.lastNeeded = i
		}
		if c.isRead() && c != r.name && c != r.job && c != r.lag {
			r.used = append(r.used, c)
		}
		if c.Field == vocabulary.Duration && c.Bound == vocabulary.Least {
			r.bestCost = c
		}
	}
	return nil
}

func (r *reader) readRows(estimate int) error {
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
	case r.end.Err != nil:
		return r.end.Err
	case r.tasks == 0:
		return errors.New("the table has a header and no tasks")
	case r.finish != nil:
		return nil // a list of objects has no row of sums
	case r.isCutOff(last):
		return fmt.Errorf("line %d: the file stops after %d of the row's %d cells; is it cut off?",
			last.Line, len(last.Cells), len(r.layout))
	}
	return r.checkTotal(last)
}

// isCutOff reports whether the text ends in the only row that is short.
func (r *reader) isCutOff(last Row) bool {
	if !r.end.Unended || r.end.Line != last.Line || len(last.Cells) >= len(r.layout) {
		return false
	}
	return r.doubts.short == last.Line || r.doubts.short == 0 && r.allFull(last)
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
