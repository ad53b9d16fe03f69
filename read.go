package myopic

import (
	"io"
	"iter"
	"os"

	"github.com/myopic-sched/myopic/internal/format"
)

// ReadOptions supply what a file leaves out. The zero value suits most files.
// Errors name each option by its command-line flag.
type ReadOptions struct {
	// Format is "json", "jsonl", "yaml", "csv", "tsv", "xlsx", "jobshop", "rcp" or
	// "sm". If it is empty, the file's extension decides, or else its first lines.
	Format string

	// Encoding, such as "windows-1250", is for text that is not Unicode. If it is
	// empty, such text is read as Windows-1252, with a warning.
	Encoding string

	Processors int    // their count, for a file that gives none
	Horizon    string // periodic tasks arrive before this time, such as "20ms"; empty means one hyperperiod
	Unit       string // what a bare number means, such as "ms"

	// Columns maps a table's headers, or its columns' numbers from 1, to fields such
	// as "name", "duration", "relative-deadline", "after", "width" or "ignore".
	Columns map[string]string

	// Decimal is "point" or "comma", for a table that leaves 1,234 ambiguous.
	Decimal string

	DateOrder string // "dmy" or "mdy", for dates that leave it open
	Start     string // the date or time of day at which the schedule begins; empty means the earliest arrival
	Sheet     string // of a workbook: its name, or its number from 1

	// Pools gives each pool's capacity, such as "16000" or "16 GB", for a file that gives none.
	Pools map[string]string

	// PrecedenceFile is the path of the file that orders the jobs of an nptest job set.
	PrecedenceFile string

	// IgnorePrecedence reads the tasks as if they were independent, whatever order
	// the file states.
	IgnorePrecedence bool

	// Explain, if not nil, is told how each column or field was read.
	Explain func(name, meaning string)

	// Warn, if not nil, is told what was ignored or assumed.
	Warn func(message string)
}

// ReadFile reads the one problem in a file: JSON, YAML, a table, a job set, a job
// shop or a project. Periodic tasks are unrolled, and decimal times become whole
// ticks of the problem's Unit.
func ReadFile(path string, o ReadOptions) (*Problem, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return readOne(path, file, o)
}

// Read is like [ReadFile], for a stream.
func Read(r io.Reader, o ReadOptions) (*Problem, error) { return readOne("", r, o) }

func readOne(name string, r io.Reader, o ReadOptions) (*Problem, error) {
	file, err := o.open(name, r)
	if err != nil {
		return nil, err
	}
	input, err := file.Problem()
	return input.Problem, err
}

// ReadAll yields each problem in r, for [SolveAll]: one for each line of JSON
// Lines, and one for any other format. A bad line yields its error, and the lines
// after it are still read. It reads a bounded way ahead, on a goroutine of its own.
func ReadAll(r io.Reader, o ReadOptions) iter.Seq2[*Problem, error] {
	return func(yield func(*Problem, error) bool) {
		file, err := o.open("", r)
		if err != nil {
			yield(nil, err)
			return
		}
		for input, err := range file.Problems() {
			if !yield(input.Problem, err) {
				return
			}
		}
	}
}

func (o ReadOptions) open(name string, r io.Reader) (*format.File, error) {
	return format.New(name, r, format.Options{
		Format: o.Format, Encoding: o.Encoding, Processors: o.Processors, Horizon: o.Horizon, Unit: o.Unit,
		Columns: o.Columns, Decimal: o.Decimal, DateOrder: o.DateOrder, Start: o.Start, Sheet: o.Sheet,
		Pools: o.Pools, PrecedenceFile: o.PrecedenceFile, IgnorePrecedence: o.IgnorePrecedence,
		Warn: o.Warn, Explain: o.Explain, Prompt: true,
	})
}
