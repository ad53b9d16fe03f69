package bench

import (
	"context"
	"fmt"
	"runtime"
	"time"

	"github.com/myopic-sched/myopic"
	"github.com/myopic-sched/myopic/kernel"
)

// A batch's samples are this many times longer than others. A short one would measure
// the waking of the other cores, and end before the collector had run.
const batchSampleFactor = 10

// A batchTimer times myopic.SolveAll, with the whole program held to a number of cores.
type batchTimer struct {
	workload *Workload
	entry    entry
	options  myopic.Options
}

func newBatchTimer(w *Workload, e entry) *batchTimer {
	o := myopic.Options{Algorithm: myopic.Myopic, TimeLimit: -1, Workers: e.cores, K: e.cell.K, Heuristic: e.cell.Heuristic, Variant: e.variant, Path: e.path}
	if each, ok := e.cell.Budget.perTask(); ok && each > 0 {
		o.BudgetPerTask = each
	} else if e.cell.Budget != DefaultBudget {
		o.Budget = &w.options[0].Budget
	}
	return &batchTimer{w, e, o}
}

func (t *batchTimer) sample(ctx context.Context, passes int) (time.Duration, []Metric, error) {
	defer runtime.GC()
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(t.entry.cores))
	began := time.Now()
	err := t.solve(ctx, passes, func(r *kernel.Result, want *answer) bool {
		return r.Evaluations == want.evaluations && r.Backtracks == want.backtracks && len(r.Schedule.Placements) == want.placed
	})
	return time.Since(began), nil, err
}

func (t *batchTimer) finish(ctx context.Context) error {
	return t.solve(ctx, 1, func(r *kernel.Result, want *answer) bool {
		return answerOf(&kernel.Outcome{Schedule: r.Schedule}).starts == want.starts
	})
}

func (t *batchTimer) solve(ctx context.Context, passes int, right func(*kernel.Result, *answer) bool) error {
	w := t.workload
	stream := func(yield func(*kernel.Problem, error) bool) {
		for i := 0; i < passes*len(w.sets) && yield(w.sets[i%len(w.sets)], nil); i++ {
		}
	}
	answered := 0
	for got, err := range myopic.SolveAll(ctx, stream, t.options) {
		if err != nil {
			return err
		}
		if set := answered % len(w.sets); !right(&got.Result, &w.answers[set]) && ctx.Err() == nil {
			return fmt.Errorf("%w: %s on set %d", ErrWrongAnswer, t.entry.name(), set+1)
		}
		answered++
	}
	if answered != passes*len(w.sets) {
		return fmt.Errorf("%w: %s answered %d sets of %d", ErrWrongAnswer, t.entry.name(), answered, passes*len(w.sets))
	}
	return nil
}
