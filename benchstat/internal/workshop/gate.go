package workshop

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/benchstat/internal/gate"
	"github.com/myopic-sched/myopic/benchstat/internal/record"
	"github.com/myopic-sched/myopic/benchstat/internal/rounds"
	"github.com/myopic-sched/myopic/internal/gobench"
)

// A fault in the base is no fault of the change, but it leaves something unjudged.
var faultVerdicts = [...]gate.Verdict{rounds.Old: gate.Inconclusive, rounds.New: gate.Faulty}

var sideNames = [...]string{rounds.Old: "the base", rounds.New: "the working tree"}

// Gate measures a commit, or the working tree, against a base. If the context's
// deadline passes, it returns what it has found as well as the error.
func (w *Workshop) Gate(ctx context.Context, base, changed string) (*gate.Report, error) {
	r := &gate.Report{Limits: w.Plan.Limits, Base: base}
	p, shared, err := w.match(ctx, base, changed, r)
	if err != nil {
		return r, err
	}
	contest := rounds.NewContest(w.Plan, p)
	r.Comparisons, err = contest.Judge(ctx, shared)
	for _, id := range shared {
		if f, ok := contest.Faults[id]; ok {
			addFault(r, f.Side, gate.Fault{ID: id, Why: f.Why, Output: f.Output})
		}
		if !p[rounds.New].program(id, w.Plan.ScreeningLayouts()[0]).Shuffled() {
			r.Note("this version of Go cannot vary the layout of the code, so a lucky alignment may look like a change")
		}
	}
	for _, lost := range contest.Lost {
		r.Fault(lost.ID, "has %s in the base but not in the working tree", lost.Unit)
	}
	return r, err
}

// match returns the benchmarks that work on both sides, and reports the others.
func (w *Workshop) match(ctx context.Context, base, changed string, r *gate.Report) (pair, []record.ID, error) {
	p, err := w.pair(ctx, base, changed)
	if err != nil {
		return p, nil, err
	}
	if broken := p[rounds.New].broken; broken != nil {
		return p, nil, errors.New(broken.Output)
	}
	for _, pattern := range p[rounds.New].unknown {
		if slices.Contains(p[rounds.Old].unknown, pattern) {
			return p, nil, gobench.NoPackage(pattern)
		}
	}
	inventories, err := w.Survey(ctx, p[:]...)
	if err != nil {
		return p, nil, err
	}
	was, now := inventories[rounds.Old], inventories[rounds.New]
	if len(was.Working)+len(now.Working)+len(now.Faults) == 0 {
		return p, nil, w.NoMatch()
	}
	for side, inventory := range inventories {
		for _, f := range inventory.Faults {
			addFault(r, rounds.Side(side), f)
		}
	}
	var shared []record.ID
	for _, id := range now.Working {
		if slices.Contains(was.Working, id) {
			shared = append(shared, id)
		} else if !was.Explains(id) {
			r.Added = append(r.Added, id)
		}
	}
	for _, id := range was.Working {
		if !slices.Contains(now.Working, id) && !now.Explains(id) {
			r.Fault(id, "is in the base but missing from the working tree, or skips itself there")
		}
	}
	return p, shared, nil
}

func addFault(r *gate.Report, side rounds.Side, f gate.Fault) {
	f.Why = fmt.Sprintf("in %s %s", sideNames[side], f.Why)
	f.Verdict = faultVerdicts[side]
	r.Faults = append(r.Faults, f)
}

// NoMatch returns the error for a selection that holds no benchmark.
func (w *Workshop) NoMatch() error {
	wanted := fmt.Sprintf("%q", w.Selection.Bench)
	if filter := w.Plan.Limits.Filter; filter != nil && filter.String() != "" {
		wanted += fmt.Sprintf(" and the filter %q (which sees names such as BenchmarkParse)", filter)
	}
	return fmt.Errorf("no benchmark in %s matches %s, or all are skipped", strings.Join(w.Selection.Packages, " "), wanted)
}
