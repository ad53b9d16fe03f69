// Package gate decides whether a change made a benchmark worse, and says so as text, Markdown or JSON.
//
// [Limits] give each unit of each benchmark a [Rule]. A [Comparison] sets old samples against new, and
// gets its verdict from them alone if they are counts that agree, and otherwise from statistics.
// [Files] compares two recorded runs, and [Settle] repeats a measurement until its verdict is sure.
package gate

import (
	"fmt"
	"slices"

	"github.com/myopic-sched/myopic/benchstat/internal/record"
	"github.com/myopic-sched/myopic/internal/benchprofile"
)

// A Verdict is the judgement on one benchmark, or on all. The greater overrules the lesser.
type Verdict int

// The verdicts.
const (
	Pass Verdict = iota
	Inconclusive
	Faulty // a benchmark is missing or does not work
	Fail
)

func (v Verdict) String() string { return [...]string{"pass", "inconclusive", "error", "fail"}[v] }

// A Report is the gate's findings.
type Report struct {
	Limits      Limits
	Base        string // the commit, if there is one
	Comparisons []Comparison
	Faults      []Fault
	Added       []record.ID // benchmarks that only the new side has
	Profiles    []Profile
	Notes       []string
}

// A Fault says why a benchmark could not be judged.
type Fault struct {
	record.ID         // it has no name if the fault is a whole package's
	Why       string  // goes on from the name, as in "does not build"
	Output    string  // the lines that explain it, if any
	Verdict   Verdict // what it makes of the whole
}

// A Profile says where a regression comes from.
type Profile struct {
	record.ID
	benchprofile.Difference
}

// Verdict returns the judgement on the whole.
func (r *Report) Verdict() Verdict {
	verdict := Pass
	if len(r.Comparisons) == 0 {
		verdict = Inconclusive
	}
	for _, c := range r.Comparisons {
		verdict = max(verdict, c.Verdict)
	}
	for _, f := range r.Faults {
		verdict = max(verdict, f.Verdict)
	}
	return verdict
}

// Note adds a remark, unless it has been made.
func (r *Report) Note(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(r.Notes, note) {
		r.Notes = append(r.Notes, note)
	}
}

// Fault records that a benchmark is missing or does not work.
func (r *Report) Fault(id record.ID, format string, args ...any) {
	r.Faults = append(r.Faults, Fault{ID: id, Why: fmt.Sprintf(format, args...), Verdict: Faulty})
}

// Benchmarks lists, once each, the benchmarks that have a comparison with the verdict.
func (r *Report) Benchmarks(verdict Verdict) []record.ID {
	var ids []record.ID
	for _, c := range r.Comparisons {
		if c.Verdict == verdict && !slices.Contains(ids, c.ID) {
			ids = append(ids, c.ID)
		}
	}
	return ids
}

func (r *Report) labeller() func(record.ID) string {
	ids := slices.Clone(r.Added)
	for _, c := range r.Comparisons {
		ids = append(ids, c.ID)
	}
	for _, f := range r.Faults {
		if f.Package != "" {
			ids = append(ids, f.ID)
		}
	}
	return record.Labeller(ids)
}
