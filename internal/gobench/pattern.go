package gobench

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// A Pattern selects benchmarks as "go test -bench" does. It is alternatives separated by |,
// and each is a regular expression for each level of a name, separated by /.
type Pattern [][]*regexp.Regexp

// ParsePattern compiles a pattern.
func ParsePattern(text string) (Pattern, error) {
	var p Pattern
	for _, alternative := range splitOutsideBrackets(text, '|') {
		var levels []*regexp.Regexp
		for _, level := range splitOutsideBrackets(alternative, '/') {
			// Go writes a space in a benchmark's name as an underscore.
			compiled, err := regexp.Compile(strings.ReplaceAll(level, " ", "_"))
			if err != nil {
				return nil, fmt.Errorf("the pattern %q: %w", text, err)
			}
			levels = append(levels, compiled)
		}
		p = append(p, levels)
	}
	return p, nil
}

func splitOutsideBrackets(text string, separator byte) []string {
	var parts []string
	start, parentheses, inClass := 0, 0, false
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '\\':
			i++
		case c == '[' || c == ']':
			inClass = c == '['
		case inClass:
		case c == '(':
			parentheses++
		case c == ')':
			parentheses--
		case c == separator && parentheses == 0:
			parts = append(parts, text[start:i])
			start = i + 1
		}
	}
	return append(parts, text[start:])
}

// Matches reports whether the pattern selects a benchmark, whose name begins with "Benchmark".
func (p Pattern) Matches(name string) bool {
	parts := strings.Split(name, "/")
	return slices.ContainsFunc(p, func(levels []*regexp.Regexp) bool {
		for i, level := range levels {
			if i >= len(parts) || !level.MatchString(parts[i]) {
				return false
			}
		}
		return true
	})
}

// within returns the part of the pattern that selects from one benchmark function. It may be empty.
func (p Pattern) within(function string) Pattern {
	var narrowed Pattern
	for _, levels := range p {
		if levels[0].MatchString(function) {
			narrowed = append(narrowed, slices.Concat(exactly(function)[0], levels[1:]))
		}
	}
	return narrowed
}

// exactly returns the pattern for one name.
func exactly(name string) Pattern {
	var levels []*regexp.Regexp
	for part := range strings.SplitSeq(strings.ToValidUTF8(name, "\uFFFD"), "/") {
		levels = append(levels, regexp.MustCompile("^"+regexp.QuoteMeta(part)+"$"))
	}
	return Pattern{levels}
}

// String returns the pattern as go test takes it.
func (p Pattern) String() string {
	var alternatives []string
	for _, levels := range p {
		var parts []string
		for _, level := range levels {
			parts = append(parts, level.String())
		}
		alternatives = append(alternatives, strings.Join(parts, "/"))
	}
	return strings.Join(alternatives, "|")
}
