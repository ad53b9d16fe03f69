package chart

import (
	"fmt"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Bars is a chart of horizontal bars, each with its value written at its end.
// Bars of one category stand together, in the order given.
type Bars struct {
	Title string
	Note  string // small print under the title
	Value Axis
	Bars  []Bar
}

// A Bar has an interval if Low is less than High.
type Bar struct {
	Category         string // written on the axis
	Series           string // gives the colour, and is named in the legend unless empty
	Value, Low, High float64
	Label            string // replaces the written value
}

const barPitch vg.Length = 15

const categoryGap = 0.6 // in bars

// SVG draws the chart.
func (b Bars) SVG() ([]byte, error) {
	if len(b.Bars) == 0 {
		return nil, fmt.Errorf("figure %q has nothing to plot", b.Title)
	}
	low, high, err := b.span()
	if err != nil {
		return nil, fmt.Errorf("figure %q: %w", b.Title, err)
	}
	p, grid := newPlot()
	grid.Horizontal.Color = nil
	b.Value.apply(&p.X, low, high)
	f := frame{title: b.Title, note: b.Note, width: 540}

	var categories, series []string
	for _, bar := range b.Bars {
		if !slices.Contains(categories, bar.Category) {
			categories = append(categories, bar.Category)
		}
		if !slices.Contains(series, bar.Series) {
			if bar.Series != "" {
				f.legend = append(f.legend, legendEntry{bar.Series, placedBar{style: len(series)}.thumb})
			}
			series = append(series, bar.Series)
		}
	}
	var ticks plot.ConstantTicks
	var labelRoom vg.Length
	row := 0.0
	for _, category := range categories {
		first := row
		for _, bar := range b.Bars {
			if bar.Category != category {
				continue
			}
			if bar.Label == "" {
				bar.Label = b.Value.format(threeDigits(bar.Value))
			}
			labelRoom = max(labelRoom, textStyle(9, ink).Width(bar.Label)+4)
			p.Add(placedBar{bar, row, slices.Index(series, bar.Series)})
			row--
		}
		ticks = append(ticks, plot.Tick{Value: (first + row + 1) / 2, Label: category + " "})
		row -= categoryGap
	}
	p.Y.Min, p.Y.Max, p.Y.Tick.Marker, p.Y.Tick.Length = row+categoryGap, 1, ticks, 0
	f.height = barPitch*vg.Length(p.Y.Max-p.Y.Min) + 36
	return f.render(func(c draw.Canvas) { p.Draw(draw.Crop(c, 0, -labelRoom, 0, 0)) }), nil
}

// span starts at 0, or on a log axis far enough down for the least bar to show.
func (b Bars) span() (low, high float64, err error) {
	var values []float64
	for _, bar := range b.Bars {
		values = append(values, bar.Value)
		if bar.Low < bar.High {
			values = append(values, bar.Low, bar.High)
		}
	}
	if b.Value.Log {
		low, high, err = b.Value.span(values)
		return low / 2, high, err
	}
	low, high, err = b.Value.span(append(values, 0))
	if slices.Min(values) >= 0 {
		low = 0
	}
	return low, high, err
}

type placedBar struct {
	Bar
	row   float64
	style int
}

func (b placedBar) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	base, end, middle := x(max(p.X.Min, 0)), x(b.Value), y(b.row)
	b.fill(c, base, end, middle, barPitch*0.42)
	if b.Low < b.High {
		var interval vg.Path
		whisker(&interval, vg.Point{X: x(b.Low), Y: middle}, vg.Point{X: x(b.High), Y: middle}, vg.Point{Y: 2.5})
		c.SetLineStyle(draw.LineStyle{Color: ink, Width: 0.7})
		c.Stroke(interval)
		end = max(end, x(b.High))
	}
	style := textStyle(9, ink)
	style.YAlign = text.YCenter
	c.FillText(style, vg.Point{X: max(base, end) + 4, Y: middle + 1}, b.Label)
}

func (b placedBar) thumb(c draw.Canvas, left vg.Point) {
	b.fill(c, left.X, left.X+thumbWidth, left.Y, 4.5)
}

func (b placedBar) fill(c draw.Canvas, from, to, middle, half vg.Length) {
	c.SetColor(colorOf(b.style))
	c.Fill(vg.Rectangle{Min: vg.Point{X: from, Y: middle - half}, Max: vg.Point{X: to, Y: middle + half}}.Path())
}
