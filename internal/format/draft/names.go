package draft

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// settleNames names the tasks that have no name, and refuses a name used twice.
func (b *Builder) settleNames() error {
	taken := &b.taskNames
	taken.Reserve(len(b.problem.Tasks))
	for i := range b.problem.Tasks {
		t := &b.problem.Tasks[i]
		if t.Name == "" {
			continue
		}
		if known := len(taken.Names); taken.Add(t.Name) < known {
			return fmt.Errorf("%s: duplicate task name %.80q, first used at %s",
				b.Place(b.sources[i].at), t.Name, b.placeOf(t.Name))
		}
	}
	for i := range b.problem.Tasks {
		if t := &b.problem.Tasks[i]; t.Name == "" {
			for t.Name = "task" + strconv.Itoa(i+1); taken.Find(t.Name) >= 0; {
				t.Name += "_"
			}
		}
	}
	return nil
}

// placeOf returns the place of the first task with the given name.
func (b *Builder) placeOf(name string) string {
	i := 0
	for b.problem.Tasks[i].Name != name {
		i++
	}
	return b.Place(b.sources[i].at)
}

// warnOfNearNames finds two resources that may be meant as one, such as bus and
// Bus. A file that lists its resources has said that they are two.
func (b *Builder) warnOfNearNames() {
	names := b.resources.Names
	if b.resources.declared || len(names) < 2 {
		return
	}
	var folded Index
	folded.Reserve(len(names))
	var text strings.Builder
	text.Grow(len(names) * min(len(names[0]), 16))
	for i, name := range names {
		start := text.Len()
		writeFolded(&text, name)
		if twin := folded.Add(text.String()[start:]); twin != i {
			b.Warn("%.80q and %.80q are read as two resources, which do not conflict; if they are one, spell them alike",
				names[twin], name)
			return
		}
	}
}

// writeFolded leaves out what people vary without meaning another name.
func writeFolded(text *strings.Builder, name string) {
	for i := range len(name) {
		if name[i] >= utf8.RuneSelf {
			name = strings.ToLower(norm.NFKC.String(name))
			break
		}
	}
	for i := range len(name) {
		switch c := name[i]; {
		case c >= 'A' && c <= 'Z':
			text.WriteByte(c - 'A' + 'a')
		case c != ' ' && c != '_' && c != '-', i > 0 && name[i-1]-'0' <= 9: // a mark tells 1_12 from 11_2
			text.WriteByte(c)
		}
	}
}
