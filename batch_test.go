package myopic_test

import (
	"context"
	"errors"
	"iter"
	"testing"

	"github.com/myopic-sched/myopic"
)

func oneTaskArrivingAt(arrival int) *myopic.Problem {
	return &myopic.Problem{Processors: []string{"cpu"}, Tasks: []myopic.Task{{Arrival: int64(arrival), Duration: 1, NoDeadline: true}}}
}

func received(problems <-chan *myopic.Problem) iter.Seq2[*myopic.Problem, error] {
	return func(yield func(*myopic.Problem, error) bool) {
		for p := range problems {
			if !yield(p, nil) {
				return
			}
		}
	}
}

func TestSolveAllKeepsAnswersAndErrorsInOrderAndReadsABoundedWayAhead(t *testing.T) {
	unreadable := errors.New("unreadable")
	read := make(chan struct{}, 1<<20)
	endless := func(yield func(*myopic.Problem, error) bool) {
		for i, more := 0, true; more; i++ {
			read <- struct{}{}
			if i%100 == 7 {
				more = yield(nil, unreadable)
			} else {
				more = yield(oneTaskArrivingAt(i), nil)
			}
		}
	}
	i := 0
	for a, err := range myopic.SolveAll(t.Context(), endless, myopic.Options{Workers: 2}) {
		if i%100 == 7 {
			if err != unreadable {
				t.Fatalf("item %d: got error %v", i, err)
			}
		} else if err != nil || a.Result.Schedule.Placements[0].Start != int64(i) {
			t.Fatalf("item %d: got %+v, %v", i, a.Result, err)
		}
		if len(read) > i+5000 {
			t.Fatalf("%d problems read for %d answers", len(read), i)
		}
		if i++; i == 20_000 {
			break
		}
	}
}

func TestSolveAllAnswersBeforeMoreInputAndEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	pipe := make(chan *myopic.Problem, 1)
	defer close(pipe)
	pipe <- oneTaskArrivingAt(0)
	answers := 0
	var last error
	for _, last = range myopic.SolveAll(ctx, received(pipe), myopic.Options{}) {
		if answers++; answers < 10 {
			pipe <- oneTaskArrivingAt(answers)
		} else {
			cancel()
		}
	}
	if answers != 11 || !errors.Is(last, context.Canceled) {
		t.Errorf("got %d yields ending in %v, want 10 answers and the context's error", answers, last)
	}
}
