package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/cells"
)

// This file reads tables whose cells are separated by spaces, by putting tabs between them.

// gaps are the least runs of spaces that may separate cells. The wider one lets a
// cell have a space in it, as in "Task name".
var gaps = []int{2, 1}

// findSpacedStart returns the start of the text with tabs for its spaces, if that makes it a table.
func findSpacedStart(text string, chosen choices) (s start, found bool, err error) {
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	for _, gap := range gaps {
		top, _ := withTabs(firstLines(text, 2*mostTitleRows), gap, 0, 0)
		guess := bestStart(cells.Reader{Text: top, Separator: '\t'}, chosen)
		if len(guess.layout) < 2 || !guess.hasDuration() {
			continue
		}
		tabbed, misfit := withTabs(text, gap, guess.line, len(guess.layout))
		if misfit == nil {
			return bestStart(cells.Reader{Text: tabbed, Separator: '\t'}, chosen), true, nil
		}
		err = misfit
	}
	return start{}, false, err
}

func firstLines(text string, count int) string {
	end := 0
	for line := range strings.Lines(text) {
		if count--; count < 0 {
			break
		}
		end += len(line)
	}
	return text[:end]
}

// withTabs rewrites the text line for line. Unless width is 0, each row below the
// header must have that many cells, or stand in line with the header.
func withTabs(text string, gap, headerLine, width int) (string, error) {
	var tabbed strings.Builder
	var words, header []cells.Word
	number := 0
	for line := range strings.Lines(text) {
		number++
		words = cells.Words(words, uncomment(line, headerLine == 0 || number <= headerLine), gap)
		isRow := width > 0 && number > headerLine && len(words) > 0
		switch {
		case number == headerLine:
			header = slices.Clone(words)
		case !isRow || len(words) == width:
		case strings.HasPrefix(words[0].Text, "#") || strings.Trim(line, "-=+ \t\n") == "":
			words = words[:0]
		default:
			cellCount := len(words)
			if words = lineUp(words, header); words == nil {
				return "", fmt.Errorf("line %d: the row has %d cells between its spaces, and line %d has %d; "+
					"write - for an empty cell, and put quotes around one with a space in it", number, cellCount, headerLine, width)
			}
		}
		for i, word := range words {
			if i > 0 {
				tabbed.WriteByte('\t')
			}
			if strings.ContainsAny(word.Text, "\t\"") {
				word.Text = `"` + strings.ReplaceAll(word.Text, `"`, `""`) + `"`
			}
			tabbed.WriteString(word.Text)
		}
		tabbed.WriteByte('\n')
	}
	return tabbed.String(), nil
}

// uncomment joins the mark of a header such as "# C T D" to its first word, so that it is no column.
func uncomment(line string, mayBeHeader bool) string {
	if rest := strings.TrimLeft(line, "# \t"); mayBeHeader && strings.HasPrefix(line, "# ") {
		return strings.Repeat(" ", len(line)-len(rest)-1) + "#" + rest
	}
	return line
}

// lineUp puts each word in the column of the one header that it stands below, or returns nil.
func lineUp(words, header []cells.Word) []cells.Word {
	placed := make([]cells.Word, len(header))
	at := 0
	for _, word := range words {
		for at < len(header) && !word.Overlaps(header[at]) {
			at++
		}
		if at == len(header) || at+1 < len(header) && word.Overlaps(header[at+1]) {
			return nil
		}
		// In a table that is lined up, a cell begins or ends where its header does.
		if word.Start != header[at].Start && word.End != header[at].End {
			return nil
		}
		placed[at] = word
		at++
	}
	return placed
}
