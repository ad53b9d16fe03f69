package table

import (
	"slices"
	"strings"
	"unicode"
)

// capitalUnits mends the splitting of units such as mS.
var capitalUnits = strings.NewReplacer("(m S", "(ms", "(u S", "(us", "(µ S", "(us", "(n S", "(ns")

// splitWords splits at punctuation, and where a capital follows a small letter.
func splitWords(header string) []string {
	var spaced strings.Builder
	previous := ' '
	for _, r := range header {
		if unicode.IsUpper(r) && unicode.IsLower(previous) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(r)
		previous = r
	}
	return strings.FieldsFunc(capitalUnits.Replace(spaced.String()), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// splitRunTogether splits a header of one word, such as RELATIVEDEADLINE or
// periodms, if it is made of words that mean something.
func splitRunTogether(words []string) []string {
	if len(words) != 1 {
		return words
	}
	if parts := segment(strings.ToLower(words[0]), mostParts); len(parts) > 1 {
		return parts
	}
	return words
}

const mostParts = 4

// segment splits text into at most the given number of known words, or returns nil.
func segment(text string, most int) []string {
	const shortest = 2 // single letters would spell anything
	for end := len(text); end >= shortest && most > 0; end-- {
		word := text[:end]
		_, isAlias := meanings[word]
		if !isAlias && qualifiers[word] == nil && shorthands[word] == "" && !slices.Contains(runOnUnits, word) {
			continue
		}
		if end == len(text) {
			return []string{word}
		}
		if rest := segment(text[end:], most-1); rest != nil {
			return append([]string{word}, rest...)
		}
	}
	return nil
}

var runOnUnits = []string{"ns", "us", "ms", "sec"}

func joinLower(words []string) string { return strings.ToLower(strings.Join(words, "")) }
