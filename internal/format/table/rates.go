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
	return r.setRate(cell, c.PerSecond)
}

// asRate returns the rate in a period such as "60 Hz", or "1/60" of a second.
func (c *column) asRate(cell string) (rate string, isRate bool) {
	if rate, isFraction := strings.CutPrefix(cell, "1/"); isFraction {
		rate, inSeconds := strings.CutSuffix(rate, "s")
		return strings.TrimSpace(rate), inSeconds || c.Unit == times.Second
	}
	_, isRate = hertzPower(cell)
	return cell, isRate
}

// setRate reads a rate whose unit, unless it has its own, is 10^power Hz.
func (r *reader) setRate(cell string, power int) error {
	number, err := r.withPoint(cell)
	if err != nil {
		return err
	}
	rate, _, err := times.ParseRate(number, power)
	if err != nil {
		return err
	}
	// Of a least and a greatest rate, the greatest counts.
	if order, _ := times.Compare(rate, r.task.Times[draft.Rate]); order >= 0 || !r.task.Given[draft.Rate] {
		r.task.Set(draft.Rate, rate)
	}
	return nil
}
