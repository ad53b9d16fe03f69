// Package format opens files of problems and of results, whatever their format.
// The packages below it form a pipeline:
//
//   - textfile decodes the bytes, and limits their size.
//   - jsonfile, yamlfile and table parse the text, with jsonscan, cells and times.
//   - draft resolves names, scales times and unrolls periods, for every format.
//   - results writes results, and reads them back to be checked.
package format

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/jsonfile"
	"github.com/myopic-sched/myopic/internal/format/jsonscan"
	"github.com/myopic-sched/myopic/internal/format/table"
	"github.com/myopic-sched/myopic/internal/format/textfile"
	"github.com/myopic-sched/myopic/internal/format/yamlfile"
	"github.com/myopic-sched/myopic/internal/pipeline"
)

// A File is an open file of problems or of results, to be read once.
type File struct {
	Name string // as messages give it; empty for a stream with no name

	kind    kind
	lines   *textfile.Lines
	closer  io.Closer
	options Options
	problem draft.Options
}

// Open opens the file at path, or standard input if path is "-".
func Open(path string, o Options) (*File, error) {
	if path == "-" {
		return New("standard input", os.Stdin, o)
	}
	if _, err := o.draft(); err != nil {
		return nil, err
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	f, err := New(path, file, o)
	if err != nil {
		file.Close()
		return nil, err
	}
	f.closer = file
	return f, nil
}

// New reads from r. The format follows from the options, or else from the name's
// extension, or else from the first lines.
func New(name string, r io.Reader, o Options) (f *File, err error) {
	f = &File{Name: name, options: o}
	if f.problem, err = o.draft(); err != nil {
		return nil, err
	}
	if f.kind, err = kindOf(name, o.Format); err != nil {
		return nil, err
	}
	text, err := textfile.NewReader(r, o.Encoding, f.warn)
	if err != nil {
		return nil, f.named(err)
	}
	if f.lines = textfile.NewLines(text); f.kind == undecided || o.byContent {
		f.kind = sniff(f.lines, o.Prompt)
	} else if f.kind == linesKind && isIndented(f.lines) {
		f.kind = jsonKind // one answer, and not an error for each line
	}
	return f, nil
}

// Close closes what [Open] opened.
func (f *File) Close() {
	if f.closer != nil {
		f.closer.Close()
	}
}

// IsLines reports whether the file is JSON Lines, and so may hold several problems.
func (f *File) IsLines() bool { return f.kind == linesKind }

// ErrSeveral refuses JSON Lines where one problem is wanted.
var ErrSeveral = errors.New("the file holds several problems")

var errEmpty = errors.New("the file is empty")

// Problem reads the file's only problem.
func (f *File) Problem() (only draft.Input, err error) {
	for input, err := range f.Problems() {
		if only.Problem != nil {
			return draft.Input{}, f.named(ErrSeveral)
		}
		if err != nil {
			return draft.Input{}, err
		}
		only = input
	}
	return only, nil
}

// Problems yields each problem, or the error in its place, and always at least
// one or the other. A bad line of JSON Lines does not stop the rest.
func (f *File) Problems() iter.Seq2[draft.Input, error] {
	return func(yield func(draft.Input, error) bool) {
		warned := make(map[string]bool)
		emit := func(item *parsed) bool {
			for _, warning := range item.input.Warnings {
				if !warned[warning] {
					warned[warning] = true
					f.warn(warning)
				}
			}
			return yield(item.input, f.named(item.err))
		}
		if f.kind != tableKind && f.kind != yamlKind && len(f.options.Columns) > 0 {
			f.warn("--column has no effect: the file is not a table")
		}
		switch {
		case f.kind != linesKind:
			input, err := f.parseWhole()
			emit(&parsed{input: input, err: err})
		case f.lines.Peek(0).Err == io.EOF:
			emit(&parsed{err: errEmpty})
		default:
			f.parseLines(emit)
		}
	}
}

func (f *File) whole() (string, error) {
	limit, tooLarge := textfile.MaxSize, textfile.ErrLargeFile
	if f.kind == yamlKind {
		limit, tooLarge = yamlfile.MaxSize, yamlfile.ErrLarge
	}
	text, err := f.lines.Whole(limit)
	if err == textfile.ErrLargeFile {
		return "", tooLarge
	}
	if err == nil && strings.TrimSpace(text) == "" {
		err = errEmpty
	}
	return text, err
}

func (f *File) parseWhole() (draft.Input, error) {
	text, err := f.whole()
	if err != nil {
		return draft.Input{}, err
	}
	tabular := table.Options{Options: f.problem, Columns: f.options.Columns, Decimal: f.options.Decimal}
	switch f.kind {
	case tableKind:
		return table.Read(text, tabular)
	case yamlKind:
		return yamlfile.Read(text, tabular)
	}
	return jsonfile.Read(jsonscan.Scanner{Text: text}, f.problem)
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
	pipeline.Pipeline[parsed]{
		Workers:   max(f.options.Workers, 1),
		Weight:    func(item *parsed) int { return len(item.line.Text) / bytesPerTask },
		NewWorker: func() func(context.Context, *parsed) { return f.parseLine },
	}.Run(context.Background(), func(yield func(parsed) bool) {
		for line := range f.lines.All() {
			if !yield(parsed{line: line}) {
				return
			}
		}
	}, emit)
}

func (f *File) parseLine(_ context.Context, item *parsed) {
	if item.err = item.line.Err; item.err == nil {
		item.input, item.err = jsonfile.Read(scan(item.line), f.problem)
	}
	item.err = onLine(item.line, item.err)
}

func scan(line textfile.Line) jsonscan.Scanner {
	return jsonscan.Scanner{Text: line.Text, LinesBefore: line.Number - 1}
}

// onLine gives a place to an error that concerns a whole line.
func onLine(line textfile.Line, err error) error {
	if err == nil || strings.HasPrefix(err.Error(), "line ") {
		return err
	}
	return fmt.Errorf("line %d: %w", line.Number, err)
}

func (f *File) named(err error) error {
	if inner, isPath := errors.AsType[*fs.PathError](err); isPath {
		err = inner.Err
	}
	if err == nil || f.Name == "" {
		return err
	}
	return fmt.Errorf("%s: %w", f.Name, err)
}

func (f *File) warn(message string) {
	if f.options.Warn != nil {
		f.options.Warn(f.named(errors.New(message)).Error())
	}
}
