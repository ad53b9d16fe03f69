package record

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"golang.org/x/perf/benchmath"
)

// Confidence is that of the intervals in tables and plots, as in benchstat.
const Confidence = 0.95

// An Estimate is a median and its confidence interval. The interval is infinite if
// there are too few samples, and all three are NaN if there are none.
type Estimate struct{ Center, Low, High float64 }

// Sample returns values in the form that benchmath takes, which sorts them.
func Sample(values []float64) *benchmath.Sample {
	return benchmath.NewSample(slices.Clone(values), &benchmath.DefaultThresholds)
}

// Summarize estimates the median, assuming nothing about the distribution.
func Summarize(values []float64, confidence float64) Estimate {
	if len(values) == 0 {
		return Estimate{math.NaN(), math.NaN(), math.NaN()}
	}
	s := benchmath.AssumeNothing.Summary(Sample(values), confidence)
	return Estimate{s.Center, s.Lo, s.Hi}
}

// Estimate summarises one unit. A nil benchmark has no samples.
func (b *Benchmark) Estimate(unit string) Estimate {
	if b == nil {
		return Summarize(nil, Confidence)
	}
	return Summarize(b.Samples[unit], Confidence)
}

// Median returns the median of one unit, or NaN.
func (b *Benchmark) Median(unit string) float64 { return b.Estimate(unit).Center }

// Speedup estimates how many times as fast b is as the other. Both must be of one
// cell in one run: their samples were then taken in turns, and dividing turn by
// turn cancels what the machine did to both.
func (b *Benchmark) Speedup(other *Benchmark) Estimate {
	if b == nil || other == nil {
		return Summarize(nil, Confidence)
	}
	return Summarize(Ratios(other.Samples[Time], b.Samples[Time]), Confidence)
}

// Ratios divides samples pair by pair.
func Ratios(above, below []float64) []float64 {
	ratios := make([]float64, min(len(above), len(below)))
	for i := range ratios {
		ratios[i] = above[i] / below[i]
	}
	return ratios
}

// Over estimates the quotient of two independent estimates. Their relative errors add in quadrature.
func (e Estimate) Over(d Estimate) Estimate {
	center := e.Center / d.Center
	if e.Known() && d.Known() && !(e.Bounded() && d.Bounded()) {
		return Estimate{center, math.Inf(-1), math.Inf(1)}
	}
	down := math.Hypot(math.Log(e.Center/e.Low), math.Log(d.High/d.Center))
	up := math.Hypot(math.Log(e.High/e.Center), math.Log(d.Center/d.Low))
	return Estimate{center, center / math.Exp(down), center * math.Exp(up)}
}

// Times scales the estimate by a positive factor.
func (e Estimate) Times(factor float64) Estimate {
	return Estimate{e.Center * factor, e.Low * factor, e.High * factor}
}

// Known reports whether there was any sample.
func (e Estimate) Known() bool { return !math.IsNaN(e.Center) }

// Bounded reports whether there were enough samples for an interval.
func (e Estimate) Bounded() bool { return e.Known() && !math.IsInf(e.High-e.Low, 0) }

// Format writes the estimate as benchstat does, as in "212 ns ± 3%". It is empty if nothing is known.
func (e Estimate) Format(value func(float64) string) string {
	if !e.Known() {
		return ""
	}
	return value(e.Center) + " ± " + benchmath.Summary{Center: e.Center, Lo: e.Low, Hi: e.High}.PctRangeString()
}

// Number writes v to three significant digits, or as a whole number. NaN is empty.
func Number(v float64) string {
	decimals := 0
	switch {
	case math.IsNaN(v):
		return ""
	case v != 0:
		decimals = max(0, 2-int(math.Floor(math.Log10(math.Abs(v)*1.0005))))
	}
	return strconv.FormatFloat(v, 'f', decimals, 64)
}

// Factor writes a ratio, as in "2.50×". NaN is empty.
func Factor(v float64) string { return withUnit(v, "×") }

// Percent writes a fraction, as in "92.5%". NaN is empty.
func Percent(v float64) string { return withUnit(100*v, "%") }

// Seconds writes a time, as in "1.50 µs". NaN is empty.
func Seconds(v float64) string {
	v *= 1e9
	for _, unit := range []string{" ns", " µs", " ms"} {
		if v < 999.5 {
			return withUnit(v, unit)
		}
		v /= 1000
	}
	return withUnit(v, " s")
}

func withUnit(v float64, unit string) string {
	if math.IsNaN(v) {
		return ""
	}
	return fmt.Sprint(Number(v), unit)
}
