package table

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/myopic-sched/myopic/internal/format/draft"
)

// This file finds two names that may be meant as one, and one that may be meant as two.

// foldName removes what people vary without meaning another name.
func foldName(name string) string {
	name = strings.ToLower(strings.Trim(norm.NFKC.String(name), ".!?:"))
	return strings.TrimLeft(strings.ReplaceAll(name, " ", ""), "0")
}

var modeNotes = strings.Fields("r w rw s x e ro sh ex excl read write shared exclusive")

// checkNotes finds names that differ only in a note, such as bus(r) and bus(w), or
// bus:2 and bus:3. Read as different names, they never conflict.
func (l *listChecker) checkNotes(b *draft.Builder) error {
	byStem, warned := make(map[string]int), false
	for i, name := range l.names.Names {
		stem, note := cutNote(name)
		if note == "" {
			continue
		}
		twin, found := byStem[stem]
		if byStem[stem] = i; !found {
			twin = l.names.Find(stem)
		}
		if twin < 0 {
			continue
		}
		other := l.names.Names[twin]
		_, otherNote := cutNote(other)
		if isOneOf(note, modeNotes...) && (otherNote == "" || isOneOf(otherNote, modeNotes...)) {
			return fmt.Errorf("line %d: %.40q and %.40q look like one resource in two modes; "+
				"list it as %.40q, in columns named exclusive and shared", l.lines[i], name, other, stem)
		}
		if strings.HasSuffix(note, "%") || otherNote == "" && isNumber(note) {
			return fmt.Errorf("line %d: %.40q and %.40q look like amounts of one thing; give %s, or spell them alike",
				l.lines[i], name, other, poolFlag(stem))
		}
		if !warned {
			warned = true
			b.Warn("%.40q, at line %d, and %.40q are read as two names, which do not conflict; "+
				"if they are amounts of one thing, give %s", name, l.lines[i], other, poolFlag(stem))
		}
	}
	return nil
}

func cutNote(name string) (stem, note string) {
	at := strings.LastIndexAny(name, "([:=")
	if at <= 0 {
		return name, ""
	}
	return strings.TrimSpace(name[:at]), strings.Trim(name[at+1:], " )]")
}

// check refuses names that would hide a conflict if they were meant otherwise.
func (l *listChecker) check(b *draft.Builder) error {
	if err := l.checkNotes(b); err != nil {
		return err
	}
	var folded draft.Index
	warned := false
	for i, name := range l.names.Names {
		if twin := folded.Add(foldName(name)); twin != i {
			return fmt.Errorf("line %d: %.40q differs only in case, spacing or punctuation from %.40q at line %d; "+
				"spell them alike, or rename one", l.lines[i], name, l.names.Names[twin], l.lines[twin])
		}
		words := strings.FieldsFunc(name, func(r rune) bool { return strings.ContainsRune(" +&/", r) })
		if len(words) < 2 {
			continue
		}
		if word := slices.IndexFunc(words, func(word string) bool { return l.names.Find(word) >= 0 }); word >= 0 {
			return fmt.Errorf("line %d: %.40q may be one name or a list, since %.40q is a name too; "+
				"put semicolons between names, or join the words with _", l.lines[i], name, words[word])
		}
		if !warned && !isNumber(words[len(words)-1]) { // "Core 0" is plainly one name
			warned = true
			b.Warn("%.40q, at line %d, is read as one name; a list needs semicolons between its names", name, l.lines[i])
		}
	}
	return nil
}
