package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/benchstat/internal/record"
	"github.com/myopic-sched/myopic/internal/chart"
	"github.com/myopic-sched/myopic/internal/plaintext"
)

// An entry is an ordinary benchmark, with its name as the page shows it.
type entry struct {
	*record.Benchmark
	label string
}

// ordinarySections shows any project's benchmarks: for each package a table, bars, and plots against sizes.
func ordinarySections(f *record.File) []section {
	var packages []string
	entries := map[string][]entry{}
	cores := f.Cores()
	for _, b := range f.Benchmarks {
		if entries[b.Package] == nil {
			packages = append(packages, b.Package)
		}
		label := plaintext.Escape(cmp.Or(strings.TrimSuffix(b.Name, cores), "Benchmark"))
		entries[b.Package] = append(entries[b.Package], entry{b, label})
	}
	all := []section{setting(f)}
	if len(f.Failures) > 0 {
		all[0].text = append(all[0].text, "These failed in the run: "+code(strings.Join(f.Failures, ", "))+".")
	}
	for i, name := range packages {
		s := section{heading: "Benchmarks", tables: []chart.Table{unitTable(entries[name])}}
		if name != "" {
			s.heading = code(plaintext.Escape(name))
		}
		for j, bars := range timeBars(entries[name]) {
			s.figures = append(s.figures, figure{bars, fmt.Sprintf("times-%d-%d.svg", i+1, j+1), "The time of each benchmark"})
		}
		for j, plot := range sizePlots(entries[name]) {
			s.figures = append(s.figures, figure{plot, fmt.Sprintf("sizes-%d-%d.svg", i+1, j+1), "Time against size"})
		}
		all = append(all, s)
	}
	return all
}

// unitTable has a row for each benchmark, and a column for each unit that any of them reports.
func unitTable(entries []entry) chart.Table {
	reported := map[string][]float64{}
	for _, e := range entries {
		for unit := range e.Samples {
			reported[unit] = nil
		}
	}
	units := record.SortedUnits(reported)
	t := chart.Table{Header: []string{"Benchmark", "Samples"}}
	for _, unit := range units {
		t.Header = append(t.Header, strings.Replace(plaintext.Escape(unit), record.Time, "Time", 1))
	}
	for _, e := range entries {
		var cells []string
		samples := 0
		for _, unit := range units {
			cells = append(cells, cell(e.Estimate(unit), unit))
			samples = max(samples, len(e.Samples[unit]))
		}
		t.Rows = append(t.Rows, append([]string{e.label, fmt.Sprint(samples)}, cells...))
	}
	return t
}

// cell writes a figure, with its interval if it varies and there are samples enough for one.
func cell(e record.Estimate, unit string) string {
	value := record.Scaled
	if unit == record.Time {
		value = record.Seconds
	}
	if !e.Bounded() || e.Low == e.High {
		return value(e.Center)
	}
	return e.Format(value)
}

// timeBars draws the times, in as many charts as they need.
func timeBars(entries []entry) []chart.Bars {
	const mostBars, longestLabel = 40, 44
	const widestLinear = 50 // beyond this ratio, a linear axis would hide the short bars
	timed := slices.DeleteFunc(slices.Clone(entries), func(e entry) bool { return !e.Estimate(record.Time).Known() })
	var all []chart.Bars
	for part := range slices.Chunk(timed, mostBars) {
		bars := chart.Bars{Title: "Time for one operation", Value: chart.Axis{Format: chart.Seconds}}
		var times []float64
		for _, e := range part {
			label := shortened(e.label, longestLabel)
			for slices.ContainsFunc(bars.Bars, func(b chart.Bar) bool { return b.Category == label }) {
				label = " " + label // or the two would share one name
			}
			t := e.Estimate(record.Time)
			bars.Bars = append(bars.Bars, bar(label, "", t, record.Seconds(t.Center)))
			times = append(times, t.Center)
		}
		if slices.Max(times) > widestLinear*slices.Min(times) {
			bars.Value.Log, bars.Note = true, "The axis is logarithmic."
		}
		all = append(all, bars)
	}
	return all
}

// shortened cuts the middle from a long name, since sub-benchmarks differ at their ends.
func shortened(name string, longest int) string {
	letters := []rune(name)
	if len(letters) <= longest {
		return name
	}
	return string(letters[:longest/3]) + "…" + string(letters[len(letters)-2*longest/3:])
}
