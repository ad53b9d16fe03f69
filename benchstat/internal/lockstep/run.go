// Package lockstep gates myopic's own search, more finely than go test can measure it.
//
// [Build] compiles a worker from a base revision and from the working tree. [Pair.Run] compares
// their answers, allocations and instructions, and if those agree it times them in very short turns.
package lockstep

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/myopic-sched/myopic/benchstat/internal/gate"
	"github.com/myopic-sched/myopic/benchstat/internal/record"
)

// Options say how to measure a pair.
type Options struct {
	Limits       gate.Limits
	Rounds       int  // in each run; every round links and starts its programs afresh
	Instructions bool // count them, if valgrind is installed
	Progress     func(stage string)
}

// Gate builds a pair, runs it and removes it. If the context ends, it returns what it has found as well as the error.
func Gate(ctx context.Context, dir, revision string, o Options) (*gate.Report, error) {
	o.Progress("building the base and the working tree")
	pair, err := Build(ctx, dir, revision)
	if err != nil {
		return &gate.Report{Limits: o.Limits}, cmp.Or(ctx.Err(), err)
	}
	r, err := pair.Run(ctx, o)
	if err != nil {
		err = cmp.Or(ctx.Err(), err)
	}
	return r, cmp.Or(err, pair.Remove())
}

// Run measures the working tree against the base.
func (p *Pair) Run(ctx context.Context, o Options) (*gate.Report, error) {
	r := &gate.Report{Limits: o.Limits, Base: p.Commit}
	err := p.run(ctx, o, r)
	if wrong, ok := errors.AsType[wrongAnswer](err); ok {
		r.Faults = append(r.Faults, gate.Fault{Why: string(wrong), Verdict: gate.Fail})
		return r, nil
	}
	return r, err
}

func (p *Pair) run(ctx context.Context, o Options, r *gate.Report) error {
	o.Progress("comparing answers and allocations")
	benchmarks, err := p.compare(ctx, facts, r)
	if err != nil || r.Verdict() == gate.Fail {
		return err
	}
	if o.Instructions && haveValgrind() {
		o.Progress("counting instructions")
		counts := &gate.Report{Limits: o.Limits} // apart, or it would name what is new or missing again
		if _, err := p.compare(ctx, instructionCounts, counts); err != nil {
			return fmt.Errorf("counting instructions (--instructions=false leaves that out): %w", err)
		}
		r.Comparisons = append(r.Comparisons, counts.Comparisons...)
	} else if o.Instructions {
		r.Note("instructions were not counted, because valgrind is not installed")
	}
	if r.Verdict() == gate.Fail {
		return nil
	}
	var times []gate.Comparison
	for _, id := range benchmarks {
		if rule, judged := o.Limits.Rule(id, record.Time, nil); judged {
			times = append(times, gate.Subject{ID: id, Unit: record.Time, Rule: rule}.Unmeasured("not measured"))
		}
	}
	err = gate.Settle(times, func(run int, open []gate.Subject) ([]gate.Comparison, error) {
		return p.time(ctx, open, run, o)
	})
	r.Comparisons = append(r.Comparisons, times...)
	return err
}
