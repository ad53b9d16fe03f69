package times

import (
	"fmt"
	"math"
	"math/big"
	"strings"
)

// Bounds are the whole numbers of ticks next below and next above a time. They
// are equal if the ticks hold it exactly.
type Bounds struct{ Down, Up int64 }

// Exactly returns the bounds of a whole number of ticks.
func Exactly(ticks int64) Bounds { return Bounds{ticks, ticks} }

// Round returns the bounds of t, which is not negative, in ticks of the given scale.
func (t Time) Round(tick Scale) (Bounds, error) {
	if t.Unit == tick.Unit && t.Decimals > tick.Decimals {
		divisor, _ := shift(1, int(t.Decimals-tick.Decimals))
		down := t.Digits / divisor
		if t.Inexact || t.Digits%divisor != 0 {
			return Bounds{down, down + 1}, nil
		}
		return Exactly(down), nil
	}
	if t.Unit == tick.Unit && !t.Inexact || t.Decimals == 0 && !t.Inexact && t.Unit >= tick.Unit {
		ticks, err := t.Ticks(tick)
		return Exactly(ticks), err
	}
	down, _, fitsDown := Whole64(InTicks(t.Ratio(), t.Unit, tick))
	above := t
	if t.Inexact {
		above.Digits++
	}
	_, up, fitsUp := Whole64(InTicks(above.Ratio(), t.Unit, tick))
	if !fitsDown || !fitsUp {
		return Bounds{}, fmt.Errorf("%v %w", t, ErrRange)
	}
	return Bounds{down, up}, nil
}

// Ratio returns the number in t, without its unit.
func (t Time) Ratio() *big.Rat {
	power, _ := shift(1, int(t.Decimals))
	return big.NewRat(t.Digits, power)
}

// InTicks converts a number of a unit to ticks, in place. The units must convert.
func InTicks(number *big.Rat, unit Unit, tick Scale) *big.Rat {
	power, _ := shift(1, int(tick.Decimals))
	number.Mul(number, big.NewRat(power, 1))
	if unit == tick.Unit || unit < Nanosecond || tick.Unit < Nanosecond {
		return number
	}
	return number.Mul(number, big.NewRat(units[unit].nanoseconds, units[tick.Unit].nanoseconds))
}

// Whole64 rounds a number that is not negative both ways, and reports whether an int64 holds both.
func Whole64(number *big.Rat) (down, up int64, fits bool) {
	whole := new(big.Int).Quo(number.Num(), number.Denom())
	down = whole.Int64()
	if number.IsInt() {
		return down, down, whole.IsInt64()
	}
	return down, down + 1, whole.IsInt64() && down < math.MaxInt64
}

// Meant returns the number that t stands for. A program prints 1000/60 as
// 16.666666666666668, so a number with that many digits is taken for the simple
// fraction that it equals to its last digits, if there is one.
func (t Time) Meant() *big.Rat {
	const (
		manyDigits      = 1e14
		mostDenominator = 10_000
		tolerance       = 1e-14
	)
	written := t.Ratio()
	if t.Digits < manyDigits || t.Decimals == 0 {
		return written
	}
	value, _ := written.Float64()
	// Try the convergents of its continued fraction, which are its best approximations.
	numerator, denominator, earlierNumerator, earlierDenominator := 1.0, 0.0, 0.0, 1.0
	for rest := value; ; {
		whole := math.Floor(rest)
		numerator, earlierNumerator = whole*numerator+earlierNumerator, numerator
		denominator, earlierDenominator = whole*denominator+earlierDenominator, denominator
		if !(denominator <= mostDenominator) || numerator > manyDigits/mostDenominator {
			return written
		}
		if math.Abs(numerator/denominator-value) <= tolerance*value {
			return big.NewRat(int64(numerator), int64(denominator))
		}
		rest = 1 / (rest - whole)
	}
}

// ParseRate reads a rate such as 60, 60Hz or 1.5 kHz, and returns it in Hz. A bare
// number counts 10^power Hz.
func ParseRate(text string, power int) (hertz Time, hasUnit bool, err error) {
	number := text
	for i, unit := range []string{"MHz", "kHz", "KHz", "khz", "Hz", "hz", "HZ"} {
		if number, hasUnit = strings.CutSuffix(text, unit); hasUnit {
			power = [...]int{6, 3, 3, 3, 0, 0, 0}[i]
			break
		}
	}
	hertz, err = Parse(strings.TrimSpace(number))
	if err != nil || hertz.Unit != None {
		return Time{}, false, fmt.Errorf("%.40q is not a rate, such as 60 or 1.5kHz", text)
	}
	moved := min(power, int(hertz.Decimals))
	hertz.Decimals -= int8(moved)
	digits, fits := shift(hertz.Digits, power-moved)
	if !fits {
		return Time{}, false, fmt.Errorf("%.40s %w", text, ErrRange)
	}
	hertz.Digits = digits
	return hertz, hasUnit, nil
}
