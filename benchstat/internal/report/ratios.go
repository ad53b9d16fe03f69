package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/myopic-sched/myopic/benchstat/internal/record"
	"github.com/myopic-sched/myopic/internal/chart"
)

// The cells that have targets, by their names in a recorded run.
const (
	paperCell       = "n=25/k=12/H=400/R=0.2/use=0.7/model=local"
	fiftyCell       = "n=50/k=12/H=1000/R=0.4/use=0.7/model=local"
	thousandCell    = "n=1000/k=12/H=20000/R=1/use=0.7/model=local"
	tenThousandCell = "n=10000/k=12/H=default/R=1/use=0.7/model=local"
	millionCell     = "n=1000000/k=12/H=default/R=1/use=0.7/model=local"
)

// A target bounds the ratio of one benchmark to another.
type target struct {
	what             string
	subject, against locator
	ratio            func(subject, against *record.Benchmark) record.Estimate
	least, most      float64 // one of them is set
}

type locator struct{ op, variant, cell string }

func (l locator) in(f *record.File) *record.Benchmark { return f.Find(l.op, l.variant, l.cell) }

func search(variant, cell string) locator { return locator{"Search", variant, cell} }

func faster(what string, subject, against locator, least float64) target {
	return target{what: what, subject: subject, against: against, ratio: (*record.Benchmark).Speedup, least: least}
}

// linear is the target that a unit, for each task, hardly grows from 10,000 tasks to a million.
func linear(what, op, unit string) target {
	perTask := func(b *record.Benchmark) record.Estimate { return b.Estimate(unit).Times(1 / b.Median(record.Tasks)) }
	return target{
		what: what, subject: locator{op, "simd", millionCell}, against: locator{op, "simd", tenThousandCell}, most: 1.5,
		ratio: func(large, small *record.Benchmark) record.Estimate { return perTask(large).Over(perTask(small)) },
	}
}

var allTargets = []target{
	faster("20 to 30 tasks: simd search against c-avx512", search("simd", paperCell), search(cVectors, paperCell), 1),
	faster("The same, the further goal", search("simd", paperCell), search(cVectors, paperCell), 2),
	faster("20 to 30 tasks: simd with ordering and packing, against c-plain's search", locator{"Solve", "simd", paperCell}, search(cPlain, paperCell), 4),
	faster("20 to 30 tasks: simd held to AVX2, against c-plain", search("simd", paperCell+"/path=avx2"), search(cPlain, paperCell), 3),
	faster("20 to 30 tasks: zeroalloc against c-plain", search("zeroalloc", paperCell), search(cPlain, paperCell), 2),
	faster("L 400, R 0.4, budget 1,000: simd against c-plain", search("simd", fiftyCell), search(cPlain, fiftyCell), 5),
	faster("L 8,300, R 1, budget 20,000: simd against c-plain", search("simd", thousandCell), search(cPlain, thousandCell), 5),
	faster("A batch on two cores against one", locator{"Batch", "simd", paperCell + "/cores=2"}, locator{"Batch", "simd", paperCell + "/cores=1"}, 1.9),
	linear("Search time a task, 1,000,000 tasks against 10,000", "Search", record.Time),
	linear("Memory a task, 1,000,000 tasks against 10,000", "Solve", record.ColdBytes),
}

func targets(f *record.File) section {
	t := chart.Table{Header: []string{"Ratio", "Target", "Measured", "Path", "Verdict"}}
	for _, goal := range allTargets {
		t.Rows = append(t.Rows, goal.row(f))
	}
	if !slices.ContainsFunc(t.Rows, func(row []string) bool { return row[2] != "" }) {
		return section{}
	}
	return section{heading: "Targets", tables: []chart.Table{t}, text: []string{
		"All are at k = 12 and Use_P 0.7, and the sets of 20 to 30 tasks at R 0.2 with a budget of 400. " +
			"A verdict is within the noise if the interval reaches across the target. The last two rows compare cells that did not take turns.",
	}}
}

func (t target) row(f *record.File) []string {
	bound := "at least " + times(t.least)
	if t.most > 0 {
		bound = "at most " + times(t.most)
	}
	subject := t.subject.in(f)
	ratio := t.ratio(subject, t.against.in(f))
	if !ratio.Known() {
		return []string{t.what, bound, "", "", notMeasured(f, t.against.variant)}
	}
	return []string{t.what, bound, ratio.Format(record.Factor), subject.Path(), t.verdict(ratio)}
}

func (t target) verdict(ratio record.Estimate) string {
	meets := func(v float64) bool { return t.least <= v && v <= cmp.Or(t.most, math.Inf(1)) }
	verdict := "missed"
	if meets(ratio.Center) {
		verdict = "met"
	}
	if !ratio.Bounded() || meets(ratio.Low) != meets(ratio.High) {
		verdict += ", within the noise"
	}
	return verdict
}
