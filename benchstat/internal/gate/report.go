// Package gate decides whether a change made the search slower, or changed what it does.
//
// [Files] compares two recorded runs. [Build] compiles a base revision and the
// working tree, and [Pair.Run] measures them against each other. Either way what
// is exact is compared first, and times are judged only if that all agrees.
package gate

import (
	"fmt"
	"strings"

	"github.com/myopic-sched/myopic/benchstat/internal/record"
	"github.com/myopic-sched/myopic/internal/chart"
	"github.com/myopic-sched/myopic/internal/plaintext"
)

// A Verdict is the judgement on one benchmark, or on all. The greater overrules the lesser.
type Verdict int

// The verdicts.
const (
	Pass Verdict = iota
	Inconclusive
	Fail
)

// Limits say what counts as a regression.
type Limits struct {
	Time         float64 // a slowdown must be greater than this fraction
	Instructions float64 // and so must a rise in the count of instructions
	ExactOnly    bool    // times do not count
}

// DefaultLimits are those of the command.
var DefaultLimits = Limits{Time: 0.10, Instructions: 0.05}

// A Report is the gate's findings.
type Report struct {
	Limits  Limits
	Exact   []string // differences in what is exact; any one fails the gate
	Timings []Timing
	Notes   []string

	instructions map[string]float64 // new over old, by benchmark
}

// A Timing compares one benchmark's times.
type Timing struct {
	Name     string
	Old, New float64         // seconds
	Ratio    record.Estimate // new over old
	Control  record.Estimate // old over old, if that was measured
	P        float64         // before correction
	Verdict  Verdict
	Why      string
}

// Verdict returns the judgement on the whole.
func (r *Report) Verdict() Verdict {
	verdict := Pass
	if len(r.Exact) > 0 {
		verdict = Fail
	}
	for _, t := range r.Timings {
		verdict = max(verdict, t.Verdict)
	}
	return verdict
}

func (r *Report) note(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}

// Table lists the timings.
func (r *Report) Table() chart.Table {
	table := chart.Table{Header: []string{"Benchmark", "Old", "New", "Change", "Interval", "Same code", "p", "Instructions", "Verdict"}}
	for _, t := range r.Timings {
		instructions := ""
		if ratio, ok := r.instructions[t.Name]; ok {
			instructions = change(ratio)
		}
		table.Rows = append(table.Rows, []string{
			plaintext.Escape(t.Name), record.Seconds(t.Old), record.Seconds(t.New), change(t.Ratio.Center), interval(t.Ratio), interval(t.Control),
			fmt.Sprintf("%.2g", t.P), instructions, t.Why,
		})
	}
	return record.DropEmptyColumns(table)
}

// Conclusion returns the notes and the failures, and a last line with the verdict.
func (r *Report) Conclusion() string {
	var lines []string
	for _, note := range r.Notes {
		lines = append(lines, "Note: "+plaintext.Escape(note))
	}
	for _, difference := range r.Exact {
		lines = append(lines, "Regression: "+plaintext.Escape(difference))
	}
	return strings.Join(append(lines, r.lastLine()), "\n") + "\n"
}

func (r *Report) lastLine() string {
	verdict, count := r.Verdict(), 0
	for _, t := range r.Timings {
		if t.Verdict == verdict {
			count++
		}
	}
	share := fmt.Sprintf("%d of %s", count, plaintext.Count(len(r.Timings), "benchmark"))
	switch {
	case len(r.Exact) > 0:
		return fmt.Sprintf("FAIL: %s in what is exact. Times were not judged.", plaintext.Count(len(r.Exact), "regression"))
	case r.Limits.ExactOnly && len(r.instructions) > 0:
		return "PASS: what is exact agrees, counts of instructions too. Times were not judged."
	case r.Limits.ExactOnly:
		return "PASS: what is exact agrees. Times were not judged."
	case verdict == Fail:
		return fmt.Sprintf("FAIL: %s slowed by more than %.4g%%.", share, 100*r.Limits.Time)
	case verdict == Inconclusive:
		return fmt.Sprintf("INCONCLUSIVE: what is exact agrees, but the times of %s could not be judged. Take more samples, or use a quieter machine.", share)
	}
	return fmt.Sprintf("PASS: what is exact agrees, and none of %s slowed by more than %.4g%%.", plaintext.Count(count, "benchmark"), 100*r.Limits.Time)
}

func change(ratio float64) string { return fmt.Sprintf("%+.1f%%", 100*(ratio-1)) }

func interval(e record.Estimate) string {
	if !e.Bounded() {
		return ""
	}
	return change(e.Low) + " to " + change(e.High)
}
