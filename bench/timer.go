package bench

import (
	"context"
	"runtime"
	"slices"
	"time"

	"golang.org/x/exp/stats"

	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants"
)

// A timer takes the samples of one benchmark.
type timer interface {
	// sample goes round all the sets some number of times. It returns how long
	// that took, and any further figures.
	sample(ctx context.Context, passes int) (time.Duration, []Metric, error)

	// finish checks the whole answers once more, and releases what the timer holds.
	finish(ctx context.Context) error
}

// A loopTimer times Search or Solve.
type loopTimer struct {
	*Loop
	exact     []Metric
	allocates bool
	latencies []float64
}

var pathBits = map[kernel.Path]float64{kernel.Scalar: 64, kernel.AVX2: 256, kernel.AVX512: 512}

// newTimer returns a timer for one of the Go variants.
func newTimer(ctx context.Context, w *Workload, e entry) (timer, error) {
	if e.op == Batch {
		return newBatchTimer(w, e), nil
	}
	v, err := variants.Lookup(e.variant)
	if err != nil {
		return nil, err
	}
	loop, err := w.Loop(ctx, e.op, v, e.path)
	if err != nil {
		return nil, err
	}
	exact, err := loop.Allocations(ctx)
	if err != nil {
		return nil, err
	}
	t := &loopTimer{Loop: loop, allocates: exact[0].Value > 0}
	t.exact = append(exact, Metric{pathBits[loop.Path()], "path-bits"})
	if e.op == Solve {
		t.exact = append(t.exact, Metric{loop.coldBytes(ctx), "cold-B"})
	}
	return t, nil
}

func (t *loopTimer) sample(ctx context.Context, passes int) (time.Duration, []Metric, error) {
	if t.allocates {
		defer runtime.GC() // so that the next in turn does not pay for this one's garbage
	}
	// This pass also refills the caches, which the other benchmarks have emptied.
	sets := t.workload.Sets()
	elapsed, err := t.timeEach(ctx, sets)
	if err != nil {
		return 0, nil, err
	}
	const clockIsNegligible = 10 * time.Microsecond
	if passes > 1 || elapsed < clockIsNegligible*time.Duration(sets) {
		if elapsed, err = t.Time(ctx, 0, passes*sets); err != nil {
			return 0, nil, err
		}
		// A few sets are gone round again, so that there is a tail to speak of.
		const enoughLatencies = 1000
		if _, err = t.timeEach(ctx, min(passes, (enoughLatencies+sets-1)/sets)*sets); err != nil {
			return 0, nil, err
		}
	}
	tail := stats.Quantiles(t.latencies, 0.5, 0.99, 1)
	return elapsed, append([]Metric{{tail[0], "p50-ns"}, {tail[1], "p99-ns"}, {tail[2], "worst-ns"}}, t.exact...), nil
}

// timeEach runs count sets and keeps each one's latency, which includes one reading of the clock.
func (t *loopTimer) timeEach(ctx context.Context, count int) (time.Duration, error) {
	t.next, t.latencies = 0, slices.Grow(t.latencies[:0], count)[:count]
	began, last := time.Now(), time.Duration(0)
	for i := range t.latencies {
		if err := t.Step(ctx); err != nil {
			return 0, err
		}
		now := time.Since(began)
		t.latencies[i], last = float64(now-last), now
	}
	return last, ctx.Err()
}

func (t *loopTimer) finish(ctx context.Context) error { return t.Verify(ctx) }
