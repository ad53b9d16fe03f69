package jsonscan

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// This file takes the commonest values quickly, eight bytes at a time. Each method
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

// plainEnd returns where the plain characters of a string end, or len(text) if that is near.
func plainEnd(text string, at int) int {
	for ; at+wordSize <= len(text); at += wordSize {
		if marks := stops(wordAt(text, at)); marks != 0 {
			return at + bits.TrailingZeros64(marks)/8
		}
	}
	return len(text)
}

// Whole takes a number of up to 18 digits that has no sign, fraction or exponent.
func (s *Scanner) Whole() (n int64, taken bool) {
	const mostDigits = 18
	text, start := s.Text, s.Offset
	end := start
	for ; uint(end) < uint(len(text)) && text[end]-'0' <= 9; end++ {
		n = n*10 + int64(text[end]-'0')
	}
	if end == start || end-start > mostDigits || end == len(text) || inNumber(text[end]) || text[start] == '0' && end > start+1 {
		return 0, false
	}
	s.Offset = end
	return n, true
}

// PlainNames takes a list of up to so many names, and appends them to a list. Each
// must be a string with no escapes, or a whole number.
func (s *Scanner) PlainNames(list *[]string, most int) (taken bool) {
	text, at := s.Text, s.Offset
	if at+1 >= len(text) || text[at] != '[' {
		return false
	}
	if text[at+1] == ']' {
		s.Offset = at + 2
		return true
	}
	names := *list
	for len(names) < most {
		for at++; at < len(text) && text[at] <= ' ' && isSpace(text[at]); {
			at++
		}
		start := at
		if at < len(text) && text[at] == '"' {
			if at = plainEnd(text, at+1); at == len(text) || text[at] != '"' {
				return false
			}
			names = append(names, text[start+1:at])
			at++
		} else {
			for at < len(text) && text[at]-'0' <= 9 {
				at++
			}
			if at == start || text[start] == '0' && at > start+1 {
				return false
			}
			names = append(names, text[start:at])
		}
		for at < len(text) && text[at] <= ' ' && isSpace(text[at]) {
			at++
		}
		if at < len(text) && text[at] == ']' {
			*list = names
			s.Offset = at + 1
			return true
		}
		if at == len(text) || text[at] != ',' {
			return false
		}
	}
	return false
}

func isSpace(c byte) bool { return c == ' ' || c == '\n' || c == '\t' || c == '\r' }

// Keys are the names that the fields of an object usually have.
type Keys struct {
	names  []string
	guides [keySlots]guide
}

// A guide recognises a key as it is written, with its quotes and its colon.
type guide struct {
	words, masks [2]uint64
	length       int // 0 if no key has this slot
	key          int
}

const keySlots = 64

// slotOf picks a guide by the first letters of a key.
func slotOf(word uint64) uint32 {
	const spread = 0x2545f491
	return uint32(word) * spread >> 26
}

// NewKeys prepares names that need no escapes. Of those that share a slot, the first is found fastest.
func NewKeys(names []string) *Keys {
	keys := &Keys{names: names}
	for key, name := range slices.Backward(names) {
		var written, mask [2 * wordSize]byte
		if len(name)+len(`"":`) > len(written) {
			continue
		}
		g := guide{length: copy(written[:], `"`+name+`":`), key: key}
		for i := range g.length {
			mask[i] = 0xff
		}
		for i := range g.words {
			g.words[i] = binary.LittleEndian.Uint64(written[i*wordSize:])
			g.masks[i] = binary.LittleEndian.Uint64(mask[i*wordSize:])
		}
		keys.guides[slotOf(g.words[0])] = g
	}
	return keys
}

// KeyAmong takes a field's name and its colon. It returns the name's index among the keys, or -1.
func (s *Scanner) KeyAmong(keys *Keys) (index int, name string) {
	if text := s.Text[s.Offset:]; len(text) >= 2*wordSize {
		first, second := wordAt(text, 0), wordAt(text, wordSize)
		g := &keys.guides[slotOf(first)]
		if first&g.masks[0] == g.words[0] && second&g.masks[1] == g.words[1] && g.length > 0 {
			s.Offset += g.length
			return g.key, keys.names[g.key]
		}
	}
	name = s.key()
	return slices.Index(keys.names, name), name
}
