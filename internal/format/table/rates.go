package table

import (
	"strings"

	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/internal/format/vocabulary"
)

// hertzPower returns the power of ten of the unit in a cell such as "2 kHz".
func hertzPower(cell string) (power int, found bool) {
	at := strings.LastIndexAny(cell, digits) + 1
	power, found = vocabulary.HertzPower(strings.TrimSpace(cell[at:]))
	return power, found && at > 0
}

// readRate reads a frequency. A period in the same row counts instead.
func (r *reader) readRate(c *column, row Row, cell string) error {
	for _, period := range r.layout.with(vocabulary.Period) {
		if stated := row.cell(period); !isNone(stated) && !isZero(stated) {
			return nil
		}
	}
	number, err := r.withPoint(cell)
	if err != nil {
		return err
	}
	rate, _, err := times.ParseRate(number, c.PerSecond)
	if err != nil {
		return err
	}
	before := r.task.Times[draft.Rate]
	if order, _ := times.Compare(rate, before); order >= 0 || !r.task.Given[draft.Rate] { // of a least and a greatest, the greatest
		r.task.Set(draft.Rate, rate)
	}
	return nil
}
