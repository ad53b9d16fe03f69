package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/cells"
	"github.com/myopic-sched/myopic/internal/format/vocabulary"
	"github.com/myopic-sched/myopic/internal/lazy"
)

// This file deals with what stands below the tasks: a row of sums, and footnotes.

// mostLinesByHand is the size of a table that a person may have laid out. A longer
// one is spared the search for a footer.
const mostLinesByHand = 10_000

// mayHaveFooter looks at the last line that has a word or a number.
func (r *reader) mayHaveFooter(text string) bool {
	text = strings.TrimRight(text, cells.Separators+" \r\n")
	last := cells.Reader{Text: text[strings.LastIndexAny(text, "\r\n")+1:], Separator: r.marks.separator}
	row := last.Next(nil)
	return filled(row) <= 1 || isTotal(cmp.Or(row...))
}

// cutFooter leaves out the notes below an empty row at the end, and then a last row
// named "Total" if its duration is the sum of the others, or is missing.
func (r *reader) cutFooter() {
	var rows []Row
	for row := range r.rows {
		rows = append(rows, Row{row.Line, slices.Clone(row.Cells)})
	}
	end := len(rows)
	for i := end - 1; i > 0 && r.isFootnote(rows[i]); i-- {
		if rows[i].Line > rows[i-1].Line+1 || rowCount().MatchString(rows[i].Cells[0]) {
			end = i
		}
	}
	if end > 2 && r.sumsUp(rows[end-1], rows[:end-1]) {
		end--
	}
	if end < len(rows) {
		r.builder.Warn("skipping what is below the table, from line %d: %.40q", rows[end].Line, cmp.Or(rows[end].Cells...))
		r.rows = slices.Values(rows[:end])
	}
}

// rowCount is how a database's shell ends a table.
var rowCount = lazy.Regexp(`^\(\d+ rows?\)$`)

func (r *reader) isFootnote(row Row) bool {
	text := cmp.Or(row.Cells...)
	return filled(row.Cells) == 1 && len(r.layout) > 1 && strings.Contains(text, " ") &&
		!isTime(text) && !statesDeadline(text)
}

func (r *reader) sumsUp(last Row, tasks []Row) bool {
	const tolerance = 1e-6
	duration := r.layout.first(vocabulary.Duration)
	if duration == nil || !isTotal(cmp.Or(last.Cells...)) {
		return false
	}
	total, sum := last.cell(duration), 0.0
	for _, row := range tasks {
		sum += leadingNumber(row.cell(duration))
	}
	return total == "" || r.lacksValue(total) || sum > 0 && math.Abs(leadingNumber(total)-sum) <= tolerance*sum
}

func isTotal(label string) bool {
	return isOneOf(strings.TrimSuffix(label, ":"), "total", "totals", "grand total", "subtotal")
}

// checkTotal refuses a last row that is named like a sum, and does not add up.
func (r *reader) checkTotal(last Row) error {
	label := strings.ToLower(cmp.Or(r.task.Name, last.Cells[0]))
	if r.tasks > 1 && isTotal(label) {
		return fmt.Errorf("line %d: the last row, %q, looks like a sum and not a task; "+
			"delete it, or rename it if it is a task", last.Line, label)
	}
	unnamed := r.name != nil && r.task.Name == "" && r.named == r.tasks-1
	mayBeSum := isOneOf(strings.TrimSuffix(label, ":"), "sum", "summe", "gesamt", "average", "mean") ||
		strings.HasPrefix(label, "total ")
	if r.tasks > 1 && (unnamed || mayBeSum) {
		r.builder.Warn("line %d is read as a task; if it sums up the others, delete it", last.Line)
	}
	return nil
}
