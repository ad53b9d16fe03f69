package gate

import (
	"cmp"
	"slices"

	"golang.org/x/perf/benchmath"

	"github.com/myopic-sched/myopic/benchstat/internal/record"
)

const (
	// alpha is the chance of calling any one of all the comparisons significant by accident.
	alpha = 0.05
	// confidence is that of an interval, so its upper end alone is a 95% bound.
	confidence = 0.90
)

// independent compares samples that were taken apart.
func independent(name string, old, changed []float64) Timing {
	was, now := record.Summarize(old, confidence), record.Summarize(changed, confidence)
	return Timing{Name: name, Old: was.Center, New: now.Center, Ratio: now.Over(was), Control: record.Summarize(nil, confidence), P: uTest(old, changed)}
}

func uTest(a, b []float64) float64 {
	return benchmath.AssumeNothing.Compare(record.Sample(a), record.Sample(b)).P
}

// judge gives each timing its verdict. They are some of a family of comparisons,
// whose size Holm's method corrects for.
func judge(timings []Timing, family int, threshold float64) {
	byP := make([]*Timing, len(timings))
	for i := range timings {
		byP[i] = &timings[i]
	}
	slices.SortStableFunc(byP, func(a, b *Timing) int { return cmp.Compare(a.P, b.P) })
	significant := true
	for rank, t := range byP {
		significant = significant && t.P < alpha/float64(family-rank)
		t.Verdict, t.Why = t.judge(significant, threshold)
	}
}

func (t *Timing) judge(significant bool, threshold float64) (Verdict, string) {
	limit := 1 + threshold
	// An interval may reach past the limit if it is tight: the noise is then not what leaves the doubt.
	tight := t.Ratio.High <= t.Ratio.Center*(1+threshold/2)
	switch {
	case significant && t.Ratio.Center > limit:
		return Fail, "SLOWER"
	case !t.Ratio.Bounded():
		return Inconclusive, "too few samples"
	case t.Ratio.Center > limit:
		return Inconclusive, "slower, but not significantly"
	case t.Ratio.High > limit && !tight:
		return Inconclusive, "too noisy"
	case t.Control.Known() && (t.Control.High > limit || t.Control.Low < 1/limit):
		return Inconclusive, "the same code differs too much"
	case significant && t.Ratio.Center < 1/limit:
		return Pass, "faster"
	}
	return Pass, "ok"
}
