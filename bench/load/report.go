package load

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/klauspost/cpuid/v2"

	"github.com/myopic-sched/myopic/internal/atomicfile"
	"github.com/myopic-sched/myopic/internal/chart"
	"github.com/myopic-sched/myopic/variants"
)

// Save writes the plots, every point as CSV, and a page that shows the plots and
// the tables. The page says that the given command made it.
func (r Results) Save(dir, command string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	admitted := r.plot("Tasks admitted", "admitted (%)", func(p Point) float64 { return p.Admitted })
	busy := r.plot("Processors kept busy", "busy (%)", func(p Point) float64 { return p.Busy })
	page := fmt.Sprintf("# Admission under load\n\nWritten by `%s`.\n\n![Tasks admitted, by load](admitted.svg)\n\n![Processors kept busy, by load](busy.svg)\n\n%s", command, r.Tables())
	return cmp.Or(
		chart.Save(filepath.Join(dir, "admitted.svg"), admitted),
		chart.Save(filepath.Join(dir, "busy.svg"), busy),
		atomicfile.WriteBytes(filepath.Join(dir, "points.csv"), r.csv()),
		atomicfile.WriteBytes(filepath.Join(dir, "README.md"), []byte(page)),
	)
}

func modelName(pinned bool) string {
	if pinned {
		return "pinned"
	}
	return "any processor"
}

func (w Workload) describe() string {
	return fmt.Sprintf("%d arrivals a point, %d processors, %d resources, Use_P %v, Share_P %v, slack 0 to %d, seed %d",
		w.Arrivals, w.Processors, w.Resources, w.UseP, w.ShareP, w.Slack, w.Seed)
}

func (r Results) plot(title, label string, share func(Point) float64) chart.Panels {
	figure := chart.Panels{Title: title, Note: r.Study.Workload.describe()}
	for _, pinned := range models {
		plot := chart.Lines{Title: modelName(pinned), X: chart.Axis{Label: "load offered"}, Y: chart.Axis{Label: label, Include: []float64{100}}}
		for _, policy := range Policies() {
			// The original runs close to the myopic search, and must not hide it.
			series := chart.Series{Name: policy.Name, Dashed: policy.Options.K > 1}
			for _, p := range r.Points {
				if p.Pinned == pinned && p.Policy == policy.Name {
					series.Points = append(series.Points, chart.Point{X: p.Load, Y: 100 * share(p)})
				}
			}
			plot.Series = append(plot.Series, series)
		}
		figure.Plots = append(figure.Plots, plot)
	}
	return figure
}

func (r Results) csv() []byte {
	b := []byte("tasks,policy,load,admitted,busy,p50_ns,p99_ns,worst_ns\n")
	for _, p := range r.Points {
		b = fmt.Appendf(b, "%s,%s,%v,%.4f,%.4f,%d,%d,%d\n", modelName(p.Pinned), p.Policy, p.Load, p.Admitted, p.Busy, p.Latency.P50, p.Latency.P99, p.Latency.Worst)
	}
	return b
}

// Tables returns the findings as Markdown.
func (r Results) Tables() string {
	offBy := func(load float64) float64 { return math.Abs(load - Defaults().Load) }
	load := slices.MinFunc(r.Study.Loads, func(a, b float64) int { return cmp.Compare(offBy(a), offBy(b)) })
	paths := variants.Paths()
	return strings.Join([]string{
		fmt.Sprintf("## At load %v\n", load),
		r.Study.Workload.describe() + ".\n",
		r.policyTable(load).Markdown(),
		fmt.Sprintf("Over all loads, %d admitted tasks ran. The schedule checker found none late and none colliding.\n", r.Checked),
		"## The cost of a decision\n",
		"On the default workload. Solve orders, packs and searches one of the paper's pinned sets of the same size, in the same run.\n",
		r.speedTable().Markdown(),
		"## A larger budget\n",
		fmt.Sprintf("Each of the paper's feasible sets at L %d and R %v is offered task by task.\n", burstLength, burstLaxity),
		r.effortTable().Markdown(),
		"## With a journal\n",
		"Every task is admitted. The journal is in the temporary folder, whose disk sets these times.\n",
		r.journalTable().Markdown(),
		fmt.Sprintf("Times include reading the clock. %s, %s, variant %s, path %v.\n",
			cmp.Or(strings.TrimSpace(cpuid.CPU.BrandName), runtime.GOARCH), runtime.Version(), variants.Fastest().Name, paths[len(paths)-1]),
	}, "\n")
}

func (r Results) policyTable(load float64) chart.Table {
	percent := func(share float64) string { return fmt.Sprintf("%.1f%%", 100*share) }
	t := chart.Table{Header: []string{"Tasks", "Policy", "Admitted", "Busy", "p50", "p99", "Worst"}}
	for _, p := range r.Points {
		if l := p.Latency; p.Load == load {
			t.Rows = append(t.Rows, []string{modelName(p.Pinned), p.Policy, percent(p.Admitted), percent(p.Busy), brief(l.P50), brief(l.P99), brief(l.Worst)})
		}
	}
	return t
}

func (r Results) speedTable() chart.Table {
	t := chart.Table{Header: []string{"Setting", "Tasks", "Decisions", "Count", "p50", "p99", "Solve", "p50 ÷ Solve", "p99 ÷ p50"}}
	for _, s := range r.Speeds {
		add := func(decisions string, l Latency) {
			if l.Count > 0 {
				t.Rows = append(t.Rows, []string{
					s.Setting, modelName(s.Pinned), decisions, strconv.Itoa(l.Count), brief(l.P50), brief(l.P99), brief(s.Solve),
					fmt.Sprintf("%.1f", ratio(l.P50, s.Solve)), fmt.Sprintf("%.1f", ratio(l.P99, l.P50)),
				})
			}
		}
		add("all", s.All)
		add("replanned", s.Replanned)
	}
	return t
}

func (r Results) effortTable() chart.Table {
	t := chart.Table{Header: []string{"Tasks", "Budget", "Sets admitted whole", "p50", "p99"}}
	for _, e := range r.Efforts {
		budget := "default"
		if e.Budget > 0 {
			budget = strconv.FormatInt(e.Budget, 10)
		}
		whole := fmt.Sprintf("%d/%d", e.Whole, e.Bursts)
		t.Rows = append(t.Rows, []string{modelName(e.Pinned), budget, whole, brief(e.Latency.P50), brief(e.Latency.P99)})
	}
	return t
}

func (r Results) journalTable() chart.Table {
	t := chart.Table{Header: []string{"Callers", "p50", "p99", "Admissions a second"}}
	for _, d := range r.Journals {
		rate := fmt.Sprintf("%.0f", d.PerSecond)
		t.Rows = append(t.Rows, []string{strconv.Itoa(d.Callers), brief(d.Latency.P50), brief(d.Latency.P99), rate})
	}
	return t
}

func brief(d time.Duration) string { return chart.Seconds(d.Seconds()) }
