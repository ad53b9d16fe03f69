package history

import (
	"slices"

	"github.com/myopic-sched/myopic/benchstat/internal/gate"
	"github.com/myopic-sched/myopic/benchstat/internal/record"
	"github.com/myopic-sched/myopic/internal/chart"
)

// A series is a figure at each commit that was measured, as a multiple of the first.
type series struct {
	record.ID
	unit   string
	points []chart.Point // X is a commit's place
	steps  bool
}

// series chains the spans' ratios, because figures that were measured at different
// times differ as the machine did. It gives every time, and each other unit that moved.
func (h *History) series() []series {
	var all []series
	for _, span := range h.Spans {
		if gate.Change(span.Ratio.Center) == "" {
			continue
		}
		i := slices.IndexFunc(all, func(s series) bool { return s.ID == span.ID && s.unit == span.Unit })
		if i < 0 {
			i = len(all)
			all = append(all, series{ID: span.ID, unit: span.Unit, points: []chart.Point{{X: float64(span.From), Y: 1}}})
		}
		s := &all[i]
		s.points = append(s.points, chart.Point{X: float64(span.To), Y: s.points[len(s.points)-1].Y * span.Ratio.Center})
		s.steps = s.steps || span.Verdict == gate.Fail
	}
	return slices.DeleteFunc(all, func(s series) bool { return s.unit != record.Time && !s.steps })
}

// Plot draws the figures that moved, or the times if none did.
func (h *History) Plot() chart.Lines {
	const mostLines = 8
	all := h.series()
	if slices.ContainsFunc(all, func(s series) bool { return s.steps }) {
		all = slices.DeleteFunc(all, func(s series) bool { return !s.steps })
	}
	plot := chart.Lines{
		Title: "Benchmarks from " + h.short(0) + " to " + h.short(len(h.Commits)-1),
		Note:  "A point is a commit that was measured. The ends and the steps are named.",
		X:     chart.Axis{Label: "commit", Ticks: h.ticks(), Include: []float64{0, float64(len(h.Commits) - 1)}},
		Y:     chart.Axis{Label: "against the first commit", Include: []float64{0.9, 1.1}},
	}
	plot.X.Format = func(place float64) string { return h.Commits[int(place)].Hash[:7] }
	plot.Y.Format = func(ratio float64) string { return chart.Number(ratio) + "×" }
	if len(all) > mostLines {
		all = all[:mostLines]
		plot.Note += " Only the first eight figures are drawn."
	}
	label := record.Labeller(h.Benchmarks)
	for _, s := range all {
		name := label(s.ID)
		if s.unit != record.Time {
			name += " " + s.unit
		}
		plot.Series = append(plot.Series, chart.Series{Name: name, Points: s.points})
	}
	return plot
}

// ticks returns the places of the steps and of the ends, as far as there is room for their names.
func (h *History) ticks() []float64 {
	const mostNames = 8
	last := len(h.Commits) - 1
	var places []int
	for _, step := range h.Steps() {
		places = append(places, step.Moves[0].To)
	}
	var ticks []float64
	for _, place := range append(places, 0, last) {
		x := float64(place)
		if !slices.ContainsFunc(ticks, func(tick float64) bool { return max(tick-x, x-tick)*mostNames < float64(last) }) {
			ticks = append(ticks, x)
		}
	}
	slices.Sort(ticks)
	return ticks
}
