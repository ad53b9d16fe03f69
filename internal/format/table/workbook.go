package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/vocabulary"
	"github.com/myopic-sched/myopic/internal/format/xlsx"
)

// A sheet is one of a workbook's, and where its table begins.
type sheet struct {
	xlsx.Sheet
	start start
}

// ReadWorkbook reads one sheet of an Excel workbook: that with the given name or number, or
// else the only one in sight that has a column of durations.
func ReadWorkbook(data, sheetName string, o Options) (draft.Input, error) {
	chosen, err := parseChoices(o.Columns)
	if err != nil {
		return draft.Input{}, err
	}
	book, err := xlsx.Open(data)
	if err != nil {
		return draft.Input{}, err
	}
	candidates, err := candidateSheets(book.Sheets, sheetName)
	if err != nil {
		return draft.Input{}, err
	}
	sheets, err := readSheets(book, candidates, chosen)
	if err != nil {
		return draft.Input{}, err
	}
	tasks, err := chooseSheet(sheets)
	if err != nil {
		return draft.Input{}, err
	}
	o.Decimal = cmp.Or(o.Decimal, "point")
	r := newReader(tasks.start.layout, o)
	r.inSheet = true
	for _, other := range sheets {
		if other.Name != tasks.Name {
			r.builder.Ignore("sheet " + other.Name)
			r.builder.Warn("reading sheet %q, and ignoring sheet %q", tasks.Name, other.Name)
		}
	}
	input, err := r.readText(tasks.start, chosen)
	if err != nil && len(book.Sheets) > 1 {
		err = fmt.Errorf("sheet %q: %w", tasks.Name, err)
	}
	return input, err
}

// candidateSheets returns the sheet with the given name or number, or with none those in sight.
func candidateSheets(all []xlsx.Sheet, name string) ([]xlsx.Sheet, error) {
	if name == "" {
		return slices.DeleteFunc(slices.Clone(all), func(s xlsx.Sheet) bool { return s.Hidden }), nil
	}
	if at := slices.IndexFunc(all, func(s xlsx.Sheet) bool { return fold(s.Name) == fold(name) }); at >= 0 {
		return all[at : at+1], nil
	}
	if number, err := strconv.Atoi(name); err == nil && number >= 1 && number <= len(all) {
		return all[number-1 : number], nil
	}
	return nil, fmt.Errorf("--sheet names %q, and the sheets are %s", name, listSheets(all))
}

// readSheets leaves out those that are empty.
func readSheets(book *xlsx.Workbook, candidates []xlsx.Sheet, chosen choices) ([]sheet, error) {
	var sheets []sheet
	for _, candidate := range candidates {
		text, err := book.Text(candidate)
		if err != nil {
			return nil, err
		}
		if s, err := findStart(text, ",", chosen); err == nil {
			sheets = append(sheets, sheet{candidate, s})
		}
	}
	if sheets == nil {
		return nil, errors.New("there is no cell to read: the sheet is empty or hidden; choose another with --sheet")
	}
	return sheets, nil
}

func chooseSheet(sheets []sheet) (sheet, error) {
	var tables []xlsx.Sheet
	best := sheets[0]
	for _, s := range sheets {
		if s.likeness() > best.likeness() || s.likeness() == best.likeness() && s.start.score > best.start.score {
			best = s
		}
	}
	for _, s := range sheets {
		if s.start.hasDuration() && s.likeness() == best.likeness() {
			tables = append(tables, s.Sheet)
		}
	}
	if len(tables) > 1 {
		return best, fmt.Errorf("the sheets %s each have tasks; choose one with --sheet", listSheets(tables))
	}
	for _, s := range sheets {
		if s.Name != best.Name && tables != nil && s.mayConstrain(best) {
			return best, fmt.Errorf("sheet %q may state constraints, and only one sheet is read; "+
				"move them to columns of sheet %q, or give --sheet %s to go without", s.Name, best.Name, shellWord(best.Name))
		}
	}
	return best, nil
}

// likeness says how surely the sheet has a column of durations.
func (s sheet) likeness() int {
	switch duration := s.start.layout.first(vocabulary.Duration); {
	case duration == nil:
		return 0
	case duration.guessed, len(s.start.layout) == 1:
		return 1
	}
	return 2
}

// mayConstrain judges a sheet beside that of the tasks, by its name, its header and its cells.
func (s sheet) mayConstrain(tasks sheet) bool {
	const constraints = vocabulary.Ordered | vocabulary.Locks | vocabulary.Apart | vocabulary.Due | vocabulary.Extra
	name := vocabulary.Parse(s.Name)
	if name.Hints().Has(vocabulary.Remark | vocabulary.Record) {
		return false
	}
	l := s.start.layout
	hasConstraints := l.has(vocabulary.After, vocabulary.Before, vocabulary.Excludes, vocabulary.Exclusive,
		vocabulary.Arrival, vocabulary.Deadline, vocabulary.FixedStart, vocabulary.Setup)
	return name.Hints().Has(constraints|vocabulary.Unstated) || s.start.score >= 2 && hasConstraints ||
		l.hasKey("from") && l.hasKey("to") || s.pairsTasksOf(tasks)
}

// pairsTasksOf reports whether some row names two of the other sheet's tasks.
func (s sheet) pairsTasksOf(tasks sheet) bool {
	names := make(map[string]bool)
	name, rows := tasks.start.layout.first(vocabulary.Name, vocabulary.Job), tasks.start.rows
	for row := rows.Next(nil); row != nil; row = rows.Next(row) {
		cell := Row{Cells: row}.cell(name)
		names[cell] = cell != "" && !isNumber(cell)
	}
	rows = s.start.top
	for row := rows.Next(nil); row != nil; row = rows.Next(row) {
		named := slices.DeleteFunc(row, func(cell string) bool { return !names[cell] })
		if len(slices.Compact(named)) > 1 {
			return true
		}
	}
	return false
}

// lacksValue recognises a formula that no spreadsheet has worked out.
func (r *reader) lacksValue(cell string) bool { return r.inSheet && strings.HasPrefix(cell, "=") }

func explainFormula(cell string) error {
	return fmt.Errorf("the formula %.40q was saved without its value; open the workbook and save it again", cell)
}

func listSheets(sheets []xlsx.Sheet) string {
	var quoted []string
	for _, s := range sheets {
		quoted = append(quoted, fmt.Sprintf("%.40q", s.Name))
	}
	return strings.Join(quoted, ", ")
}
