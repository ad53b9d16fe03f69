package rounds

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/myopic-sched/myopic/benchstat/internal/gate"
	"github.com/myopic-sched/myopic/benchstat/internal/record"
	"github.com/myopic-sched/myopic/internal/gobench"
	"github.com/myopic-sched/myopic/internal/plaintext"
)

// Go starts a function at either half of a cache line, and a tight loop may be far faster at one
// than at the other. The best of three layouts has the better half seven times in eight.
const (
	confirmingTries   = 3
	confirmingLayouts = 2 * confirmingTries // so that the control's layouts are all others than the old side's
)

// Confirm settles suspects that screening has left, in place.
func (c *Contest) Confirm(ctx context.Context, suspects []gate.Comparison) error {
	return gate.Settle(suspects, func(run int, open []gate.Subject) ([]gate.Comparison, error) {
		all, err := c.measure(ctx, run, open)
		if err != nil {
			return nil, err
		}
		comparisons := make([]gate.Comparison, len(open))
		for i, subject := range open {
			comparisons[i] = subject.Unmeasured("too few samples")
			if s := all[subject.ID]; s != nil {
				if f := s.figures(subject); len(f[oldParty]) > 0 {
					comparisons[i] = subject.Paired(f[oldParty], f[newParty], f[controlParty])
				}
			}
		}
		return comparisons, nil
	})
}

// measure makes one run. Each round goes through all the benchmarks, so that a noisy spell spoils little of each.
func (c *Contest) measure(ctx context.Context, run int, open []gate.Subject) (map[record.ID]*series, error) {
	layouts := make([]gobench.Layout, confirmingLayouts)
	for i := range layouts {
		layouts[i].Seed = c.Seed + run*confirmingLayouts + i
	}
	// Two runs settle a plain case. The rest need more samples, and more rounds.
	repeats := 2 + 2*run
	rounds := c.Rounds * max(2, run) / 2
	var benchmarks, timed []record.ID
	all := map[record.ID]*series{}
	for _, subject := range open {
		if all[subject.ID] != nil || c.faulty(subject.ID) {
			continue
		}
		own, tries := c.ScreeningLayouts(), 1 // a count does not depend on the layout
		if slices.ContainsFunc(open, func(other gate.Subject) bool { return other.ID == subject.ID && !other.Rule.Counted }) {
			own, tries = layouts, confirmingTries
			timed = append(timed, subject.ID)
		}
		s, err := c.newSeries(ctx, subject.ID, own, tries, repeats)
		if errors.Is(err, errDropped) {
			continue
		}
		if err != nil {
			return nil, err
		}
		// Another count of iterations puts the collector's cycles elsewhere.
		s.iterations += s.iterations * (run - 1) / 3
		all[s.ID] = s
		benchmarks = append(benchmarks, s.ID)
	}
	suspects := plaintext.Count(len(benchmarks), "suspect")
	c.Progress(fmt.Sprintf("linking new layouts for %s", suspects))
	if err := c.Runner.Link(ctx, timed, layouts); err != nil {
		return nil, err
	}
	for round := range rounds {
		c.Progress(fmt.Sprintf("measuring %s: run %d, round %d of %d", suspects, run, round+1, rounds))
		for _, id := range benchmarks {
			if c.faulty(id) {
				continue
			}
			if err := c.addRound(ctx, all[id]); err != nil && !errors.Is(err, errDropped) {
				return nil, err
			}
		}
	}
	return all, nil
}
