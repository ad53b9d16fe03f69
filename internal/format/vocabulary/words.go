package vocabulary

import (
	"strings"
	"unicode"

	"github.com/myopic-sched/myopic/internal/format/times"
)

// Split splits a name at punctuation, and where a capital follows a small letter.
func Split(name string) []string {
	var words []string
	start, previous := -1, ' '
	for i, r := range name {
		inWord := unicode.IsLetter(r) || unicode.IsDigit(r)
		hump := unicode.IsUpper(r) && unicode.IsLower(previous) && !continuesUnit(name[start:i], name[i:])
		if start >= 0 && (!inWord || hump) {
			words = append(words, name[start:i])
			start = -1
		}
		if inWord && start < 0 {
			start = i
		}
		previous = r
	}
	if start >= 0 {
		words = append(words, name[start:])
	}
	return words
}

// continuesUnit keeps units such as mS, kHz and GiB in one piece.
func continuesUnit(before, rest string) bool {
	switch rest = strings.TrimRight(rest, ")] "); rest {
	case "S":
		return has(" m u µ μ n ", before)
	case "Hz":
		return before == "k"
	case "B":
		return has(" k Ki Mi Gi Ti ", before)
	}
	return false
}

// splitRunTogether splits a name of one word, such as RELATIVEDEADLINE or
// periodms, if it is made of words that mean something.
func splitRunTogether(words []string) []string {
	const mostParts = 4
	if len(words) != 1 {
		return words
	}
	if parts := segment(strings.ToLower(words[0]), mostParts); len(parts) > 1 {
		return parts
	}
	return words
}

// segment splits text into at most the given number of known words, or returns nil.
func segment(text string, most int) []string {
	const shortest = 2 // single letters would spell anything
	for end := len(text); end >= shortest && most > 0; end-- {
		word := text[:end]
		if _, isAlias := byKey()[word]; !isAlias && shorthands[word] == "" && !has(qualifiers+"ns us ms sec ", word) {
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

// unitLast moves a unit to the end of a name such as "WCET (ms) max".
func unitLast(name string) string {
	open := strings.IndexAny(name, "([")
	end := strings.IndexAny(name, ")]") + 1
	if open <= 0 || end <= open || end == len(name) {
		return name
	}
	unit, err := times.ParseUnit(strings.TrimSpace(name[open+1 : end-1]))
	if err != nil || unit == times.Minute || unit == times.Day {
		return name // (min) and (D) mean other things there
	}
	return name[:open] + " " + name[end:] + " " + name[open:end]
}

func joinLower(words []string) string { return strings.ToLower(strings.Join(words, "")) }
