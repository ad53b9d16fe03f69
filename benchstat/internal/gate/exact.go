package gate

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/myopic-sched/myopic/benchstat/internal/record"
	"github.com/myopic-sched/myopic/internal/plaintext"
)

// instructions is the unit for valgrind's count.
const instructions = "instrs/op"

var exactUnits = []string{record.Answers, record.Evaluations, record.Found, record.Allocations, record.Bytes, instructions}

// match returns an error if the new run lacks anything that the gate would judge
// in the old. It notes what only the new one has.
func (r *Report) match(old, changed *record.File) error {
	for _, was := range old.Benchmarks {
		now := changed.Counterpart(was)
		if now == nil {
			return fmt.Errorf("%s is in %s but missing from %s", plaintext.Escape(was.Name), old.Name, changed.Name)
		}
		for _, unit := range append([]string{record.Time}, exactUnits...) {
			if len(was.Samples[unit]) > 0 && len(now.Samples[unit]) == 0 {
				return fmt.Errorf("%s has %s in %s but not in %s", plaintext.Escape(was.Name), unit, old.Name, changed.Name)
			}
		}
	}
	for _, now := range changed.Benchmarks {
		if old.Counterpart(now) == nil {
			r.note("%s is new, so it has nothing to be compared with", now.Name)
		}
	}
	return nil
}

// compareExact needs files that match.
func (r *Report) compareExact(old, changed *record.File) {
	for _, was := range old.Benchmarks {
		for _, unit := range exactUnits {
			before, after := was.Samples[unit], changed.Counterpart(was).Samples[unit]
			if len(before) == 0 {
				continue
			}
			if problem := r.exactProblem(was.Name, unit, before, after); problem != "" {
				r.Exact = append(r.Exact, was.Name+": "+problem)
			}
		}
	}
}

// exactProblem says what is wrong with one unit's samples, or returns "".
func (r *Report) exactProblem(name, unit string, before, after []float64) string {
	low, high, least := slices.Min(before), slices.Max(before), slices.Min(after)
	switch unit {
	case record.Allocations:
		if least > high {
			return fmt.Sprintf("%s rose from %s to %s", unit, exactly(high), exactly(least))
		}
	case record.Bytes:
		// They stand for the collector's time, so they get its limit. A mean below a word is the runtime's own.
		if least > high*(1+r.Limits.Time)+8 {
			return fmt.Sprintf("%s rose from %.0f to %.0f", unit, high, least)
		}
	case instructions:
		if r.instructions == nil {
			r.instructions = map[string]float64{}
		}
		if r.instructions[name] = least / high; least > high*(1+r.Limits.Instructions) {
			return fmt.Sprintf("%s rose from %.0f to %.0f (%s)", unit, high, least, change(least/high))
		}
	default:
		// Another tool may report a mean that wavers with the length of the run. Then only a gap counts.
		i := slices.IndexFunc(after, func(v float64) bool { return v < low || v > high })
		switch {
		case i < 0 || low < high && least <= high && slices.Max(after) >= low:
		case unit == record.Answers:
			return "the answers changed"
		default:
			return fmt.Sprintf("%s changed from %s to %s", unit, exactly(low), exactly(after[i]))
		}
	}
	return ""
}

func exactly(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }
