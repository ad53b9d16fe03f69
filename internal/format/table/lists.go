package table

import (
	"fmt"
	"iter"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/myopic-sched/myopic/internal/format/cells"
	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/lazy"
	"github.com/myopic-sched/myopic/kernel"
)

// A listChecker splits cells that list processors or resources, and remembers the
// names, to find any that may not mean what they say.
type listChecker struct {
	names draft.Index
	lines []int // where each name is first used
}

// items yields the entries of a list, without their padding.
func items(cell string) iter.Seq[string] {
	return func(yield func(string) bool) {
		isSeparator := func(r rune) bool { return r == ';' || r == ',' || r == '|' || r == '\r' || r == '\n' }
		for item := range strings.FieldsFuncSeq(unbracket(cell), isSeparator) {
			if item = cells.Trim(item); item != "" && !yield(item) {
				return
			}
		}
	}
}

// numberedNames is a list that only spaces separate, such as "r1 r2" or "0 1".
var numberedNames = lazy.Regexp(`^(\pL*[_-]?\d+)( +\pL*[_-]?\d+)+$`)

func (l *listChecker) split(list []string, cell string, line int) ([]string, error) {
	if isOneOf(cell, "yes", "no", "true", "false") {
		return nil, fmt.Errorf("%q is not a name: the column must list names, with semicolons between them", cell)
	}
	if inside := unbracket(cell); strings.Contains(inside, " ") && numberedNames().MatchString(inside) {
		cell = strings.ReplaceAll(inside, " ", ";")
	}
	for item := range items(cell) {
		item, _ = asNumber(norm.NFC.String(item))
		if list = append(list, item); l.names.Add(item) == len(l.lines) {
			l.lines = append(l.lines, line)
		}
	}
	return list, nil
}

var (
	numberRange = lazy.Regexp(`^(\d{1,9}) *(?:-|–|\.\.) *(\d{1,9})$`)
	bitMask     = lazy.Regexp(`^0[xX][[:xdigit:]]+$|^0[bB][01]+$`)
)

// expandProcessors writes out the ranges in a list such as 0-2,5, as taskset and
// cpusets give it. Read as names, they would be processors that do not exist.
func expandProcessors(cell string) (string, error) {
	if strings.HasPrefix(cell, "0") && len(cell) > 2 && bitMask().MatchString(cell) {
		return "", fmt.Errorf("%.40q looks like a mask of processors: list their numbers, such as 0;1 or 0-3", cell)
	}
	if !strings.ContainsAny(cell, "-–.") {
		return cell, nil
	}
	var listed []string
	for item := range items(cell) {
		ends := numberRange().FindStringSubmatch(item)
		if ends == nil {
			listed = append(listed, item)
			continue
		}
		first, _ := strconv.Atoi(ends[1])
		last, _ := strconv.Atoi(ends[2])
		if last < first || len(listed)+last-first >= kernel.MaxProcessors {
			return "", fmt.Errorf("%.40q is not a range of 1 to %d processors", item, kernel.MaxProcessors)
		}
		for q := first; q <= last; q++ {
			listed = append(listed, strconv.Itoa(q))
		}
	}
	return strings.Join(listed, ";"), nil
}

// unbracket opens a list that a program wrote, such as ['a', 'b'].
func unbracket(cell string) string {
	last := len(cell) - 1
	if last > 0 && (cell[0] == '[' && cell[last] == ']' || cell[0] == '{' && cell[last] == '}') {
		return strings.ReplaceAll(strings.ReplaceAll(cell[1:last], `"`, ""), "'", "")
	}
	return cell
}
