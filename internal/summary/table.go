package summary

import (
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/plaintext"
)

const (
	widestName = 40  // in cells
	none       = "-" // a time that a task lacks; a column of nothing else is left out
	columnGap  = "  "
)

// A table has a row for each task. After its columns come the task's resources,
// in whatever room is left.
type table struct {
	columns []column
	rows    [][]string
	holds   [][]string // by row
}

type column struct {
	title string
	kind  columnKind
}

type columnKind int

const (
	names columnKind = iota // to the left, and shortened if very long
	lists                   // of names, and left out if no row has one
	times                   // to the right, with their decimal points in line
	dates                   // to the left
)

func (t *table) add(holds []string, cells ...string) {
	t.rows, t.holds = append(t.rows, cells), append(t.holds, holds)
}

func (t *table) write(out *strings.Builder, width int) {
	lines := make([]string, 1+len(t.rows))
	for i, c := range t.columns {
		if c.kind != names && !slices.ContainsFunc(t.rows, func(row []string) bool { return row[i] != none }) {
			continue
		}
		for row, cell := range t.aligned(i) {
			lines[row] += cell + columnGap
		}
	}
	room := width - plaintext.Width(lines[0])
	if slices.ContainsFunc(t.holds, func(holds []string) bool { return len(holds) > 0 }) {
		lines[0] += "holds"
		for row, holds := range t.holds {
			lines[1+row] += list(holds, room)
		}
	}
	for _, line := range lines {
		out.WriteString(strings.TrimRight(line, " ") + "\n")
	}
}

// aligned returns the title and the cells of column i, all of one width.
func (t *table) aligned(i int) []string {
	kind := t.columns[i].kind
	cells := []string{t.columns[i].title}
	decimals := 0
	for _, row := range t.rows {
		decimals = max(decimals, fractionWidth(row[i]))
	}
	for _, row := range t.rows {
		if kind == times {
			cells = append(cells, row[i]+strings.Repeat(" ", decimals-fractionWidth(row[i])))
		} else {
			cells = append(cells, plaintext.Shorten(row[i], widestName))
		}
	}
	width := 0
	for _, cell := range cells {
		width = max(width, plaintext.Width(cell))
	}
	for row, cell := range cells {
		if kind == times {
			cells[row] = plaintext.Pad(cell, width) + cell
		} else {
			cells[row] = cell + plaintext.Pad(cell, width)
		}
	}
	return cells
}

// fractionWidth counts a number's decimal point and the digits after it.
func fractionWidth(number string) int {
	if point := strings.IndexByte(number, '.'); point >= 0 {
		return len(number) - point
	}
	return 0
}

// list joins as many items as fit the room, at least one, and counts the rest.
func list(items []string, room int) string {
	if all := strings.Join(items, ", "); plaintext.Width(all) <= room {
		return all
	}
	var text, kept string
	for i, item := range items {
		kept += plaintext.Shorten(item, widestName)
		longer := kept
		if rest := len(items) - i - 1; rest > 0 {
			longer += ", +" + plaintext.Number(rest) + " more"
		}
		if i > 0 && plaintext.Width(longer) > room {
			break
		}
		text, kept = longer, kept+", "
	}
	return text
}
