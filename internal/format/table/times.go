package table

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/dates"
	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/internal/format/vocabulary"
	"github.com/myopic-sched/myopic/internal/lazy"
)

// This file reads the cells that hold times.

var draftFields = [...]draft.Field{
	vocabulary.Arrival:       draft.Arrival,
	vocabulary.Duration:      draft.Duration,
	vocabulary.Deadline:      draft.Deadline,
	vocabulary.Period:        draft.Period,
	vocabulary.Jitter:        draft.Jitter,
	vocabulary.ReleaseJitter: draft.Jitter,
	vocabulary.StartJitter:   draft.StartJitter,
	vocabulary.FixedStart:    draft.FixedStart,
	vocabulary.LatestStart:   draft.LatestStart,
}

func (r *reader) readTime(c *column, row Row) error {
	t, cell := &r.task, row.instant(c)
	if c.Field == vocabulary.Period && strings.ContainsAny(cell, "zZ/") {
		if rate, isRate := c.asRate(cell); isRate {
			return r.setRate(rate, 0)
		}
	}
	isDate, err := r.isDate(c, cell)
	if err != nil {
		return err
	}
	value, given := times.Time{}, true
	if isDate {
		value, err = r.readDate(c, row)
	} else {
		value, given, err = r.parseTime(c, row, cell)
	}
	switch {
	case err != nil && c.Field == vocabulary.Setup:
		return fmt.Errorf("set-up %w", err)
	case err != nil:
		return draftFields[c.Field].Refuse(err)
	case !given, c.Field == vocabulary.Period && value.IsZero():
		return nil // a period of 0 means once, or that another column gives it
	case c.Field == vocabulary.Setup:
		t.Setups = append(t.Setups, value)
		return nil
	}
	if worse, err := r.isWorse(c, value); err != nil || !worse {
		return err
	}
	t.Set(draftFields[c.Field], value)
	switch {
	case c.Field != vocabulary.Deadline:
	case c.Absolute || isDate:
		t.Origin = draft.FromZero
	case c.Relative:
		t.Origin = draft.FromArrival
	default:
		t.Origin = draft.Usual
	}
	return nil
}

// isWorse reports whether a value is to replace what another column gave for its field.
// The worst case is a late arrival, a long run, an early deadline and a short period.
func (r *reader) isWorse(c *column, value times.Time) (bool, error) {
	field := draftFields[c.Field]
	before := r.task.Times[field]
	if !r.task.Given[field] {
		return true, nil
	}
	order, err := r.compare(value, before)
	leastIsWorst := field != draft.Arrival && field != draft.Duration && field != draft.Jitter
	return (order > 0) != leastIsWorst, err
}

func (r *reader) compare(a, b times.Time) (int, error) {
	if a.Scale != b.Scale && (a.Unit == times.None || b.Unit == times.None) {
		bare := cmp.Or(r.builder.Unit, r.builder.HeaderUnit)
		a.Unit, b.Unit = cmp.Or(a.Unit, bare), cmp.Or(b.Unit, bare)
	}
	return times.Compare(a, b)
}

// parseTime reads a length of time as the column writes them, and in its unit.
func (r *reader) parseTime(c *column, row Row, text string) (value times.Time, given bool, err error) {
	var plain bool
	if value.Digits, plain = times.Whole(text); !plain {
		if isNone(text) || r.meansNever(c, text) {
			return value, false, nil
		}
		if value, err = r.parseNumber(text); err != nil {
			value, err = r.parseCompound(c, text, err)
		}
		switch {
		case err != nil:
			return value, false, err
		case value.Digits == -1 && value.Decimals == 0:
			return times.Time{}, false, nil
		case value.Digits < 0:
			return value, false, errors.New(text + " is negative")
		}
	}
	unit, err := unitOf(c, row)
	value.Unit = cmp.Or(value.Unit, unit)
	return value, true, err
}

func (r *reader) meansNever(c *column, cell string) bool {
	if c.Field == vocabulary.Period && isOneOf(cell, "once", "one-shot", "oneshot") {
		return true
	}
	// With a period, no deadline would mean the period.
	mayLack := c.Field == vocabulary.Deadline && !r.layout.has(vocabulary.Period, vocabulary.Rate)
	return isOneOf(cell, "inf", "infinity", "∞") && (mayLack || c.Field == vocabulary.Period || c.Field == vocabulary.StartJitter)
}

// parseNumber reads one number, with any unit, in the table's way of writing them.
func (r *reader) parseNumber(cell string) (times.Time, error) {
	number, err := r.withPoint(cell)
	if err != nil {
		return times.Time{}, err
	}
	value, err := times.Parse(number)
	if err != nil && number != cell && !isNumber(number) {
		if _, asWritten := times.Parse(cell); asWritten != nil {
			err = asWritten
		}
	}
	return value, err
}

var (
	fullClock = lazy.Regexp(`^(\d{1,9}):([0-5]\d):([0-5]\d)([.,]\d+)?$`)
	halfClock = lazy.Regexp(`^(\d{1,9}):([0-5]\d)([.,]\d+)?$`)

	// Days and a clock, as Slurm, Python, pandas and .NET write them: 1-02:00:00 or "1 day, 2:00:00".
	daysAndClock = lazy.Regexp(`^(\d{1,9})(?:-|\.| days?,? )(\d\d?):([0-5]\d):([0-5]\d)([.,]\d+)?$`)

	// The forms of a least and a greatest cost: 1-2 and [1, 2].
	dashedRange    = lazy.Regexp(`^(\d[\d.,]*?(?: *[a-zµμ]*s)?) *(?:-|–|\.\.) *(\d.*)$`)
	bracketedRange = lazy.Regexp(`^\[ *([^,;]+?) *[,;] *([^,;]+?) *\]$`)

	// 1h 30m, 2m10.5s, 1 day 4 hours, or PT1H30M as ISO 8601 has it.
	inParts = lazy.Regexp(`(?i)^P?(?:(\d{1,9}) *d(?:ays?)?,? *)?T?(?:(\d{1,9}) *h(?:rs?|ours?)? *)?` +
		`(?:(\d{1,9}) *m(?:ins?|inutes?)? *)?(?:(\d{1,9})([.,]\d+)? *s(?:ecs?|econds?)?)?$`)
)

// parseCompound reads a cell that is not one number, or explains why it cannot.
func (r *reader) parseCompound(c *column, cell string, notNumber error) (times.Time, error) {
	if parts := fullClock().FindStringSubmatch(cell); parts != nil {
		if r.inSheet && parts[3]+parts[4] == "00" {
			parts[3] = "" // Excel's cell may not even show the seconds
		}
		return inSeconds([4]string{"", parts[1], parts[2], parts[3]}, parts[4])
	}
	if parts := daysAndClock().FindStringSubmatch(cell); parts != nil {
		return inSeconds([4]string(parts[1:5]), parts[5])
	}
	if parts := halfClock().FindStringSubmatch(cell); parts != nil {
		return r.parseHalfClock(c, parts)
	}
	if value, isSum := parseParts(cell); isSum {
		return value, nil
	}
	if estimate, isEstimate := strings.CutSuffix(cell, "?"); isEstimate && isLength(estimate) {
		return r.parseNumber(estimate) // as project tools mark one
	}
	switch {
	case dates.Looks(cell):
		return times.Time{}, fmt.Errorf("%.40q looks like a date or a time of day, and not a length of time", cell)
	case isOneOf(strings.TrimLeft(cell, digits+"., "), "w", "wk", "wks", "week", "weeks", "mo", "mon", "mons", "months"):
		return times.Time{}, fmt.Errorf("%.40q may count working days, or all days; write it in days", cell)
	case c.Field.IsInstant() && !isQuantity(cell):
		return times.Time{}, fmt.Errorf("%w, or a date with its year, such as 2027-01-04 09:00", notNumber)
	case c.Field != vocabulary.Duration:
		return times.Time{}, notNumber
	case isGang(cell):
		return r.parseGang(cell)
	}
	for _, ends := range [][]string{dashedRange().FindStringSubmatch(cell), bracketedRange().FindStringSubmatch(cell)} {
		if ends == nil {
			continue
		}
		if high, rises := r.upperEnd(ends[1], ends[2]); rises {
			return high, nil
		}
	}
	return times.Time{}, notNumber
}

// parseHalfClock reads 1:30, if the header or the rest of the table says what it is.
func (r *reader) parseHalfClock(c *column, parts []string) (times.Time, error) {
	if err := r.settleCalendar(); err != nil {
		return times.Time{}, err
	}
	headedMinutes := c.Unit == times.Minute && !r.inSheet
	switch {
	case c.Says("ss") || parts[3] != "" || headedMinutes && !r.calendar.Used():
		return inSeconds([4]string{"", "", parts[1], parts[2]}, parts[3])
	case c.Says("hh") || c.Unit == times.Hour || r.inSheet || r.calendar.Used() && !headedMinutes:
		return inSeconds([4]string{"", parts[1], parts[2], ""}, "")
	}
	return times.Time{}, fmt.Errorf("%.40q may be hours and minutes, or minutes and seconds; "+
		"write it in full, as 1:30:00, or put (hh:mm) or (mm:ss) in the header", parts[0])
}

// parseParts reads a length of time in several units.
func parseParts(cell string) (value times.Time, found bool) {
	if cell == "" || cell[0] > '9' && cell[0] != 'P' || cell[len(cell)-1] <= '9' {
		return value, false
	}
	parts := inParts().FindStringSubmatch(cell)
	inMonths := cell[0] == 'P' && !strings.Contains(cell, "T") && strings.Contains(cell, "M")
	if parts == nil || !hasDigit(cell) || inMonths {
		return value, false
	}
	value, err := inSeconds([4]string(parts[1:5]), parts[5])
	return value, err == nil
}

// inSeconds adds up days, hours, minutes and seconds. With no seconds the sum is in minutes.
func inSeconds(counts [4]string, fraction string) (times.Time, error) {
	var seconds int64
	for i, size := range [...]int64{86400, 3600, 60, 1} {
		count, _ := times.Whole(counts[i])
		seconds += count * size
	}
	if counts[3] == "" {
		return times.Time{Digits: seconds / 60, Scale: times.Scale{Unit: times.Minute}}, nil
	}
	return times.Parse(strconv.FormatInt(seconds, 10) + strings.Replace(fraction, ",", ".", 1) + "s")
}

// upperEnd returns the second of two times, if they are a range.
func (r *reader) upperEnd(from, to string) (high times.Time, rises bool) {
	low, lowErr := r.parseNumber(from)
	high, highErr := r.parseNumber(to)
	low.Unit = cmp.Or(low.Unit, high.Unit)
	order, err := times.Compare(low, high)
	return high, cmp.Or(lowErr, highErr, err) == nil && low.Digits >= 0 && order <= 0
}
