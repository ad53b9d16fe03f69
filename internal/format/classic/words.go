// Package classic reads the formats in which the standard benchmarks of scheduling
// are published: job shops, and the projects of PSPLIB. All are whole numbers with
// spaces between them, and none has deadlines, so the question is the least makespan.
package classic

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/times"
)

// A scanner reads words. After its first error it reads nothing more, so a caller
// need only look at err before it uses what it read.
type scanner struct {
	rest string // the lines after the current one
	text string // what is left of the current one
	line int
	err  error
}

func newScanner(text string) scanner {
	if !strings.Contains(text, "\n") {
		text = strings.ReplaceAll(text, "\r", "\n")
	}
	return scanner{rest: text}
}

func placeOf(line int) string { return "line " + strconv.Itoa(line) }

func newBuilder(o draft.Options) *draft.Builder { return &draft.Builder{Options: o, Place: placeOf} }

func (s *scanner) fail(format string, args ...any) {
	if s.err == nil {
		s.stop(fmt.Errorf("%s: %w", placeOf(s.line), fmt.Errorf(format, args...)))
	}
}

// stop is like fail, for an error that names its own place. It ignores nil.
func (s *scanner) stop(err error) {
	if s.err == nil && err != nil {
		*s = scanner{line: s.line, err: err}
	}
}

func (s *scanner) failIf(err error) {
	if err != nil {
		s.fail("%w", err)
	}
}

// nextLine moves to the next line that holds more than a comment.
func (s *scanner) nextLine() bool {
	for s.text = ""; s.text == "" && s.rest != ""; s.line++ {
		s.text, s.rest, _ = strings.Cut(s.rest, "\n")
		s.text, _, _ = strings.Cut(s.text, "#")
		s.text = strings.Trim(s.text, " \t\r\x1a") // old files end with Ctrl-Z
	}
	return s.text != ""
}

// atEnd reports whether no word is left. If one is, it moves to its line.
func (s *scanner) atEnd() bool { return s.text == "" && !s.nextLine() }

// word takes the next word of the current line.
func (s *scanner) word() string {
	end := 0
	for end < len(s.text) && s.text[end] != ' ' && s.text[end] != '\t' {
		end++
	}
	word := s.text[:end]
	s.text = strings.TrimLeft(s.text[end:], " \t")
	return word
}

// wordsInLine counts what is left of the current line.
func (s scanner) wordsInLine() (count int64) {
	for ; s.text != ""; count++ {
		s.word()
	}
	return count
}

// number takes the next word, on whatever line it is. what says what it stands for.
func (s *scanner) number(what string) int64 {
	if s.atEnd() {
		s.fail("the file ends where %s should be; is it cut off?", what)
		return 0
	}
	word := s.word()
	n, whole := times.Whole(word)
	if !whole {
		s.fail("%s must be a whole number from 0, not %.40q", what, word)
	}
	return n
}

// count takes a number that has a limit.
func (s *scanner) count(what string, limit int64) int {
	n := s.number(what)
	if n > limit {
		s.fail("%s is %d: the limit is %d", what, n, limit)
		return 0
	}
	return int(n)
}

func (s *scanner) startsWithNumber() bool { return s.text != "" && s.text[0]-'0' <= 9 }

func finish(s *scanner, b *draft.Builder) (draft.Input, error) {
	if s.err != nil {
		return draft.Input{}, s.err
	}
	return b.Finish()
}

func explain(b *draft.Builder, name, meaning string) {
	if b.Explain != nil {
		b.Explain(name, meaning)
	}
}
