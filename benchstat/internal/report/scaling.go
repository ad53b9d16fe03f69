package report

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/myopic-sched/myopic/benchstat/internal/record"
	"github.com/myopic-sched/myopic/internal/chart"
)

// An axis is a part of a cell's name that time is plotted against.
type axis struct {
	key, heading, label, text string
	log                       bool
}

var axes = []axis{
	{"n", "Time against n", "tasks in a set", "A descent takes O(nk) evaluations with a window of k, and O(n²) with the original algorithm, where k is all. On these axes they are slopes of 1 and 2.", true},
	{"k", "Time against k", "window, k", "The original algorithm is drawn at k = n. A narrow window can cost more than a wider one, when it leads to more backtracking. Past 64, the window of `simd` no longer fits in registers.", true},
	{"H", "Time against H", "budget of evaluations, H", "A search ends when it finds a schedule or has spent the budget, so the budget bounds its time.", true},
	{"use", "Time against contention", "the chance of asking for a resource, Use_P", "Use_P sets how many resources a task holds, and so how many tasks conflict.", false},
}

// position returns where a benchmark stands on the axis, if it has a place there.
func (a axis) position(b *record.Benchmark) (float64, bool) {
	n, _ := strconv.ParseFloat(b.Key("n"), 64)
	text, factor := b.Key(a.key), 1.0
	if text == "all" {
		text = "1n"
	}
	if each, ok := strings.CutSuffix(text, "n"); ok {
		text, factor = each, n
	}
	x, err := strconv.ParseFloat(text, 64)
	x *= factor
	return x, err == nil && x < 1e300 && (x > 0 || x == 0 && !a.log)
}

// A family is the cells that differ only along the axis.
type family struct {
	plot   chart.Lines
	places map[float64]bool
}

func (a axis) families(f *record.File) []*family {
	var all []*family
	for _, g := range searches(f) {
		x, ok := a.position(g.Benchmarks[0])
		if !ok {
			continue
		}
		title := brief(g.Benchmarks[0].Without("variant", "path", a.key))
		i := slices.IndexFunc(all, func(other *family) bool { return other.plot.Title == title })
		if i < 0 {
			i, all = len(all), append(all, &family{chart.Lines{Title: title}, map[float64]bool{}})
		}
		if !all[i].places[x] {
			all[i].add(x, g)
		}
	}
	return all
}

func (m *family) add(x float64, g record.Group) {
	m.places[x] = true
	for _, b := range g.Benchmarks {
		if t := b.Estimate(record.Time); t.Known() {
			addPoint(&m.plot, b.Contestant(), point(x, t))
		}
	}
}

func addPoint(plot *chart.Lines, series string, at chart.Point) {
	i := slices.IndexFunc(plot.Series, func(s chart.Series) bool { return s.Name == series })
	if i < 0 {
		i, plot.Series = len(plot.Series), append(plot.Series, chart.Series{Name: series, Dashed: strings.HasPrefix(series, "c-")})
	}
	s := &plot.Series[i]
	s.Points = append(s.Points, at)
	slices.SortFunc(s.Points, func(a, b chart.Point) int { return cmp.Compare(a.X, b.X) })
}

func (a axis) section(f *record.File) section {
	families := a.families(f)
	// Two cells may line up by chance. They are a plot only if the run has nothing better.
	least := 2
	if slices.ContainsFunc(families, func(m *family) bool { return len(m.places) > least }) {
		least++
	}
	panels := chart.Panels{Title: a.heading, Note: "The search alone, with 95% intervals."}
	var reach []float64
	for _, m := range families {
		m.plot.Series = slices.DeleteFunc(m.plot.Series, func(s chart.Series) bool { return len(s.Points) < 2 })
		if len(m.places) < least || len(m.plot.Series) == 0 {
			continue
		}
		m.plot.X = chart.Axis{Label: a.label, Log: a.log}
		if a.key != "n" {
			m.plot.X.Ticks = slices.Sorted(maps.Keys(m.places))
		}
		m.plot.Y = chart.Axis{Label: "time a set", Log: true, Format: chart.Seconds}
		panels.Plots, reach = append(panels.Plots, m.plot), slices.AppendSeq(reach, maps.Keys(m.places))
	}
	for i := range panels.Plots {
		panels.Plots[i].X.Include = reach // so that slopes can be compared
	}
	if len(panels.Plots) == 0 {
		return section{}
	}
	return section{heading: a.heading, text: []string{a.text}, figures: []figure{{panels, "time-" + strings.ToLower(a.key) + ".svg", a.heading}}}
}

// cores shows how a batch gains from more of them.
func cores(f *record.File) section {
	plot := chart.Lines{Title: "A batch on several cores", X: chart.Axis{Label: "cores"}, Y: chart.Axis{Label: "speed against one core", Include: []float64{0}, Format: times}}
	t := chart.Table{Header: []string{"Batch", "Cores", "Time a set", "Speed against one core"}}
	for _, b := range f.Benchmarks {
		count, err := strconv.Atoi(b.Key("cores"))
		one := f.Find(b.Op, b.Key("variant"), b.Without("variant", "cores")+"/cores=1")
		speed := b.Speedup(one)
		if err != nil || !speed.Known() {
			continue
		}
		name := b.Key("variant") + " " + brief(b.Without("variant", "cores"))
		addPoint(&plot, name, point(float64(count), speed))
		plot.X.Ticks = append(plot.X.Ticks, float64(count))
		t.Rows = append(t.Rows, []string{name, b.Key("cores"), b.Estimate(record.Time).Format(record.Seconds), speed.Format(record.Factor)})
	}
	slices.Sort(plot.X.Ticks)
	if plot.X.Ticks = slices.Compact(plot.X.Ticks); len(plot.X.Ticks) < 2 {
		return section{}
	}
	most := slices.Max(plot.X.Ticks)
	plot.Series = append(plot.Series, chart.Series{Name: "ideal", Dashed: true, Points: []chart.Point{{X: 1, Y: 1}, {X: most, Y: most}}})
	text := "`myopic.SolveAll` validates each set, orders and packs it, searches it, checks the schedule, and returns the results in order. " +
		"These are long batches: one of a few milliseconds gains less from more cores, which take time to wake."
	return section{"Scaling over cores", []string{text}, []figure{{plot, "cores.svg", plot.Title}}, []chart.Table{t}}
}
