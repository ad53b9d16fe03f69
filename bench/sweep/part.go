package sweep

import (
	"crypto/sha256"
	"encoding/csv"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"slices"
	"strconv"
)

// partFormat changes whenever a part of the same grid would differ. Earlier
// formats must still be read: testdata has a sample of each.
const partFormat = "1"

// partColumns follow those of a table. The check is a running CRC-32 of the
// header and the rows so far.
var partColumns = []string{"format", "grid", "shard", "rows", "state", "check"}

// A part is a table that is not yet the whole: a shard, or a run under way. Its
// file is the table's CSV with more columns, which let a reader trust it.
type part struct {
	*Table
	grid     string // the fingerprint of the whole sweep
	shard    Shard
	finished bool
}

// fingerprint identifies a sweep by its rows and the number of sets in each.
func (t *Table) fingerprint(sets func(Row) int64) string {
	digest := sha256.New()
	fmt.Fprintln(digest, identity(t.columns))
	for _, row := range t.Rows {
		fmt.Fprintln(digest, identity(row.key), sets(row))
	}
	return fmt.Sprintf("g%.8x", digest.Sum(nil)) // the letter keeps a spreadsheet from reading a number
}

type checksum uint32

func (c *checksum) next(fields []string) string {
	*c = checksum(crc32.Update(uint32(*c), crc32.IEEETable, []byte(identity(fields))))
	return fmt.Sprintf("c%08x", uint32(*c))
}

func (p part) write(w io.Writer) error {
	out, header := csv.NewWriter(w), slices.Concat(p.columns, tallyColumns, partColumns)
	out.Write(header)
	var check checksum
	check.next(header)
	state := "unfinished"
	if p.finished {
		state = "finished"
	}
	about := []string{partFormat, p.grid, p.shard.String(), strconv.Itoa(len(p.Rows)), state}
	for _, row := range p.Rows {
		record := append(row.record(), about...)
		out.Write(append(record, check.next(record)))
	}
	out.Flush()
	return out.Error()
}

func readPart(path string) (part, error) {
	f, err := os.Open(path)
	if err != nil {
		return part{}, err
	}
	defer f.Close()
	p, err := parsePart(csv.NewReader(f))
	if err != nil {
		return part{}, fmt.Errorf("%s: %w", path, err)
	}
	return p, nil
}

func parsePart(in *csv.Reader) (part, error) {
	header, err := in.Read()
	if err == io.EOF {
		return part{}, errors.New("cut off: the file is empty")
	} else if err != nil {
		return part{}, err
	}
	keys, format := slices.Index(header, tallyColumns[0]), slices.Index(header, partColumns[0])
	if keys < 1 || format < keys {
		return part{}, errors.New("not a shard, or cut off in its header: a shard comes from a sweep with --shard")
	}
	p, rows := part{Table: &Table{columns: header[:keys]}}, 0
	var check checksum
	check.next(header)
	for line := 2; ; line++ {
		record, err := in.Read()
		if err == io.EOF {
			break
		}
		if err == nil && record[format] != partFormat {
			return part{}, fmt.Errorf("line %d has format %q, and this release reads format %s", line, record[format], partFormat)
		}
		if last := len(header) - 1; err != nil || check.next(record[:last]) != record[last] {
			return part{}, fmt.Errorf("cut off or altered at line %d", line)
		}
		if rows, err = p.addRecord(record); err != nil {
			return part{}, fmt.Errorf("line %d: %w", line, err)
		}
	}
	if len(p.Rows) == 0 || len(p.Rows) != rows {
		return part{}, fmt.Errorf("cut off after line %d", len(p.Rows)+1)
	}
	return p, nil
}

// addRecord adds a row, and returns the number of rows that it says there are.
func (p *part) addRecord(record []string) (rows int, err error) {
	keys := len(p.columns)
	if len(record) != keys+len(tallyColumns)+len(partColumns) {
		return 0, errors.New("the columns are not those of a shard")
	}
	row := Row{columns: p.columns, key: record[:keys]}
	for i, count := range row.counts() {
		if *count, err = strconv.ParseInt(record[keys+i], 10, 64); err != nil {
			return 0, err
		}
	}
	about := record[keys+len(tallyColumns):]
	p.Rows, p.grid, p.finished = append(p.Rows, row), about[1], about[4] == "finished"
	if p.shard, err = ParseShard(about[2]); err != nil {
		return 0, err
	}
	return strconv.Atoi(about[3])
}
