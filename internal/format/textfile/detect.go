package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\ufeff"

// ErrZip says that the file is a zip archive, as a workbook is. [Reader.Binary] can still read it.
var ErrZip = errors.New("the file is not text; it is a spreadsheet or a zip archive: save the table as CSV")

var notText = []struct{ magic, advice string }{
	{"\xd0\xcf\x11\xe0", "it is an old Excel workbook, or one with a password: save the table as .xlsx or CSV"},
	{"\x1f\x8b", "it is compressed: pipe it through gunzip, and give - as the file"},
}

// detect looks at the first bytes, and arranges to decode the rest.
func (t *Reader) detect(encodingName string) error {
	if encodingName != "" {
		named, err := lookUp(encodingName)
		if err != nil {
			return err
		}
		t.fallback, t.guessed = named, nil
	}
	head, err := t.in.Peek(4)
	if err != nil && err != io.EOF {
		return err
	}
	if string(head) == "PK\x03\x04" {
		return ErrZip
	}
	for _, kind := range notText {
		if bytes.HasPrefix(head, []byte(kind.magic)) {
			return errors.New("the file is not text; " + kind.advice)
		}
	}
	if wide := wideEncoding(string(head)); wide != nil {
		t.in, t.file = bufio.NewReaderSize(wide.NewDecoder().Reader(t.in), bufferSize), nil
	}
	for {
		if mark, _ := t.in.Peek(len(byteOrderMark)); string(mark) != byteOrderMark {
			break
		}
		t.in.Discard(len(byteOrderMark))
	}
	// Only the first line counts, since a result may quote a name with a NUL in it.
	head, _ = t.in.Peek(t.in.Buffered())
	if head, _, _ = bytes.Cut(head, []byte("\n")); bytes.IndexByte(head, 0) >= 0 && t.size <= MaxSize {
		return errors.New("the file is not text: it has NUL bytes")
	}
	return nil
}

// wideEncoding recognises UTF-16 and UTF-32, by a byte-order mark or by the zeros
// in a first character that is ASCII.
func wideEncoding(head string) encoding.Encoding {
	switch {
	case len(head) < 4 || head == "\x00\x00\x00\x00":
		if head != "\xff\xfe" && head != "\xfe\xff" {
			return nil
		}
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case head[2:] == "\x00\x00":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case head[:2] == "\x00\x00":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case head[:2] == "\xff\xfe" || head[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case head[:2] == "\xfe\xff" || head[0] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

func lookUp(name string) (encoding.Encoding, error) {
	if found, err := htmlindex.Get(strings.ReplaceAll(strings.ToLower(name), "latin-", "latin")); err == nil {
		return found, nil
	}
	if found, _ := ianaindex.IANA.Encoding(name); found != nil {
		return found, nil
	}
	return nil, fmt.Errorf("unknown encoding %q: try windows-1252, windows-1250, windows-1251, shift_jis, gbk or macintosh", name)
}
