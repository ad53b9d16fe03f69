package jsonscan

import (
	"encoding/binary"
	"math/bits"
)

// This file takes the commonest values quickly, eight bytes at a time. It
// leaves anything unusual, errors included, to the rest of the package.

const (
	wordSize = 8
	ones     = 0x0101010101010101
	highBits = 0x80 * ones
)

func wordAt(text string, at int) uint64 {
	return binary.LittleEndian.Uint64([]byte(text[at : at+wordSize]))
}

// stops marks the first quote, backslash or control character in a word by the high
// bit of its byte. Later marks may be false.
func stops(word uint64) uint64 {
	// Flipping one bit makes a quote the next value after the control characters.
	return ((word ^ 0x02*ones - 0x21*ones) | (word ^ '\\'*ones - ones)) &^ word & highBits
}

// PlainEnd returns where the plain characters of a string end, or len(text) if that is near.
func PlainEnd(text string, at int) int {
	for ; at+wordSize <= len(text); at += wordSize {
		if marks := stops(wordAt(text, at)); marks != 0 {
			return at + bits.TrailingZeros64(marks)/8
		}
	}
	return len(text)
}

// ShortString returns the contents of a string of 1 to 7 plain bytes with which text
// begins, lowest first, and their length. Otherwise the length is 0.
func ShortString(text string) (word uint64, length int) {
	if len(text) <= wordSize || text[0] != '"' {
		return 0, 0
	}
	word = binary.LittleEndian.Uint64([]byte(text[1 : 1+wordSize]))
	shift := bits.TrailingZeros64(stops(word)) & 56 // 0 if there is no stop
	if byte(word>>shift) != '"' {
		return 0, 0
	}
	return word & (1<<shift - 1), shift >> 3
}

// LeadingWhole reads the number with which text begins, if it has up to 18 digits
// and no sign, fraction or exponent. Otherwise it returns no digits.
func LeadingWhole(text string) (n int64, digits int) {
	const mostDigits = 18
	for ; digits < len(text) && text[digits]-'0' <= 9; digits++ {
		n = n*10 + int64(text[digits]-'0')
	}
	if digits > mostDigits || digits == len(text) || inNumber(text[digits]) || text[0] == '0' && digits > 1 {
		return 0, 0
	}
	return n, digits
}

// Whole takes a number that [LeadingWhole] reads.
func (s *Scanner) Whole() (n int64, taken bool) {
	n, digits := LeadingWhole(s.Text[s.Here():])
	s.Offset += digits
	return n, digits > 0
}

// IsSpace reports whether a byte is white space to JSON.
func IsSpace(c byte) bool { return c == ' ' || c == '\n' || c == '\t' || c == '\r' }
