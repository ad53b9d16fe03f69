package table

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/myopic-sched/myopic/internal/format/cells"
	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/kernel"
)

// A listChecker splits cells that list processors or resources, and remembers the
// names, to find any that may not mean what they say.
type listChecker struct {
	names draft.Index
	lines []int // where each name is first used
	lists bool  // some cell has several names
}

const listSeparators = ";,|\r\n"

// numberedNames is a list that only spaces separate, such as "r1 r2" or "0 1".
var numberedNames = regexp.MustCompile(`^(\pL*[_-]?\d+)( +\pL*[_-]?\d+)+$`)

func (l *listChecker) split(list []string, cell string, line int) ([]string, error) {
	if isOneOf(cell, "yes", "no", "true", "false") {
		return nil, fmt.Errorf("%q is not a name: the column must list names, with semicolons between them", cell)
	}
	cell = unbracket(cell)
	separators, before := listSeparators, len(list)
	if strings.Contains(cell, " ") && numberedNames.MatchString(cell) {
		separators = " "
	}
	for item := range strings.FieldsFuncSeq(cell, func(r rune) bool { return strings.ContainsRune(separators, r) }) {
		if item = cells.Trim(item); item == "" {
			continue
		}
		item, _ = asNumber(norm.NFC.String(item))
		if list = append(list, item); l.names.Add(item) == len(l.lines) {
			l.lines = append(l.lines, line)
		}
	}
	l.lists = l.lists || len(list) > before+1
	return list, nil
}

// allSingleNumbers reports whether every cell so far could as well be a count.
func (l *listChecker) allSingleNumbers() bool {
	return len(l.lines) > 0 && !l.lists && numbers(l.names.Names) == len(l.lines) && l.names.Find("0") < 0
}

var (
	numberRange = regexp.MustCompile(`^(\d{1,9}) *(?:-|–|\.\.) *(\d{1,9})$`)
	bitMask     = regexp.MustCompile(`^0[xX][[:xdigit:]]+$|^0[bB][01]+$`)
)

// expandProcessors writes out the ranges in a list such as 0-2,5, as taskset and
// cpusets give it. Read as names, they would be processors that do not exist.
func expandProcessors(cell string) (string, error) {
	if bitMask.MatchString(cell) {
		return "", fmt.Errorf("%.40q looks like a mask of processors: list their numbers, such as 0;1 or 0-3", cell)
	}
	if !strings.ContainsAny(cell, "-–.") {
		return cell, nil
	}
	var items []string
	for item := range strings.FieldsFuncSeq(unbracket(cell), func(r rune) bool { return strings.ContainsRune(listSeparators, r) }) {
		ends := numberRange.FindStringSubmatch(cells.Trim(item))
		if ends == nil {
			items = append(items, item)
			continue
		}
		first, _ := strconv.Atoi(ends[1])
		last, _ := strconv.Atoi(ends[2])
		if last < first || len(items)+last-first >= kernel.MaxProcessors {
			return "", fmt.Errorf("%.40q is not a range of 1 to %d processors", item, kernel.MaxProcessors)
		}
		for q := first; q <= last; q++ {
			items = append(items, strconv.Itoa(q))
		}
	}
	return strings.Join(items, ";"), nil
}

// unbracket opens a list that a program wrote, such as ['a', 'b'].
func unbracket(cell string) string {
	if len(cell) >= 2 && slices.Contains([]string{"[]", "{}"}, cell[:1]+cell[len(cell)-1:]) {
		return strings.NewReplacer(`"`, "", "'", "").Replace(cell[1 : len(cell)-1])
	}
	return cell
}
