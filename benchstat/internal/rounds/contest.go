// Package rounds decides how to spend measurements on two versions of ordinary benchmarks.
//
// In a round the old version, the new one and the old one again, as a control, take turns in fresh
// processes. [Contest.Screen] gives a benchmark a few rounds, which clear most. [Contest.Confirm]
// measures the suspects afresh, in layouts of the code that no earlier run has used.
package rounds

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/myopic-sched/myopic/benchstat/internal/gate"
	"github.com/myopic-sched/myopic/benchstat/internal/record"
	"github.com/myopic-sched/myopic/internal/gobench"
)

// A Side is one of the two versions.
type Side int

// The sides.
const (
	Old Side = iota
	New
)

// An Entrant is one version in one layout.
type Entrant struct {
	Side   Side
	Layout gobench.Layout
}

// A Runner runs the two versions. If a benchmark does not work, the error is a [*gobench.Fault].
type Runner interface {
	Link(ctx context.Context, benchmarks []record.ID, layouts []gobench.Layout) error
	Run(ctx context.Context, e Entrant, id record.ID, iterations, repeats int) (gobench.Result, error)
	RunInTurns(ctx context.Context, entrants []Entrant, id record.ID, iterations, repeats int) ([]gobench.Result, error)
}

// DefaultLength is that of one sample. It is short, so that many samples escape interruption.
const DefaultLength = time.Millisecond

// A Plan says how to measure.
type Plan struct {
	Limits   gate.Limits
	Rounds   int           // in a run that confirms
	Length   time.Duration // of one sample
	Seed     int           // for the layouts; above 0
	BothWays bool          // a gain counts as a loss does, so that a failure means that a figure moved
	Progress func(stage string)
}

// A Contest is the measuring of one version against another.
type Contest struct {
	Plan
	Runner Runner
	Faults map[record.ID]Fault // of benchmarks that stopped working while they were measured
	Lost   []gate.Subject      // units that only the old side reports

	paces map[record.ID]*pace
}

// A Fault is a benchmark's fault on one side.
type Fault struct {
	*gobench.Fault
	Side Side
}

// NewContest returns a contest in which nothing has been measured.
func NewContest(plan Plan, runner Runner) *Contest {
	return &Contest{Plan: plan, Runner: runner, Faults: map[record.ID]Fault{}, paces: map[record.ID]*pace{}}
}

// Judge screens the benchmarks and confirms the suspects. If the context has a deadline, the likeliest
// suspects get their share of the time, and whatever is left at the deadline is inconclusive.
func (c *Contest) Judge(ctx context.Context, benchmarks []record.ID) ([]gate.Comparison, error) {
	var done, likely, doubtful []gate.Comparison
	waiting := benchmarks
	err := c.Runner.Link(ctx, benchmarks, c.ScreeningLayouts())
	for err == nil && len(waiting) > 0 {
		for pause := halfway(ctx); len(waiting) > 0 && (len(likely) == 0 || !pause()); waiting = waiting[1:] {
			number := len(benchmarks) - len(waiting) + 1
			c.Progress(fmt.Sprintf("screening benchmark %d of %d, %s", number, len(benchmarks), waiting[0].Name))
			var screened []gate.Comparison
			if screened, err = c.Screen(ctx, waiting[0]); err != nil {
				break
			}
			for _, s := range screened {
				switch {
				case s.Verdict == gate.Pass:
					done = append(done, s)
				case s.Certain || s.Rule.Worsening(s.Ratio).Center > 1+s.Rule.Threshold:
					likely = append(likely, s)
				default:
					doubtful = append(doubtful, s)
				}
			}
		}
		if err == nil {
			err = c.Confirm(ctx, likely)
		}
		done, likely = append(done, likely...), nil
	}
	// After a regression, those that are merely noisy could not change the verdict.
	if err == nil && !slices.ContainsFunc(done, func(k gate.Comparison) bool { return k.Verdict == gate.Fail }) {
		err = c.Confirm(ctx, doubtful)
	}
	if err != nil && !errors.Is(err, context.DeadlineExceeded) {
		return nil, err
	}
	for _, id := range waiting {
		done = append(done, gate.Subject{ID: id, Unit: record.Time}.Unmeasured("out of time"))
	}
	return c.inOrder(append(done, doubtful...), benchmarks), err
}

// halfway returns a function that reports whether half the time that is left now has gone.
func halfway(ctx context.Context) func() bool {
	deadline, limited := ctx.Deadline()
	left := time.Until(deadline)
	return func() bool { return limited && time.Until(deadline) < left/2 }
}

// inOrder sorts comparisons as their benchmarks are, and drops those of benchmarks that stopped working.
func (c *Contest) inOrder(all []gate.Comparison, benchmarks []record.ID) []gate.Comparison {
	places := map[record.ID]int{}
	for i, id := range benchmarks {
		places[id] = i
	}
	all = slices.DeleteFunc(all, func(one gate.Comparison) bool { return c.faulty(one.ID) })
	slices.SortStableFunc(all, func(a, b gate.Comparison) int {
		return cmp.Or(places[a.ID]-places[b.ID], record.CompareUnits(a.Unit, b.Unit))
	})
	return all
}

func (c *Contest) faulty(id record.ID) bool { return c.Faults[id].Fault != nil }
