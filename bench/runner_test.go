package bench

import (
	"context"
	"errors"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/perf/benchfmt"

	"github.com/myopic-sched/myopic/bench/internal/yardstick"
)

func briefRunner() Runner {
	r := DefaultRunner()
	r.Count, r.Sample = 2, time.Microsecond
	return r
}

// results runs the jobs and reads the output as benchstat would. It returns the text, and the results by name.
func results(t *testing.T, r Runner, jobs ...Job) (string, map[string][]*benchfmt.Result) {
	t.Helper()
	var text strings.Builder
	if err := r.Run(t.Context(), jobs, &text); err != nil {
		t.Fatal(err)
	}
	byName := map[string][]*benchfmt.Result{}
	for reader := benchfmt.NewReader(strings.NewReader(text.String()), "results"); reader.Scan(); {
		switch result := reader.Result().(type) {
		case *benchfmt.SyntaxError:
			t.Fatal(result)
		case *benchfmt.Result:
			base, parts := result.Name.Parts()
			name := string(base) + string(parts[0])
			byName[name] = append(byName[name], result.Clone())
		}
	}
	return text.String(), byName
}

func TestRunWritesBenchmarkFormat(t *testing.T) {
	_, byName := results(t, briefRunner(), Job{Cell: fewSets(), Ops: searchAndSolve, Variants: variantNames()})
	for _, op := range searchAndSolve {
		for _, variant := range variantNames() {
			samples := byName[string(op)+"/variant="+variant]
			if len(samples) != 2 {
				t.Fatalf("%s %s has %d samples", op, variant, len(samples))
			}
			for _, unit := range []string{"sec/op", "sec/eval", "evals/op", "found/op", "answers", "p50-sec", "p99-sec", "worst-sec", "path-bits"} {
				if value, _ := samples[0].Value(unit); value <= 0 {
					t.Errorf("%s %s has %v %s", op, variant, value, unit)
				}
			}
			if _, ok := samples[0].Value("allocs/op"); !ok || samples[0].GetConfig("cpu-features") == "" {
				t.Errorf("%s %s lacks its allocations or the CPU's features", op, variant)
			}
		}
	}
}

func TestFilterAndSkip(t *testing.T) {
	r := briefRunner()
	r.Filter, r.MaxWork = regexp.MustCompile(`Solve.*=soa/`), 1000
	text, byName := results(t, r, jobsOf(searchAndSolve, fewSets(), thousand())...)
	if len(byName) != 1 || len(byName["Solve/variant=soa"]) != 2 || !strings.Contains(text, "# skipped: n=1000/") {
		t.Errorf("got\n%s", text)
	}
}

// A stand-in timer says when it is sampled.
type standIn func()

func (s standIn) sample(context.Context, int) (time.Duration, []Metric, error) {
	s()
	return time.Second, nil, nil
}

func (standIn) finish(context.Context) error { return nil }

func TestContendersTakeTurns(t *testing.T) {
	var order string
	var field []*contender
	for _, name := range []string{"a", "b", "c"} {
		field = append(field, &contender{timer: standIn(func() { order += name })})
	}
	s := run{Runner: Runner{Count: 3, Sample: time.Second}}
	if err := s.race(t.Context(), load(t, fewSets()), field); err != nil {
		t.Fatal(err)
	}
	if want := "abc" + "abc" + "bca" + "cab"; order != want {
		t.Errorf("got %s, want %s", order, want)
	}
}

func TestBatchIsHeldToTheAnswers(t *testing.T) {
	for _, budget := range []Budget{"400", "9.5n", DefaultBudget} {
		cell := fewSets()
		cell.Budget = budget
		w := load(t, cell)
		timer := newBatchTimer(w, entry{cell: cell, op: Batch, variant: "simd", cores: 1})
		if _, _, err := timer.sample(t.Context(), 2); err != nil {
			t.Fatal(err)
		}
		w.answers[7].evaluations++
		if _, _, err := timer.sample(t.Context(), 1); !errors.Is(err, ErrWrongAnswer) {
			t.Errorf("got %v", err)
		}
	}
}

func TestYardstickIsHeldToTheAnswers(t *testing.T) {
	if _, err := exec.LookPath("gcc"); err != nil {
		t.Skip("the yardsticks need a C compiler")
	}
	program, err := yardstick.Compile(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	defer program.Remove()
	w, s := load(t, fewSets()), run{program: program}
	check := func() error {
		timer, err := s.startYardstick(t.Context(), w, entry{variant: yardstick.Plain})
		if err != nil {
			t.Fatal(err)
		}
		_, _, err = timer.sample(t.Context(), 2)
		return errors.Join(err, timer.finish(t.Context()))
	}
	if err := check(); err != nil {
		t.Fatal(err)
	}
	w.answers[slices.IndexFunc(w.answers, func(a answer) bool { return a.placed > 0 })].starts++
	if err := check(); !errors.Is(err, ErrWrongAnswer) {
		t.Errorf("got %v", err)
	}
}

func TestYardsticksAreOptional(t *testing.T) {
	t.Setenv("CC", "no-such-compiler")
	text, byName := results(t, briefRunner(), Job{Cell: fewSets(), Ops: searchOnly, Variants: []string{"simd", yardstick.Plain}})
	if len(byName) != 1 || !strings.Contains(text, "# skipped: c-plain: no-such-compiler failed") {
		t.Errorf("got\n%s", text)
	}
}

func TestCancellingIsNotAWrongAnswer(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r := briefRunner()
	r.Progress = func(done, _ int, _ Cell) {
		if done == 1 {
			cancel()
		}
	}
	if err := r.Run(ctx, []Job{{Cell: fewSets(), Ops: searchOnly, Variants: variantNames()}}, new(strings.Builder)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
