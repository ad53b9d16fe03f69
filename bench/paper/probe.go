package paper

import (
	"fmt"

	"github.com/myopic-sched/myopic/bench/sweep"
)

// A probe stands at a point of the study, and is how a claim reads results.
// It starts from a sweep's defaults: Use_P 0.7, R 0.2 and 20 to 30 tasks.
type probe struct {
	point sweep.Grid
	row   func(sweep.Grid) sweep.Row
}

func (p probe) with(name string, value any) probe {
	return probe{p.point.With(sweep.Grid{name: fmt.Sprint(value)}), p.row}
}

// heuristic moves to the original algorithm with no backtracking.
func (p probe) heuristic(name string) probe {
	return probe{p.point.With(greedy), p.row}.with("heuristic", name)
}

func (p probe) integrated() probe         { return p.heuristic("deadline+start") }
func (p probe) original(budget int) probe { return p.with("k", "all").with("budget", budget) }
func (p probe) adaptive(budget int) probe { return p.with("k", "adaptive").with("budget", budget) }
func (p probe) seven(budget int) probe    { return p.with("k", 7).with("budget", budget) }
func (p probe) large() probe              { return p.with("length", 400) }
func (p probe) useP(v float64) probe      { return p.with("use-p", v) }
func (p probe) laxity(r float64) probe    { return p.with("laxity", r) }

func (p probe) ratio() estimate { return ratioOf(p.row(p.point)) }

func (p probe) lead(other probe) estimate { return p.ratio().minus(other.ratio()) }

var (
	tight = []float64{0, 0.1, 0.2}
	loose = []float64{0.3, 0.4, 0.5}
	allR  = append(tight[:3:3], loose...)
)

func (p probe) over(laxities []float64) (c curve) {
	for _, r := range laxities {
		c = append(c, p.laxity(r).ratio())
	}
	return c
}

// leads returns the lead over another at each laxity.
func (p probe) leads(other probe, laxities []float64) curve {
	return p.over(laxities).minus(other.over(laxities))
}

// inFigures1And2 returns a heuristic's ratios at both levels of contention.
func (p probe) inFigures1And2(name string, laxities []float64) curve {
	return append(p.useP(0.1).heuristic(name).over(laxities), p.heuristic(name).over(laxities)...)
}

// leadOverBest returns a heuristic's mean lead over the best of its rivals.
func (p probe) leadOverBest(laxities []float64, name string, rivals ...string) estimate {
	var leads curve
	for _, rival := range rivals {
		leads = append(leads, p.inFigures1And2(name, laxities).minus(p.inFigures1And2(rival, laxities)).mean())
	}
	return least(leads...)
}

// percentOf returns a count as a percentage of another's. It has no interval.
func (p probe) percentOf(other probe, count func(sweep.Tally) float64, laxities []float64) estimate {
	var own, others float64
	for _, r := range laxities {
		own += count(p.row(p.laxity(r).point).Tally)
		others += count(p.row(other.laxity(r).point).Tally)
	}
	return exactly(100 * own / max(others, 1))
}

func evaluations(t sweep.Tally) float64 { return float64(t.Evaluations) }
func backtracks(t sweep.Tally) float64  { return float64(t.Backtracks) }

func evaluationsPerTask(t sweep.Tally) float64 { return evaluations(t) / float64(max(t.Tasks, 1)) }

// gapOverWeights returns the widest gap among the weights 4, 8 … heaviest.
func (p probe) gapOverWeights(heaviest int) estimate {
	var weights []curve
	for w := 4; w <= heaviest; w += 4 {
		weights = append(weights, curve{p.integrated().with("weight", w).ratio()})
	}
	return widestGap(weights...)
}
