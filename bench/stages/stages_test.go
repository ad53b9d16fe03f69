package stages

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"testing"

	"github.com/myopic-sched/myopic"
	"github.com/myopic-sched/myopic/bench/generator"
	"github.com/myopic-sched/myopic/bench/internal/shape"
	"github.com/myopic-sched/myopic/internal/format"
	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/jsonfile"
	"github.com/myopic-sched/myopic/internal/format/results"
	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants"
)

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// A workload is some problems, as JSON Lines and as read, with a schedule for each.
type workload struct {
	text     []byte
	problems []*kernel.Problem
	results  []kernel.Result
}

func newWorkload(tb testing.TB, problems []*kernel.Problem) *workload {
	w := &workload{text: jsonLines(problems), problems: problems}
	for _, p := range problems {
		result, err := myopic.Solve(context.Background(), p, myopic.Options{Workers: 1})
		must(tb, err)
		if result.Status != kernel.Feasible {
			tb.Fatalf("%v: %s", result.Status, result.Reason)
		}
		w.results = append(w.results, result)
	}
	return w
}

func jsonLines(problems []*kernel.Problem) (text []byte) {
	for _, p := range problems {
		text = jsonfile.Append(text, p)
	}
	return text
}

func paperSets(tb testing.TB, count int) []*kernel.Problem {
	sets, err := generator.Sets(generator.Defaults().WithPaperSizes(), 1, count)
	must(tb, err)
	return sets
}

func shapedSets(tb testing.TB, name string, count int) []*kernel.Problem {
	s, err := shape.Named(name)
	must(tb, err)
	return s.Sets(s.Tasks, count, 1)
}

// A stage returns a function that takes the whole workload through it.
type stage func(tb testing.TB, w *workload) func()

var stages = []struct {
	name string
	stage
}{
	{"read", read}, {"validate", validate}, {"pack", pack}, {"search", search}, {"check", check}, {"write", write},
}

func read(tb testing.TB, w *workload) func() {
	return func() {
		file, err := format.New("sets.jsonl", bytes.NewReader(w.text), format.Options{})
		must(tb, err)
		reader := file.NewLineReader()
		for line := range file.Lines() {
			if _, err := reader.Read(line); err != nil {
				tb.Fatal(err)
			}
		}
	}
}

func validate(tb testing.TB, w *workload) func() {
	return func() {
		for _, p := range w.problems {
			if err := p.Validate(); err != nil {
				tb.Fatal(err)
			}
		}
	}
}

// options are those that solve gives the paper's search by default.
func options(p *kernel.Problem) kernel.Options {
	return kernel.DefaultOptions(len(p.Tasks), kernel.PaperAdaptive().K(kernel.Estimate(p)))
}

// pack includes the choice of k, and the ordering.
func pack(_ testing.TB, w *workload) func() {
	searcher := variants.Fastest().New()
	var set kernel.Prepared
	return func() {
		for _, p := range w.problems {
			set = searcher.Prepare(p, options(p), set)
		}
	}
}

func search(tb testing.TB, w *workload) func() {
	searcher := variants.Fastest().New()
	var sets []kernel.Prepared
	for _, p := range w.problems {
		sets = append(sets, searcher.Prepare(p, options(p), nil))
	}
	var out kernel.Outcome
	return func() {
		for i, set := range sets {
			searcher.Search(context.Background(), set, &out)
			if out.Evaluations != w.results[i].Evaluations {
				tb.Fatalf("%d evaluations, where solve makes %d", out.Evaluations, w.results[i].Evaluations)
			}
		}
	}
}

func check(tb testing.TB, w *workload) func() {
	return func() {
		for i, p := range w.problems {
			if broken := kernel.Check(p, w.results[i].Schedule); broken != nil {
				tb.Fatal(broken)
			}
		}
	}
}

func write(tb testing.TB, w *workload) func() {
	const buffer = 1 << 16 // as the command has
	out := bufio.NewWriterSize(io.Discard, buffer)
	return func() {
		for i, p := range w.problems {
			results.WriteJSON(out, draft.Input{Problem: p}, w.results[i])
		}
		must(tb, out.Flush())
	}
}

func BenchmarkStage(b *testing.B) {
	for _, kind := range []struct {
		name     string
		problems []*kernel.Problem
	}{
		{"paper", paperSets(b, 500)},
		{"engine", shapedSets(b, "engine", 2)},
		{"rig", shapedSets(b, "rig", 10)},
	} {
		w := newWorkload(b, kind.problems)
		for _, s := range stages {
			b.Run("workload="+kind.name+"/stage="+s.name, func(b *testing.B) {
				run := s.stage(b, w)
				b.ReportAllocs()
				for b.Loop() {
					run()
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(w.problems)), "ns/problem")
			})
		}
	}
}

// Each stage checks its own answers.
func TestStagesRun(t *testing.T) {
	w := newWorkload(t, paperSets(t, 5))
	for _, s := range stages {
		s.stage(t, w)()
	}
}
