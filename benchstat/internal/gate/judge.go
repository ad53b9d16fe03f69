package gate

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/benchstat/internal/record"
)

// alpha is the chance of calling any one of a run's comparisons significant by accident.
const alpha = 0.05

// judge gives a verdict to each comparison that needs statistics. Holm's method corrects for their number.
func judge(comparisons []Comparison) {
	var byP []*Comparison
	for i, c := range comparisons {
		if !c.Certain && c.Ratio.Known() {
			byP = append(byP, &comparisons[i])
		}
	}
	slices.SortStableFunc(byP, func(a, b *Comparison) int { return cmp.Compare(a.P, b.P) })
	significant := true
	for rank, c := range byP {
		significant = significant && c.P < alpha/float64(len(byP)-rank)
		c.Verdict, c.Why = c.judge(significant)
	}
}

// Words returns how to say that the subject is worse, and that it is better.
func (s Subject) Words() (worse, better string) {
	if s.Unit == record.Time && s.Rule.Better == Lower {
		return "slower", "faster"
	}
	return "worse", "better"
}

// Direction says how a subject has moved if it fails.
func (s Subject) Direction() string {
	worse, better := s.Words()
	switch {
	case s.Rule.Better == Neither:
		return "changed"
	case s.Rule.Reversed:
		return better
	}
	return worse
}

func (c *Comparison) judge(significant bool) (Verdict, string) {
	limit := 1 + c.Rule.Threshold
	r := c.Rule.Worsening(c.Ratio)
	_, better := c.Words()
	difference := math.Abs(c.New - c.Old)
	// An interval may reach past the limit if it is tight: the noise is then not what leaves the doubt.
	tight := r.High <= r.Center*(1+c.Rule.Threshold/2)
	switch {
	case c.Rule.Counted && difference <= c.Rule.Slack:
		return Pass, "ok"
	case significant && r.Center > limit:
		return Fail, strings.ToUpper(c.Direction())
	case significant && r.Center < 1/limit:
		return Pass, better
	case c.Rule.Counted && (r.Center <= limit || difference <= 1):
		return Pass, "ok" // a count varies by its nature, and a quieter machine would not help
	case !r.Bounded():
		return Inconclusive, "too few samples"
	case r.Center > limit:
		return Inconclusive, c.Direction() + ", but not significantly"
	case r.High > limit && !tight:
		return Inconclusive, "too noisy"
	case c.Control.Known() && (c.Control.High > limit || c.Control.Low < 1/limit):
		return Inconclusive, "the same code differs too much"
	}
	return Pass, "ok"
}

// DefaultRounds in a run give the U test room to reach significance among twenty or so comparisons.
const DefaultRounds = 8

// mostRuns bounds the attempts at a subject that is neither cleared nor confirmed worse.
const mostRuns = 4

// Settle measures until each subject has been cleared by one run or found worse by two, and
// updates the comparisons as it goes. A run measures only what is still open, and returns it
// in order. Its samples are fresh, so it need correct only for the comparisons that it makes itself.
func Settle(all []Comparison, measure func(run int, open []Subject) ([]Comparison, error)) error {
	worseBefore := make([]bool, len(all))
	for run := 1; run <= mostRuns; run++ {
		var places []int
		var open []Subject
		for i, c := range all {
			if c.Verdict == Inconclusive {
				places = append(places, i)
				open = append(open, c.Subject)
			}
		}
		if len(open) == 0 {
			break
		}
		fresh, err := measure(run, open)
		if err != nil {
			return err
		}
		judge(fresh)
		for j, c := range fresh {
			i := places[j]
			switch {
			case c.Verdict == Fail && !worseBefore[i]:
				worseBefore[i] = true
				c.Verdict, c.Why = Inconclusive, c.Direction()+" in one run only"
			case c.Verdict == Fail && !c.Certain:
				c.Why += " in two runs"
			case c.Verdict == Pass && run > 1:
				c.Why += fmt.Sprintf(" in run %d", run)
			}
			all[i] = c
		}
	}
	return nil
}
