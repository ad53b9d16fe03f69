package table

import (
	"github.com/myopic-sched/myopic/internal/format/dates"
	"github.com/myopic-sched/myopic/internal/format/vocabulary"
)

// joinDates ties each column that has only times of day to the column with their
// dates: "Due time" to "Due date", or any of them to a plain "Date".
func (r *reader) joinDates() {
	instants := r.layout.with(vocabulary.Arrival, vocabulary.Deadline, vocabulary.FixedStart, vocabulary.LatestStart)
	for i := range r.layout {
		day := &r.layout[i]
		forAll := day.Field == vocabulary.Unknown && isOneOf(day.Key, "date", "day")
		if !forAll && (!day.Field.IsInstant() || len(r.layout.with(day.Field)) != 2) {
			continue
		}
		if stamp := r.firstStamp(day); !stamp.HasDate || stamp.HasClock {
			continue
		}
		field := day.Field
		for _, c := range instants {
			if c == day || c.dateIn != nil || !forAll && c.Field != field {
				continue
			}
			if stamp := r.firstStamp(c); stamp.HasClock && !stamp.HasDate {
				c.dateIn = day
				c.dateAlone = !forAll || isStart(c)
				day.serve("the date of the times of day beside it")
			}
		}
	}
}

// firstStamp reads the first filled cell of a column. The stamp is empty if that is no date or time.
func (r *reader) firstStamp(c *column) dates.Stamp {
	stamp, _ := dates.Parse(r.firstCell(c))
	return stamp
}

func (r *reader) firstCell(c *column) string {
	for row := range r.rows {
		if cell := row.cell(c); !isNone(cell) {
			return cell
		}
	}
	return ""
}

// instant returns a cell, with its date in front if another column has that.
func (row Row) instant(c *column) string {
	cell := row.cell(c)
	if c == nil || c.dateIn == nil {
		return cell
	}
	switch date := row.cell(c.dateIn); {
	case isNone(date):
		return cell
	case !isNone(cell):
		return date + " " + cell
	case c.dateAlone:
		return date
	}
	return ""
}
