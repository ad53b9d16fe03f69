// Package jsonscan walks JSON text in place. Unlike encoding/json it knows the
// line of every value, leaves numbers as they were written, lets its caller see
// a repeated key, and does not allocate.
package jsonscan

import (
	"encoding/json"
	"fmt"
	"strings"
	"unicode/utf8"
)

// A Kind is a kind of JSON value.
type Kind uint8

// The kinds. Invalid is anything that cannot begin a value.
const (
	Invalid Kind = iota
	Null
	Bool
	Number
	String
	Array
	Object
)

var kindByByte = [256]Kind{
	'n': Null, 't': Bool, 'f': Bool, '"': String, '[': Array, '{': Object, '-': Number,
	'0': Number, '1': Number, '2': Number, '3': Number, '4': Number,
	'5': Number, '6': Number, '7': Number, '8': Number, '9': Number,
}

func (k Kind) String() string {
	return [...]string{"nothing", "null", "true or false", "a number", "text", "a list", "an object"}[k]
}

const maxDepth = 100

// A Scanner reads Text from Offset on. After its first error it reads nothing
// more, so a caller need only look at Err in the end.
type Scanner struct {
	Text   string
	Offset int
	Err    error

	LinesBefore int  // the lines of the file that come before Text
	NoColumns   bool // Text was made from another format, and keeps only its lines
}

// Place names the line and column of an offset.
func (s *Scanner) Place(offset int) string {
	before := s.Text[:offset]
	line := s.LinesBefore + 1 + strings.Count(before, "\n")
	if s.NoColumns {
		return fmt.Sprintf("line %d", line)
	}
	return fmt.Sprintf("line %d, column %d", line, 1+utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:]))
}

// Fail records an error at an offset, unless there is one already.
func (s *Scanner) Fail(offset int, format string, args ...any) {
	if s.Err == nil {
		s.Stop(fmt.Errorf("%s: %w", s.Place(offset), fmt.Errorf(format, args...)))
	}
}

// Stop is like Fail, for an error that names its own place. It ignores nil.
func (s *Scanner) Stop(err error) {
	if err != nil && s.Err == nil {
		s.Err, s.Offset = err, len(s.Text)
	}
}

// peek moves past white space and returns the next byte, or 0 at the end.
func (s *Scanner) peek() byte {
	for ; s.Offset < len(s.Text); s.Offset++ {
		if c := s.Text[s.Offset]; c > ' ' || !IsSpace(c) {
			return c
		}
	}
	return 0
}

// Next moves to the next value, and returns its kind.
func (s *Scanner) Next() Kind { return kindByByte[s.peek()] }

// Here moves to the next value, and returns its offset.
func (s *Scanner) Here() int {
	s.peek()
	return s.Offset
}

// AtEnd reports whether only white space is left.
func (s *Scanner) AtEnd() bool { return s.Here() == len(s.Text) }

func (s *Scanner) expected(what string) {
	if s.AtEnd() {
		s.Fail(len(strings.TrimRight(s.Text, " \t\r\n")), "the JSON is cut off: expected %s, found the end", what)
		return
	}
	found, _, _ := strings.Cut(s.Text[s.Offset:], "\n")
	s.Fail(s.Offset, "not valid JSON: expected %s, found %.12q", what, found)
}

func (s *Scanner) take(c byte) bool {
	if s.peek() != c {
		return false
	}
	s.Offset++
	return true
}

// Fields reads an object. It calls read with each key and its offset, and read
// must take the value.
func (s *Scanner) Fields(read func(key string, at int)) {
	for more := s.Open('{'); more; more = s.More('}') {
		at := s.Here()
		if key := s.Key(); s.Err == nil {
			read(key, at)
		}
	}
}

// Key takes a field's name and its colon.
func (s *Scanner) Key() string {
	if s.peek() != '"' {
		s.expected("a field's name in double quotes")
		return ""
	}
	key := s.quoted()
	if !s.take(':') {
		s.expected("a colon")
	}
	return key
}

// Items reads a list. It calls read for each item, and read must take it.
func (s *Scanner) Items(read func()) {
	for more := s.Open('['); more; more = s.More(']') {
		read()
	}
}

// Open takes the bracket or brace that begins a list or an object, and reports
// whether a member follows. If none does, it takes the end too.
func (s *Scanner) Open(opener byte) bool {
	if !s.take(opener) {
		s.expected(kindByByte[opener].String())
		return false
	}
	if opener == '[' {
		return !s.take(']')
	}
	return !s.take('}')
}

// More takes what follows a member, and reports whether there is another.
func (s *Scanner) More(closer byte) bool {
	if s.take(',') {
		return true
	}
	if !s.take(closer) {
		s.expected("a comma or " + string(closer))
	}
	return false
}

// Skip takes a value of any kind, and returns its text.
func (s *Scanner) Skip() string {
	start := s.Here()
	s.skip(0)
	return s.Text[start:s.Offset]
}

func (s *Scanner) skip(depth int) {
	switch kind := s.Next(); {
	case depth > maxDepth:
		s.Fail(s.Offset, "values are nested more than %d deep", maxDepth)
	case kind == Object:
		s.Fields(func(string, int) { s.skip(depth + 1) })
	case kind == Array:
		s.Items(func() { s.skip(depth + 1) })
	default:
		s.Scalar()
	}
}

// Scalar takes a string and returns its contents, or takes a number, true, false
// or null and returns it as written.
func (s *Scanner) Scalar() string {
	switch s.Next() {
	case String:
		return s.quoted()
	case Number:
		return s.number()
	}
	for _, word := range [...]string{"null", "true", "false"} {
		if strings.HasPrefix(s.Text[s.Offset:], word) {
			s.Offset += len(word)
			return word
		}
	}
	s.expected("a value")
	return ""
}

// Name takes a string or a number as a name. The number 2.0 is the name 2.
func (s *Scanner) Name() string {
	if s.Next() == Number {
		return strings.TrimSuffix(s.number(), ".0")
	}
	return s.Scalar()
}

func (s *Scanner) number() string {
	rest, end := s.Text[s.Offset:], 0
	for end < len(rest) && rest[end]-'0' <= 9 {
		end++
	}
	whole := end
	for end < len(rest) && inNumber(rest[end]) {
		end++
	}
	if plain := end == whole && (end == 1 || rest[0] != '0'); !plain && !json.Valid([]byte(rest[:end])) {
		s.expected("a number")
		return ""
	}
	s.Offset += end
	return rest[:end]
}

func inNumber(c byte) bool {
	return c-'0' <= 9 || c == '.' || c == '-' || c == '+' || c == 'e' || c == 'E'
}

func (s *Scanner) quoted() string {
	if end := PlainEnd(s.Text, s.Offset+1); end < len(s.Text) && s.Text[end] == '"' {
		text := s.Text[s.Offset+1 : end]
		s.Offset = end + 1
		return text
	}
	rest, escaped := s.Text[s.Offset:], false
	for i := 1; i < len(rest); i++ {
		switch c := rest[i]; {
		case c > '"' && c != '\\':
		case c == '"' && escaped:
			return s.unescape(rest[:i+1])
		case c == '"':
			s.Offset += i + 1
			return rest[1:i]
		case c == '\\':
			escaped = true
			i++
		case c < ' ':
			s.Fail(s.Offset+i, "not valid JSON: expected a closing quote, found %q", c)
			return ""
		}
	}
	s.Offset = len(s.Text)
	s.expected("a closing quote")
	return ""
}

func (s *Scanner) unescape(literal string) (text string) {
	if err := json.Unmarshal([]byte(literal), &text); err != nil {
		s.Fail(s.Offset, "not valid JSON: %w", err)
		return ""
	}
	s.Offset += len(literal)
	return text
}

// Want reports whether the next value is of one of the given kinds. If not, it
// fails with a message that says what the subject must be.
func (s *Scanner) Want(subject, description string, kinds ...Kind) bool {
	next := s.Next()
	for _, kind := range kinds {
		if kind == next {
			return true
		}
	}
	at := s.Offset
	s.Skip() // a fault of syntax comes first
	s.Fail(at, "%s must be %s, not %v", subject, description, next)
	return false
}

// SkipNull takes the next value if it is null.
func (s *Scanner) SkipNull() bool {
	return s.Next() == Null && s.Scalar() != ""
}
