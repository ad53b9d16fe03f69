package bench

import (
	"context"
	"errors"
	"fmt"
	"testing"

	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants"
)

func fewSets() Cell { return paperWith(func(c *Cell) { c.Sets = 20 }) }

func load(t *testing.T, c Cell) *Workload {
	t.Helper()
	w, err := Load(t.Context(), c)
	if err != nil {
		t.Fatal(err)
	}
	return w
}

// A tampered searcher does something more after each search.
type tampered struct {
	kernel.Searcher
	after func(*kernel.Outcome)
}

func (s tampered) Search(ctx context.Context, set kernel.Prepared, out *kernel.Outcome) {
	s.Searcher.Search(ctx, set, out)
	s.after(out)
}

func tamper(after func(*kernel.Outcome)) variants.Variant {
	return variants.Variant{Name: "tampered", New: func() kernel.Searcher { return tampered{variants.Fastest().New(), after} }}
}

func TestLoopRefusesWrongAnswers(t *testing.T) {
	w := load(t, fewSets())
	for name, fault := range map[string]func(*kernel.Outcome){
		"evaluations": func(out *kernel.Outcome) { out.Evaluations++ },
		"backtracks":  func(out *kernel.Outcome) { out.Backtracks++ },
		"stop":        func(out *kernel.Outcome) { out.Stop = kernel.Exhausted },
		"a start": func(out *kernel.Outcome) {
			if out.Stop == kernel.Found {
				out.Schedule.Placements[3].Start++
			}
		},
	} {
		for _, op := range searchAndSolve {
			if _, err := w.Loop(t.Context(), op, tamper(fault), kernel.AnyPath); !errors.Is(err, ErrWrongAnswer) {
				t.Errorf("%s with wrong %s: got %v", op, name, err)
			}
		}
	}
}

func TestTimedRunsAreChecked(t *testing.T) {
	var drift int64
	loop, err := load(t, fewSets()).Loop(t.Context(), Search, tamper(func(out *kernel.Outcome) { out.Evaluations += drift }), kernel.AnyPath)
	if err != nil {
		t.Fatal(err)
	}
	drift = 1
	if _, err := loop.Time(t.Context(), 0, 1); !errors.Is(err, ErrWrongAnswer) {
		t.Errorf("got %v", err)
	}
}

var sink *[64]byte

func TestAllocationsAreExact(t *testing.T) {
	w := load(t, fewSets())
	for each := range 3 {
		loop, err := w.Loop(t.Context(), Search, tamper(func(*kernel.Outcome) {
			for range each {
				sink = new([64]byte)
			}
		}), kernel.AnyPath)
		if err != nil {
			t.Fatal(err)
		}
		got, err := loop.Allocations(t.Context())
		if err != nil || got[0] != (Metric{float64(len(sink) * each), "B/op"}) || got[1] != (Metric{float64(each), "allocs/op"}) {
			t.Errorf("%d allocations a search: got %v, %v", each, got, err)
		}
	}
}

// A change here makes every stored run fail the gate.
func TestWorkloadsNeverChange(t *testing.T) {
	const want = "[{377.95 evals/op} {0.15 found/op} {24.4 tasks/op} {871707 answers}]"
	if got := fmt.Sprint(load(t, fewSets()).Facts()); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
