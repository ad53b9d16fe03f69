package draft

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"unicode"

	"github.com/myopic-sched/myopic/internal/format/times"
)

// An Amount is how much a pool holds or a task needs, as it was written.
type Amount struct {
	number times.Time
	unit   uint8 // an index in sizes
}

// A size is a unit of memory.
type size struct {
	name  string
	bytes int64
}

// sizes rise, after the first, which is for a bare number.
var sizes = []size{
	{"", 1}, {"B", 1}, {"kB", 1e3}, {"KiB", 1 << 10}, {"MB", 1e6}, {"MiB", 1 << 20},
	{"GB", 1e9}, {"GiB", 1 << 30}, {"TB", 1e12}, {"TiB", 1 << 40},
}

// Count returns a whole amount with no unit.
func Count(n int64) Amount { return Amount{number: times.Time{Digits: n}} }

// ParseAmount reads an amount such as 6000, 0.5, 6 GB or 512Mi.
func ParseAmount(text string) (Amount, error) {
	digits := strings.TrimRightFunc(text, unicode.IsLetter)
	suffix := text[len(digits):]
	unit := slices.IndexFunc(sizes, func(s size) bool {
		return strings.EqualFold(s.name, suffix) || suffix != "" && strings.EqualFold(s.name, suffix+"B")
	})
	number, err := times.Parse(strings.TrimSpace(digits))
	switch {
	case errors.Is(err, times.ErrRange):
		return Amount{}, fmt.Errorf("%.40s passes the limit of 2^52", text)
	case err != nil || unit < 0 || number.Unit != times.None || number.Inexact:
		return Amount{}, fmt.Errorf("%.40q is not an amount, such as 6000, 0.5 or 6 GB", text)
	case number.Digits < 0:
		return Amount{}, fmt.Errorf("%.40s is negative", text)
	}
	return Amount{number, uint8(unit)}, nil
}

// IsZero reports whether the amount is 0, in any unit.
func (a Amount) IsZero() bool { return a.number.IsZero() }

func (a Amount) String() string { return a.number.String() + sizes[a.unit].name }

// A measure is the step in which all the amounts of one pool are whole.
type measure struct {
	unit     uint8
	decimals int8
	mixed    bool // the amounts have several units, so the step is a byte
	bare     bool // some amount has no unit
}

func (m *measure) include(a Amount) {
	m.decimals = max(m.decimals, a.number.Decimals)
	switch {
	case a.IsZero():
	case a.unit == 0:
		m.bare = true
	case m.unit == 0:
		m.unit = a.unit
	case m.unit != a.unit:
		m.mixed = true
	}
}

// steps returns a in steps of m, and reports whether that fits.
func (m *measure) steps(a Amount) (int64, bool) {
	if !m.mixed {
		steps, err := a.number.Ticks(times.Scale{Decimals: m.decimals})
		return steps, err == nil
	}
	bytes := a.number.Ratio()
	bytes.Mul(bytes, big.NewRat(sizes[a.unit].bytes, 1))
	_, steps, fits := times.Whole64(bytes) // memory comes in whole bytes
	return steps, fits
}

// step describes the step, or returns "" if it is what the user counts in.
func (m *measure) step() string {
	switch {
	case m.mixed:
		return "bytes"
	case m.decimals > 0:
		return "steps of " + Amount{times.Time{Digits: 1, Scale: times.Scale{Decimals: m.decimals}}, m.unit}.String()
	}
	return ""
}
