package gate

import (
	"cmp"
	"regexp"
	"slices"

	"github.com/myopic-sched/myopic/benchstat/internal/record"
	"github.com/myopic-sched/myopic/internal/gobench"
)

// Limits say what counts as a regression.
type Limits struct {
	Time         float64        // a slowdown must be greater than this fraction
	Instructions float64        // and so must a rise in the count of instructions
	ExactOnly    bool           // times do not count
	Filter       *regexp.Regexp // if not nil, selects benchmarks by name
	Exceptions   []Exception    // a later one overrules an earlier one
}

// DefaultLimits are those of the command.
var DefaultLimits = Limits{Time: 0.10, Instructions: 0.05}

// A Direction is the way in which a figure improves.
type Direction int

// The directions. A figure that has neither should not change at all.
const (
	Lower   Direction = -1
	Neither Direction = 0
	Higher  Direction = 1
)

var directions = map[string]Direction{"lower": Lower, "higher": Higher}

// A Rule says how to judge one unit of one benchmark.
type Rule struct {
	Better    Direction
	Threshold float64 // the fraction by which a figure that varies may worsen
	Counted   bool    // the figure is a count, so samples that agree need no statistics
	Exact     bool    // it was declared to be the same in every run
	Allowance float64 // the fraction by which a count may worsen when its samples agree
	Slack     float64 // a difference of no more than this never counts
	Reversed  bool    // a gain is judged as if it were a loss, to find where a figure moved
}

// Units that have rules of their own, beside those of package record.
const (
	Instructions = "instrs/op" // valgrind's count
	throughput   = "B/s"
)

// usual returns the rule for a unit about which nothing has been declared.
func (l Limits) usual(unit string) Rule {
	switch unit {
	case record.Time:
		return Rule{Better: Lower, Threshold: l.Time}
	case record.Allocations:
		return Rule{Better: Lower, Threshold: l.Time, Counted: true}
	case record.Bytes:
		// They stand for the collector's time, so they get its limit. A mean below a word is the runtime's own.
		const word = 8
		return Rule{Better: Lower, Threshold: l.Time, Counted: true, Allowance: l.Time, Slack: word}
	case Instructions:
		return Rule{Better: Lower, Threshold: l.Instructions, Counted: true, Allowance: l.Instructions}
	}
	return Rule{Threshold: l.Time}
}

// Rule returns the rule for one unit of a benchmark, and whether that unit is judged at all.
func (l Limits) Rule(id record.ID, unit string, declared record.Units) (Rule, bool) {
	rule := l.usual(unit)
	rule.declare(declared[unit]["better"], declared[unit]["assume"])
	switch unit {
	case record.Answers, record.Evaluations, record.Found: // any change means that the search has changed
		if declared[unit] == nil || unit == record.Found && rule.Exact {
			rule = Rule{Counted: true, Exact: true}
		}
	case record.PathBits: // it describes the machine
		return rule, false
	}
	skipped := false
	for _, e := range l.Exceptions {
		if !e.covers(id) || e.Unit != "" && e.Unit != unit {
			continue
		}
		if e.Unit == throughput { // it follows from the time, so it is judged only on request
			rule.Better = Higher
		}
		rule.declare(e.Better, e.Assume)
		if e.Threshold > 0 {
			rule.Threshold = e.Threshold
			// A wide limit for a noisy benchmark is no reason to let it allocate more.
			if e.Unit != "" {
				rule.Allowance = e.Threshold
			}
		}
		skipped = skipped || e.Skip
	}
	return rule, !skipped && (rule.Better != Neither || rule.Exact) && (rule.Counted || !l.ExactOnly)
}

func (r *Rule) declare(better, assume string) {
	r.Better = cmp.Or(directions[better], r.Better)
	switch assume {
	case "exact":
		r.Counted, r.Exact, r.Allowance, r.Slack = true, true, 0, 0
	case "nothing":
		r.Counted, r.Exact = false, false
	}
}

// Selects reports whether a benchmark is to be judged.
func (l Limits) Selects(id record.ID) bool {
	if l.Filter != nil && !l.Filter.MatchString("Benchmark"+id.Name) {
		return false
	}
	return !slices.ContainsFunc(l.Exceptions, func(e Exception) bool { return e.Skip && e.Unit == "" && e.covers(id) })
}

// Skipped returns the pattern for the benchmarks of a package that are not even to be run.
func (l Limits) Skipped(importPath string) gobench.Pattern {
	var all gobench.Pattern
	for _, e := range l.Exceptions {
		if e.Skip && e.Unit == "" && e.coversPackage(importPath) {
			all = append(all, e.Bench...)
		}
	}
	return all
}
