// Package protocol drives an admission controller with JSON Lines. The first line
// is a problem with no tasks, and each later line is a request that gets one answer.
package protocol

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/myopic-sched/myopic/internal/admission"
)

// Options say how to decide, and where to keep the guarantees.
type Options struct {
	admission.Options
	Journal string       // its path; empty means none
	Warn    func(string) // may be nil
}

// groupSize bounds the bytes of the requests that share one sync, and those of their answers.
const groupSize = 64 << 10

// Serve answers the lines of in until it ends. It never waits for more input while
// it owes an answer. A bad request is answered, and is not an error. A bad first line
// is, and so at the end is a journal that could not be written at some point.
func Serve(in io.Reader, out io.Writer, o Options) error {
	return serve(&lineReader{in: bufio.NewReaderSize(in, groupSize), limit: maxLine}, out, o)
}

func serve(lines *lineReader, out io.Writer, o Options) error {
	s, err := start(lines, o)
	if err != nil {
		return err
	}
	defer s.controller.Close()
	if torn := s.controller.Torn(); torn > 0 && o.Warn != nil {
		o.Warn(fmt.Sprintf("journal %s: dropped an unfinished last record of %d bytes", o.Journal, torn))
	}
	g := group{server: s}
	for {
		text, err := lines.next()
		switch {
		case err == io.EOF:
			return g.unwritten
		case err != nil && !errors.Is(err, errLongLine):
			return err
		}
		g.add(line{text, lines.count, err})
		if o.Journal != "" && lines.ready() && len(g.answers) < groupSize {
			continue
		}
		if _, err := out.Write(g.commit()); err != nil {
			return err
		}
	}
}

// A line is a request, or the reason why it could not be read.
type line struct {
	text   string
	number int
	err    error
}

// A group is requests that have been acted on, whose answers wait for the journal.
type group struct {
	server    *server
	lines     []line
	answers   []byte
	unwritten error // the journal's first failure
}

func (g *group) add(l line) {
	g.lines = append(g.lines, l)
	g.answers = g.appendAnswer(g.answers, l)
}

func (g *group) appendAnswer(b []byte, l line) []byte {
	if l.err != nil {
		return append(appendError(b, l.err), '\n')
	}
	return append(g.server.answer(b, l.text, l.number), '\n')
}

// commit returns the answers once their changes are on disk, and starts a new group.
func (g *group) commit() []byte {
	answers := g.answers
	if err := g.server.controller.Pending().Wait(); err != nil {
		g.unwritten = cmp.Or(g.unwritten, err)
		answers = g.retrySingly(answers[:0])
	}
	clear(g.lines)
	g.lines = g.lines[:0]
	g.answers = answers[:0]
	return answers
}

// retrySingly answers a group that could not be written. Some of it may need no room, or still fit.
func (g *group) retrySingly(b []byte) []byte {
	for _, l := range g.lines {
		before := len(b)
		b = g.appendAnswer(b, l)
		if err := g.server.controller.Pending().Wait(); err != nil {
			b = append(appendError(b[:before], fmt.Errorf("line %d: %w", l.number, err)), '\n')
		}
	}
	return b
}

// start reads the first line that is not blank.
func start(lines *lineReader, o Options) (*server, error) {
	for {
		line, err := lines.next()
		if err == io.EOF {
			return nil, errors.New(`no input: the first line must be a problem with no tasks, such as {"processors": 2}`)
		}
		if err != nil {
			return nil, err
		}
		if line = strings.TrimPrefix(line, "\uFEFF"); strings.TrimSpace(line) != "" {
			return newServer(line, lines.count, o)
		}
	}
}
