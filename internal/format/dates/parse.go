// Package dates reads dates and times of day, as people and programs write them.
// [Parse] reads one. A [Calendar] settles what only a whole file can show, such as
// whether the day or the month comes first, and turns each into a time from the
// start of the schedule.
package dates

import (
	"errors"
	"fmt"
	"strings"
	"time"
)

// ErrNoDate says that a text does not even look like a date or a time of day.
var ErrNoDate = errors.New("is not a date or a time of day")

// A Stamp is a date, a time of day, or both, as it was written.
type Stamp struct {
	HasDate, HasClock, HasOffset bool

	year, month, day int
	swappable        bool // the year came last, so month and day are the first and second number
	dotted           bool // as in 4.1.2027, which is how the day is put first
	second           int  // of the day
	nanosecond       int
	offset           int // seconds east of UTC
}

const (
	secondsInMinute = 60
	secondsInHour   = 3600
	secondsInDay    = 86400

	longestStamp = 64
)

// Parse reads forms such as 2027-01-04, 2027-01-04T09:00:00+01:00, Mon 1/4/27,
// 4 Jan 2027 9:00 AM, January 4, 2027 and 09:00. The error wraps [ErrNoDate] unless
// the text is evidently meant as one of them.
func Parse(text string) (Stamp, error) {
	var stamp Stamp
	s := scanner(strings.ToLower(strings.TrimSpace(text[:min(len(text), longestStamp)])))
	s.weekday()
	if stamp.HasDate = s.date(&stamp); stamp.HasDate {
		_ = s.take("t") || s.take(",") || s.take(" at")
		s.spaces()
	}
	var err error
	if stamp.HasClock, err = s.clock(&stamp); !stamp.HasDate && !stamp.HasClock {
		return stamp, fmt.Errorf("%.40q %w", text, ErrNoDate)
	}
	s.spaces()
	stamp.HasOffset = stamp.HasClock && s.offset(&stamp)
	switch {
	case err != nil:
	case s != "" && stamp.HasClock:
		err = errors.New("has something after its time; write a time zone as an offset from UTC, such as +01:00")
	case s != "" || len(text) > longestStamp:
		err = errors.New("has something after its date; write a time as 09:00")
	case stamp.HasDate && !stamp.exists(false) && !(stamp.swappable && stamp.exists(true)):
		err = errors.New("is not a day in the calendar")
	}
	if err != nil {
		return stamp, fmt.Errorf("%.40q %w", text, err)
	}
	return stamp, nil
}

// Looks reports whether a text is meant as a date or a time of day, even a wrong one.
func Looks(text string) bool {
	_, err := Parse(text)
	return !errors.Is(err, ErrNoDate)
}

// IsDay reports whether a text is a day that the calendar has.
func IsDay(text string) bool {
	stamp, err := Parse(text)
	return err == nil && stamp.HasDate
}

func (s Stamp) midnight(dayFirst bool) time.Time {
	if s.swappable && dayFirst {
		s.month, s.day = s.day, s.month
	}
	return time.Date(s.year, time.Month(s.month), s.day, 0, 0, 0, 0, time.UTC)
}

func (s Stamp) exists(dayFirst bool) bool {
	month, day := s.month, s.day
	if s.swappable && dayFirst {
		month, day = day, month
	}
	t := s.midnight(dayFirst)
	return s.year > 0 && int(t.Month()) == month && t.Day() == day
}

// A scanner is the text that is left, in lower case.
type scanner string

func (s *scanner) take(prefix string) bool {
	rest, found := strings.CutPrefix(string(*s), prefix)
	*s = scanner(rest)
	return found
}

func (s *scanner) spaces() { *s = scanner(strings.TrimLeft(string(*s), " \u00a0\u202f")) }

func (s *scanner) number() (value, digits int) {
	const mostDigits = 9
	for ; digits < min(len(*s), mostDigits) && (*s)[digits]-'0' <= 9; digits++ {
		value = 10*value + int((*s)[digits]-'0')
	}
	*s = (*s)[digits:]
	return value, digits
}

// name takes one of the names, or its first three letters or more, and returns its number from 1.
func (s *scanner) name(names string) int {
	rest := strings.TrimLeft(string(*s), "abcdefghijklmnopqrstuvwxyz")
	word := string(*s)[:len(*s)-len(rest)]
	at := strings.Index(names, " "+word)
	if len(word) < 3 || at < 0 {
		return 0
	}
	*s = scanner(strings.TrimPrefix(rest, "."))
	return strings.Count(names[:at+1], " ")
}

func (s *scanner) weekday() {
	if s.name(" monday tuesday wednesday thursday friday saturday sunday") > 0 {
		s.take(",")
		s.spaces()
	}
}

// A part is a third of a date. A month's name has no digits.
type part struct{ value, digits int }

func (s *scanner) part() (p part, found bool) {
	if p.value, p.digits = s.number(); p.digits > 0 {
		_ = s.take("st") || s.take("nd") || s.take("rd") || s.take("th")
		return p, true
	}
	p.value = s.name(" january february march april may june july august september october november december")
	return p, p.value > 0
}

func (s *scanner) date(stamp *Stamp) bool {
	rest := *s
	var parts [3]part
	var marks [2]string
	for i := range parts {
		var found bool
		if parts[i], found = rest.part(); !found {
			return false
		}
		if i < len(marks) {
			after := scanner(strings.TrimLeft(string(rest), "-/., "))
			marks[i] = strings.TrimSpace(string(rest[:len(rest)-len(after)]))
			rest = after
		}
	}
	named := parts[0].digits == 0 || parts[1].digits == 0
	if !named && (marks[0] != marks[1] || len(marks[0]) != 1 || marks[0] == ",") || !stamp.setDate(parts) {
		return false
	}
	stamp.dotted = marks[0] == "."
	*s = rest
	return true
}

func (s *Stamp) setDate(parts [3]part) bool {
	const century, pivot = 100, 69 // two digits mean 1969 to 2068, as in POSIX
	month, day, year := parts[0], parts[1], parts[2]
	switch {
	case parts[0].digits == 4:
		year, month, day = parts[0], parts[1], parts[2]
	case parts[1].digits == 0:
		month, day = day, month
	case parts[0].digits > 0:
		s.swappable = true
	}
	s.year, s.month, s.day = year.value, month.value, day.value
	if year.digits == 2 {
		s.year = 1900 + pivot + (year.value+century-pivot)%century
	}
	return (year.digits == 2 || year.digits == 4) && month.digits <= 2 && day.digits > 0 && day.digits <= 2
}

// clock reads a time of day. With no date, hours from 24 on are those of the following days.
func (s *scanner) clock(stamp *Stamp) (found bool, err error) {
	if *s == "noon" {
		*s = ""
		stamp.second = secondsInDay / 2
		return true, nil
	}
	rest := *s
	hour, digits := rest.number()
	if digits == 0 || digits > 6 {
		return false, nil
	}
	var sixtieths [2]int
	read := 0
	for ; read < len(sixtieths) && rest.take(":"); read++ {
		if sixtieths[read], digits = rest.number(); digits != 2 {
			return false, nil
		}
	}
	if read == len(sixtieths) && (rest.take(".") || rest.take(",")) {
		for stamp.nanosecond, digits = rest.number(); digits < 9; digits++ {
			stamp.nanosecond *= 10
		}
	}
	rest.spaces()
	morning := rest.take("am") || rest.take("a.m.")
	afternoon := !morning && (rest.take("pm") || rest.take("p.m."))
	if read == 0 && (!morning && !afternoon || rest != "") {
		return false, nil
	}
	valid := max(sixtieths[0], sixtieths[1]) < secondsInMinute
	if morning || afternoon {
		valid = valid && hour >= 1 && hour <= 12
		hour %= 12
	}
	if afternoon {
		hour += 12
	}
	stamp.second = hour*secondsInHour + sixtieths[0]*secondsInMinute + sixtieths[1]
	*s = rest
	if !valid || stamp.HasDate && stamp.second > secondsInDay {
		return true, errors.New("is not a time on the clock")
	}
	return true, nil
}

// offset reads Z, UTC, +01:00, +0100, +01 or UTC+1.
func (s *scanner) offset(stamp *Stamp) bool {
	const mostHours = 18
	named := s.take("z") || s.take("utc") || s.take("gmt")
	rest := *s
	west := rest.take("-")
	if !west && !rest.take("+") {
		return named
	}
	hours, digits := rest.number()
	minutes := 0
	if digits == 4 {
		hours, minutes = hours/100, hours%100
	} else if rest.take(":") {
		minutes, _ = rest.number()
	}
	if digits == 0 || hours > mostHours || minutes >= secondsInMinute {
		return named
	}
	if stamp.offset = hours*secondsInHour + minutes*secondsInMinute; west {
		stamp.offset = -stamp.offset
	}
	rest.take(" utc") // as Go prints a time
	*s = rest
	return true
}
