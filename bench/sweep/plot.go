package sweep

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/myopic-sched/myopic/internal/chart"
	"github.com/myopic-sched/myopic/internal/curves"
	"github.com/myopic-sched/myopic/internal/plaintext"
)

// Past these a picture cannot be read.
const (
	mostPanels = 24
	mostSeries = 14
	mostBars   = 100
)

// SVG plots the success ratio against the parameter x, with a line for each
// search and a panel for each kind of set. Seeds are pooled. If x is empty it is
// the numeric parameter with the most values, and with none the plot has bars.
func (t *Table) SVG(x string) ([]byte, error) {
	figure, err := t.Pool().figure(x)
	if err != nil {
		return nil, err
	}
	return figure.SVG()
}

// CheckX is [Table.CheckX] for the table that the sweep will give.
func (s *Sweep) CheckX(x string) error { return s.table.CheckX(x) }

// CheckX returns an error unless [Table.SVG] accepts x.
func (t *Table) CheckX(x string) error {
	if x != "" && (column(x) == "seed" || !t.numeric(x)) {
		return fmt.Errorf("cannot plot against %q: want a parameter, other than seed, whose values are all numbers", x)
	}
	return nil
}

func (t *Table) figure(x string) (chart.Figure, error) {
	if err := t.CheckX(x); err != nil {
		return nil, err
	}
	x = column(cmp.Or(x, t.bestX()))
	var ofSets, ofSearch, fixed []string
	for _, p := range parameters {
		switch name := column(p.Name); {
		case name == x || name == "seed":
		case t.distinct(name) == 1:
			if t.Rows[0].Value(name) != p.Default || slices.Contains([]string{"use_p", "laxity", "k", "budget"}, name) {
				fixed = append(fixed, name)
			}
		case p.search:
			ofSearch = append(ofSearch, name)
		default:
			ofSets = append(ofSets, name)
		}
	}
	if len(ofSearch) == 0 && len(ofSets) > 0 {
		ofSets, ofSearch = ofSets[:len(ofSets)-1], ofSets[len(ofSets)-1:]
	}
	note := plaintext.Count(t.Rows[0].Sets, "set") + " a point, with 95% intervals. " + t.Rows[0].describe(fixed)
	if x == "" {
		return t.bars(note, ofSets, ofSearch)
	}
	plot := curves.Plot{Title: "Success ratio by " + x, Note: note, X: chart.Axis{Label: x, Log: t.spansDecades(x)}}
	if panels, series := t.distinct(ofSets...), t.distinct(ofSearch...); panels > mostPanels || series > mostSeries {
		return nil, fmt.Errorf("a plot would have %d panels of %d lines, and the limit is %d of %d", panels, series, mostPanels, mostSeries)
	}
	for _, row := range t.Rows {
		at, _ := strconv.ParseFloat(row.Value(x), 64)
		plot.Add(row.describe(ofSets), row.describe(ofSearch), at, row)
	}
	return plot.Figure(), nil
}

func (t *Table) bars(note string, ofSets, ofSearch []string) (chart.Figure, error) {
	if len(t.Rows) > mostBars {
		return nil, fmt.Errorf("a plot would have %d bars, and the limit is %d", len(t.Rows), mostBars)
	}
	bars := chart.Bars{Title: "Success ratio", Note: note, Value: curves.RatioAxis()}
	for _, row := range t.Rows {
		at := curves.Point(0, row)
		bar := chart.Bar{Category: row.describe(ofSets), Series: row.describe(ofSearch), Value: at.Y, Low: at.Low, High: at.High}
		if len(ofSets) == 0 {
			bar.Category, bar.Series = bar.Series, ""
		}
		bars.Bars = append(bars.Bars, bar)
	}
	return bars, nil
}

// bestX prefers laxity, the paper's axis, among equals.
func (t *Table) bestX() string {
	best, most := "", 1
	for _, name := range append([]string{"laxity"}, t.columns...) {
		if n := t.distinct(name); n > most && name != "window" && t.numeric(name) {
			best, most = name, n
		}
	}
	return best
}

func (t *Table) numeric(name string) bool {
	return !slices.ContainsFunc(t.Rows, func(r Row) bool {
		_, err := strconv.ParseFloat(r.Value(name), 64)
		return err != nil
	})
}

// spansDecades reports whether values such as 100, 1000 and 10000 call for a log axis.
func (t *Table) spansDecades(name string) bool {
	var values []float64
	for _, row := range t.Rows {
		v, _ := strconv.ParseFloat(row.Value(name), 64)
		values = append(values, v)
	}
	slices.Sort(values)
	values = slices.Compact(values)
	least, median, greatest := values[0], values[(len(values)-1)/2], values[len(values)-1]
	return least > 0 && greatest >= 30*least && greatest >= 4*median
}

// distinct counts the combinations of values that some parameters take.
func (t *Table) distinct(names ...string) int {
	seen := map[string]bool{}
	for _, row := range t.Rows {
		seen[row.describe(names)] = true
	}
	return len(seen)
}

func (r Row) describe(names []string) string {
	parts := make([]string, len(names))
	for i, name := range names {
		parts[i] = name + " " + r.Value(name)
	}
	return strings.Join(parts, ", ")
}
