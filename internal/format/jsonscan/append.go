package jsonscan

import (
	"encoding/json"
	"fmt"
	"slices"
	"unicode"
)

// AppendString appends text as a JSON string.
func AppendString(b []byte, text string) []byte {
	// Names are short, so one pass that checks and copies beats a call to copy.
	first := len(b)
	b = slices.Grow(b, len(text)+2)[:first+len(text)+2]
	inside := b[first+1:][:len(text)]
	for i := range inside {
		c := text[i]
		if c-' ' > '~'-' ' || c == '"' || c == '\\' {
			return appendEscaped(b[:first], text)
		}
		inside[i] = c
	}
	b[first] = '"'
	b[len(b)-1] = '"'
	return b
}

// appendEscaped also spells out the control characters that JSON allows as they
// are, since a terminal may obey them.
func appendEscaped(b []byte, text string) []byte {
	quoted, _ := json.Marshal(text) // a string always marshals
	for _, r := range string(quoted) {
		if unicode.IsControl(r) {
			b = fmt.Appendf(b, `\u%04x`, r)
		} else {
			b = append(b, string(r)...)
		}
	}
	return b
}

// Close ends a list or an object each of whose members was followed by a comma.
func Close(b []byte, closer byte) []byte {
	if b[len(b)-1] == ',' {
		b = b[:len(b)-1]
	}
	return append(b, closer)
}
