package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/benchstat/internal/record"
	"github.com/myopic-sched/myopic/internal/chart"
	"github.com/myopic-sched/myopic/variants"
)

const (
	cPlain   = record.Yardstick
	cVectors = "c-avx512"
)

// searches returns the cells where variants of the search were timed.
func searches(f *record.File) []record.Group {
	return slices.DeleteFunc(f.Groups(), func(g record.Group) bool {
		return g.Op != "Search" || g.Benchmarks[0].Key("variant") == "" || !g.Benchmarks[0].Estimate(record.Time).Known()
	})
}

// leading returns the cells that stand for the run. A suite puts them first.
func leading(f *record.File) []record.Group {
	all := searches(f)
	return all[:min(len(all), 4)]
}

// contestants lists the variants and yardsticks that any of the cells has.
func contestants(groups []record.Group) []string {
	var names []string
	for _, g := range groups {
		for _, b := range g.Benchmarks {
			if name := b.Key("variant"); !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	return names
}

// brief shortens the name of a cell by leaving out the usual values.
func brief(cell string) string {
	usual := []string{"H=default", "use=0.7", "model=local"}
	return strings.Join(slices.DeleteFunc(strings.Split(cell, "/"), func(part string) bool { return slices.Contains(usual, part) }), " ")
}

func bar(category, series string, e record.Estimate, label string) chart.Bar {
	at := point(0, e)
	return chart.Bar{Category: category, Series: series, Value: at.Y, Low: at.Low, High: at.High, Label: label}
}

func point(x float64, e record.Estimate) chart.Point {
	if !e.Bounded() {
		return chart.Point{X: x, Y: e.Center}
	}
	return chart.Point{X: x, Y: e.Center, Low: e.Low, High: e.High}
}

// Headline returns the run's leading table in Markdown, with a line that says what it
// shows, or "" if the run holds no searches.
func Headline(f *record.File) string {
	if len(leading(f)) == 0 {
		return ""
	}
	machine := slices.DeleteFunc([]string{cpu(f), vectors(f), f.Config["go-version"]}, func(s string) bool { return s == "" })
	return fmt.Sprintf("%s\n%s Measured on %s.\n", headlineTable(f).Markdown(), headlineText, code(cmp.Or(strings.Join(machine, "; "), "an unknown machine")))
}

const headlineText = "Each cell gives the time for one set, with ordering and packing unless the row says otherwise. In brackets is the speed against `" +
	cPlain + "`, the same search in C, which takes only the paper's sets. " +
	"A set has about n tasks, k is the window, H the budget of evaluations and R the laxity."

func headline(f *record.File) section {
	cells := leading(f)
	if len(cells) == 0 {
		return section{}
	}
	first := cells[0]
	bars := chart.Bars{
		Title: "Time to search one set", Note: strings.Trim(brief(first.Cell)+": "+first.Caption()+". "+cpu(f), ":. "),
		Value: chart.Axis{Label: "time a set (less is better)", Format: chart.Seconds},
	}
	for _, b := range first.Benchmarks {
		language, name := "Go", b.Key("variant")
		if name == cPlain || name == cVectors {
			language = "C"
		}
		if strings.HasPrefix(b.Path(), "avx") {
			name += " (" + b.Path() + ")"
		} else if b != pick(first, name) {
			continue // held to scalar code, it is another variant over again
		}
		if t := b.Estimate(record.Time); t.Known() && !slices.ContainsFunc(bars.Bars, func(other chart.Bar) bool { return other.Category == name }) {
			bars.Bars = append(bars.Bars, bar(name, language, t, record.Seconds(t.Center)))
		}
	}
	return section{"Headline", []string{headlineText}, []figure{{bars, "headline.svg", bars.Title}}, []chart.Table{headlineTable(f)}}
}

// headlineTable gives the time that a user gets first, and then the search alone.
func headlineTable(f *record.File) chart.Table {
	cells := leading(f)
	t := chart.Table{Header: []string{"Variant"}}
	for _, g := range cells {
		t.Header = append(t.Header, brief(g.Cell))
	}
	names := contestants(cells)
	var alone [][]string
	for _, name := range names {
		whole, timed := headlineRow(cells, name, func(g record.Group) *record.Benchmark { return f.Find("Solve", name, g.Cell) })
		if timed {
			t.Rows = append(t.Rows, whole)
		}
		if !timed || name == variants.Fastest().Name {
			row, _ := headlineRow(cells, name+", search alone", func(g record.Group) *record.Benchmark { return pick(g, name) })
			alone = append(alone, row)
		}
	}
	if slices.Contains(names, cPlain) && !slices.Contains(names, cVectors) {
		row, _ := headlineRow(cells, cVectors, func(record.Group) *record.Benchmark { return nil })
		row[1] = notMeasured(f, cVectors)
		alone = append(alone, row)
	}
	t.Rows = append(t.Rows, alone...)
	return t
}

// headlineRow also reports whether any of the cells was timed.
func headlineRow(cells []record.Group, label string, in func(record.Group) *record.Benchmark) (row []string, timed bool) {
	row = []string{label}
	for _, g := range cells {
		b, yardstick := in(g), pick(g, cPlain)
		text := record.Seconds(b.Median(record.Time))
		timed = timed || text != ""
		if speed := b.Speedup(yardstick); speed.Known() && b != yardstick {
			text += " (" + record.Factor(speed.Center) + ")"
		}
		row = append(row, cmp.Or(text, "–"))
	}
	return row, timed
}

// pick returns the cell's first benchmark of a variant, or nil.
func pick(g record.Group, variant string) *record.Benchmark {
	if i := slices.IndexFunc(g.Benchmarks, func(b *record.Benchmark) bool { return b.Key("variant") == variant }); i >= 0 {
		return g.Benchmarks[i]
	}
	return nil
}

// gains returns the speed of each variant but the first against the one before it.
func gains(g record.Group) []record.Estimate {
	all := variants.All()
	var speeds []record.Estimate
	for i, v := range all[1:] {
		speeds = append(speeds, pick(g, v.Name).Speedup(pick(g, all[i].Name)))
	}
	return speeds
}

// ideas draws the gains in the leading cells.
func ideas(f *record.File) section {
	all := variants.All()
	bars := chart.Bars{
		Title: "The gain of each idea", Note: "The speed of each variant's search against the variant before it. At 1×, an idea buys nothing.",
		Value: chart.Axis{Label: "gain", Format: times},
	}
	for _, g := range leading(f) {
		for i, gain := range gains(g) {
			if gain.Known() {
				bars.Bars = append(bars.Bars, bar(all[i+1].Name, brief(g.Cell), gain, record.Factor(gain.Center)))
			}
		}
	}
	if len(bars.Bars) == 0 {
		return section{}
	}
	text := fmt.Sprintf("Each variant adds one idea to the one before, starting from `%s`. A gain below 1× is a loss.", all[0].Name)
	return section{heading: bars.Title, text: []string{text}, figures: []figure{{bars, "ideas.svg", bars.Title}}}
}

// ideasTable lists the gains in every cell.
func ideasTable(f *record.File) section {
	t := chart.Table{Header: []string{"Cell"}}
	for _, v := range variants.All()[1:] {
		t.Header = append(t.Header, v.Name)
	}
	for _, g := range searches(f) {
		row := []string{brief(g.Cell)}
		for _, gain := range gains(g) {
			row = append(row, gain.Format(record.Factor))
		}
		if strings.Join(row[1:], "") != "" {
			t.Rows = append(t.Rows, row)
		}
	}
	if len(t.Rows) == 0 {
		return section{}
	}
	text := "Each variant's search is set against that of the one before. A cell of the paper's has Use_P 0.7 and pinned tasks, " +
		"and any cell has the default budget, unless it says otherwise."
	return section{heading: "The gains in every cell", text: []string{text}, tables: []chart.Table{record.DropEmptyColumns(t)}}
}

func times(v float64) string { return chart.Number(v) + "×" }

// yardsticks sets the fastest variant against C, wherever C could run.
func yardsticks(f *record.File) section {
	fastest := variants.Fastest().Name
	bars := chart.Bars{Title: "The speed of " + fastest + " against C", Note: "The search alone. Past 1×, Go is the faster.", Value: chart.Axis{Label: "speed", Format: times}}
	for _, g := range searches(f) {
		for _, c := range []string{cPlain, cVectors} {
			b := pick(g, fastest)
			if speed := b.Speedup(pick(g, c)); speed.Known() {
				bars.Bars = append(bars.Bars, bar(brief(g.Cell), "against "+c, speed, record.Factor(speed.Center)+" "+b.Path()))
			}
		}
	}
	s := section{heading: "The C yardsticks", text: []string{
		"`" + cPlain + "` is the paper's search as a careful C programmer would first write it, with no allocation. `" + cVectors +
			"` keeps every T_est in vector registers. Both are in `bench/internal/yardstick/c/kernel.c`, and are held to the same answers as the variants.",
	}}
	if len(bars.Bars) > 0 {
		s.figures = []figure{{bars, "yardsticks.svg", bars.Title}}
	}
	return s
}

// skips lists what could not run, and why.
func skips(f *record.File) section {
	t := chart.Table{Header: []string{"Skipped", "Why"}}
	for _, note := range f.Notes["skipped"] {
		what, why, _ := strings.Cut(note, ": ")
		t.Rows = append(t.Rows, []string{what, why})
	}
	if len(t.Rows) == 0 {
		return section{}
	}
	return section{heading: "What did not run", tables: []chart.Table{t}}
}
