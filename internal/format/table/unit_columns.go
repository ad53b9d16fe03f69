package table

import (
	"cmp"
	"fmt"

	"github.com/myopic-sched/myopic/internal/format/times"
)

// findUnitColumns ties each column of units, such as "Period unit", to its times.
// A plain "Unit" serves them all or, if there are several, the one before it.
func (r *reader) findUnitColumns() {
	var plain []*column
	for _, c := range r.layout.with(unknown) {
		words := splitWords(c.header)
		if last := len(words) - 1; last < 0 || !isOneOf(words[last], "unit", "units") || !r.beginsWithUnit(c) {
			continue
		}
		subject := column{role: unknown}
		if subject.classify(words[:len(words)-1]); subject.role.isTime() && subject.key != "time" {
			r.giveUnits(c, r.layout.with(subject.role))
		} else if subject.key == "" || subject.key == "time" {
			plain = append(plain, c)
		}
	}
	for _, c := range plain {
		if len(plain) > 1 && c.index > 0 {
			r.giveUnits(c, []*column{&r.layout[c.index-1]})
			continue
		}
		for timeRole := range name {
			r.giveUnits(c, r.layout.with(timeRole))
		}
	}
}

// beginsWithUnit tells units of time from those of a firm or a machine.
func (r *reader) beginsWithUnit(c *column) bool {
	for row := range r.rows {
		if cell := row.cell(c); !isNone(cell) && !r.isAside(row) {
			_, err := times.ParseUnit(cell)
			return err == nil
		}
	}
	return false
}

func (r *reader) giveUnits(from *column, to []*column) {
	for _, c := range to {
		if c.role.isTime() && c.unit == times.None {
			c.unitsIn, from.role = cmp.Or(c.unitsIn, from), units
		}
	}
}

// unitOf returns the unit of a bare number in one of the row's cells.
func unitOf(c *column, row Row) (times.Unit, error) {
	if c.unitsIn == nil || isNone(row.cell(c.unitsIn)) {
		return c.unit, nil
	}
	unit, err := times.ParseUnit(row.cell(c.unitsIn))
	if err != nil {
		err = fmt.Errorf("in column %q, %w", c.unitsIn.header, err)
	}
	return unit, err
}
