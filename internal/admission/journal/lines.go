package journal

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"strings"
)

const (
	magic   = "myopic admission journal "
	version = "1"

	sumDigits = 8
	framing   = sumDigits + len(" \n") // the bytes that a line adds to its record
)

// A header is the first record of a file.
type header struct {
	System   string `json:"system"`
	Snapshot int    `json:"snapshot"` // the count of the records that make it up
}

// A position is the end of a line of the file.
type position struct {
	size int64
	sum  uint32 // of every record up to there
}

// appendLine appends a record's line to b, and moves past it.
func (p *position) appendLine(b, record []byte) []byte {
	p.sum = crc32.Update(p.sum, crc32.IEEETable, record)
	p.size += int64(len(record) + framing)
	return fmt.Appendf(b, "%0*x %s\n", sumDigits, p.sum, record)
}

// encode returns the lines of some records that follow a position, and where they end.
func encode(text []byte, at position, records [][]byte) ([]byte, position) {
	for _, record := range records {
		text = at.appendLine(text, record)
	}
	return text, at
}

// encodeFile returns the text of a whole file.
func encodeFile(h header, records [][]byte) ([]byte, position) {
	text := []byte(magic + version + "\n")
	at := position{size: int64(len(text))}
	first, _ := json.Marshal(h) // a string and a number cannot fail
	text = at.appendLine(text, first)
	return encode(text, at, records)
}

// A decoder reads a file's records, and checks each.
type decoder struct {
	in   *bufio.Reader
	at   position
	line int // the number of the latest
	torn int // the length of an unfinished last line
}

// readHeader reads the first two lines, and refuses any journal but one of this system.
func (d *decoder) readHeader(system string) (h header, err error) {
	first, err := d.in.ReadSlice('\n')
	if err != nil && err != io.EOF && err != bufio.ErrBufferFull {
		return h, err
	}
	d.line++
	d.at.size = int64(len(first))
	stated, isJournal := strings.CutPrefix(string(first), magic)
	switch {
	case !isJournal:
		return h, fmt.Errorf("%w, or is no journal at all: it does not begin with %q", ErrDamaged, strings.TrimSpace(magic))
	case !strings.HasSuffix(stated, "\n") || strings.Trim(stated, "0123456789") != "\n" || stated == "\n":
		return h, d.damaged(errors.New("it gives no version"))
	case stated != version+"\n":
		return h, fmt.Errorf("it is of version %.9s, and this release reads version %s", strings.TrimSpace(stated), version)
	}
	record, err := d.next()
	if err == io.EOF {
		return h, d.damaged(errors.New("the header is cut off"))
	} else if err != nil {
		return h, err
	}
	if err := json.Unmarshal(record, &h); err != nil {
		return h, d.damaged(err)
	}
	if h.System != system {
		return h, fmt.Errorf("%w: it was written for %.200q, and this is %q", ErrOtherSystem, h.System, system)
	}
	return h, nil
}

// next returns the next record, or io.EOF after the last whole one.
func (d *decoder) next() ([]byte, error) {
	d.line++
	line, err := d.in.ReadBytes('\n')
	if err != nil && err != io.EOF {
		return nil, err
	}
	record, end, intact := d.check(line)
	switch {
	case err == io.EOF && intact: // a write that was cut short cannot put another byte in its place
		return nil, d.damaged(errors.New("its line break was overwritten"))
	case err == io.EOF:
		d.torn = len(line)
		return nil, io.EOF
	case !intact:
		return nil, d.damaged(errors.New("its checksum is wrong"))
	}
	d.at = end
	return record, nil
}

// check reports whether a line is right in all but its last byte.
func (d *decoder) check(line []byte) (record []byte, end position, intact bool) {
	if len(line) < framing {
		return nil, end, false
	}
	last := len(line) - 1
	record = line[sumDigits+1 : last]
	end = d.at
	want := end.appendLine(nil, record)
	return record, end, bytes.Equal(line[:last], want[:last])
}

func (d *decoder) damaged(cause error) error {
	return fmt.Errorf("%w at line %d: %w", ErrDamaged, d.line, cause)
}
