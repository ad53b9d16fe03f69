package results

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/internal/lazy"
	"github.com/myopic-sched/myopic/internal/plaintext"
)

// guard is how a spreadsheet is told that a cell is text.
const guard = "'"

// appendCell appends a name so that [unguard] gives it back. One that a terminal
// would obey is spelt out, as a guard and a string in Go's syntax.
func appendCell(b []byte, text string) []byte {
	switch {
	case drivesTerminal(text):
		text = guard + strconv.Quote(text)
	case needsGuard(text):
		text = guard + text
	}
	if !needsQuotes(text) {
		return append(b, text...)
	}
	return append(append(append(b, '"'), strings.ReplaceAll(text, `"`, `""`)...), '"')
}

// appendProse appends text that is for people, and is not read back.
func appendProse(b []byte, text string) []byte { return appendCell(b, plaintext.Escape(text)) }

// drivesTerminal reports whether text has a control character, other than the tabs
// and line breaks that a spreadsheet's cell may hold.
func drivesTerminal(text string) bool {
	for i, r := range text {
		lineBreak := r == '\n' || r == '\r' && strings.HasPrefix(text[i:], "\r\n")
		if unicode.IsControl(r) && r != '\t' && !lineBreak {
			return true
		}
	}
	return false
}

// needsQuotes also counts the separators of other locales, and padding.
func needsQuotes(text string) bool {
	for i := range len(text) {
		if c := text[i]; c <= '"' || c == ',' || c == ';' || c >= utf8.RuneSelf {
			return true
		}
	}
	return false
}

const months = `(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?`

var (
	looksNumeric = matcherOf(`(?i)^[$€£(.]?\d[\d .,:/%)-]*(e[+-]?\d+|[ap]m|` + months + `[\d /-]*)?$`)
	looksTyped   = matcherOf(`(?i)^(true|false|` + months + `[ /-]?\d+)$`)
)

// matcherOf compiles a pattern when it is first needed, which keeps start-up quick.
func matcherOf(pattern string) func(string) bool {
	compiled := lazy.Regexp(pattern)
	return func(text string) bool { return compiled().MatchString(text) }
}

// needsGuard reports whether a spreadsheet would run text as a formula, or turn it
// into a number or a date that reads differently.
func needsGuard(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	switch {
	case text == "":
		return false
	case first < utf8.RuneSelf && unicode.IsLetter(first):
		const shortest = len("may1")
		return len(text) >= shortest && unicode.IsLetter(rune(text[2])) && looksTyped(text)
	case strings.ContainsRune("=+-@＝＋－＠"+guard, first) || unicode.IsSpace(first) || !unicode.IsPrint(first):
		return true
	}
	const exactDigits = 11 // a longer number is shown with an exponent
	if _, whole := times.Whole(text); whole {
		return len(text) > exactDigits || len(text) > 1 && first == '0'
	}
	return looksNumeric(text)
}

// unguard is the inverse of what appendCell does to text.
func unguard(cell string) string {
	text, guarded := strings.CutPrefix(cell, guard)
	if !guarded {
		return cell
	}
	if spelt, err := strconv.Unquote(text); err == nil && text[0] == '"' && drivesTerminal(spelt) {
		return spelt
	}
	if needsGuard(text) {
		return text
	}
	return cell
}
