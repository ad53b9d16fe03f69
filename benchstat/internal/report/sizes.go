package report

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/myopic-sched/myopic/benchstat/internal/record"
	"github.com/myopic-sched/myopic/internal/chart"
	"github.com/myopic-sched/myopic/internal/lazy"
)

// sizedPart matches a part of a name that gives a size, as size=100, n-1e6, 64 and 4KiB do.
var sizedPart = lazy.Regexp(`^([\pL_]*?)[=:_-]?(\d+(?:\.\d+)?(?:e\+?\d+)?)(?:([kKMG])(i?))?(B?)$`)

// parseSize returns what a part of a name measures, and how much.
func parseSize(part string) (quantity string, size float64, ok bool) {
	match := sizedPart().FindStringSubmatch(part)
	if match == nil {
		return "", 0, false
	}
	quantity, number, prefix, binary, bytes := match[1], match[2], match[3], match[4] != "", match[5] != ""
	size, err := strconv.ParseFloat(number, 64)
	step := 1000.0
	if binary || bytes {
		step = 1024
	}
	for range map[string]int{"k": 1, "K": 1, "M": 2, "G": 3}[prefix] {
		size *= step
	}
	const largest = 1e18
	return cmp.Or(quantity, "size"), size, err == nil && size <= largest
}

// sizePlots draws time against each size that a benchmark's sub-benchmarks differ in.
// The other parts of their names tell the lines apart.
func sizePlots(entries []entry) []chart.Lines {
	var plots []chart.Lines
	for _, e := range entries {
		t := e.Estimate(record.Time)
		parts := strings.Split(e.label, "/")
		for place := 1; place < len(parts) && t.Known(); place++ {
			quantity, size, ok := parseSize(parts[place])
			if !ok {
				continue
			}
			title := parts[0] + " against " + quantity
			i := slices.IndexFunc(plots, func(p chart.Lines) bool { return p.Title == title })
			if i < 0 {
				i = len(plots)
				plots = append(plots, chart.Lines{Title: title, X: chart.Axis{Label: quantity}})
			}
			others := slices.Concat(parts[1:place], parts[place+1:])
			addPoint(&plots[i], strings.Join(others, "/"), point(size, t))
		}
	}
	var worthDrawing []chart.Lines
	for _, plot := range plots {
		plot.Series = slices.DeleteFunc(plot.Series, func(s chart.Series) bool { return len(s.Points) < 2 })
		// Two values are more often a switch than a size.
		if slices.ContainsFunc(plot.Series, func(s chart.Series) bool { return len(s.Points) > 2 }) {
			worthDrawing = append(worthDrawing, fitted(plot))
		}
	}
	return worthDrawing
}

// fitted limits a plot's lines, and makes its axes logarithmic if its sizes span a wide range.
func fitted(plot chart.Lines) chart.Lines {
	const mostLines, widestLinear = 8, 20
	if len(plot.Series) > mostLines {
		plot.Series, plot.Note = plot.Series[:mostLines], "Only the first eight lines are drawn."
	}
	var sizes []float64
	for _, s := range plot.Series {
		for _, p := range s.Points {
			sizes = append(sizes, p.X)
		}
	}
	least := slices.Min(sizes)
	plot.X.Log = least > 0 && slices.Max(sizes) > widestLinear*least
	plot.Y = chart.Axis{Label: "time for one operation", Log: plot.X.Log, Format: chart.Seconds}
	if !plot.Y.Log {
		plot.Y.Include = []float64{0}
	}
	return plot
}
