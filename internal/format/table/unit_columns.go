package table

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/internal/format/vocabulary"
)

// findUnitColumns ties each column of units, such as "Period unit", to its times.
// A plain "Unit" serves them all or, if there are several, the one before it.
func (r *reader) findUnitColumns() {
	var plain []*column
	for _, c := range r.layout.with(vocabulary.Unknown) {
		last := len(c.Words) - 1
		if last < 0 || !isOneOf(c.Words[last], "unit", "units") || c.isEmpty() || !isUnit(c.values.Names[0]) {
			continue // the units may be those of a firm or a machine
		}
		subject := vocabulary.Parse(strings.Join(c.Words[:last], " "))
		if subject.Key == "" || subject.Key == "time" {
			plain = append(plain, c)
		} else if subject.Field.IsTime() {
			giveUnits(c, r.layout.with(subject.Field))
		}
	}
	for _, c := range plain {
		if len(plain) > 1 && c.index > 0 {
			giveUnits(c, []*column{&r.layout[c.index-1]})
			continue
		}
		for field := vocabulary.Arrival; field.IsTime(); field++ {
			giveUnits(c, r.layout.with(field))
		}
	}
}

func isUnit(cell string) bool {
	_, err := times.ParseUnit(cell)
	return err == nil
}

func giveUnits(from *column, to []*column) {
	for _, c := range to {
		if c.Field.IsTime() && c.Unit == times.None {
			c.unitsIn = cmp.Or(c.unitsIn, from)
			from.serve("the unit of other columns")
		}
	}
}

// unitOf returns the unit of a bare number in one of the row's cells.
func unitOf(c *column, row Row) (times.Unit, error) {
	if c.unitsIn == nil || isNone(row.cell(c.unitsIn)) {
		return c.Unit, nil
	}
	unit, err := times.ParseUnit(row.cell(c.unitsIn))
	if err != nil {
		err = fmt.Errorf("in column %q, %w", c.unitsIn.header, err)
	}
	return unit, err
}
