// Package format opens files of problems and of results, whatever their format.
// The packages below it form a pipeline:
//
//   - textfile decodes the bytes, and limits their size.
//   - jsonfile, yamlfile, table, jobset and classic parse the text, with jsonscan, cells and times.
//   - draft resolves names, scales times and unrolls periods, for every format.
//   - results writes results, and reads them back to be checked.
package format

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/classic"
	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/jobset"
	"github.com/myopic-sched/myopic/internal/format/jsonfile"
	"github.com/myopic-sched/myopic/internal/format/jsonscan"
	"github.com/myopic-sched/myopic/internal/format/table"
	"github.com/myopic-sched/myopic/internal/format/textfile"
	"github.com/myopic-sched/myopic/internal/format/yamlfile"
)

// A File is an open file of problems or of results, to be read once.
type File struct {
	Name string // as messages give it; empty for a stream with no name

	kind    kind
	lines   *textfile.Lines
	zipped  string // the whole of a workbook
	closer  io.Closer
	options Options
	problem draft.Options
	warned  map[string]bool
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
	if f.problem.Edges, err = readPrecedence(o); err != nil {
		return nil, err
	}
	if f.kind, err = kindOf(name, o.Format); err != nil {
		return nil, err
	}
	text, err := textfile.NewReader(r, o.Encoding, f.warn)
	if err == textfile.ErrZip && !o.byContent {
		f.kind, f.lines = workbookKind, textfile.NewLines(text)
		f.zipped, err = text.Binary()
		return f, f.named(err)
	}
	if err != nil {
		return nil, f.named(err)
	}
	if f.kind == workbookKind {
		f.kind = undecided // text, whatever its name says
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
		emit := func(item *parsed) bool {
			f.WarnOnce(item.input.Warnings)
			return yield(item.input, item.err)
		}
		if f.kind >= jobShopKind && len(f.options.Columns) > 0 {
			f.warn("--column has no effect: the file is not a table")
		}
		if f.kind == linesKind {
			f.parseLines(emit)
			return
		}
		input, err := f.parseWhole()
		emit(&parsed{input: input, err: f.named(err)})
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

func (f *File) tabular() table.Options {
	return table.Options{Options: f.problem, Columns: f.options.Columns, Decimal: f.options.Decimal}
}

func (f *File) parseWhole() (draft.Input, error) {
	tabular := f.tabular()
	if f.kind == workbookKind {
		return table.ReadWorkbook(f.zipped, f.options.Sheet, tabular)
	}
	if f.options.Sheet != "" {
		f.warn("--sheet has no effect: the file is not a workbook")
	}
	text, err := f.whole()
	if err != nil {
		return draft.Input{}, err
	}
	tabular.TextBytes = int64(len(text))
	switch f.kind {
	case tableKind:
		return readTable(text, tabular)
	case yamlKind:
		return yamlfile.Read(text, tabular)
	case jobShopKind:
		return classic.ReadJobShop(text, f.problem)
	case pattersonKind:
		return classic.ReadPatterson(text, f.problem)
	case psplibKind:
		return classic.ReadPSPLIB(text, f.problem)
	}
	return jsonfile.Read(jsonscan.Scanner{Text: text}, tabular)
}

func readTable(text string, o table.Options) (draft.Input, error) {
	if o.Explain == nil && len(o.Columns) == 0 {
		if jobs := jobset.Draft(text, o.Options); jobs != nil {
			return jobs.Finish()
		}
	}
	return table.Read(text, o)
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

// WarnOnce passes on the warnings that no earlier problem of the file gave.
func (f *File) WarnOnce(warnings []string) {
	for _, warning := range warnings {
		if f.warned == nil {
			f.warned = make(map[string]bool)
		}
		if !f.warned[warning] {
			f.warned[warning] = true
			f.warn(warning)
		}
	}
}
