package gate

import (
	"math"
	"slices"

	"golang.org/x/exp/stats"
	"golang.org/x/perf/benchmath"

	"github.com/myopic-sched/myopic/benchstat/internal/record"
)

// confidence is that of an interval, so its upper end alone is a 95% bound.
const confidence = 0.90

// A Subject is one unit of one benchmark, with the rule that it is held to.
type Subject struct {
	record.ID
	Unit string
	Rule Rule
}

// A Comparison sets a subject's new samples against its old ones.
type Comparison struct {
	Subject
	Old, New float64         // medians
	Ratio    record.Estimate // new over old
	Control  record.Estimate // old over old, if that was measured
	P        float64         // before correction
	Certain  bool            // the verdict needed no statistics
	Verdict  Verdict
	Why      string
}

var unknown = record.Summarize(nil, confidence)

// Unmeasured returns the comparison of a subject that has no samples.
func (s Subject) Unmeasured(why string) Comparison {
	return Comparison{
		Subject: s, Old: math.NaN(), New: math.NaN(), Ratio: unknown, Control: unknown, P: 1,
		Verdict: Inconclusive, Why: why,
	}
}

// Independent compares samples that were taken apart.
func (s Subject) Independent(old, changed []float64) Comparison {
	was, now := record.Summarize(old, confidence), record.Summarize(changed, confidence)
	c := Comparison{Subject: s, Old: was.Center, New: now.Center, Control: unknown, P: uTest(old, changed)}
	if min(slices.Min(old), slices.Min(changed)) > 0 {
		c.Ratio = now.Over(was)
	} else {
		c.Ratio = record.Summarize(Ratios(changed, slices.Repeat([]float64{c.Old}, len(changed))), confidence)
	}
	c.judgeCount(old, changed)
	return c
}

// Paired compares samples that were taken in rounds. The control is the old code again.
func (s Subject) Paired(old, changed, control []float64) Comparison {
	c := s.FromRatios(old, changed, Ratios(changed, old), Ratios(control, old))
	c.judgeCount(old, changed)
	return c
}

// FromRatios compares by each round's ratios to the old code: those of the new, and those of the control.
func (s Subject) FromRatios(old, changed, ratios, controls []float64) Comparison {
	return Comparison{
		Subject: s, Old: stats.Median(old), New: stats.Median(changed),
		Ratio: record.Summarize(ratios, confidence), Control: record.Summarize(controls, confidence),
		P: uTest(ratios, controls), // does the change differ from the base more than the base does from itself?
	}
}

func uTest(a, b []float64) float64 {
	return benchmath.AssumeNothing.Compare(record.Sample(a), record.Sample(b)).P
}

// Ratios divides samples pair by pair, with [ratio].
func Ratios(above, below []float64) []float64 {
	ratios := make([]float64, len(above))
	for i := range ratios {
		ratios[i] = ratio(above[i], below[i])
	}
	return ratios
}

// boundless stands for the ratio of anything to nothing.
const boundless = 1e12

// ratio is now/was, made to work for figures that are zero or negative: it is
// always positive, and it is above 1 just when the figure rose.
func ratio(now, was float64) float64 {
	switch {
	case now == was:
		return 1
	case now > 0 && was > 0:
		return now / was
	case now < was:
		return 1 / ratio(was, now)
	}
	return min(1+(now-was)/math.Abs(was), boundless)
}

// Worsening turns a ratio of new over old so that above 1 is worse.
func (r Rule) Worsening(e record.Estimate) record.Estimate {
	switch {
	case (r.Better == Higher) == r.Reversed:
		return e
	case !e.Bounded():
		return record.Estimate{Center: 1 / e.Center, Low: e.Low, High: e.High}
	}
	return record.Estimate{Center: 1 / e.Center, Low: 1 / e.High, High: 1 / e.Low}
}
