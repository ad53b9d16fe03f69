package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/internal/format/vocabulary"
	"github.com/myopic-sched/myopic/internal/lazy"
)

// This file reads what is peculiar to nptest job sets, for those that come here
// because they have columns of their own or are in a workbook.

// jobSetHeaders are the columns of a job set, which may go unstated.
var jobSetHeaders = []string{
	"Task ID", "Job ID", "Arrival min", "Arrival max", "Cost min", "Cost max", "Deadline", "Priority",
}

// isJobSetRow forgives one bad cell after the first, so that the error can name it.
func isJobSetRow(row []string) bool {
	const leastCost = 4
	n := len(jobSetHeaders)
	if len(row) > leastCost && isGang(row[leastCost]) {
		n--
	}
	return len(row) >= n && filled(row) <= n+1 && filled(row[:n]) == n && isNumber(row[0]) && numbers(row[:n]) >= n-1
}

func isGang(cell string) bool { return strings.HasPrefix(cell, "{") }

// realign puts the cells below their headers in a row where one pair of braces
// stands for both the least and the greatest cost.
func (r *reader) realign(row Row) Row {
	at := slices.IndexFunc(row.Cells, isGang)
	if at < 0 || at+1 >= min(len(row.Cells), len(r.layout)) {
		return row
	}
	least, most, next := &r.layout[at], &r.layout[at+1], row.Cells[at+1]
	if least.Field == vocabulary.Duration && most.Field == vocabulary.Duration && !isGang(next) && next != "" {
		row.Cells = slices.Insert(slices.Clone(row.Cells), at, "")
	}
	return row
}

var gang = lazy.Regexp(`^\{ *(\d{1,9}) *: *[^:;]+? *: *([^:;]+?) *\}$`)

// parseGang reads {cores:least:greatest}, and gives the task its width.
func (r *reader) parseGang(cell string) (times.Time, error) {
	parts := gang().FindStringSubmatch(cell)
	if parts == nil {
		return times.Time{}, fmt.Errorf("%.40q is not a gang job's cost on one count of cores, such as {2:3:5}; "+
			"the model cannot choose among counts, so keep one", cell)
	}
	if err := r.readWidth(parts[1]); err != nil {
		return times.Time{}, err
	}
	return r.parseNumber(parts[2])
}

// judgeJobType refuses the types by which a job set says that only one of several branches runs.
func (r *reader) judgeJobType(c *column, _ vocabulary.Hint) error {
	isJobSet := r.job != nil && r.name != nil && len(r.layout.with(vocabulary.Arrival)) == 2
	isType := c.Key == "type" || c.header == "" && c.index == len(jobSetHeaders)
	if isJobSet && isType && c.some(func(cell string) bool { return cell == "1" || cell == "2" }) {
		return c.ask("has job types 1 or 2, which mean that only one of several branches runs, and the model lacks that")
	}
	return nil
}
