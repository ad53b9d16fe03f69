package paper

import (
	"math"

	"github.com/myopic-sched/myopic/bench/sweep"
	"github.com/myopic-sched/myopic/internal/curves"
)

// An estimate is a quantity in percentage points, with its 95% interval.
type estimate struct{ value, low, high float64 }

func ratioOf(t sweep.Tally) estimate {
	at := curves.Point(0, t)
	return estimate{at.Y, at.Low, at.High}
}

func (e estimate) times(factor float64) estimate {
	a, b := e.low*factor, e.high*factor
	return estimate{e.value * factor, min(a, b), max(a, b)}
}

// plus joins the margins as Newcombe does for independent samples.
func (e estimate) plus(other estimate) estimate {
	sum := e.value + other.value
	return estimate{sum, sum - math.Hypot(e.value-e.low, other.value-other.low), sum + math.Hypot(e.high-e.value, other.high-other.value)}
}

// minus errs on the wide side when both ratios come from the same sets.
func (e estimate) minus(other estimate) estimate { return e.plus(other.times(-1)) }

// A curve is estimates at several points.
type curve []estimate

func (c curve) minus(other curve) curve {
	difference := make(curve, len(c))
	for i := range c {
		difference[i] = c[i].minus(other[i])
	}
	return difference
}

// mean averages the bounds too. That is the widest that its interval can be,
// and the points of a curve share their tasks, so they are far from independent.
func (c curve) mean() estimate {
	var sum estimate
	for _, e := range c {
		sum = estimate{sum.value + e.value, sum.low + e.low, sum.high + e.high}
	}
	return sum.times(1 / float64(len(c)))
}

func greatest(c ...estimate) estimate {
	top := c[0]
	for _, e := range c {
		top = estimate{max(top.value, e.value), max(top.low, e.low), max(top.high, e.high)}
	}
	return top
}

func least(c ...estimate) estimate {
	bottom := c[0]
	for _, e := range c {
		bottom = estimate{min(bottom.value, e.value), min(bottom.low, e.low), min(bottom.high, e.high)}
	}
	return bottom
}

// widestGap returns the greatest distance between any two curves, at any point.
func widestGap(curves ...curve) estimate {
	var gaps curve
	for i, a := range curves {
		for j, b := range curves {
			if i != j {
				gaps = append(gaps, a.minus(b)...)
			}
		}
	}
	return greatest(append(gaps, estimate{})...) // a distance is not below 0
}
