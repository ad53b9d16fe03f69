package rounds

import (
	"context"
	"slices"

	"github.com/myopic-sched/myopic/benchstat/internal/gate"
	"github.com/myopic-sched/myopic/benchstat/internal/record"
)

// This file guards against a cost that comes only now and then, such as a flush or a
// rehash. The best of many short samples is always one without it.

const (
	longSample = 40 // times the usual length
	longTries  = 3  // before a difference is believed enough to look into
)

// lengthenIfNeeded takes a long sample of each side, for a benchmark that short ones have
// cleared. If the sides differ in it, the benchmark gets long samples from now on.
func (c *Contest) lengthenIfNeeded(ctx context.Context, s *series, cleared []gate.Comparison) (lengthened bool, err error) {
	iterations := s.iterations * c.longFactor(s)
	if iterations <= s.iterations {
		return false, nil
	}
	samples := [2]map[string][]float64{{}, {}}
	for try := range longTries {
		for _, side := range []Side{Old, New} {
			result, err := c.run(ctx, Entrant{side, s.layouts[try%len(s.layouts)]}, s.ID, iterations, 1)
			if err != nil {
				return false, err
			}
			addSamples(samples[side], result.Values)
		}
		differs := func(k gate.Comparison) bool { return c.differ(k.Rule, samples[Old][k.Unit], samples[New][k.Unit]) }
		if !slices.ContainsFunc(cleared, differs) {
			return false, nil
		}
	}
	s.pace.iterations = iterations
	s.pace.mostRepeats = fewestRepeats
	s.pace.long = true
	return true, nil
}

// longFactor returns how many times as many iterations a long sample has.
func (c *Contest) longFactor(s *series) int {
	if s.pace.slow || s.pace.long {
		return 1
	}
	factor := min(longSample, int(slowProcess/max(s.pace.sample, 1)))
	if times := s.rounds[0][oldParty][record.Time]; len(times) > 0 {
		sample := slices.Min(times) * float64(s.iterations)
		factor = int(min(float64(factor), longSample*c.Length.Seconds()/sample))
	}
	return factor
}

func (c *Contest) differ(rule gate.Rule, old, changed []float64) bool {
	if len(old) == 0 || len(changed) == 0 || rule.Exact {
		return false
	}
	was, now := figureOf(old, rule), figureOf(changed, rule)
	if rule.Better == gate.Higher {
		was, now = now, was
	}
	beyond := func(a, b float64) bool { return a > b*(1+rule.Threshold)+rule.Slack }
	return beyond(now, was) || c.BothWays && beyond(was, now)
}
