package firmware

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

// What every C99 compiler must take.
const (
	longestIdentifier = 63
	longestString     = 4095
)

// identifiers returns a distinct identifier for each name. Where names come out
// alike, the first keeps its spelling and the others get _2, _3 and so on.
func identifiers(prefix string, names []string) []string {
	const roomForNumber = len("_5000000")
	spelt := make([]string, len(names))
	owner := make(map[string]int, len(names))
	claim := func(i int, identifier string) {
		spelt[i] = identifier
		if _, taken := owner[identifier]; !taken {
			owner[identifier] = i
		}
	}
	for i, name := range names {
		words := strings.FieldsFunc(name, func(r rune) bool { return !isLetterOrDigit(r) })
		if len(words) == 0 {
			words = []string{strconv.Itoa(i)}
		}
		whole := prefix + strings.ToUpper(strings.Join(words, "_"))
		claim(i, strings.TrimSuffix(whole[:min(len(whole), longestIdentifier-roomForNumber)], "_"))
	}
	repeats := map[string]int{}
	for i, stem := range spelt {
		for owner[spelt[i]] != i {
			repeats[stem]++
			claim(i, stem+"_"+strconv.Itoa(1+repeats[stem]))
		}
	}
	return spelt
}

func isLetterOrDigit(r rune) bool {
	return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9'
}

// literal returns text as a string in plain ASCII. An octal escape, unlike one in
// hexadecimal, cannot swallow the digit after it, and an escaped ? starts no trigraph.
func literal(text string) string {
	if len(text) > longestString {
		end := longestString
		for end > 0 && !utf8.RuneStart(text[end]) {
			end--
		}
		text = text[:end]
	}
	b := []byte{'"'}
	for _, c := range []byte(text) {
		switch {
		case c == '"' || c == '\\' || c == '?':
			b = append(b, '\\', c)
		case c < ' ' || c > '~':
			b = fmt.Appendf(b, `\%03o`, c)
		default:
			b = append(b, c)
		}
	}
	return string(append(b, '"'))
}

// unsignedType returns the narrowest type that holds a value.
func unsignedType(most uint64) string {
	switch {
	case most <= math.MaxUint8:
		return "uint8_t"
	case most <= math.MaxUint16:
		return "uint16_t"
	case most <= math.MaxUint32:
		return "uint32_t"
	}
	return "uint64_t"
}

// constant gives n a type of at least 32 bits, even where an int has 16.
func constant(n int64) string {
	if n <= math.MaxUint32 {
		return fmt.Sprintf("UINT32_C(%d)", n)
	}
	return fmt.Sprintf("UINT64_C(%d)", n)
}
