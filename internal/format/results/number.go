package results

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"strconv"

	"github.com/myopic-sched/myopic/kernel"
)

// Most of a schedule's text is numbers. These functions print them as strconv and
// [kernel.Unit.Format] do, but eight digits at a time and without a copy.

const (
	eightDigits = 100_000_000
	eightZeros  = 0x3030_3030_3030_3030 // "00000000"
)

// appendWhole appends n in decimal.
func appendWhole(b []byte, n int64) []byte {
	switch {
	case n < 0:
		return strconv.AppendInt(b, n, 10)
	case n >= eightDigits:
		b = appendWhole(b, n/eightDigits)
		return binary.LittleEndian.AppendUint64(b, spread(uint64(n%eightDigits))+eightZeros)
	}
	digits := spread(uint64(n))
	const lastDigit = 1 << 56 // which is printed even if it is 0
	leadingZeros := bits.TrailingZeros64(digits|lastDigit) / 8
	b = binary.LittleEndian.AppendUint64(b, (digits+eightZeros)>>(8*leadingZeros))
	return b[:len(b)-leadingZeros]
}

// spread returns the eight digits of n, one in each byte, the first in the lowest.
// It halves the number three times, and divides all the parts at once by
// multiplying with a reciprocal that is exact over their range.
func spread(n uint64) uint64 {
	fours := n/10_000 | n%10_000<<32
	hundreds := fours * 10486 >> 20 & 0x7f_0000_007f
	twos := hundreds | (fours-100*hundreds)<<16
	tens := twos * 103 >> 10 & 0x000f_000f_000f_000f
	return tens | (twos-10*tens)<<8
}

// appendDecimal appends n × 10^-decimals, with no zeros at the end of a fraction.
func appendDecimal(b []byte, n int64, decimals int) []byte {
	if decimals <= 0 || n == 0 {
		return appendWhole(b, n)
	}
	if n < 0 {
		return append(b, kernel.Unit{Decimals: decimals}.Format(n)...)
	}
	for decimals > 0 && n%10 == 0 {
		n /= 10
		decimals--
	}
	first := len(b)
	b = appendWhole(b, n)
	if decimals == 0 {
		return b
	}
	for len(b)-first <= decimals {
		b = slices.Insert(b, first, '0')
	}
	return slices.Insert(b, len(b)-decimals, '.')
}
