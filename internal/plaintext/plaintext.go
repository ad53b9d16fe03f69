// Package plaintext makes what a user wrote safe to show, and fits it to columns.
package plaintext

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rivo/uniseg"

	"github.com/myopic-sched/myopic/kernel"
)

// Escape spells out, as Go would, whatever in s could move a cursor, reorder a
// line or spoil an XML file: control and format characters, and invalid bytes.
func Escape(s string) string {
	if utf8.ValidString(s) && !strings.ContainsFunc(s, needsEscape) {
		return s
	}
	var b strings.Builder
	for s != "" {
		r, size := utf8.DecodeRuneInString(s)
		if needsEscape(r) || r == utf8.RuneError && size == 1 {
			b.WriteString(strings.Trim(strconv.Quote(s[:size]), `"`))
		} else {
			b.WriteRune(r)
		}
		s = s[size:]
	}
	return b.String()
}

func needsEscape(r rune) bool {
	const nonJoiner, joiner = '\u200c', '\u200d' // ordinary spelling in Persian and in emoji
	return !unicode.IsGraphic(r) && r != nonJoiner && r != joiner
}

// TaskName returns the escaped name of task i, or its number if it has no name.
func TaskName(p *kernel.Problem, i int) string {
	if p.Tasks[i].Name == "" {
		return fmt.Sprintf("task %d", i+1)
	}
	return Escape(p.Tasks[i].Name)
}

// Width returns the number of terminal cells that s takes.
func Width(s string) int { return uniseg.StringWidth(s) }

// Pad returns the spaces that widen s to the given number of cells.
func Pad(s string, cells int) string { return strings.Repeat(" ", max(0, cells-Width(s))) }

// Shorten cuts s to at most the given number of cells. It cuts out the middle,
// because names often differ only in a number at the end.
func Shorten(s string, cells int) string {
	total := Width(s)
	if total <= cells {
		return s
	}
	if cells < 1 {
		return ""
	}
	tailCells := (cells - 1) / 2
	headCells := cells - 1 - tailCells
	var head, tail strings.Builder
	for at, letters := 0, uniseg.NewGraphemes(s); letters.Next(); at += letters.Width() {
		switch {
		case at+letters.Width() <= headCells:
			head.WriteString(letters.Str())
		case at >= total-tailCells:
			tail.WriteString(letters.Str())
		}
	}
	return head.String() + "…" + tail.String()
}

// Wrap breaks s at spaces into lines of at most the given number of cells. A
// longer word gets a line to itself.
func Wrap(s string, cells int) []string {
	var lines []string
	used := 0
	for word := range strings.FieldsSeq(s) {
		if width := Width(word); lines != nil && used+1+width <= cells {
			lines[len(lines)-1] += " " + word
			used += 1 + width
		} else {
			lines, used = append(lines, word), width
		}
	}
	return lines
}

// Count returns "1 task" or "3,627 tasks". The noun's plural must end in s.
func Count[N int | int64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Number(n) + " " + noun
}

// Number groups the digits of n, which is not negative, in threes.
func Number[N int | int64](n N) string {
	if n < 1000 {
		return strconv.Itoa(int(n))
	}
	return fmt.Sprintf("%s,%03d", Number(n/1000), n%1000)
}

// Time returns ticks exactly in the user's unit, with the unit's name.
func Time(u kernel.Unit, ticks int64) string {
	return strings.TrimSpace(u.Format(ticks) + " " + Escape(u.Name))
}

// Percent rounds part/whole, but never to 0% or 100% unless it is exactly that.
func Percent(part, whole float64) string {
	switch percent := 100 * part / whole; {
	case part == 0:
		return "0%"
	case percent < 1:
		return "<1%"
	case percent > 99 && part < whole:
		return ">99%"
	case percent < 101 && part > whole:
		return ">100%"
	case percent > 999:
		return ">999%"
	default:
		return fmt.Sprintf("%.0f%%", percent)
	}
}
