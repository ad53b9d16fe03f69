package gate

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
)

// DefaultRounds gives the U test room to reach significance among twenty or so comparisons.
const DefaultRounds = 8

// mostRuns bounds the attempts at a benchmark that is neither cleared nor confirmed slower.
const mostRuns = 4

// Options say how to measure a pair.
type Options struct {
	Limits       Limits
	Rounds       int            // in each run; every round starts its processes afresh
	Filter       *regexp.Regexp // if not nil, selects benchmarks by name
	Instructions bool           // count them, if valgrind is installed
	Progress     func(stage string)

	// Slowed, for trying the gate itself, names a benchmark in which the working
	// tree makes six searches and gets credit for five: a slowdown of 20%.
	Slowed string
}

// Run measures the working tree against the base.
func (p *Pair) Run(ctx context.Context, o Options) (*Report, error) {
	r := &Report{Limits: o.Limits}
	r.note("the base is %.12s", p.Commit)
	err := p.run(ctx, o, r)
	if wrong, ok := errors.AsType[wrongAnswer](err); ok {
		r.Exact, r.Timings, err = append(r.Exact, string(wrong)), nil, nil
	}
	return r, err
}

func (p *Pair) run(ctx context.Context, o Options, r *Report) error {
	o.Progress("comparing answers and allocations")
	names, err := p.compare(ctx, facts, o.Filter, r)
	if err != nil || len(r.Exact) > 0 {
		return err
	}
	if o.Instructions && haveValgrind() {
		o.Progress("counting instructions")
		notes := slices.Clone(r.Notes) // matching the benchmarks again would repeat them
		_, err := p.compare(ctx, instructionCounts, o.Filter, r)
		if r.Notes = notes; err != nil {
			return fmt.Errorf("counting instructions (--instructions=false leaves that out): %w", err)
		}
	} else if o.Instructions {
		r.note("instructions were not counted, because valgrind is not installed")
	}
	if len(r.Exact) > 0 || o.Limits.ExactOnly {
		return nil
	}
	r.Timings, err = settle(names, o.Limits.Time, func(run int, open []string) ([]Timing, error) {
		return p.time(ctx, open, run, o)
	})
	return err
}

// settle measures the benchmarks until each has been cleared by one run or found
// slower by two. Runs after the first measure only those that are still open.
func settle(names []string, threshold float64, measure func(run int, names []string) ([]Timing, error)) ([]Timing, error) {
	final := make([]Timing, len(names))
	slowerBefore := map[string]bool{}
	for run, open := 1, names; run <= mostRuns && len(open) > 0; run++ {
		timings, err := measure(run, open)
		if err != nil {
			return nil, err
		}
		judge(timings, len(names), threshold)
		open = nil
		for _, t := range timings {
			switch {
			case t.Verdict == Fail && slowerBefore[t.Name]:
				t.Why = "SLOWER in two runs"
			case t.Verdict == Fail:
				slowerBefore[t.Name] = true
				t.Verdict, t.Why = Inconclusive, "slower in one run only"
			case t.Verdict == Pass && run > 1:
				t.Why += fmt.Sprintf(" in run %d", run)
			}
			if final[slices.Index(names, t.Name)] = t; t.Verdict == Inconclusive {
				open = append(open, t.Name)
			}
		}
		if slices.ContainsFunc(final, func(t Timing) bool { return t.Verdict == Fail }) {
			break // nothing can change the gate's verdict now
		}
	}
	return final, nil
}
