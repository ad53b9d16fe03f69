package table

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/dates"
	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/internal/format/vocabulary"
	"github.com/myopic-sched/myopic/kernel"
)

// A calendar reads the table's dates and times of day. It is settled by a pass over
// the rows, when the first of them is met.
type calendar struct {
	dates.Calendar
	settled bool

	// fromMidnight says that the instants are all like 09:30:00. They are then read
	// as the lengths of time that they may also be, and only printed as times of day.
	fromMidnight bool

	wholeDay string // a deadline that has a date and no time
	overdue  int    // the line of a deadline before the start of the schedule
}

// mayBeDate reports whether a cell's column holds instants, and the cell is no plain number.
func mayBeDate(c *column, cell string) bool {
	if !c.Field.IsInstant() || c.Relative || len(cell) < len("9am") {
		return false
	}
	_, isPlain := times.Whole(cell)
	return !isPlain && !isNumber(cell) && dates.Looks(cell)
}

// isDate reports whether a cell is to be read by the calendar.
func (r *reader) isDate(c *column, cell string) (bool, error) {
	if !mayBeDate(c, cell) {
		return false, nil
	}
	err := r.settleCalendar()
	return r.calendar.Used() && !r.isRelative(c, cell), err
}

// isRelative reports whether a cell is a periodic task's deadline, and a length of time.
func (r *reader) isRelative(c *column, cell string) bool {
	return c.Field == vocabulary.Deadline && !c.Absolute && r.layout.has(vocabulary.Period, vocabulary.Rate) &&
		(!mayBeDate(c, cell) || fullClock().MatchString(cell))
}

func isStart(c *column) bool {
	return c.Field == vocabulary.Arrival || c.Field == vocabulary.FixedStart
}

// eachInstant calls visit with each filled cell that is a point in time.
func (r *reader) eachInstant(visit func(c *column, cell string) error) error {
	for row := range r.rows {
		for _, c := range r.used {
			cell := row.instant(c)
			if !c.Field.IsInstant() || c.Relative || isNone(cell) || r.isRelative(c, cell) {
				continue
			}
			if err := visit(c, cell); err != nil {
				return inCell(c, row, err)
			}
		}
	}
	return nil
}

func (r *reader) settleCalendar() error {
	cal := &r.calendar
	if cal.settled {
		return nil
	}
	cal.settled = true
	cal.Options = r.builder.Dates
	var needed, hasStarts, startsEarly bool
	_ = r.eachInstant(func(c *column, cell string) error { // which never fails
		isFull := fullClock().MatchString(cell)
		needed = needed || mayBeDate(c, cell) && (!isFull || cal.Start != "")
		hasStarts = hasStarts || isStart(c)
		startsEarly = startsEarly || isStart(c) && (!isFull || strings.HasPrefix(strings.TrimLeft(cell, "0"), ":"))
		return nil
	})
	if !needed {
		cal.fromMidnight = hasStarts && !startsEarly && !r.layout.has(vocabulary.Period, vocabulary.Rate)
		return nil
	}
	if err := r.eachInstant(cal.observe); err != nil {
		return err
	}
	if err := cal.Settle(); err != nil {
		return placedError{err}
	}
	return nil
}

func (cal *calendar) observe(c *column, cell string) error {
	switch {
	case mayBeDate(c, cell):
		return cal.Observe(cell, isStart(c))
	case isQuantity(cell) && !isZero(cell) && cal.Start == "":
		return fmt.Errorf("%.40q is a number, where other times are dates or times of day; "+
			"write it like them, or give --start for it to count from", cell)
	}
	return nil
}

// readDate returns how long after the start of the schedule a cell's date is.
func (r *reader) readDate(c *column, row Row) (times.Time, error) {
	cal, cell := &r.calendar, row.instant(c)
	value, err := cal.Since(cell)
	if err != nil {
		return value, err
	}
	stamp, _ := dates.Parse(cell) // as Since has done
	if !isStart(c) && !stamp.HasClock {
		cal.wholeDay = cmp.Or(cal.wholeDay, cell)
	}
	if c.Field == vocabulary.Deadline && !stamp.HasDate && r.endsBeforeItStarts(row, value) {
		return value, fmt.Errorf("%s is before the task's start; for the next day, add 24 to the hours, as in 26:00", cell)
	}
	switch {
	case value.Digits >= 0:
		return value, nil
	case c.Field == vocabulary.FixedStart || c.Field == vocabulary.LatestStart:
		return value, fmt.Errorf("%s is before the schedule begins; give an earlier --start", cell)
	case c.Field == vocabulary.Deadline:
		cal.overdue = cmp.Or(cal.overdue, row.Line)
	}
	value.Digits = 0
	return value, nil
}

func (r *reader) endsBeforeItStarts(row Row, deadline times.Time) bool {
	start, err := r.calendar.Since(row.instant(r.layout.first(vocabulary.Arrival, vocabulary.FixedStart)))
	order, _ := times.Compare(deadline, start) // both have units of time
	return err == nil && order < 0
}

// checkBareDates refuses a date that is written as one number, and would take the
// unit of the durations: 20270131, or a count of days from 1900 or of seconds from 1970.
func (r *reader) checkBareDates() error {
	unit := r.builder.HeaderUnit
	if r.builder.Unit != times.None || unit < times.Millisecond {
		return nil
	}
	for _, c := range r.layout.with(vocabulary.Arrival, vocabulary.Deadline, vocabulary.FixedStart) {
		if c.Unit != times.None || c.unitsIn != nil {
			continue
		}
		cell := r.firstCell(c)
		number, _ := times.Whole(cell)
		isCompact := len(cell) == len("20270131") && number/1e6 == 20 && dates.IsDay(cell[:4]+"-"+cell[4:6]+"-"+cell[6:])
		isSerial := number/1e4 == 4 && c.Says("date") && unit != times.Day // the years 2009 to 2036
		isUnix := number/1e9 == 1 && unit != times.Second                  // 2001 to 2033
		if isCompact && unit >= times.Minute || isSerial || isUnix {
			return fmt.Errorf("%v has %s, which may be a date; write it as 2027-01-04 09:00, "+
				"or say what it counts, as in --unit %v", c, cell, unit)
		}
	}
	return nil
}

// finishCalendar has the results printed with dates, and says how they were taken.
func (r *reader) finishCalendar() error {
	cal, b := &r.calendar, &r.builder
	if cal.fromMidnight {
		b.Calendar = kernel.Calendar{Clock: true}
	}
	if !cal.Used() {
		if b.Dates.Start != "" {
			b.Warn("--start has no effect: the table has no dates or times of day")
		}
		return nil
	}
	if r.doubts.bareDuration && cmp.Or(b.Unit, b.HeaderUnit) == times.None {
		return errors.New("the table has dates or times of day, and durations with no unit; " +
			"say what they count, as in --unit h or --unit min")
	}
	b.Calendar = cal.Kernel()
	begins := kernel.Unit{Name: times.Second.String(), Calendar: b.Calendar}.Instant(0)
	if r.doubts.noStart && cal.Start == "" {
		b.Warn("a task with no %v may start from %s; --start says otherwise", draft.Arrival, begins)
	}
	if cal.wholeDay != "" {
		b.Warn("a date with no time, such as %q, means the start of that day; write 24:00 after it to allow the whole day",
			cal.wholeDay)
	}
	if cal.overdue != 0 {
		b.Warn("line %d is due before the schedule begins, so its deadline is taken as %s", cal.overdue, begins)
	}
	return nil
}
