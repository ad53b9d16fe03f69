package cells

import (
	"strings"
	"unicode"
)

// A Word is a cell of a line whose cells are separated by spaces.
type Word struct {
	Text       string
	Start, End int // where it stands, in characters from 0
}

// Words appends the cells of a line to words[:0]. A tab, or at least gap spaces,
// separates two cells, unless it is inside quotes or brackets. A unit in
// parentheses stays with the word before it.
func Words(words []Word, line string, gap int) []Word {
	const tabWidth = 8
	words = words[:0]
	var closer rune        // of the quote or bracket that is open
	spaces, from := gap, 0 // since the last character; where the last word begins, in bytes
	column := 0
	for i, r := range line {
		column++
		if closer == 0 && unicode.IsSpace(r) {
			if spaces++; r == '\t' {
				spaces = gap
				column = (column + tabWidth - 1) / tabWidth * tabWidth
			}
			continue
		}
		begins := len(words) == 0 || spaces >= gap && (spaces > 1 || r != '(')
		if begins {
			if len(words) > MaxColumns {
				break
			}
			words = append(words, Word{Start: column - 1})
			from = i
		}
		if r == closer {
			closer = 0
		} else if at := strings.IndexRune(`"([{`, r); at >= 0 && closer == 0 && (begins || r != '"') {
			closer = rune(`")]}`[at])
		}
		spaces = 0
		last := &words[len(words)-1]
		last.End = column
		last.Text = line[from:min(i+len(string(r)), len(line))]
	}
	for i, word := range words {
		if text := word.Text; len(text) >= 2 && text[0] == '"' && text[len(text)-1] == '"' {
			words[i].Text = text[1 : len(text)-1]
		}
	}
	return words
}

// Overlaps reports whether one word stands at least partly below the other.
func (w Word) Overlaps(other Word) bool { return w.Start < other.End && other.Start < w.End }
