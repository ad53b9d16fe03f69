package dates

import (
	"errors"
	"strings"
	"testing"

	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/kernel"
)

// reprint reads dates that are all starts, and prints the last in ticks of a millisecond.
func reprint(o Options, texts ...string) (string, error) {
	c := Calendar{Options: o}
	for _, text := range texts {
		if err := c.Observe(text, true); err != nil {
			return "", err
		}
	}
	if err := c.Settle(); err != nil {
		return "", err
	}
	since, err := c.Since(texts[len(texts)-1])
	if err != nil {
		return "", err
	}
	unit := kernel.Unit{Name: "s", Decimals: 3, Calendar: c.Kernel()}

	ticks, err := since.Ticks(times.ScaleOf(unit))
	return unit.Instant(ticks), err
}

func TestForms(t *testing.T) {
	for texts, want := range map[string]string{
		"2027-01-04":                     "2027-01-04 00:00",
		"2027/1/4 9:05":                  "2027-01-04 09:05",
		"2027-01-04T09:00:01.25Z":        "2027-01-04 09:00:01.25Z",
		"2027-01-04 09:00:00 +0530":      "2027-01-04 09:00+05:30",
		"Mon 1/4/27|Wed 1/13/27":         "2027-01-13 00:00",
		"13/01/2027|04/02/2027 24:00":    "2027-02-05 00:00",
		"04.01.2027 09:00":               "2027-01-04 09:00",
		"04/Jan/27 12:30 AM":             "2027-01-04 00:30",
		"Monday, January 4th, 2027, 2pm": "2027-01-04 14:00",
		"4 Sept 2027":                    "2027-09-04 00:00",
		"05/05/2027":                     "2027-05-05 00:00",
		"9:00|1:30 pm":                   "13:30",
		"22:00|30:00":                    "30:00",

		"2027-03-28T01:00+01:00|2027-03-28T03:00+02:00": "2027-03-28 02:00+01:00",
		"2027-01-04T01:00-05:00|2027-01-04T07:00Z":      "2027-01-04 02:00-05:00",
	} {
		if got, err := reprint(Options{}, strings.Split(texts, "|")...); got != want || err != nil {
			t.Errorf("%s is %s, %v; want %s", texts, got, err, want)
		}
	}
	if got, _ := reprint(Options{Order: "dmy"}, "03/04/2027"); got != "2027-04-03 00:00" {
		t.Errorf("03/04/2027 with the day first is %s", got)
	}
}

func TestRefusals(t *testing.T) {
	for texts, want := range map[string]string{
		"03/04/2027":                         "3 April 2027 or 4 March 2027",
		"13/01/2027|01/13/2027":              "write all dates one way",
		"2027-02-30":                         "not a day in the calendar",
		"2027-01-04 25:00":                   "not a time on the clock",
		"2027-01-04 09:00 CET":               "offset from UTC",
		"2027-01-04 09:00Z|2027-01-04 10:00": "only one has an offset",
		"2027-01-04|10:00":                   "only one has a date",
	} {
		if _, err := reprint(Options{}, strings.Split(texts, "|")...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v; want %s", texts, err, want)
		}
	}
	for _, text := range []string{"", "20", "1.5", "1,234,56", "1.234.567", "1-2", "1 2 34", "may", "5 amps", "1:2:3"} {
		if _, err := Parse(text); !errors.Is(err, ErrNoDate) {
			t.Errorf("%q passes for a date: %v", text, err)
		}
	}
}

func FuzzPrintedInstantsReadBack(f *testing.F) {
	f.Add("2027-01-04T09:00:00+01:00", uint32(12345), uint8(3))
	f.Add("9:30 pm", uint32(7), uint8(14))
	f.Fuzz(func(t *testing.T, start string, ticks uint32, scale uint8) {
		var c Calendar
		if c.Observe(start, true) != nil || c.Settle() != nil {
			return
		}
		names := []string{"us", "s", "min", "h", "d"}
		unit := kernel.Unit{Name: names[scale%5], Decimals: int(scale / 5 % 16), Calendar: c.Kernel()}
		printed := unit.Instant(int64(ticks))
		if printed == unit.Format(int64(ticks)) {
			return // no date holds it
		}
		if back, err := Ticks(printed, unit); back != int64(ticks) || err != nil {
			t.Errorf("%d ticks of %+v print as %s, which reads as %d, %v", ticks, unit, printed, back, err)
		}
	})
}
