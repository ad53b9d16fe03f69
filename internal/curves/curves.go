// Package curves sorts measured success ratios into the panels and lines of a figure.
package curves

import (
	"cmp"
	"slices"

	"github.com/myopic-sched/myopic/internal/chart"
)

// A Ratio is a measured share, from 0 to 1, with its confidence interval.
type Ratio interface {
	Ratio() float64
	Interval() (low, high float64)
}

// Point returns r in percent, at x.
func Point(x float64, r Ratio) chart.Point {
	low, high := r.Interval()
	return chart.Point{X: x, Y: 100 * r.Ratio(), Low: 100 * low, High: 100 * high}
}

// RatioAxis returns the axis for such points.
func RatioAxis() chart.Axis {
	return chart.Axis{Label: "success ratio (%)", Include: []float64{0, 100}}
}

// A Plot gathers points. Panels and lines keep the order of their first points.
type Plot struct {
	Title, Note string
	X           chart.Axis

	panels []chart.Lines
}

// Add puts a point on the named line of the named panel.
func (p *Plot) Add(panel, line string, x float64, r Ratio) {
	i := slices.IndexFunc(p.panels, func(l chart.Lines) bool { return l.Title == panel })
	if i < 0 {
		i, p.panels = len(p.panels), append(p.panels, chart.Lines{Title: panel, X: p.X, Y: RatioAxis()})
	}
	lines := &p.panels[i].Series
	j := slices.IndexFunc(*lines, func(s chart.Series) bool { return s.Name == line })
	if j < 0 {
		j, *lines = len(*lines), append(*lines, chart.Series{Name: line})
	}
	(*lines)[j].Points = append((*lines)[j].Points, Point(x, r))
}

// Figure returns the plot, with each line drawn from left to right.
func (p *Plot) Figure() chart.Panels {
	for _, panel := range p.panels {
		for _, line := range panel.Series {
			slices.SortStableFunc(line.Points, func(a, b chart.Point) int { return cmp.Compare(a.X, b.X) })
		}
	}
	figure := chart.Panels{Title: p.Title, Note: p.Note, Plots: p.panels}
	if n := len(p.panels); n == 3 || n > 4 {
		figure.Columns = 3
	}
	return figure
}
