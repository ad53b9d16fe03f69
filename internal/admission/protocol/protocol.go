// Package protocol drives an admission controller with JSON Lines. The first line
// is a problem with no tasks, and each later line is a request that gets one answer.
package protocol

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/myopic-sched/myopic/internal/admission"
)

// maxLine is the limit of one line, in bytes.
const maxLine = 1 << 30

// Serve answers the lines of in until it ends. Each answer is one Write, made
// before the next line is read. A bad request is answered, and is not an error; a
// bad first line is.
func Serve(in io.Reader, out io.Writer, o admission.Options) error {
	return serve(&lineReader{in: bufio.NewReader(in), limit: maxLine}, out, o)
}

func serve(lines *lineReader, out io.Writer, o admission.Options) error {
	s, err := start(lines, o)
	if err != nil {
		return err
	}
	var answer []byte
	for {
		line, err := lines.next()
		switch {
		case err == io.EOF:
			return nil
		case errors.Is(err, errLongLine):
			answer = appendError(answer[:0], err)
		case err != nil:
			return err
		default:
			answer = s.answer(answer[:0], line, lines.count)
		}
		answer = append(answer, '\n')
		if _, err := out.Write(answer); err != nil {
			return err
		}
	}
}

// start reads the first line that is not blank.
func start(lines *lineReader, o admission.Options) (*server, error) {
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

var errLongLine = errors.New("the line passes the limit of 1 GiB")

// A lineReader reads lines, and passes over one that is too long without keeping it.
type lineReader struct {
	in    *bufio.Reader
	limit int
	count int // the lines read so far
}

// next returns a line without its ending. The last line need not have one.
func (r *lineReader) next() (string, error) {
	var pieces []string // unlike one growing buffer, these take no more than the line
	for size := 0; ; {
		piece, err := r.in.ReadSlice('\n')
		if err == nil {
			piece = piece[:len(piece)-1]
		}
		if size = min(size+len(piece), r.limit+1); size <= r.limit {
			pieces = append(pieces, string(piece))
		}
		switch {
		case err == bufio.ErrBufferFull:
			continue
		case err != nil && (err != io.EOF || size == 0):
			return "", err
		}
		if r.count++; size > r.limit {
			return "", fmt.Errorf("line %d: %w", r.count, errLongLine)
		}
		return strings.Join(pieces, ""), nil
	}
}
