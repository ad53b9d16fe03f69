package table

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/myopic-sched/myopic/internal/format/cells"
	"github.com/myopic-sched/myopic/internal/format/draft"
)

// A listChecker splits cells that list processors or resources, and remembers the
// names, to find any that may not mean what they say.
type listChecker struct {
	names draft.Index
	lines []int // where each name is first used
}

// numberedNames is a list that only spaces separate, such as "r1 r2" or "0 1".
var numberedNames = regexp.MustCompile(`^(\pL*[_-]?\d+)( +\pL*[_-]?\d+)+$`)

func (l *listChecker) split(list []string, cell string, line int) ([]string, error) {
	if isOneOf(cell, "yes", "no", "true", "false") {
		return nil, fmt.Errorf("%q is not a name: the column must list names, with semicolons between them", cell)
	}
	if len(cell) >= 2 && slices.Contains([]string{"[]", "{}"}, cell[:1]+cell[len(cell)-1:]) {
		cell = strings.NewReplacer(`"`, "", "'", "").Replace(cell[1 : len(cell)-1])
	}
	separators := ";,|\r\n"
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
	return list, nil
}

// check refuses names that would hide a conflict if they were meant otherwise.
func (l *listChecker) check(b *draft.Builder) error {
	var folded draft.Index
	warned := false
	for i, name := range l.names.Names {
		if twin := folded.Add(strings.ToLower(strings.Trim(norm.NFKC.String(name), ".!?:"))); twin != i {
			return fmt.Errorf("line %d: %.40q differs only in case or punctuation from %.40q at line %d; spell them alike, or rename one", l.lines[i], name, l.names.Names[twin], l.lines[twin])
		}
		words := strings.FieldsFunc(name, func(r rune) bool { return strings.ContainsRune(" +&/", r) })
		if len(words) < 2 {
			continue
		}
		if word := slices.IndexFunc(words, func(word string) bool { return l.names.Find(word) >= 0 }); word >= 0 {
			return fmt.Errorf("line %d: %.40q may be one name or a list, since %.40q is a name too; put semicolons between names, or join the words with _", l.lines[i], name, words[word])
		}
		if !warned {
			warned = true
			b.Warn("%.40q, at line %d, is read as one name; a list needs semicolons between its names", name, l.lines[i])
		}
	}
	return nil
}
