package format

import (
	"iter"

	"github.com/myopic-sched/myopic/internal/format/jsonscan"
	"github.com/myopic-sched/myopic/internal/format/results"
)

// OpenResults is like [Open], for a file of results. Its first lines alone tell its
// format, since solve writes where it is told and never sees the file's name.
func OpenResults(path string, o Options) (*File, error) {
	return Open(path, Options{Encoding: o.Encoding, Warn: o.Warn, byContent: true})
}

// Claims yields each result in the file, or the error in its place.
func (f *File) Claims() iter.Seq2[results.Claim, error] {
	return func(yield func(results.Claim, error) bool) {
		emit := func(c results.Claim, err error) bool { return yield(c, f.named(err)) }
		if f.kind == linesKind {
			f.claimLines(emit)
			return
		}
		text, err := f.whole()
		switch {
		case err != nil:
			emit(results.Claim{}, err)
		case f.kind == jsonKind:
			emit(results.ReadJSON(jsonscan.Scanner{Text: text}))
		default:
			results.ReadCSV(text)(emit)
		}
	}
}

func (f *File) claimLines(emit func(results.Claim, error) bool) {
	for line := range f.lines.All() {
		claim, err := results.Claim{}, line.Err
		if err == nil {
			claim, err = results.ReadJSON(scan(line))
		}
		if !emit(claim, onLine(line, err)) {
			return
		}
	}
}
