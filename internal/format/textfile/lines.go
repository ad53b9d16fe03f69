package textfile

import (
	"errors"
	"io"
	"iter"
	"strings"
	"time"
)

// A Line is a line that is not blank, or the failure to read one.
type Line struct {
	Text   string
	Number int // from 1
	Err    error
}

// Lines reads the lines that are not blank, and can look ahead.
type Lines struct {
	reader  *Reader
	count   int
	ahead   []Line
	pending chan Line // a read that outlasted a peek
}

// NewLines reads r from its start.
func NewLines(r *Reader) *Lines { return &Lines{reader: r} }

func (l *Lines) read() Line {
	for {
		text, err := l.reader.Line()
		l.count++
		// Files that were joined end to end have a mark at each join.
		if text = strings.TrimPrefix(text, byteOrderMark); err != nil || strings.TrimSpace(text) != "" {
			return Line{text, l.count, err}
		}
	}
}

func (l *Lines) fetch() Line {
	if pending := l.pending; pending != nil {
		l.pending = nil
		return <-pending
	}
	return l.read()
}

// Peek returns the line that comes after the next n. At the end its Err is io.EOF.
func (l *Lines) Peek(n int) Line {
	for len(l.ahead) <= n {
		l.ahead = append(l.ahead, l.fetch())
	}
	return l.ahead[n]
}

// Arrives reports whether the first line that has not been peeked at, or the end
// of the file, comes within the given time.
func (l *Lines) Arrives(within time.Duration) bool {
	pending := make(chan Line, 1)
	go func() { pending <- l.read() }()
	select {
	case line := <-pending:
		l.ahead = append(l.ahead, line)
		return true
	case <-time.After(within):
		l.pending = pending
		return false
	}
}

// All yields the remaining lines. It ends after any error but [ErrLongLine].
func (l *Lines) All() iter.Seq[Line] {
	return func(yield func(Line) bool) {
		for {
			line := l.Peek(0)
			l.ahead = append(l.ahead[:0], l.ahead[1:]...)
			if line.Err == io.EOF || !yield(line) || line.Err != nil && !errors.Is(line.Err, ErrLongLine) {
				return
			}
		}
	}
}

// Whole returns the whole file, or [ErrLargeFile] if it has more than limit bytes.
// Only Peek may have been used before.
func (l *Lines) Whole(limit int) (string, error) {
	var pieces []string
	next := 1
	for _, line := range l.ahead {
		if line.Err == io.EOF {
			return within(limit, strings.Join(pieces, ""))
		} else if line.Err != nil {
			return "", line.Err
		}
		if blank := line.Number - next; blank > 0 {
			pieces = append(pieces, strings.Repeat("\n", blank))
		}
		pieces, next = append(pieces, line.Text), line.Number+1
	}
	return l.reader.rest(strings.Join(pieces, ""), limit)
}

func within(limit int, text string) (string, error) {
	if len(text) > limit {
		return "", ErrLargeFile
	}
	return text, nil
}
