// Package cells splits delimited text into rows of cells. Unlike encoding/csv it
// accepts padding around quotes and any line ending, and does not allocate.
package cells

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Separators are the usual ones.
const Separators = ",;\t|"

// MaxColumns is the most cells in a row, as in a spreadsheet.
const MaxColumns = 16384

// A Reader reads rows from Text. A copy of a Reader reads on by itself.
type Reader struct {
	Text      string // what is left
	Separator byte
	Exact     bool // keep any padding that is inside quotes

	Line    int  // where the last row began, from 1
	Unended bool // the last row ran to the end of the text, with no line ending
	Err     error

	lines int // how many are wholly read
}

// Next appends the cells of the next row that is not empty to row[:0], without
// their padding. It returns nil at the end, or after an error.
func (r *Reader) Next(row []string) []string {
	for r.Text != "" && r.Err == nil {
		r.Line = r.lines + 1
		row = row[:0]
		for more := true; more && len(row) <= MaxColumns; {
			if row, more = r.plainCells(row); more {
				var cell string
				cell, more = r.cell()
				row = append(row, cell)
			}
		}
		if len(row) > MaxColumns {
			r.Err = fmt.Errorf("line %d: the row passes the limit of %d columns", r.Line, MaxColumns)
		}
		if r.Err == nil && slices.ContainsFunc(row, func(cell string) bool { return cell != "" }) {
			return row
		}
	}
	return nil
}

// plainCells appends cells for as long as they are of the commonest kind: one word
// of ASCII, perhaps after spaces. It reports whether the row goes on.
func (r *Reader) plainCells(row []string) (_ []string, more bool) {
	text, separator := r.Text, r.Separator
	for len(row) <= MaxColumns {
		start := 0
		for start < len(text) && text[start] == ' ' {
			start++
		}
		end := start
		for end < len(text) && text[end]-'#' <= '~'-'#' && text[end] != separator {
			end++
		}
		switch {
		case end == len(text):
		case text[end] == separator:
			row = append(row, text[start:end])
			text = text[end+1:]
			continue
		case text[end] == '\n' || text[end] == '\r':
			r.Text = text
			return append(row, text[start:end]), r.pass(end)
		}
		break
	}
	r.Text = text
	return row, true
}

func (r *Reader) cell() (cell string, more bool) {
	end := r.cellEnd()
	cell = Trim(r.Text[:end])
	if strings.HasPrefix(cell, `"`) {
		r.Text = r.Text[strings.IndexByte(r.Text, '"')+1:]
		if cell = r.quoted(); !r.Exact {
			cell = Trim(cell)
		}
		if end = r.cellEnd(); Trim(r.Text[:end]) != "" && r.Err == nil {
			r.Err = fmt.Errorf("line %d: %.20q follows a closing quote; inside quotes, write a quote twice", r.lines+1, r.Text[:end])
		}
	}
	return cell, r.pass(end)
}

func (r *Reader) cellEnd() int {
	text, separator := r.Text, r.Separator
	for i := range len(text) {
		if c := text[i]; c == separator || c == '\n' || c == '\r' {
			return i
		}
	}
	return len(text)
}

// pass moves past the end of a cell, and reports whether the row goes on.
func (r *Reader) pass(end int) bool {
	rest := r.Text[end:]
	if r.Unended = rest == ""; r.Unended {
		r.Text = ""
		return false
	}
	if r.Text = rest[1:]; rest[0] == r.Separator {
		return true
	}
	if r.lines++; rest[0] == '\r' {
		r.Text = strings.TrimPrefix(r.Text, "\n")
	}
	return false
}

// quoted reads up to and past a closing quote.
func (r *Reader) quoted() string {
	for end := 0; ; end += 2 {
		next := strings.IndexByte(r.Text[end:], '"')
		if next < 0 {
			r.Err = fmt.Errorf("line %d: a quote is never closed; is the file cut off?", r.lines+1)
			r.Text = ""
			return ""
		}
		if end += next; !strings.HasPrefix(r.Text[end:], `""`) {
			cell := r.Text[:end]
			r.Text = r.Text[end+1:]
			r.lines += strings.Count(cell, "\n")
			return strings.ReplaceAll(cell, `""`, `"`)
		}
	}
}

// Trim removes padding, including the kinds that cannot be seen.
func Trim(cell string) string {
	if cell == "" || visible(cell[0]) && visible(cell[len(cell)-1]) {
		return cell
	}
	return strings.TrimFunc(cell, func(r rune) bool {
		return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' || r == '\x1a'
	})
}

func visible(c byte) bool { return c > ' ' && c < utf8.RuneSelf }
