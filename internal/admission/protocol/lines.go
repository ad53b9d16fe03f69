package protocol

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
)

// maxLine is the limit of one line, in bytes.
const maxLine = 1 << 30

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

// ready reports whether a whole line has arrived, so that next would not wait.
func (r *lineReader) ready() bool {
	arrived, _ := r.in.Peek(r.in.Buffered())
	return bytes.IndexByte(arrived, '\n') >= 0
}
