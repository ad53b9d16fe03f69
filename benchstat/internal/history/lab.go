package history

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/benchstat/internal/gate"
	"github.com/myopic-sched/myopic/benchstat/internal/record"
	"github.com/myopic-sched/myopic/benchstat/internal/workshop"
)

// NewLab returns the lab that measures in a workshop, except for what the store already holds.
func NewLab(w *workshop.Workshop, store *Store) Lab {
	w.Plan.BothWays = true
	return &lab{w, store}
}

type lab struct {
	workshop *workshop.Workshop
	store    *Store
}

func (l *lab) Benchmarks(ctx context.Context, commit string) ([]record.ID, error) {
	w := l.workshop
	key := fmt.Sprint("benchmarks ", commit, w.Selection.Bench, w.Checkout.Prefix, w.Selection.Packages)
	var found []record.ID
	if l.store.load(key, &found) {
		return found, nil
	}
	revision, err := w.Revision(ctx, commit)
	if err != nil {
		return nil, err
	}
	inventories, err := w.Survey(ctx, revision)
	if err != nil {
		return nil, err
	}
	found = inventories[0].Working
	for _, f := range inventories[0].Faults {
		if f.Name != "" {
			found = append(found, f.ID)
		}
	}
	if len(inventories[0].Faults) == 0 {
		l.store.save(key, found)
	}
	return found, nil
}

// Fault stores only success, because a failure to build may be the network's.
func (l *lab) Fault(ctx context.Context, commit string, id record.ID) (string, error) {
	key := fmt.Sprint("works ", commit, id)
	if l.store.load(key, new(bool)) {
		return "", nil
	}
	fault, err := l.workshop.Try(ctx, commit, id)
	if fault != nil {
		if first, _, _ := strings.Cut(fault.Output, "\n"); first != "" {
			return fault.Why + " (" + first + ")", nil
		}
		return fault.Why, nil
	}
	if err == nil {
		l.store.save(key, true)
	}
	return "", err
}

func (l *lab) Compare(ctx context.Context, old, changed string, id record.ID, confirm bool) ([]gate.Comparison, error) {
	key := fmt.Sprint("comparison ", old, changed, id)
	var comparisons []gate.Comparison
	stored := l.store.load(key, &comparisons)
	unsure := func(c gate.Comparison) bool { return c.Verdict == gate.Inconclusive }
	if stored && !(confirm && slices.ContainsFunc(comparisons, unsure)) {
		return comparisons, nil
	}
	contest, err := l.workshop.Contest(ctx, old, changed)
	if err != nil {
		return nil, err
	}
	contest.Progress = func(string) {} // the search says what is being compared
	if !stored {
		comparisons, err = contest.Screen(ctx, id)
	}
	if err == nil && confirm {
		err = contest.Confirm(ctx, comparisons)
	}
	if err != nil || len(contest.Faults) > 0 {
		return nil, err
	}
	l.store.save(key, comparisons)
	return comparisons, nil
}
