package dates

import (
	"errors"
	"fmt"
	"time"

	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/kernel"
)

// Options are what the user says about a file's dates.
type Options struct {
	Order string // "dmy" or "mdy", or empty to find out
	Start string // the date or time of day at which the schedule begins; empty means the earliest start
}

// Check refuses options that mean nothing.
func (o Options) Check() error {
	if o.Order != "" && o.Order != "dmy" && o.Order != "mdy" {
		return fmt.Errorf("--date-order is %q: choose from dmy, mdy", o.Order)
	}
	if _, err := Parse(o.Start); err != nil && o.Start != "" {
		return fmt.Errorf("--start %w", err)
	}
	return nil
}

// A Calendar reads the dates of one file, in two passes. First give every one to
// Observe, and call Settle. Then Since converts each, and Kernel says how to print them.
type Calendar struct {
	Options

	first    written
	open     written    // one whose day and month could be swapped
	shows    [2]written // one that can only be read month first, and one day first
	earliest [2]written // of the starts, read month first and day first
	dayFirst bool
	origin   written
}

type written struct {
	Stamp
	text string
}

// Used reports whether any date was observed.
func (c *Calendar) Used() bool { return c.first.text != "" }

// Observe notes a date or a time of day. isStart says that it is an arrival or a fixed start.
func (c *Calendar) Observe(text string, isStart bool) error {
	stamp, err := Parse(text)
	if err != nil {
		return err
	}
	w := written{stamp, text}
	if !c.Used() {
		c.first = w
	}
	switch {
	case w.HasDate != c.first.HasDate:
		return fmt.Errorf("of %q and %q only one has a date; give every time a date, or none", text, c.first.text)
	case w.HasOffset != c.first.HasOffset:
		return fmt.Errorf("of %q and %q only one has an offset from UTC; give every time one, or none", text, c.first.text)
	case !w.swappable || w.month == w.day:
	case !w.exists(true):
		c.shows[0] = w
	case !w.exists(false):
		c.shows[1] = w
	case c.open.text == "" || c.open.dotted:
		c.open = w
	}
	for order := range c.earliest {
		dayFirst, least := order == 1, &c.earliest[order]
		if isStart && (least.text == "" || w.at(dayFirst).Before(least.at(dayFirst))) {
			*least = w
		}
	}
	return nil
}

// at returns the stamp's time. One with no date is on 1 January 1970.
func (s Stamp) at(dayFirst bool) time.Time {
	seconds := int64(s.second - s.offset)
	if s.HasDate {
		seconds += s.midnight(dayFirst).Unix()
	}
	return time.Unix(seconds, int64(s.nanosecond))
}

// Settle decides the order of day and month and the start of the schedule, or asks for them.
func (c *Calendar) Settle() error {
	if c.Start != "" {
		if err := c.observeStart(); err != nil {
			return fmt.Errorf("--start: %w", err)
		}
	}
	if err := c.settleOrder(); err != nil {
		return err
	}
	switch {
	case c.Start != "":
	case c.dayFirst:
		c.origin = c.earliest[1]
	default:
		c.origin = c.earliest[0]
	}
	if c.origin.text == "" && c.first.HasDate {
		return errors.New("the file has dates, and none says when work may begin; give --start DATE, or a release date")
	}
	if c.origin.text == "" {
		c.origin.offset = c.first.offset // midnight
	}
	c.origin.nanosecond = 0
	return nil
}

// observeStart reads the user's start, which is at the file's offset from UTC unless it has its own.
func (c *Calendar) observeStart() (err error) {
	if c.origin.Stamp, err = Parse(c.Start); err != nil {
		return err
	}
	c.origin.text = c.Start
	if c.first.HasOffset && !c.origin.HasOffset && c.origin.HasDate == c.first.HasDate && !c.origin.swappable {
		c.origin.offset = c.first.offset
		return nil
	}
	return c.Observe(c.Start, false)
}

func (c *Calendar) settleOrder() error {
	monthFirst, dayFirst := c.shows[0].text, c.shows[1].text
	switch {
	case monthFirst != "" && dayFirst != "":
		return fmt.Errorf("%q has the month first and %q the day; write all dates one way, such as 2027-01-31",
			monthFirst, dayFirst)
	case c.Order == "dmy" && monthFirst != "", c.Order == "mdy" && dayFirst != "":
		return fmt.Errorf("--date-order is %s, and %q cannot be read so", c.Order, monthFirst+dayFirst)
	case c.Order != "":
		c.dayFirst = c.Order == "dmy"
	case monthFirst != "" || dayFirst != "":
		c.dayFirst = dayFirst != ""
	case c.open.dotted:
		c.dayFirst = true
	case c.open.text != "":
		const form = "2 January 2006"
		return fmt.Errorf("is %q %s or %s? Give --date-order dmy if the day comes first, or --date-order mdy if the month does",
			c.open.text, c.open.midnight(true).Format(form), c.open.midnight(false).Format(form))
	}
	return nil
}

// Since returns how long after the start of the schedule an observed date is, in
// the largest unit that holds it exactly. It is negative if the date is earlier.
func (c *Calendar) Since(text string) (times.Time, error) {
	stamp, err := Parse(text)
	if err != nil {
		return times.Time{}, err
	}
	seconds := stamp.at(c.dayFirst).Unix() - c.origin.at(c.dayFirst).Unix()
	switch {
	case stamp.nanosecond != 0 && seconds >= 0:
		return times.Parse(fmt.Sprintf("%d.%09ds", seconds, stamp.nanosecond))
	case seconds%secondsInDay == 0:
		return whole(seconds/secondsInDay, times.Day), nil
	case seconds%secondsInHour == 0:
		return whole(seconds/secondsInHour, times.Hour), nil
	case seconds%secondsInMinute == 0:
		return whole(seconds/secondsInMinute, times.Minute), nil
	}
	return whole(seconds, times.Second), nil
}

func whole(count int64, unit times.Unit) times.Time {
	return times.Time{Digits: count, Scale: times.Scale{Unit: unit}}
}

// Kernel returns what a problem's [kernel.Unit] needs to print its instants as the file has them.
func (c *Calendar) Kernel() kernel.Calendar {
	return kernel.Calendar{
		Clock: true, Dates: c.first.HasDate, Zoned: c.first.HasOffset,
		Origin: c.origin.at(c.dayFirst).Unix(), Offset: c.origin.offset,
	}
}

// Ticks is the inverse of [kernel.Unit.Instant], for a unit that has a calendar.
// It also reads a date in any other form that leaves no doubt.
func Ticks(text string, unit kernel.Unit) (int64, error) {
	stamp, err := Parse(text)
	switch calendar := unit.Calendar; {
	case err != nil:
		return 0, err
	case !calendar.Clock || stamp.HasDate != calendar.Dates || stamp.HasOffset != calendar.Zoned || stamp.swappable:
		return 0, fmt.Errorf("%.40q is not written like the problem's times, such as %s", text, unit.Instant(0))
	}
	seconds := stamp.at(false).Unix() - unit.Calendar.Origin
	ticks, exact := unit.Ticks(seconds, stamp.nanosecond)
	if !exact {
		tick := times.Time{Digits: 1, Scale: times.ScaleOf(unit)}
		return 0, fmt.Errorf("%.40q is not a whole number of ticks of %v after %s", text, tick, unit.Instant(0))
	}
	return ticks, nil
}
