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
		if s.start.hasDuration() {
			tables = append(tables, s.Sheet)
			best = s
		} else if tables == nil && s.start.score > best.start.score {
			best = s
		}
	}
	if len(tables) > 1 {
		return best, fmt.Errorf("the sheets %s each have tasks; choose one with --sheet", listSheets(tables))
	}
	for _, s := range sheets {
		if s.Name != best.Name && tables != nil && s.mayConstrain() {
			return best, fmt.Errorf("sheet %q may state constraints, and only one sheet is read; "+
				"move them to columns of sheet %q, or give --sheet %s to go without", s.Name, best.Name, shellWord(best.Name))
		}
	}
	return best, nil
}

// mayConstrain judges a sheet that has no tasks, by its name and its header.
func (s sheet) mayConstrain() bool {
	const constraints = vocabulary.Ordered | vocabulary.Locks | vocabulary.Apart | vocabulary.Due | vocabulary.Extra
	name := vocabulary.Parse(s.Name)
	if name.Hints().Has(vocabulary.Remark | vocabulary.Record) {
		return false
	}
	return name.Hints().Has(constraints) || name.Says("constraints") ||
		s.start.score >= 2 && s.start.layout.has(vocabulary.After, vocabulary.Before, vocabulary.Excludes, vocabulary.Deadline)
}

func listSheets(sheets []xlsx.Sheet) string {
	var quoted []string
	for _, s := range sheets {
		quoted = append(quoted, fmt.Sprintf("%.40q", s.Name))
	}
	return strings.Join(quoted, ", ")
}
