package chart

import (
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// palette is Okabe and Ito's, which people with colour blindness can tell
// apart, less the yellow that is lost on white.
var palette = []color.RGBA{
	{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff}, {0xcc, 0x79, 0xa7, 0xff},
	{0xe6, 0x9f, 0x00, 0xff}, {0x56, 0xb4, 0xe9, 0xff}, {0x33, 0x33, 0x33, 0xff},
}

// There is one more marker than colours, so 56 series all differ.
var markers = []draw.GlyphDrawer{
	draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, diamondGlyph{},
	draw.RingGlyph{}, draw.SquareGlyph{}, draw.TriangleGlyph{}, draw.CrossGlyph{},
}

func colorOf(series int) color.Color { return palette[series%len(palette)] }

func markerOf(series int) draw.GlyphStyle {
	return draw.GlyphStyle{Color: colorOf(series), Radius: 2.8, Shape: markers[series%len(markers)]}
}

type diamondGlyph struct{}

func (diamondGlyph) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	r := style.Radius * 1.25
	c.FillPolygon(style.Color, []vg.Point{{X: at.X - r, Y: at.Y}, {X: at.X, Y: at.Y + r}, {X: at.X + r, Y: at.Y}, {X: at.X, Y: at.Y - r}})
}

// whisker adds to path the interval from a to b, with a cap across each end.
func whisker(path *vg.Path, a, b, halfCap vg.Point) {
	for _, line := range [][2]vg.Point{{a, b}, {a.Sub(halfCap), a.Add(halfCap)}, {b.Sub(halfCap), b.Add(halfCap)}} {
		path.Move(line[0])
		path.Line(line[1])
	}
}
