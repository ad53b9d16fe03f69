package record

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/myopic-sched/myopic/internal/chart"
)

// Yardstick is the benchmark that speeds are given against.
const Yardstick = "c-plain"

// Table sets a group's benchmarks side by side. Columns with nothing in them are left out.
func (f *File) Table(g Group) chart.Table {
	t := chart.Table{Header: []string{"Variant", "Path", "Time a set", "An evaluation", "Speed against " + Yardstick, "Allocations", "p50", "p99", "Worst"}}
	yardstick := f.Find("Search", Yardstick, g.Cell)
	for _, b := range g.Benchmarks {
		speed := b.Speedup(yardstick).Format(Factor)
		if b == yardstick {
			speed = "1×"
		}
		t.Rows = append(t.Rows, []string{
			b.Contestant(), b.Path(), b.Estimate(Time).Format(Seconds), Seconds(b.PerEvaluation()), speed, Number(b.Median(Allocations)),
			Seconds(b.Median("p50-sec")), Seconds(b.Median("p99-sec")), Seconds(b.worst()),
		})
	}
	return DropEmptyColumns(t)
}

// PerEvaluation returns the time for one evaluation of H, or NaN.
func (b *Benchmark) PerEvaluation() float64 {
	if b.Median(Evaluations) == 0 {
		return math.NaN()
	}
	return b.Median(Time) / b.Median(Evaluations)
}

// worst returns the longest that any set took in any sample, or NaN.
func (b *Benchmark) worst() float64 {
	if samples := b.Samples["worst-sec"]; len(samples) > 0 {
		return slices.Max(samples)
	}
	return math.NaN()
}

// Caption says what a group's searches found, or is empty if the file does not say.
func (g Group) Caption() string {
	b := g.Benchmarks[0]
	if !b.Estimate(Tasks).Known() {
		return ""
	}
	return Number(b.Median(Tasks)) + " tasks and " + Number(b.Median(Evaluations)) + " evaluations a set, " + Percent(b.Median(Found)) + " scheduled"
}

// DropEmptyColumns removes the columns that have nothing under their heading.
func DropEmptyColumns(t chart.Table) chart.Table {
	for column := len(t.Header) - 1; column > 0; column-- {
		if slices.ContainsFunc(t.Rows, func(row []string) bool { return row[column] != "" }) {
			continue
		}
		t.Header = slices.Delete(t.Header, column, column+1)
		for i := range t.Rows {
			t.Rows[i] = slices.Delete(t.Rows[i], column, column+1)
		}
	}
	return t
}

// Columns writes a table for a terminal.
func Columns(t chart.Table) string {
	var text strings.Builder
	w := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, row := range append([][]string{t.Header}, t.Rows...) {
		fmt.Fprintln(w, "  "+strings.Join(row, "\t"))
	}
	_ = w.Flush() // a Builder cannot fail
	return text.String()
}

// MarkdownText keeps text from being read as markup.
var MarkdownText = strings.NewReplacer(
	`\`, `\\`, "<", "&lt;", "&", "&amp;", "*", `\*`, "_", `\_`, "[", `\[`, "`", "\\`", "~", `\~`,
).Replace
