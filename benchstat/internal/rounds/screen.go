package rounds

import (
	"context"
	"errors"
	"math"
	"slices"

	"golang.org/x/exp/stats"

	"github.com/myopic-sched/myopic/benchstat/internal/gate"
	"github.com/myopic-sched/myopic/benchstat/internal/record"
	"github.com/myopic-sched/myopic/internal/gobench"
)

const (
	screeningStep    = 3  // rounds between looks at the figures
	screeningRounds  = 18 // at most
	screeningRepeats = 6
	// screeningConfidence is the most that three groups of rounds can give: the range of their ratios.
	screeningConfidence = 0.74
)

// ScreeningLayouts returns the layouts that screening uses. They are aligned, which
// takes most of the luck out of them, so that two are enough to clear unchanged code.
func (p Plan) ScreeningLayouts() []gobench.Layout {
	return []gobench.Layout{{Seed: p.Seed, Aligned: true}, {Seed: p.Seed + 1, Aligned: true}}
}

// Screen measures a benchmark until each of its units is plainly no worse, which passes it, or is a suspect,
// which leaves it inconclusive. It never fails one. A benchmark that does not work has no comparisons.
func (c *Contest) Screen(ctx context.Context, id record.ID) ([]gate.Comparison, error) {
	comparisons, err := c.screen(ctx, id)
	if errors.Is(err, errDropped) {
		return nil, nil
	}
	return comparisons, err
}

func (c *Contest) screen(ctx context.Context, id record.ID) (all []gate.Comparison, err error) {
	s, err := c.newSeries(ctx, id, c.ScreeningLayouts(), 1, screeningRepeats)
	if err != nil {
		return nil, err
	}
	var open []gate.Subject
	for len(s.rounds) == 0 || len(open) > 0 {
		for range screeningStep {
			if err := c.addRound(ctx, s); err != nil {
				return nil, err
			}
		}
		if len(s.rounds) == screeningStep {
			open = c.subjects(s)
		}
		open = slices.DeleteFunc(open, func(subject gate.Subject) bool {
			comparison, decided := c.look(s, subject)
			if decided = decided || len(s.rounds) == screeningRounds; decided {
				all = append(all, comparison)
			}
			return decided
		})
	}
	if slices.ContainsFunc(all, func(k gate.Comparison) bool { return k.Verdict != gate.Pass }) {
		return all, nil
	}
	lengthened, err := c.lengthenIfNeeded(ctx, s, all)
	if lengthened {
		return c.screen(ctx, id)
	}
	return all, err
}

// subjects returns the units that are to be judged.
func (c *Contest) subjects(s *series) []gate.Subject {
	var all []gate.Subject
	for _, unit := range record.SortedUnits(s.rounds[0][oldParty]) {
		rule, judged := c.Limits.Rule(s.ID, unit, s.declared)
		switch subject := (gate.Subject{ID: s.ID, Unit: unit, Rule: rule}); {
		case !judged:
		case len(s.figures(subject)[newParty]) > 0:
			all = append(all, subject)
		default:
			c.Lost = append(c.Lost, subject)
		}
	}
	return all
}

// look judges the rounds so far, and reports whether more of them would be wasted.
func (c *Contest) look(s *series, subject gate.Subject) (_ gate.Comparison, decided bool) {
	pooled := s.pooled(screeningStep).figures(subject)
	old, changed, control := pooled[oldParty], pooled[newParty], pooled[controlParty]
	ratio := record.Summarize(gate.Ratios(changed, old), screeningConfidence)
	if c.BothWays && subject.Rule.Worsening(ratio).Center < 1 {
		subject.Rule.Reversed = true
	}
	each := s.figures(subject)
	k := subject.Paired(each[oldParty], each[newParty], each[controlParty])
	if k.Certain {
		if k.Verdict == gate.Fail {
			k.Verdict, k.Why = gate.Inconclusive, unconfirmed
		}
		return k, true
	}
	k.Old, k.New = stats.Median(old), stats.Median(changed)
	k.Ratio, k.Control = ratio, record.Summarize(gate.Ratios(control, old), screeningConfidence)
	k.P = math.NaN() // so few rounds make no test
	k.Verdict, k.Why = gate.Pass, "ok"

	rule := subject.Rule
	limit, w := 1+rule.Threshold, rule.Worsening(ratio)
	quiet := w.Bounded() && w.High <= w.Low*limit && k.Control.High <= limit && k.Control.Low >= 1/limit
	trusted := quiet || len(s.rounds) > screeningStep
	small := w.Center <= 1+rule.Threshold/2
	switch {
	case rule.Counted && math.Abs(k.New-k.Old) <= rule.Slack:
	case w.High < 1/limit && trusted:
		_, k.Why = subject.Words()
	case small && (rule.Counted || quiet && w.High <= limit):
	default:
		k.Verdict, k.Why = gate.Inconclusive, unconfirmed
		return k, w.Low > limit && trusted
	}
	return k, true
}

// pooled deals the rounds into some groups, each of which counts as one round. The best of many
// samples nears the true time far sooner than the median of many rounds does.
func (s *series) pooled(groups int) *series {
	p := &series{}
	for i, round := range s.rounds {
		if i < groups {
			p.rounds = append(p.rounds, [parties]map[string][]float64{{}, {}, {}})
		}
		for party, samples := range round {
			addSamples(p.rounds[i%groups][party], samples)
		}
	}
	return p
}

const unconfirmed = "a suspect, not confirmed"
