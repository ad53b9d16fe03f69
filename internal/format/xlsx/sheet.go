package xlsx

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Excel's own limits.
const (
	mostRows    = 1 << 20
	mostColumns = 1 << 14
)

// mostCells bounds the memory of a sheet whose merged cells are written out.
const mostCells = MaxSize / 32

// A position counts from 1.
type position struct{ row, column int32 }

func (p position) compare(other position) int {
	return cmp.Or(cmp.Compare(p.row, other.row), cmp.Compare(p.column, other.column))
}

// parsePosition reads a reference such as AB12.
func parsePosition(reference string) (p position, err error) {
	digits := strings.TrimLeft(reference, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
	letters := reference[:len(reference)-len(digits)]
	row, err := strconv.ParseInt(digits, 10, 32)
	for _, letter := range letters {
		p.column = min(26*p.column+letter-'A'+1, mostColumns+1)
	}
	if p.row = int32(row); err != nil || !p.exists() {
		return p, fmt.Errorf("no cell is called %.20q", reference)
	}
	return p, nil
}

func (p position) exists() bool {
	return p.row >= 1 && p.row <= mostRows && p.column >= 1 && p.column <= mostColumns
}

type cell struct {
	position
	text string
}

// A sheetReader collects the cells that are filled.
type sheetReader struct {
	*Workbook
	cells  []cell
	merged [][2]position // the corners of each block

	// Of the current cell:
	at                  position
	kind, style         string
	value, formula      []byte
	hasValue, isFormula bool
}

// Text returns a sheet as comma-separated text. A formula gives the value that was
// saved with it, or else its own text, from the = on. Numbers have decimal points,
// dates are as in 2027-01-04 09:00:00, and 01:30 is in hours and minutes. Cells
// that are merged down several rows give their value to each.
func (w *Workbook) Text(sheet Sheet) (string, error) {
	s := sheetReader{Workbook: w}
	if err := w.walk(sheet.part, visitor{s.begin, s.end}); err != nil {
		return "", err
	}
	s.sort()
	if err := s.fillMerged(); err != nil {
		return "", err
	}
	s.sort()
	return s.join()
}

func (s *sheetReader) sort() {
	slices.SortStableFunc(s.cells, func(a, b cell) int { return a.compare(b.position) })
}

func (s *sheetReader) begin(e element) (err error) {
	switch reference := e.attribute("r"); e.Name.Local {
	case "row":
		s.at = position{row: min(s.at.row+1, mostRows+1)}
		if reference != "" {
			s.at, err = parsePosition("A" + reference)
			s.at.column = 0
		}
	case "c":
		if s.at.column++; reference != "" {
			s.at, err = parsePosition(reference)
		} else if !s.at.exists() {
			err = fmt.Errorf("row %d has no cell number %d", s.at.row, s.at.column)
		}
		s.kind, s.style = e.attribute("t"), e.attribute("s")
		s.value, s.formula = s.value[:0], s.formula[:0]
		s.hasValue, s.isFormula = false, false
	case "mergeCell":
		from, to, isBlock := strings.Cut(e.attribute("ref"), ":")
		first, firstErr := parsePosition(from)
		last, lastErr := parsePosition(to)
		if isBlock {
			s.merged, err = append(s.merged, [2]position{first, last}), cmp.Or(firstErr, lastErr)
		}
	}
	return err
}

func (s *sheetReader) end(name, parent string, text []byte) error {
	switch {
	case name == "v" && parent == "c", isText(name, parent):
		s.value = append(s.value, text...)
		s.hasValue = len(text) > 0 || s.kind == "str"
	case name == "f" && parent == "c":
		s.formula = append(s.formula, text...)
		s.isFormula = true
	case name == "c":
		shown, err := s.show()
		if err != nil || shown == "" {
			return err
		}
		return s.add(cell{s.at, shown})
	}
	return nil
}

func (s *sheetReader) add(c cell) error {
	if len(s.cells) == mostCells {
		return errLarge
	}
	s.cells = append(s.cells, c)
	return nil
}

// show returns the text of the current cell.
func (s *sheetReader) show() (string, error) {
	value := string(s.value)
	switch {
	case s.isFormula && !s.hasValue:
		return "=" + string(s.formula), nil // were it left empty, a deadline could vanish
	case value == "":
		return "", nil
	case s.kind == "s":
		number, err := strconv.Atoi(value)
		if err != nil || number < 0 || number >= len(s.strings) {
			return "", fmt.Errorf("row %d refers to text number %.20s, which does not exist", s.at.row, value)
		}
		return s.strings[number], nil
	case s.kind == "b" && value == "0":
		return "FALSE", nil
	case s.kind == "b":
		return "TRUE", nil
	case s.kind != "" && s.kind != "n":
		return value, nil
	}
	var format numberFormat
	if style, _ := strconv.Atoi(s.style); style >= 0 && style < len(s.formats) {
		format = s.formats[style]
	}
	return format.show(value, s.from1904), nil
}

// fillMerged repeats a cell down the rows that it is merged with. Sideways it is
// not repeated, since that is how titles are written.
func (s *sheetReader) fillMerged() error {
	stated := s.cells
	for _, corners := range s.merged {
		at, found := slices.BinarySearchFunc(stated, corners[0], cell.compare)
		for row := corners[0].row + 1; found && row <= corners[1].row; row++ {
			if err := s.add(cell{position{row, corners[0].column}, stated[at].text}); err != nil {
				return err
			}
		}
	}
	return nil
}

// quoted keeps a row on one line: a return inside quotes does not count as a new one.
var quoted = strings.NewReplacer(`"`, `""`, "_x000D_", "", "\n", "\r")

// join pads every row to the width of the widest.
func (s *sheetReader) join() (string, error) {
	var width int32
	for _, c := range s.cells {
		width = max(width, c.column)
	}
	var text strings.Builder
	at := position{1, 1}
	moveTo := func(column int32) {
		for ; at.column < column; at.column++ {
			text.WriteByte(',')
		}
	}
	for i, c := range s.cells {
		if i > 0 && c.position == s.cells[i-1].position {
			continue
		}
		if i > 0 && c.row > at.row {
			moveTo(width)
		}
		for at.row < c.row {
			text.WriteByte('\n')
			at = position{at.row + 1, 1}
		}
		moveTo(c.column)
		text.WriteByte('"')
		quoted.WriteString(&text, c.text)
		text.WriteByte('"')
		if s.written+text.Len() > MaxSize {
			return "", errLarge
		}
	}
	moveTo(width)
	s.written += text.Len()
	return text.String(), nil
}
