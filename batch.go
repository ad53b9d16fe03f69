package myopic

import (
	"context"
	"iter"
	"sync"

	"github.com/myopic-sched/myopic/internal/pipeline"
)

// An Answer is a problem from a batch, with its result.
type Answer struct {
	Problem *Problem
	Result  Result
}

// SolveAll solves a stream of problems, several at once on o.Workers cores, and
// yields one answer or one error for each, in order. An error in the stream is
// passed on in its place, and the batch goes on. Each problem gets one worker and
// the whole time limit, so the results do not depend on the number of cores
// unless that limit ends a search.
//
// It reads a bounded way ahead, on a goroutine of its own, and never holds an
// answer back to wait for more input. If the caller stops early or ctx ends, a
// read that is blocked is left to return by itself.
//
// If o is not valid, that error is all that it yields. If ctx ends, it answers the
// problems that it has read, and then yields the context's error.
func SolveAll(ctx context.Context, problems iter.Seq2[*Problem, error], o Options) iter.Seq2[Answer, error] {
	return func(yield func(Answer, error) bool) {
		if err := o.Validate(); err != nil {
			yield(Answer{}, err)
			return
		}
		each := o
		each.Workers, each.Progress = 1, oneAtATime(o.Progress)
		batch := pipeline.Pipeline[job]{
			Workers: o.cores(),
			Weight:  (*job).tasks,
			NewWorker: func() func(context.Context, *job) {
				s := new(session)
				return func(ctx context.Context, j *job) {
					if j.err == nil {
						j.Result, j.err = s.solve(ctx, j.Problem, &each)
					}
				}
			},
		}
		if err := batch.Run(ctx, jobs(problems), func(j *job) bool { return yield(j.Answer, j.err) }); err != nil {
			yield(Answer{}, err)
		}
	}
}

type job struct {
	Answer
	err error
}

func jobs(problems iter.Seq2[*Problem, error]) iter.Seq[job] {
	return func(yield func(job) bool) {
		for p, err := range problems {
			if !yield(job{Answer{Problem: p}, err}) {
				return
			}
		}
	}
}

func (j *job) tasks() int {
	if j.Problem == nil {
		return 0
	}
	return len(j.Problem.Tasks)
}

func oneAtATime(report func(Progress)) func(Progress) {
	if report == nil {
		return nil
	}
	var mu sync.Mutex
	return func(p Progress) {
		mu.Lock()
		defer mu.Unlock()
		report(p)
	}
}
