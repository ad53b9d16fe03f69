package main

import (
	"context"
	"fmt"
	"time"

	"github.com/myopic-sched/myopic"
	"github.com/myopic-sched/myopic/kernel"
)

// The time limits. To decide a problem, CP-SAT gets five times as long as auto.
const (
	autoLimit       = time.Second
	peerLimit       = 5 * time.Second
	minimizingLimit = 10 * time.Second
)

// An answer is what either solver made of one problem.
type answer struct {
	Status               string
	Seconds              float64
	Makespan, LowerBound int64
}

func (a answer) is(status kernel.Status) bool { return a.Status == status.String() }

type solver func(p *kernel.Problem, limit time.Duration, minimize bool) (answer, error)

func auto(ctx context.Context) solver {
	return func(p *kernel.Problem, limit time.Duration, minimize bool) (answer, error) {
		r, err := myopic.Solve(ctx, p, myopic.Options{TimeLimit: limit, Workers: 1, MinimizeMakespan: minimize})
		if err != nil {
			return answer{}, err
		}
		return answer{r.Status.String(), r.Elapsed.Seconds(), r.Makespan, r.LowerBound}, ctx.Err()
	}
}

// A row holds the answers for a family: ours for all of it, and theirs for its first problems.
type row struct {
	family
	ours, theirs []answer
}

// measure runs a family. The rival may be nil.
func measure(f family, ours, rival solver) (row, error) {
	r := row{family: f}
	ourLimit, theirLimit := autoLimit, peerLimit
	if f.minimize {
		ourLimit, theirLimit = minimizingLimit, minimizingLimit
	}
	for k, p := range f.problems {
		a, err := ours(p, ourLimit, f.minimize)
		if err != nil {
			return r, err
		}
		if r.ours = append(r.ours, a); f.feasible && a.is(kernel.Infeasible) || f.published != nil && contradict(a, *f.published) {
			return r, fmt.Errorf("%s, problem %d: auto says %+v, against the known answer", f.name, k, a)
		}
		if rival == nil || k >= f.compared {
			continue
		}
		b, err := rival(p, theirLimit, f.minimize)
		if err != nil {
			return r, err
		}
		if r.theirs = append(r.theirs, b); contradict(a, b) {
			return r, fmt.Errorf("%s, problem %d: auto says %+v, but CP-SAT says %+v", f.name, k, a, b)
		}
	}
	return r, nil
}

// contradict reports whether one answer has a schedule that the other rules out.
func contradict(a, b answer) bool {
	refutes := func(a, b answer) bool {
		return a.is(kernel.Feasible) && (b.is(kernel.Infeasible) || a.Makespan < b.LowerBound)
	}
	return refutes(a, b) || refutes(b, a)
}
