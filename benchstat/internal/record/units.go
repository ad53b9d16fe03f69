package record

import (
	"maps"
	"math"
	"slices"
	"strings"

	"golang.org/x/perf/benchunit"
)

// Units holds what lines such as "Unit hits/op better=higher" have declared, by unit and then by key.
type Units map[string]map[string]string

// Declare takes in a line, if it is a Unit line. A later line overrules an earlier one.
func (u Units) Declare(line string) {
	words := strings.Fields(line)
	if len(words) < 3 || !strings.HasPrefix(line, "Unit") || words[0] != "Unit" {
		return
	}
	unit := Tidy(words[1])
	for _, word := range words[2:] {
		if key, value, ok := strings.Cut(word, "="); ok {
			if u[unit] == nil {
				u[unit] = map[string]string{}
			}
			u[unit][key] = value
		}
	}
}

// Tidy returns a unit as samples are kept under it: ns/op becomes sec/op, and MB/s becomes B/s.
func Tidy(unit string) string {
	_, tidy := benchunit.Tidy(1, unit)
	return tidy
}

// Formatter returns the function that writes values of a unit. The unit itself
// is part of the text, except in the case of a time for one operation.
func Formatter(unit string) func(float64) string {
	if unit == Time {
		return Seconds
	}
	return func(v float64) string {
		if math.IsNaN(v) {
			return ""
		}
		return Scaled(v) + " " + unit
	}
}

// Scaled writes a whole number in full if it is short, and any other as in 1.250M. NaN is empty.
func Scaled(v float64) string {
	const shortBelow = 1e6
	switch {
	case math.IsNaN(v):
		return ""
	case v == math.Trunc(v) && math.Abs(v) < shortBelow:
		return benchunit.NoOpScaler.Format(v)
	}
	return benchunit.Scale(v, benchunit.Decimal)
}

// SortedUnits lists the units of some samples, in the order of [CompareUnits].
func SortedUnits(samples map[string][]float64) []string {
	return slices.SortedFunc(maps.Keys(samples), CompareUnits)
}

// CompareUnits puts the time first, and the rest in the order of the alphabet.
func CompareUnits(a, b string) int {
	return strings.Compare(strings.TrimPrefix(a, Time), strings.TrimPrefix(b, Time))
}
