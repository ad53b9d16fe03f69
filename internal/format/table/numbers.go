package table

import (
	"fmt"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/dates"
	"github.com/myopic-sched/myopic/internal/lazy"
)

// marks is what is known of how a table writes its numbers.
type marks struct {
	separator byte // between cells
	decimal   byte // '.' or ',', or 0 until it matters
}

var (
	// Spaces and apostrophes only ever group digits.
	spaced       = lazy.Regexp(`^-?\d{1,3}([ '’\x{a0}\x{202f}\x{2009}]\d{3})+($|\D)`)
	pointGrouped = lazy.Regexp(`^-?[1-9]\d{0,2}(\.\d{3})+($|[^\d.])`)
	commaGrouped = lazy.Regexp(`^-?[1-9]\d{0,2}(,\d{3})+($|[^\d,])`)
)

// isGrouped reports whether a mark could group the digits of a number in threes.
func isGrouped(number string, mark byte) bool {
	if mark == '.' {
		return pointGrouped().MatchString(number)
	}
	return commaGrouped().MatchString(number)
}

func otherMark(mark byte) byte { return '.' + ',' - mark }

// decimalMark returns the mark that a number shows to be its decimal one, even by
// using the other to group digits. It is 0 if the number has no mark or, as with
// 1,234, leaves that open.
func decimalMark(number string) (mark byte, open bool) {
	last := strings.LastIndexAny(number, ".,")
	if last < 0 {
		return 0, false
	}
	mark = number[last]
	switch {
	case strings.IndexByte(number, otherMark(mark)) >= 0:
		return mark, false
	case strings.IndexByte(number, mark) != last:
		return otherMark(mark), false
	case last <= 4 && len(number)-last > 3 && isGrouped(number, mark):
		return 0, true
	}
	return mark, false
}

// withPoint rewrites a number with a decimal point and no grouping.
func (r *reader) withPoint(cell string) (string, error) {
	if strings.ContainsAny(cell, " '’\u00a0\u202f\u2009") {
		groups := spaced().FindString(cell)
		cell = strings.Map(dropSpacing, groups) + cell[len(groups):]
	}
	mark, open := decimalMark(cell)
	if open {
		if mark = r.tableMark(); mark == 0 {
			return "", fmt.Errorf("%.40q is ambiguous, as its mark may group thousands or begin the decimals; "+
				"give --decimal point or --decimal comma", cell)
		}
	}
	if mark == 0 {
		return cell, nil
	}
	number := cell
	if group := otherMark(mark); strings.IndexByte(cell, group) >= 0 {
		if !isGrouped(cell, group) {
			return cell, nil // which is then refused, as it was written
		}
		number = strings.ReplaceAll(cell, string(group), "")
	}
	return strings.Replace(number, ",", ".", 1), nil
}

func dropSpacing(r rune) rune {
	if strings.ContainsRune(" '’\u00a0\u202f\u2009", r) {
		return -1
	}
	return r
}

// tableMark returns the decimal mark for a number that leaves it open, or 0. The
// table's other numbers decide, or else the custom that goes with its separator.
func (r *reader) tableMark() byte {
	if r.marks.decimal != 0 {
		return r.marks.decimal
	}
	shown, opens := make(map[byte]bool), make(map[byte]bool)
	for row := range r.rows {
		for _, c := range r.used {
			if cell := row.cell(c); c.holdsNumbers() && !dates.Looks(cell) {
				if mark, open := decimalMark(cell); open {
					opens[cell[strings.IndexAny(cell, ".,")]] = true
				} else {
					shown[mark] = true
				}
			}
		}
	}
	customary := byte('.')
	if r.marks.separator == ';' {
		customary = ','
	}
	switch {
	case shown['.'] && shown[',']:
	case shown['.']:
		r.marks.decimal = '.'
	case shown[',']:
		r.marks.decimal = ','
	case !opens[otherMark(customary)]:
		r.marks.decimal = customary
	}
	return r.marks.decimal
}
