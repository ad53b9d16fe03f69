package paper

import (
	"math"

	"github.com/myopic-sched/myopic/bench/sweep"
	"github.com/myopic-sched/myopic/internal/curves"
)

// An estimate is a quantity in percentage points, with its 95% interval.
type estimate struct {
	value, low, high float64

	// bySet is what each set adds to the value, which is their mean. Every point of
	// the study has the same sets, so estimates are combined set by set. It is nil
	// for an extreme, which cannot be combined further.
	bySet []float64
}

func exactly(v float64) estimate { return estimate{value: v, low: v, high: v} }

func ratioOf(row sweep.Row) estimate {
	bySet := make([]float64, len(row.Outcomes))
	for i, found := range row.Outcomes {
		if found {
			bySet[i] = 100
		}
	}
	at := curves.Point(0, row)
	return estimate{at.Y, at.Low, at.High, bySet}
}

// paired estimates the mean of differences. As Bonett and Price do, it reckons the
// interval with one more win and one more loss, so that it is sound when few
// sets differ.
func paired(differences []float64) estimate {
	const z, win = 1.959964, 100
	sum, squares := 0.0, 2.0*win*win
	for _, d := range differences {
		sum, squares = sum+d, squares+d*d
	}
	n := float64(len(differences) + 2)
	value, centre := sum/max(n-2, 1), sum/n
	margin := z * math.Sqrt((squares/n-centre*centre)/n)
	return estimate{value, min(centre-margin, value), max(centre+margin, value), differences}
}

func (e estimate) minus(other estimate) estimate {
	differences := make([]float64, len(e.bySet))
	for i := range differences {
		differences[i] = e.bySet[i] - other.bySet[i]
	}
	return paired(differences)
}

// A curve is estimates at several points.
type curve []estimate

func (c curve) minus(other curve) curve {
	difference := make(curve, len(c))
	for i := range c {
		difference[i] = c[i].minus(other[i])
	}
	return difference
}

// mean averages a curve of differences.
func (c curve) mean() estimate {
	means := make([]float64, len(c[0].bySet))
	for _, e := range c {
		for i, d := range e.bySet {
			means[i] += d / float64(len(c))
		}
	}
	return paired(means)
}

func greatest(c ...estimate) estimate {
	top := c[0]
	for _, e := range c {
		top = estimate{max(top.value, e.value), max(top.low, e.low), max(top.high, e.high), nil}
	}
	return top
}

func least(c ...estimate) estimate {
	bottom := c[0]
	for _, e := range c {
		bottom = estimate{min(bottom.value, e.value), min(bottom.low, e.low), min(bottom.high, e.high), nil}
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
	return greatest(append(gaps, exactly(0))...) // a distance is not below 0
}
