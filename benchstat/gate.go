package benchstat

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"time"

	"github.com/myopic-sched/myopic/benchstat/internal/gate"
	"github.com/myopic-sched/myopic/benchstat/internal/lockstep"
)

// A Verdict is the gate's judgement.
type Verdict int

// The verdicts. The zero Verdict, which comes with an error, is none of them.
const (
	Pass         Verdict = iota + 1
	Inconclusive         // too noisy, or too few samples, to judge: not a pass
	Fail
)

// A Gate decides whether a change is a regression. Start from [DefaultGate].
//
// A count whose samples agree, as those of allocations mostly do, fails on any rise. A time
// or any other figure that varies fails only if it is significantly worse, after correcting
// for the number of comparisons, and by more than the threshold.
type Gate struct {
	Threshold            float64        // the slowdown to allow, in percent
	InstructionThreshold float64        // the rise in instructions to allow, in percent
	ExactOnly            bool           // judge no times, as between different machines
	Filter               *regexp.Regexp // if not nil, selects benchmarks by name

	// These are for measuring, as [Gate.Revision], [Gate.Module] and [Gate.History] do.

	Budget       time.Duration      // bounds the whole run, building included; 0 means no bound
	Rounds       int                // the sets of fresh processes in one run
	Instructions bool               // count the instructions of myopic's search too, if valgrind is installed
	Progress     func(stage string) // may be nil
	ProfileDir   string             // if not empty, [Gate.Module] profiles both sides of a regression, and draws them here

	Format string // of the findings: text, which is the default, markdown or json
	Rules  string // the file of thresholds and skips; by default, the nearest .myopic-gate.yaml in the repository
}

// DefaultGate returns the gate that the project's own changes must pass.
func DefaultGate() Gate {
	limits := gate.DefaultLimits
	return Gate{
		Threshold: 100 * limits.Time, InstructionThreshold: 100 * limits.Instructions,
		Rounds: gate.DefaultRounds, Instructions: true,
	}
}

// Files compares two files of results, and writes its findings to w. A file with no results
// is an error. So is a benchmark that the new file lacks, unless another has regressed.
func (g Gate) Files(w io.Writer, oldPath, newPath string) (Verdict, error) {
	limits, err := g.limits(".")
	if err != nil {
		return 0, err
	}
	report, err := gate.Files(oldPath, newPath, limits)
	if err != nil {
		return 0, err
	}
	return g.conclude(w, report)
}

// ErrNotMyopic is the error of [Gate.Revision] in another project's checkout. [Gate.Module] works there.
var ErrNotMyopic = lockstep.ErrNoWorker

// Revision gates myopic's own search. It builds a revision and the working tree of the
// checkout that holds dir, measures them in turns, and writes its findings to w. A second
// copy of the revision measures the noise, and a second run must confirm a slowdown.
func (g Gate) Revision(ctx context.Context, w io.Writer, dir, revision string) (Verdict, error) {
	limits, err := g.limits(dir)
	if err := cmp.Or(err, g.checkEffort()); err != nil {
		return 0, err
	}
	budget, cancel := g.withBudget(ctx)
	defer cancel()
	options := lockstep.Options{Limits: limits, Rounds: g.Rounds, Instructions: g.Instructions, Progress: g.progress}
	report, err := lockstep.Gate(budget, dir, revision, options)
	if outOfTime(ctx, err) {
		report.Faults = append(report.Faults, gate.Fault{Why: g.overBudget(), Verdict: gate.Inconclusive})
	} else if err != nil {
		return 0, err
	}
	return g.conclude(w, report)
}

func (g Gate) withBudget(ctx context.Context) (context.Context, context.CancelFunc) {
	if g.Budget == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, g.Budget)
}

// outOfTime tells the end of the budget from the end of the caller's context.
func outOfTime(ctx context.Context, err error) bool {
	return errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil
}

func (g Gate) overBudget() string {
	return fmt.Sprintf("the time budget of %v ran out (--budget)", g.Budget)
}

func (g Gate) progress(stage string) {
	if g.Progress != nil {
		g.Progress(stage)
	}
}

func (g Gate) checkEffort() error {
	if g.Budget < 0 {
		return fmt.Errorf("the budget is %v: it cannot be negative", g.Budget)
	}
	if g.Rounds < 1 {
		return fmt.Errorf("rounds is %d: it must be at least 1", g.Rounds)
	}
	return nil
}

// limits checks the settings, and reads the rules for the folder dir.
func (g Gate) limits(dir string) (limits gate.Limits, err error) {
	if !slices.Contains([]string{"", "text", "markdown", "json"}, g.Format) {
		return limits, fmt.Errorf("unknown format %q: choose from text, markdown, json", g.Format)
	}
	limits = gate.Limits{ExactOnly: g.ExactOnly, Filter: g.Filter}
	if limits.Time, err = gate.Fraction(g.Threshold); err != nil {
		return limits, err
	}
	if limits.Instructions, err = gate.Fraction(g.InstructionThreshold); err != nil {
		return limits, err
	}
	if path := cmp.Or(g.Rules, gate.FindRules(dir)); path != "" {
		limits.Exceptions, err = gate.ReadRules(path)
	}
	return limits, err
}

var verdicts = map[gate.Verdict]Verdict{gate.Pass: Pass, gate.Inconclusive: Inconclusive, gate.Fail: Fail}

func (g Gate) conclude(w io.Writer, r *gate.Report) (Verdict, error) {
	if err := g.write(w, r); err != nil {
		return 0, err
	}
	return verdicts[r.Verdict()], r.Err()
}

type findings interface {
	Text() string
	Markdown() string
	JSON() ([]byte, error)
}

func (g Gate) write(w io.Writer, f findings) (err error) {
	switch g.Format {
	case "json":
		text, err := f.JSON()
		if err == nil {
			_, err = w.Write(append(text, '\n'))
		}
		return err
	case "markdown":
		_, err = io.WriteString(w, f.Markdown())
	default:
		_, err = io.WriteString(w, f.Text())
	}
	return err
}
