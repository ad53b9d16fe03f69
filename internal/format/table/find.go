package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/cells"
	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/internal/format/vocabulary"
	"github.com/myopic-sched/myopic/internal/lazy"
)

// mostTitleRows is how far down the header may be.
const mostTitleRows = 100

// A start is where a table begins.
type start struct {
	layout layout
	line   int          // of the header, or with none of the first task
	top    cells.Reader // at the first row
	rows   cells.Reader // at the first task
	titles int          // the rows above
	score  int

	isJobSet bool // with no header, so that the usual one is assumed
}

func (s start) hasDuration() bool { return s.layout.has(vocabulary.Duration) }

// findStart tries each of the separators on the first rows, and takes the row that
// reads best as a header. Spaces are the last resort, unless it is given only one separator.
func findStart(text, separators string, chosen choices) (start, error) {
	best, fault := start{score: -1}, errors.New("the file has no rows")
	for _, separator := range []byte(separators) {
		rows := cells.Reader{Text: text, Separator: separator}
		found := bestStart(rows, chosen)
		if found.score > best.score || found.score == best.score && len(found.layout) > len(best.layout) {
			best = found
		}
		if rows.Next(nil); rows.Err != nil {
			fault = rows.Err
		}
	}
	if len(separators) > 1 && (!best.fits() || len(best.layout) < len(chosen)) {
		spaced, found, err := findSpacedStart(text, chosen)
		switch {
		case err != nil && len(best.layout) < 2:
			return best, err
		case found && (spaced.line != best.line || len(best.layout) < 2): // a header with commas is split at those
			best = spaced
		}
	}
	if best.layout == nil {
		return best, fault
	}
	best.takeSubheaders(chosen)
	best.takeUnits()
	return best, nil
}

// fits reports whether the separator evidently suits the text. A header such as
// "task wcet" would also pass for a table of one column.
func (s start) fits() bool {
	rows := s.rows
	row := rows.Next(nil)
	return s.hasDuration() && (len(s.layout) > 1 || row == nil || isNumber(row[0]) || isLength(row[0]))
}

// takeSubheaders reads a second row of the header, such as "min" and "max" below
// one merged cell, which a spreadsheet saves as "WCET" and an empty cell.
func (s *start) takeSubheaders(chosen choices) {
	rows := s.rows
	row := rows.Next(nil)
	isUpperEnd := func(cell string) bool {
		m := vocabulary.Parse("wcet " + cell)
		return m.Key == "wcet" && m.Bound == vocabulary.Most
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
		units[i], err = times.ParseUnit(strings.Trim(cell, "()[]-"))
		if err != nil && (s.layout[i].Field.IsTime() || isNumber(cell)) {
			return
		}
		_, isRate := vocabulary.HertzPower(strings.Trim(cell, "()[]"))
		found = found || isRate || units[i] != times.None && s.layout[i].Field.IsTime()
	}
	if !found && strings.Trim(strings.Join(row, ""), "()[]-") != "" {
		return
	}
	for i, unit := range units {
		c := &s.layout[i]
		c.Unit = cmp.Or(unit, c.Unit)
		if word := strings.Trim(row[i], "()[]-"); unit == times.None && word != "" {
			c.Words = append(c.Words, strings.ToLower(word)) // such as GB
			c.PerSecond, c.SaysHertz = vocabulary.HertzPower(word)
		}
	}
	s.rows = rows
}

func bestStart(top cells.Reader, chosen choices) start {
	best := start{score: -1}
	rows := top
	for titles := range mostTitleRows {
		before := rows
		row := rows.Next(nil)
		if row == nil {
			break
		}
		here := start{line: rows.Line, top: top, rows: rows, titles: titles}
		if best.score < 2 {
			if headers, isJobSet := assumedHeaders(row, best, chosen); headers != nil {
				here.layout, here.rows, here.isJobSet = newLayout(headers, chosen), before, isJobSet
				here.score = max(here.layout.score(chosen), 1)
				return here
			}
		}
		hasNumber := slices.ContainsFunc(row, isNumber)
		isHeaded := best.score >= 2 || chosen.numberedDuration() >= 0 && best.hasDuration() && len(best.layout) > 1
		if hasNumber && isHeaded || best.heads(row) {
			break // the tasks have begun
		}
		here.layout = newLayout(row, chosen)
		if here.score = here.layout.score(chosen); here.score == 1 && hasNumber {
			here.score = 0 // a task named "job" or "core"
		}
		if here.score > best.score || here.score == best.score && filled(row) > best.filled() && !hasNumber {
			best = here
		}
	}
	return best
}

// heads reports whether a row has a time below the header's duration.
func (s start) heads(row []string) bool {
	duration := s.layout.first(vocabulary.Duration)
	return duration != nil && !duration.guessed && s.filled() > 1 && isTime(Row{Cells: row}.cell(duration))
}

// assumedHeaders returns the headers of a table that has none, if row is its first
// task. above is the best of the rows before it.
func assumedHeaders(row []string, above start, chosen choices) (headers []string, isJobSet bool) {
	if index := chosen.numberedDuration(); index >= 0 {
		isTask := index < len(row) && (isTime(row[index]) || slices.ContainsFunc(row, isNumber))
		isCount := len(row) == 1 && len(chosen) > 1 // of the rows below
		hasHeader := above.hasDuration() && 2*above.filled() > len(row) && !strings.HasPrefix(above.layout[0].header, "#")
		if !isTask || isCount || hasHeader || strings.HasPrefix(row[0], "#") && !isTime(row[index]) {
			return nil, false
		}
		return make([]string, len(row)), false
	}
	if !isJobSetRow(row) || above.layout != nil && len(above.layout) >= len(jobSetHeaders) && above.filled() != 1 {
		return nil, false
	}
	headers = append(slices.Clone(jobSetHeaders), make([]string, max(len(row)-len(jobSetHeaders), 0))...)
	return headers, true
}

func (s start) filled() (count int) {
	for i := range s.layout {
		if s.layout[i].header != "" {
			count++
		}
	}
	return count
}

func filled(row []string) (count int) {
	for _, cell := range row {
		if cell != "" {
			count++
		}
	}
	return count
}

func numbers(row []string) (count int) {
	for _, cell := range row {
		if isNumber(cell) {
			count++
		}
	}
	return count
}

var labelledTime = lazy.Regexp(`^(\pL[\pL ()]*?) *[:=]? *(\d.*)$`)

// statesDeadline recognises a title such as "Deadline: 17:00".
func statesDeadline(title string) bool {
	parts := labelledTime().FindStringSubmatch(title)
	if parts == nil || !isTime(parts[2]) {
		return false
	}
	label := vocabulary.Parse(parts[1])
	return label.Field == vocabulary.Deadline && label.Rank < vocabulary.Vague
}

// checkTitles says which rows above the table are skipped, and refuses one that
// looks like a task.
func (r *reader) checkTitles(s start) error {
	above := s.top
	var skipped []string
	for range s.titles {
		row := above.Next(nil)
		if numbers(row) >= 2 && 2*filled(row) > s.filled() && !strings.HasPrefix(row[0], "#") {
			return fmt.Errorf("line %d looks like a task, but the table begins at line %d; move it, or begin it with #",
				above.Line, s.line)
		}
		title := strings.Join(strings.Fields(strings.Join(row, " ")), " ")
		if statesDeadline(title) {
			return fmt.Errorf("line %d: %.40q may be a deadline for all the tasks, and what is above the table is not read; "+
				"put it in a column, or begin the line with #", above.Line, title)
		}
		if !strings.HasPrefix(title, "sep=") && !strings.HasPrefix(title, "#") && !strings.HasPrefix(title, "```") {
			skipped = append(skipped, fmt.Sprintf("%.40q", title))
		}
	}
	if skipped != nil {
		r.builder.Warn("skipping what is above the table: %s", strings.Join(skipped, ", "))
	}
	return nil
}
