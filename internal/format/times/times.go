// Package times reads decimal times, such as 0.6 and 250us, and scales them to
// whole ticks exactly. Nothing passes through floating point.
package times

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"strconv"
	"strings"

	"github.com/myopic-sched/myopic/kernel"
)

// MaxDecimals is the most decimal places that a time keeps.
const MaxDecimals = 18

// mostDigits always fit in an int64.
const mostDigits = 18

// ErrRange says that a time does not fit in an int64.
var ErrRange = errors.New("passes the limit of 2^63 - 1 ticks")

// A Scale says what the digits of a time count: 10^-Decimals of a Unit.
type Scale struct {
	Decimals int8
	Unit     Unit
	Inexact  bool // further digits were written, and cut off
}

// ScaleOf returns the scale of a problem's ticks.
func ScaleOf(u kernel.Unit) Scale {
	return Scale{Decimals: int8(u.Decimals), Unit: unitBySpelling[u.Name]}
}

// Kernel is the inverse of [ScaleOf].
func (s Scale) Kernel() kernel.Unit {
	return kernel.Unit{Decimals: int(s.Decimals), Name: s.Unit.String()}
}

// A Time is a time as it was written, less any zeros that end its fraction.
type Time struct {
	Digits int64
	Scale
}

func (t Time) String() string {
	if t.Inexact {
		return t.Kernel().Format(t.Digits) + "…" + t.Unit.String()
	}
	return t.Kernel().Format(t.Digits) + t.Unit.String()
}

// IsZero reports whether t is 0, in any unit.
func (t Time) IsZero() bool { return t.Digits == 0 && !t.Inexact }

// Parse reads a number, which may have a sign, a fraction, an exponent and a unit.
func Parse(text string) (Time, error) {
	if n, ok := Whole(text); ok {
		return Time{Digits: n}, nil
	}
	rest, negative := cutSign(text)
	whole, rest := cutDigits(rest)
	fraction := ""
	if strings.HasPrefix(rest, ".") {
		fraction, rest = cutDigits(rest[1:])
	}
	exponent, rest := cutExponent(rest)
	unit, err := ParseUnit(strings.TrimSpace(rest))
	if err != nil || whole == "" && fraction == "" {
		return Time{}, fmt.Errorf("%.40q is not a time, such as 20, 0.6 or 250us", text)
	}
	t, err := fromDigits(whole+fraction, len(fraction)-exponent)
	if err != nil {
		return Time{}, fmt.Errorf("%.40s %w", text, err)
	}
	if t.Unit = unit; negative {
		t.Digits = -t.Digits
	}
	if negative && t.Digits == 0 && t.Inexact {
		t.Digits = -1 // it must not lose its sign
	}
	return t, nil
}

// Whole reads the commonest kind of time quickly: 1 to 18 digits and nothing else.
func Whole(text string) (n int64, ok bool) {
	if len(text) == 0 || len(text) > mostDigits {
		return 0, false
	}
	for i := range len(text) {
		digit := text[i] - '0'
		if digit > 9 {
			return 0, false
		}
		n = n*10 + int64(digit)
	}
	return n, true
}

func cutSign(text string) (rest string, negative bool) {
	if rest, negative = strings.CutPrefix(text, "-"); !negative {
		rest = strings.TrimPrefix(text, "+")
	}
	return rest, negative
}

func cutDigits(text string) (digits, rest string) {
	end := 0
	for end < len(text) && text[end]-'0' <= 9 {
		end++
	}
	return text[:end], text[end:]
}

func cutExponent(text string) (exponent int, rest string) {
	if text == "" || text[0] != 'e' && text[0] != 'E' {
		return 0, text
	}
	rest, negative := cutSign(text[1:])
	digits, rest := cutDigits(rest)
	if digits == "" {
		return 0, text
	}
	size, _ := strconv.ParseInt(digits, 10, 16) // out of range it saturates, and is refused later
	if negative {
		size = -size
	}
	return int(size), rest
}

func fromDigits(digits string, decimals int) (Time, error) {
	significant := strings.TrimRight(digits, "0")
	if significant == "" {
		return Time{}, nil
	}
	decimals -= len(digits) - len(significant)
	n, err := strconv.ParseInt(significant, 10, 64)
	if decimals > MaxDecimals || err != nil && decimals > 0 {
		return cutOff(strings.TrimLeft(significant, "0"), decimals)
	}
	n, fits := shift(n, max(-decimals, 0))
	if err != nil || !fits {
		return Time{}, ErrRange
	}
	return Time{n, Scale{Decimals: int8(max(decimals, 0))}}, nil
}

// cutOff drops the decimals that a Time has no room for.
func cutOff(digits string, decimals int) (Time, error) {
	excess := max(decimals-MaxDecimals, len(digits)-mostDigits)
	if excess > decimals {
		return Time{}, ErrRange
	}
	kept, _ := Whole(digits[:max(len(digits)-excess, 0)])
	return Time{kept, Scale{Decimals: int8(decimals - excess), Inexact: true}}, nil
}

// In returns t in another unit. A bare number is taken to be in that unit already.
func (t Time) In(unit Unit) (Time, error) {
	if t.Unit == None || t.Unit == unit || t.Digits == 0 {
		return Time{t.Digits, Scale{t.Decimals, unit, t.Inexact}}, nil
	}
	if unit == None {
		return Time{}, fmt.Errorf("%v has a unit, and the problem's times have none", t)
	}
	if !t.Unit.Converts(unit) || t.Unit < unit && unit > Second {
		return Time{}, fmt.Errorf("%v cannot be given exactly in %v", t, unit)
	}
	factor, decimals := units[t.Unit].nanoseconds, int(t.Decimals)
	if target := units[unit].nanoseconds; factor > target {
		factor /= target
	} else {
		factor, decimals = 1, decimals+3*int(unit-t.Unit)
	}
	for ; decimals > 0 && factor%10 == 0; decimals-- {
		factor /= 10
	}
	digits, fits := multiply(t.Digits, factor)
	for ; decimals > 0 && digits%10 == 0; decimals-- {
		digits /= 10
	}
	if !fits || decimals > MaxDecimals {
		return Time{}, fmt.Errorf("%v, in %v, %w", t, unit, ErrRange)
	}
	return Time{digits, Scale{int8(decimals), unit, t.Inexact}}, nil
}

// Ticks returns t as a whole number of ticks of the given scale.
func (t Time) Ticks(scale Scale) (int64, error) {
	if t.Scale == scale {
		return t.Digits, nil
	}
	converted, err := t.In(scale.Unit)
	if err != nil {
		return 0, err
	}
	if converted.Decimals > scale.Decimals || t.Inexact {
		return 0, fmt.Errorf("%v is not a whole number of ticks of %v", t, Time{1, scale})
	}
	ticks, fits := shift(converted.Digits, int(scale.Decimals-converted.Decimals))
	if !fits {
		return 0, fmt.Errorf("%v %w", t, ErrRange)
	}
	return ticks, nil
}

// shift returns n × 10^places.
func shift(n int64, places int) (shifted int64, fits bool) {
	for fits = true; places > 0 && fits; places-- {
		n, fits = multiply(n, 10)
	}
	return n, fits
}

func multiply(n, factor int64) (product int64, fits bool) {
	high, low := bits.Mul64(uint64(max(n, -n)), uint64(factor))
	return n * factor, high == 0 && low <= math.MaxInt64
}

// Append appends ticks as a number in the user's unit.
func Append(b []byte, ticks int64, u kernel.Unit) []byte {
	if u.Decimals == 0 {
		return strconv.AppendInt(b, ticks, 10)
	}
	return append(b, u.Format(ticks)...)
}

// Compare returns -1, 0 or 1 as a is less than, equal to or more than b.
func Compare(a, b Time) (int, error) {
	if a.Scale == b.Scale || a.Digits == 0 || b.Digits == 0 {
		return cmp.Compare(a.Digits, b.Digits), nil
	}
	if !a.Unit.Converts(b.Unit) {
		return 0, fmt.Errorf("%v and %v cannot be compared: give both the same unit", a, b)
	}
	return a.over(b).Cmp(b.over(a)), nil
}

// over returns t as a whole number, on a scale that it has in common with other.
func (t Time) over(other Time) *big.Int {
	power, _ := shift(1, int(other.Decimals))
	n := big.NewInt(t.Digits)
	return n.Mul(n, big.NewInt(power)).Mul(n, big.NewInt(max(units[t.Unit].nanoseconds, 1)))
}
