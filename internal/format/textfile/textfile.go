// Package textfile reads text as it is really saved, and returns UTF-8. It is the
// one place that knows about encodings and about the limit on a file's size.
package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"

	"github.com/myopic-sched/myopic/internal/memory"
)

// MaxSize is the limit on a file, or on one line of JSON Lines, in bytes.
const MaxSize = 1 << 30

const bufferSize = 1 << 16

// ErrLongLine refuses one line. The lines after it can still be read.
var ErrLongLine = errors.New("the line is longer than the limit of 1 GiB")

// ErrLargeFile refuses a file that is read all at once.
var ErrLargeFile = errors.New("the file is larger than the limit of 1 GiB")

// A Reader reads one file, a line at a time or all at once.
type Reader struct {
	in       *bufio.Reader
	file     *os.File          // if in reads a regular file byte for byte, so that sizes can be known ahead
	size     int64             // of file
	limit    int               // on a line
	fallback encoding.Encoding // for text that is not UTF-8
	guessed  func()            // called the first time that fallback is used
	binary   bool              // nothing is to be decoded
	inLine   bool              // the rest of a refused line is still to be skipped
}

// NewReader detects the encoding of r. Text that is not Unicode is read in the
// named encoding or, if the name is empty, as Windows-1252 with a warning.
func NewReader(r io.Reader, encodingName string, warn func(string)) (*Reader, error) {
	t := &Reader{in: bufio.NewReaderSize(r, bufferSize), limit: MaxSize, fallback: charmap.Windows1252}
	t.guessed = func() {
		warn("the text is not UTF-8, so it is read as Windows-1252; if names look wrong, give --encoding")
	}
	if f, isFile := r.(*os.File); isFile {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() && info.Size() > 0 {
			t.file, t.size = f, info.Size()
		}
	}
	return t, t.detect(encodingName)
}

// offset returns where in t.file the next byte lies.
func (t *Reader) offset() int64 {
	read, _ := t.file.Seek(0, io.SeekCurrent) // a regular file can always seek
	return read - int64(t.in.Buffered())
}

// Line returns the next line with its ending, or io.EOF.
func (t *Reader) Line() (string, error) {
	for t.inLine {
		_, err := t.in.ReadSlice('\n')
		t.inLine = err == bufio.ErrBufferFull
	}
	var pieces []string
	for size := 0; ; {
		piece, err := t.in.ReadSlice('\n')
		size += len(bytes.TrimSuffix(piece, []byte("\n")))
		more := err == bufio.ErrBufferFull
		if size > t.limit || more && pieces == nil && t.file != nil && !t.lineEndsWithin(t.limit-size) {
			t.inLine = more
			return "", ErrLongLine
		}
		if err == nil && pieces == nil {
			return t.toUTF8(string(piece))
		}
		if err := checkMemory(2 * int64(size)); err != nil {
			return "", err
		}
		if pieces = append(pieces, string(piece)); more {
			continue
		}
		if err != nil && (err != io.EOF || size == 0) {
			return "", err
		}
		return t.toUTF8(strings.Join(pieces, ""))
	}
}

// lineEndsWithin looks ahead in the file, and keeps nothing.
func (t *Reader) lineEndsWithin(n int) bool {
	from := t.offset()
	if t.size-from <= int64(n) {
		return true
	}
	ahead := bufio.NewReaderSize(io.NewSectionReader(t.file, from, int64(n)+1), bufferSize)
	for {
		if _, err := ahead.ReadSlice('\n'); err != bufio.ErrBufferFull {
			return err != io.EOF
		}
	}
}

// Binary returns the whole file as it is, without decoding it.
func (t *Reader) Binary() (string, error) {
	t.binary = true
	return t.rest("", MaxSize)
}

// rest returns all that is left, after the given text, which was read before.
func (t *Reader) rest(before string, limit int) (string, error) {
	room, pieceSize := int64(limit-len(before)), int64(bufferSize)
	if t.file != nil {
		if pieceSize = max(t.size-t.offset(), 0) + 1; pieceSize-1 > room {
			return "", ErrLargeFile
		}
	}
	// A stream is kept in pieces, since growing one buffer would double the memory.
	var pieces []string
	for {
		copies := int64(1)
		if pieces != nil || before != "" {
			copies = 2
		}
		if err := checkMemory(copies * (int64(limit) - room + pieceSize)); err != nil {
			return "", err
		}
		var piece strings.Builder
		piece.Grow(int(pieceSize))
		n, err := io.CopyN(&piece, t.in, pieceSize)
		if room -= n; room < 0 {
			return "", ErrLargeFile
		}
		if pieces = append(pieces, piece.String()); err == io.EOF {
			rest, err := t.toUTF8(strings.Join(pieces, ""))
			return before + rest, err
		} else if err != nil {
			return "", err
		}
		pieceSize = min(2*pieceSize, 1<<24)
	}
}

func checkMemory(bytes int64) error {
	if err := memory.Check(bytes); err != nil {
		return fmt.Errorf("the text %w", err)
	}
	return nil
}

func (t *Reader) toUTF8(text string) (string, error) {
	if t.binary || utf8.ValidString(text) {
		return text, nil
	}
	const growth = 8 // a byte may become three, in a buffer that doubles
	if err := checkMemory(growth * int64(len(text))); err != nil {
		return "", err
	}
	if t.guessed != nil {
		t.guessed()
		t.guessed = nil
	}
	if mixed(text) && t.fallback == charmap.Windows1252 {
		return decodeStrays(text), nil
	}
	text, err := t.fallback.NewDecoder().String(text)
	if err != nil {
		return "", fmt.Errorf("cannot decode the text: %w", err)
	}
	return text, nil
}

// mixed reports whether text is mostly UTF-8 beyond ASCII, as when a line from
// another program was pasted in.
func mixed(text string) bool {
	balance := 0
	for _, r := range text {
		if r == utf8.RuneError {
			balance--
		} else if r >= utf8.RuneSelf {
			balance++
		}
	}
	return balance >= 0
}

// decodeStrays keeps what is UTF-8, so that a name saved both ways stays one name.
func decodeStrays(text string) string {
	var decoded strings.Builder
	for i, r := range text {
		if r == utf8.RuneError && !strings.HasPrefix(text[i:], string(utf8.RuneError)) {
			r = charmap.Windows1252.DecodeByte(text[i])
		}
		decoded.WriteRune(r)
	}
	return decoded.String()
}
