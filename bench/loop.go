package bench

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"time"

	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants"
)

// An Op is what a benchmark does with one set. It is the benchmark's base name.
type Op string

// The operations.
const (
	Search Op = "Search" // search a set that was prepared beforehand
	Solve  Op = "Solve"  // order and pack a set into reused memory, and search it
	Batch  Op = "Batch"  // myopic.SolveAll, which also validates the set and checks the schedule
)

// ErrWrongAnswer is wrapped by the error for an answer that is not the oracle's.
var ErrWrongAnswer = errors.New("wrong answer")

// A Loop runs one variant on each set of a workload in turn, round and round.
type Loop struct {
	workload *Workload
	variant  variants.Variant
	searcher kernel.Searcher
	options  []kernel.Options
	prepared []kernel.Prepared // one for each set; nil for Solve
	reused   kernel.Prepared   // for Solve
	out      kernel.Outcome
	next     int
	path     kernel.Path
}

// Loop returns a loop for Search or Solve, on code no wider than path. It has
// been once round the sets, so its memory is in place and its answers are right.
func (w *Workload) Loop(ctx context.Context, op Op, v variants.Variant, path kernel.Path) (*Loop, error) {
	if op != Search && op != Solve {
		return nil, fmt.Errorf("a loop cannot run %s: choose from %s, %s", op, Search, Solve)
	}
	if err := canRun(path); err != nil {
		return nil, err
	}
	l := &Loop{workload: w, variant: v, searcher: v.New()}
	for i, o := range w.options {
		o.Path = path
		l.options = append(l.options, o)
		if op == Search {
			l.prepared = append(l.prepared, l.searcher.Prepare(w.sets[i], o, nil))
		}
	}
	return l, l.Verify(ctx)
}

// Step runs the next set. It checks only the counts, which costs a few
// instructions; [Loop.Verify] checks the schedules.
func (l *Loop) Step(ctx context.Context) error {
	i := l.next
	if l.next++; l.next == len(l.options) {
		l.next = 0
	}
	if l.prepared != nil {
		l.searcher.Search(ctx, l.prepared[i], &l.out)
	} else {
		l.reused = l.searcher.Prepare(l.workload.sets[i], l.options[i], l.reused)
		l.searcher.Search(ctx, l.reused, &l.out)
	}
	got, want := &l.out, &l.workload.answers[i]
	if got.Evaluations != want.evaluations || got.Backtracks != want.backtracks || got.Stop != want.stop || len(got.Schedule.Placements) != want.placed {
		return l.wrong(ctx, i)
	}
	return nil
}

// Time runs count sets, beginning with set number first, and returns how long they took.
func (l *Loop) Time(ctx context.Context, first, count int) (time.Duration, error) {
	l.next = first % len(l.options)
	began := time.Now()
	for range count {
		if err := l.Step(ctx); err != nil {
			return 0, err
		}
	}
	return time.Since(began), ctx.Err()
}

// Verify runs every set once, and holds each whole schedule to the oracle's.
func (l *Loop) Verify(ctx context.Context) error {
	l.next, l.path = 0, kernel.AVX512
	for i, want := range l.workload.answers {
		if err := l.Step(ctx); err != nil {
			return err
		}
		if answerOf(&l.out) != want {
			return l.wrong(ctx, i)
		}
		l.path = min(l.path, l.out.Path)
	}
	return nil
}

func (l *Loop) wrong(ctx context.Context, set int) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	got, want := answerOf(&l.out), l.workload.answers[set]
	detail := "the counts agree, but the schedule differs"
	if got.schedule, got.starts = want.schedule, want.starts; got != want {
		const format = "%v with %d tasks placed, %d evaluations and %d backtracks"
		detail = fmt.Sprintf(format+"; want "+format, got.stop, got.placed, got.evaluations, got.backtracks, want.stop, want.placed, want.evaluations, want.backtracks)
	}
	return fmt.Errorf("%w: %s on set %d of %v: %s", ErrWrongAnswer, l.variant.Name, set+1, l.workload.cell, detail)
}

// Path returns the narrowest code that ran any of the sets.
func (l *Loop) Path() kernel.Path { return l.path }

// Allocations returns the exact mean of the bytes and the allocations for a set.
// Nothing else in the program may allocate meanwhile.
func (l *Loop) Allocations(ctx context.Context) ([]Metric, error) {
	var err error
	pass := func() {
		if err == nil {
			_, err = l.Time(ctx, 0, len(l.options))
		}
	}
	bytes, objects := allocated(pass)
	if objects > 0 {
		// The runtime allocates a little for itself now and then, but seldom twice running.
		moreBytes, moreObjects := allocated(pass)
		bytes, objects = min(bytes, moreBytes), min(objects, moreObjects)
	}
	sets := float64(len(l.options))
	return []Metric{{bytes / sets, "B/op"}, {objects / sets, "allocs/op"}}, err
}

// coldBytes returns the memory that a new searcher takes to prepare and search the first set.
func (l *Loop) coldBytes(ctx context.Context) float64 {
	bytes, _ := allocated(func() {
		searcher := l.variant.New()
		searcher.Search(ctx, searcher.Prepare(l.workload.sets[0], l.options[0], nil), new(kernel.Outcome))
	})
	return bytes
}

// allocated counts what f allocates. The collector would add allocations of its own, so it is held off.
func allocated(f func()) (bytes, objects float64) {
	const backstop = 2 << 30
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(int64(before.HeapInuse) + backstop))
	f()
	runtime.ReadMemStats(&after)
	return float64(after.TotalAlloc - before.TotalAlloc), float64(after.Mallocs - before.Mallocs)
}
