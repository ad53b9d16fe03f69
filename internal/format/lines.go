package format

import (
	"context"
	"fmt"
	"io"
	"iter"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/jsonfile"
	"github.com/myopic-sched/myopic/internal/format/jsonscan"
	"github.com/myopic-sched/myopic/internal/format/textfile"
	"github.com/myopic-sched/myopic/internal/pipeline"
)

// Lines yields the lines of JSON Lines for a [LineReader], and always at least one.
func (f *File) Lines() iter.Seq[textfile.Line] {
	return func(yield func(textfile.Line) bool) {
		if f.lines.Peek(0).Err == io.EOF {
			yield(textfile.Line{Err: errEmpty})
			return
		}
		f.lines.All()(yield)
	}
}

// A LineReader reads the problems of JSON Lines, on one goroutine.
type LineReader struct {
	file *File
	json *jsonfile.Reader
}

// NewLineReader returns a reader for the file's [File.Lines].
func (f *File) NewLineReader() *LineReader { return &LineReader{file: f, json: jsonfile.NewReader()} }

// Read reads a line's problem into memory that the next call uses again.
func (r *LineReader) Read(line textfile.Line) (input draft.Input, err error) {
	if err = line.Err; err == nil {
		o := r.file.tabular()
		o.TextBytes = int64(len(line.Text))
		input, err = r.json.Read(scan(line), o)
	}
	if err != nil {
		return input, r.file.named(onLine(line, err))
	}
	return input, nil
}

// parsed is a line, and then what it holds.
type parsed struct {
	line  textfile.Line
	input draft.Input
	err   error
}

// parseLines uses several cores, since a small problem takes longer to read than
// to solve.
func (f *File) parseLines(emit func(*parsed) bool) {
	const bytesPerTask = 128
	workers := max(f.options.Workers, 1)
	if f.options.Explain != nil {
		workers = 1
	}
	pipeline.Pipeline[parsed]{
		Workers:   workers,
		Weight:    func(item *parsed) int { return len(item.line.Text) / bytesPerTask },
		NewWorker: func() func(context.Context, *parsed) { return f.parseLine },
	}.Run(context.Background(), func(yield func(parsed) bool) {
		for line := range f.Lines() {
			if !yield(parsed{line: line}) {
				return
			}
		}
	}, emit)
}

func (f *File) parseLine(_ context.Context, item *parsed) {
	item.input, item.err = f.NewLineReader().Read(item.line)
}

func scan(line textfile.Line) jsonscan.Scanner {
	return jsonscan.Scanner{Text: line.Text, LinesBefore: line.Number - 1}
}

// onLine gives a place to an error that concerns a whole line.
func onLine(line textfile.Line, err error) error {
	if err == nil || err == errEmpty || strings.HasPrefix(err.Error(), "line ") {
		return err
	}
	return fmt.Errorf("line %d: %w", line.Number, err)
}
