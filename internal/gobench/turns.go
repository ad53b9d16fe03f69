package gobench

import (
	"context"
	"iter"
	"time"
)

// longestTurn is the timeout of one turn. It is short, because a program may be waiting for a lock that another holds.
const longestTurn = 10 * time.Second

// RunInTurns measures a benchmark in a fresh process of each program. The processes take one sample each
// in turn, so that all meet the same machine, whose speed may change many times a second.
//
// It suits a benchmark that is quick and logs nothing. Where a process cannot be held between
// its samples, which is everywhere but on Linux, the processes run one after another.
func RunInTurns(ctx context.Context, programs []Program, name string, iterations, repeats int) ([]Result, error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	results := make([]Result, len(programs))
	var turns []func() (struct{}, bool)
	for i, p := range programs {
		turn, stop := iter.Pull(func(yield func(struct{}) bool) {
			job := job{iterations: iterations, timeout: min(p.toolchain.Timeout, longestTurn)}
			job.pause = func() { yield(struct{}{}) }
			var err error
			if results[i], err = p.measure(ctx, name, repeats, job); err != nil {
				cancel(err)
			}
		})
		defer stop()
		turns = append(turns, turn)
	}
	for len(turns) > 0 {
		var unfinished []func() (struct{}, bool)
		for _, turn := range turns {
			if _, paused := turn(); paused {
				unfinished = append(unfinished, turn)
			}
		}
		turns = unfinished
	}
	return results, context.Cause(ctx)
}
