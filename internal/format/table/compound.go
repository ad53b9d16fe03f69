package table

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/times"
)

// This file reads the times that are more than one number.

var (
	clockTime = regexp.MustCompile(`^(\d{1,9}):([0-5]\d):([0-5]\d)([.,]\d+)?$`)
	halfClock = regexp.MustCompile(`^\d+:\d\d($|\D)`)
	date      = regexp.MustCompile(`^\d{1,4}[-/.]\d\d?[-/.]\d{2,4}($|\D)`)

	// The forms of a least and a greatest cost: 1-2, [1, 2], and a gang job on one core.
	costRanges = []*regexp.Regexp{
		regexp.MustCompile(`^(\d[\d.,]*?(?: *[a-zµμ]*s)?) *(?:-|–|\.\.) *(\d.*)$`),
		regexp.MustCompile(`^\[ *([^,;]+?) *[,;] *([^,;]+?) *\]$`),
		regexp.MustCompile(`^\{ *1 *: *([^:;]+?) *: *([^:;]+?) *\}$`),
	}
)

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

// parseCompound reads a cell that is not one number, or explains why it cannot.
func (r *reader) parseCompound(c *column, cell string, notNumber error) (times.Time, error) {
	if parts := clockTime.FindStringSubmatch(cell); parts != nil {
		var seconds int64
		for _, part := range parts[1:4] {
			n, _ := times.Whole(part)
			seconds = 60*seconds + n
		}
		return times.Parse(strconv.FormatInt(seconds, 10) + strings.Replace(parts[4], ",", ".", 1) + "s")
	}
	switch {
	case halfClock.MatchString(cell):
		return times.Time{}, fmt.Errorf("%.40q may be hours and minutes, or minutes and seconds; write it in full, as 1:30:00, or as a number", cell)
	case date.MatchString(cell):
		return times.Time{}, fmt.Errorf("%.40q looks like a date; give each time as a number, counted from a start of your choice", cell)
	case c.role != duration:
		return times.Time{}, notNumber
	}
	for _, form := range costRanges {
		if ends := form.FindStringSubmatch(cell); ends != nil {
			if high, rises := r.upperEnd(ends[1], ends[2]); rises {
				return high, nil
			}
		}
	}
	if strings.HasPrefix(cell, "{") {
		return times.Time{}, fmt.Errorf("%.40q is a gang job's costs by count of cores, and a task takes one processor; give one time", cell)
	}
	return times.Time{}, notNumber
}

// upperEnd returns the second of two times, if they are a range.
func (r *reader) upperEnd(from, to string) (high times.Time, rises bool) {
	low, lowErr := r.parseNumber(from)
	high, highErr := r.parseNumber(to)
	low.Unit = cmp.Or(low.Unit, high.Unit)
	order, err := times.Compare(low, high)
	return high, cmp.Or(lowErr, highErr, err) == nil && low.Digits >= 0 && order <= 0
}
