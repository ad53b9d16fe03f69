package gantt

import (
	"strings"

	"github.com/myopic-sched/myopic/internal/plaintext"
)

// textWidth estimates, on the wide side, since the viewer chooses the font.
func textWidth(s string) float64 {
	ems := 0.0
	for _, r := range s {
		switch {
		case r > '~':
			ems += 0.7 * float64(plaintext.Width(string(r)))
		case strings.ContainsRune(" !'(),./:;I[]fijlrt|-", r):
			ems += 0.38
		case strings.ContainsRune("#%&+<=>@MW^mw~", r):
			ems += 0.95
		case 'A' <= r && r <= 'Z':
			ems += 0.75
		default:
			ems += 0.63
		}
	}
	return ems * fontSize
}

// fit shortens s to a width in pixels, or to nothing if too little would be left.
func fit(s string, width float64) string {
	if textWidth(s) <= width {
		return s
	}
	const leastCells, narrowest = 5, 0.38 * fontSize
	for cells := min(plaintext.Width(s), int(width/narrowest)); cells >= leastCells; cells-- {
		if short := plaintext.Shorten(s, cells); textWidth(short) <= width {
			return short
		}
	}
	return ""
}

// wrap breaks s into lines of a width in pixels. It shortens only a word that is wider.
func wrap(s string, width float64) (lines []string) {
	for word := range strings.FieldsSeq(s) {
		if last := len(lines) - 1; last >= 0 && textWidth(lines[last]+" "+word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, fit(word, width))
		}
	}
	return lines
}
