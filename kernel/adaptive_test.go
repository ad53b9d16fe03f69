package kernel_test

import (
	"math"
	"testing"

	"github.com/myopic-sched/myopic/bench/generator"
	"github.com/myopic-sched/myopic/kernel"
)

func TestAdaptiveK(t *testing.T) {
	for _, c := range []struct {
		laxity, useP float64
		want         int
	}{{0.3, 0.3, 7}, {1, 0, 7}, {0.2, 0.7, 12}, {0, 0.7, 14}, {0, 1, 17}, {0.25, 0.3, 8}, {0.3, 0.35, 8}, {0.26, 0, 7}} {
		if got := kernel.PaperAdaptive().K(c.laxity, c.useP); got != c.want {
			t.Errorf("R %v, Use_P %v: k = %d, want %d", c.laxity, c.useP, got, c.want)
		}
	}
}

func TestEstimateRecoversTheGeneratorsParameters(t *testing.T) {
	// With many processors most requests are dropped, and Use_P leaves less trace.
	for processors, tolerance := range map[int]float64{2: 0.07, 3: 0.07, 6: 0.2} {
		for _, useP := range []float64{0, 0.1, 0.4, 0.7} {
			for _, laxity := range []float64{0, 0.2, 1} {
				params := generator.Defaults()
				params.Processors, params.UseP, params.Laxity = processors, useP, laxity
				sets, err := generator.Sets(params, 1, 100)
				if err != nil {
					t.Fatal(err)
				}
				var r, u float64
				for _, p := range sets {
					laxity, useP := kernel.Estimate(p)
					r, u = r+laxity/100, u+useP/100
				}
				if math.Abs(r-laxity) > 0.07 || math.Abs(u-useP) > tolerance {
					t.Errorf("%d processors: estimated R %.2f and Use_P %.2f, want %v and %v", processors, r, u, laxity, useP)
				}
			}
		}
	}
}
