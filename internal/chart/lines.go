package chart

import (
	"fmt"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Lines is a line plot.
type Lines struct {
	Title  string
	Note   string // small print under the title
	X, Y   Axis
	Series []Series
}

// A Series is points, joined in the order given. One with no name is left out
// of the legend.
type Series struct {
	Name   string
	Points []Point
	Dashed bool
}

// A Point has an interval on Y if Low is less than High.
type Point struct{ X, Y, Low, High float64 }

// Panels is several line plots with one legend and the same range of Y. Series
// of the same name look the same. A plot's title heads its panel.
type Panels struct {
	Title   string
	Note    string
	Columns int // 0 means 2
	Plots   []Lines
}

// SVG draws the plot.
func (l Lines) SVG() ([]byte, error) {
	return Panels{Title: l.Title, Note: l.Note, Plots: []Lines{{X: l.X, Y: l.Y, Series: l.Series}}}.SVG()
}

// SVG draws the panels.
func (p Panels) SVG() ([]byte, error) {
	if len(p.Plots) == 0 {
		return nil, fmt.Errorf("figure %q has nothing to plot", p.Title)
	}
	columns := 2
	if p.Columns > 0 {
		columns = p.Columns
	}
	columns = min(columns, len(p.Plots))
	tiles := draw.Tiles{Cols: columns, Rows: (len(p.Plots) + columns - 1) / columns, PadX: 14, PadY: 12}
	f := frame{title: p.Title, note: p.Note, width: max(540, 330*vg.Length(columns)), height: 220 * vg.Length(tiles.Rows)}
	if len(p.Plots) == 1 {
		f.height = 280
	}
	var names []string
	var ys []float64
	for _, l := range p.Plots {
		for _, s := range l.Series {
			if !slices.Contains(names, s.Name) {
				if s.Name != "" {
					f.legend = append(f.legend, legendEntry{s.Name, curve{s, len(names)}.thumb})
				}
				names = append(names, s.Name)
			}
			ys = append(ys, s.heights()...)
		}
	}
	plots := make([]*plot.Plot, len(p.Plots))
	for i, l := range p.Plots {
		var err error
		if plots[i], err = l.plot(names, ys); err != nil {
			return nil, fmt.Errorf("figure %q: %w", p.Title, err)
		}
	}
	return f.render(func(c draw.Canvas) {
		for i, panel := range plots {
			panel.Draw(tiles.At(c, i%columns, i/columns))
		}
	}), nil
}

func (s Series) heights() []float64 {
	var ys []float64
	for _, at := range s.Points {
		ys = append(ys, at.Y)
		if at.Low < at.High {
			ys = append(ys, at.Low, at.High)
		}
	}
	return ys
}

func (l Lines) plot(names []string, ys []float64) (*plot.Plot, error) {
	p, _ := newPlot()
	p.Title.Text = l.Title
	var xs []float64
	for _, s := range slices.Backward(l.Series) { // the first is drawn on top
		p.Add(curve{s, slices.Index(names, s.Name)})
		for _, at := range s.Points {
			xs = append(xs, at.X)
		}
	}
	low, high, err := l.X.span(xs)
	if err != nil {
		return nil, err
	}
	l.X.apply(&p.X, low, high)
	if low, high, err = l.Y.span(ys); err != nil {
		return nil, err
	}
	l.Y.apply(&p.Y, low, high)
	return p, nil
}

// A curve is a series with its place in the order of styles.
type curve struct {
	Series
	style int
}

// mostMarkers keeps the markers of a dense series from hiding its line.
const mostMarkers = 25

func (s curve) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	var line []vg.Point
	var intervals vg.Path
	for _, at := range s.Points {
		line = append(line, vg.Point{X: x(at.X), Y: y(at.Y)})
		if at.Low < at.High {
			whisker(&intervals, vg.Point{X: x(at.X), Y: y(at.Low)}, vg.Point{X: x(at.X), Y: y(at.High)}, vg.Point{X: 2.5})
		}
	}
	if len(intervals) > 0 {
		c.SetLineStyle(draw.LineStyle{Color: colorOf(s.style), Width: 0.7})
		c.Stroke(intervals)
	}
	c.StrokeLines(s.lineStyle(), line)
	for i := 0; i < len(line); i += (len(line) + mostMarkers - 1) / mostMarkers {
		c.DrawGlyphNoClip(markerOf(s.style), line[i])
	}
}

func (s curve) thumb(c draw.Canvas, left vg.Point) {
	c.StrokeLine2(s.lineStyle(), left.X, left.Y, left.X+thumbWidth, left.Y)
	c.DrawGlyphNoClip(markerOf(s.style), left.Add(vg.Point{X: thumbWidth / 2}))
}

func (s curve) lineStyle() draw.LineStyle {
	style := draw.LineStyle{Color: colorOf(s.style), Width: 1.4}
	if s.Dashed {
		style.Dashes = []vg.Length{4, 2.5}
	}
	return style
}
