package report

import (
	"github.com/myopic-sched/myopic/benchstat/internal/record"
	"github.com/myopic-sched/myopic/internal/chart"
)

// The cells that the ratios compare, by their names in a recorded run.
const (
	paperCell       = "n=25/k=12/H=400/R=0.2/use=0.7/model=local"
	tenThousandCell = "n=10000/k=12/H=default/R=1/use=0.7/model=local"
	millionCell     = "n=1000000/k=12/H=default/R=1/use=0.7/model=local"
)

// A ratio sets one benchmark against another.
type ratio struct {
	what             string
	subject, against locator
	of               func(subject, against *record.Benchmark) record.Estimate
}

type locator struct{ op, variant, cell string }

func (l locator) in(f *record.File) *record.Benchmark { return f.Find(l.op, l.variant, l.cell) }

func speed(what, cell, yardstick string) ratio {
	return ratio{what, locator{"Search", "simd", cell}, locator{"Search", yardstick, paperCell}, (*record.Benchmark).Speedup}
}

// growth is how a unit, for each task, changes from 10,000 tasks to a million.
func growth(what, op, unit string) ratio {
	perTask := func(b *record.Benchmark) record.Estimate { return b.Estimate(unit).Times(1 / b.Median(record.Tasks)) }
	of := func(large, small *record.Benchmark) record.Estimate { return perTask(large).Over(perTask(small)) }
	return ratio{what, locator{op, "simd", millionCell}, locator{op, "simd", tenThousandCell}, of}
}

var allRatios = []ratio{
	speed("Speed of simd against c-avx512, on the paper's sets", paperCell, cVectors),
	speed("Speed of simd held to AVX2 against c-plain, likewise", paperCell+"/path=avx2", cPlain),
	growth("Search time a task, 1,000,000 tasks against 10,000", "Search", record.Time),
	growth("Memory a task, likewise", "Solve", record.ColdBytes),
}

func ratios(f *record.File) section {
	t := chart.Table{Header: []string{"Ratio", "Measured"}}
	anyKnown := false
	for _, r := range allRatios {
		text := notMeasured(f, r.against.variant)
		if value := r.of(r.subject.in(f), r.against.in(f)); value.Known() {
			text = value.Format(record.Factor)
			anyKnown = true
		}
		t.Rows = append(t.Rows, []string{r.what, text})
	}
	if !anyKnown {
		return section{}
	}
	return section{heading: "Other ratios", tables: []chart.Table{t}, text: []string{"The last two rows compare cells that did not take turns."}}
}
