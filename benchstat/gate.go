package benchstat

import (
	"context"
	"fmt"
	"io"
	"regexp"

	"github.com/myopic-sched/myopic/benchstat/internal/gate"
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
// Answers, evaluations and allocations are exact, so a change in them fails at
// once. A time fails only if it is significantly slower, after correcting for
// the number of comparisons, and by more than the threshold.
type Gate struct {
	Threshold            float64        // the slowdown to allow, in percent
	InstructionThreshold float64        // the rise in instructions to allow, in percent
	ExactOnly            bool           // judge no times, as between different machines
	Filter               *regexp.Regexp // if not nil, selects benchmarks by name

	// The rest are for [Gate.Revision].

	Rounds       int                // the sets of fresh processes in one run
	Instructions bool               // count instructions too, if valgrind is installed
	Progress     func(stage string) // may be nil
}

// DefaultGate returns the gate that the project's own changes must pass.
func DefaultGate() Gate {
	limits := gate.DefaultLimits
	return Gate{Threshold: 100 * limits.Time, InstructionThreshold: 100 * limits.Instructions, Rounds: gate.DefaultRounds, Instructions: true}
}

// Files compares two files of results, and writes its findings to w. A benchmark
// that the new file lacks is an error, and so is a file with none.
func (g Gate) Files(w io.Writer, oldPath, newPath string) (Verdict, error) {
	limits, err := g.limits()
	if err != nil {
		return 0, err
	}
	report, err := gate.Files(oldPath, newPath, g.Filter, limits)
	if err != nil {
		return 0, err
	}
	return writeFindings(w, report)
}

// Revision builds a revision and the working tree of the checkout that holds dir,
// measures them in turns, and writes its findings to w. A second copy of the
// revision measures the noise, and a second run must confirm a slowdown.
func (g Gate) Revision(ctx context.Context, w io.Writer, dir, revision string) (Verdict, error) {
	limits, err := g.limits()
	if err != nil {
		return 0, err
	}
	if g.Rounds < 1 {
		return 0, fmt.Errorf("rounds is %d: it must be at least 1", g.Rounds)
	}
	if g.Progress == nil {
		g.Progress = func(string) {}
	}
	g.Progress("building the base and the working tree")
	pair, err := gate.Build(ctx, dir, revision)
	if err != nil {
		return 0, err
	}
	defer pair.Remove()
	report, err := pair.Run(ctx, gate.Options{Limits: limits, Rounds: g.Rounds, Filter: g.Filter, Instructions: g.Instructions, Progress: g.Progress})
	if err != nil {
		return 0, err
	}
	return writeFindings(w, report)
}

func (g Gate) limits() (gate.Limits, error) {
	for _, percent := range []float64{g.Threshold, g.InstructionThreshold} {
		if !(percent > 0 && percent <= 1e6) {
			return gate.Limits{}, fmt.Errorf("a threshold is %v: give a percentage above 0, such as 10", percent)
		}
	}
	return gate.Limits{Time: g.Threshold / 100, Instructions: g.InstructionThreshold / 100, ExactOnly: g.ExactOnly}, nil
}

func writeFindings(w io.Writer, r *gate.Report) (Verdict, error) {
	text := r.Conclusion()
	if len(r.Timings) > 0 {
		text = columns(r.Table()) + "\n" + text
	}
	if _, err := io.WriteString(w, text); err != nil {
		return 0, err
	}
	return map[gate.Verdict]Verdict{gate.Pass: Pass, gate.Inconclusive: Inconclusive, gate.Fail: Fail}[r.Verdict()], nil
}
