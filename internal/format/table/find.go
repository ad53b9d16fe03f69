package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/cells"
	"github.com/myopic-sched/myopic/internal/format/times"
)

// jobSetHeaders are the columns of an nptest job set, which may go unstated.
var jobSetHeaders = []string{"Task ID", "Job ID", "Arrival min", "Arrival max", "Cost min", "Cost max", "Deadline", "Priority"}

// mostTitleRows is how far down the header may be.
const mostTitleRows = 100

// A start is where a table begins.
type start struct {
	layout layout
	line   int          // of the header
	rows   cells.Reader // at the first task
	titles int          // the rows above
	score  int

	headless bool // a job set, whose header is assumed
}

// findStart tries each separator on the first rows, and takes the row that reads
// best as a header.
func findStart(text string, chosen choices) (start, error) {
	best, fault := start{score: -1}, errors.New("the file has no rows")
	for _, separator := range []byte(cells.Separators) {
		rows := cells.Reader{Text: text, Separator: separator}
		found := bestStart(rows, chosen)
		if found.score > best.score || found.score == best.score && len(found.layout) > len(best.layout) {
			best = found
		}
		if rows.Next(nil); rows.Err != nil {
			fault = rows.Err
		}
	}
	if best.layout == nil {
		return best, fault
	}
	best.takeSubheaders(chosen)
	best.takeUnits()
	return best, nil
}

// takeSubheaders reads a second row of the header, such as "min" and "max" below
// one merged cell, which a spreadsheet saves as "WCET" and an empty cell.
func (s *start) takeSubheaders(chosen choices) {
	rows := s.rows
	row := rows.Next(nil)
	isUpperEnd := func(cell string) bool {
		var c column
		return len(cell) <= longestHeader && len(c.cutQualifiers(c.cutUnit(splitWords(cell), false))) == 0 && c.bound == most
	}
	if slices.ContainsFunc(row, isNumber) || len(row) < 2 || !slices.ContainsFunc(row[1:], isUpperEnd) {
		return
	}
	headers, above := make([]string, max(len(row), len(s.layout))), ""
	for i, c := range s.layout {
		headers[i] = c.header
	}
	for i, cell := range row {
		if above = cmp.Or(headers[i], above); cell != "" {
			headers[i] = strings.TrimSpace(above + " " + cell)
		}
	}
	s.layout, s.rows = newLayout(headers, chosen), rows
}

// takeUnits reads a second row of the header, which has only units.
func (s *start) takeUnits() {
	rows := s.rows
	row := rows.Next(nil)
	if row == nil || len(row) > len(s.layout) {
		return
	}
	units, found := make([]times.Unit, len(row)), false
	for i, cell := range row {
		var err error
		if units[i], err = times.ParseUnit(strings.Trim(cell, "()[]-")); err != nil && (s.layout[i].role.isTime() || isNumber(cell)) {
			return
		}
		found = found || units[i] != times.None && s.layout[i].role.isTime()
	}
	if !found && strings.Trim(strings.Join(row, ""), "()[]-") != "" {
		return
	}
	for i, unit := range units {
		s.layout[i].unit = cmp.Or(unit, s.layout[i].unit)
	}
	s.rows = rows
}

func bestStart(rows cells.Reader, chosen choices) start {
	best := start{score: -1}
	for titles := range mostTitleRows {
		before := rows
		row := rows.Next(nil)
		if row == nil {
			break
		}
		if best.score < 2 && isJobSetRow(row) && (titles == 0 || len(best.layout) < len(jobSetHeaders) || best.isTitle()) {
			// Later versions of the format add a column, for the type of job.
			l := newLayout(append(slices.Clone(jobSetHeaders), make([]string, len(row)-len(jobSetHeaders))...), chosen)
			return start{l, rows.Line, before, titles, l.score(), true}
		}
		if best.score >= 2 && slices.ContainsFunc(row, isNumber) {
			break // the tasks have begun
		}
		l := newLayout(row, chosen)
		score := l.score()
		if score == 1 && slices.ContainsFunc(row, isNumber) {
			score = 0 // a task named A or C
		}
		if score > best.score || score == best.score && filled(row) > best.filled() && !slices.ContainsFunc(row, isNumber) {
			best = start{l, rows.Line, rows, titles, score, false}
		}
	}
	return best
}

func (s start) filled() int {
	return len(s.layout) - len(slices.DeleteFunc(slices.Clone(s.layout), func(c column) bool { return c.header != "" }))
}

// isTitle reports whether the row taken for a header is one cell and its padding.
func (s start) isTitle() bool { return s.filled() == 1 }

func filled(row []string) (count int) {
	for _, cell := range row {
		if cell != "" {
			count++
		}
	}
	return count
}

func isNumber(cell string) bool {
	_, err := times.Parse(strings.Replace(cell, ",", ".", 1))
	return err == nil
}

// isJobSetRow forgives one bad cell after the first, so that the error can name it.
func isJobSetRow(row []string) bool {
	n := len(jobSetHeaders)
	return len(row) >= n && filled(row) <= n+1 && filled(row[:n]) == n && isNumber(row[0]) && numbers(row[:n]) >= n-1
}

func numbers(row []string) (count int) {
	for _, cell := range row {
		if isNumber(cell) {
			count++
		}
	}
	return count
}

// checkTitles says which rows above the table are skipped, and refuses one that
// looks like a task.
func (r *reader) checkTitles(text string, s start) error {
	above := cells.Reader{Text: text, Separator: s.rows.Separator}
	var skipped []string
	for range s.titles {
		row := above.Next(nil)
		if numbers(row) >= 2 && 2*filled(row) > s.filled() && !strings.HasPrefix(row[0], "#") {
			return fmt.Errorf("line %d looks like a task, but the table begins at line %d; move it, or begin it with #", above.Line, s.line)
		}
		if title := strings.TrimSpace(strings.Join(row, " ")); !strings.HasPrefix(title, "sep=") && !strings.HasPrefix(title, "#") && !strings.HasPrefix(title, "```") {
			skipped = append(skipped, fmt.Sprintf("%.40q", title))
		}
	}
	if skipped != nil {
		r.builder.Warn("skipping what is above the table: %s", strings.Join(skipped, ", "))
	}
	return nil
}
