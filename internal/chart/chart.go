// Package chart draws line plots and bar charts as SVG, and gathers figures and
// tables on one self-contained HTML page. The same input gives the same bytes.
package chart

import (
	"bytes"
	"fmt"
	"html"
	"image/color"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/myopic-sched/myopic/internal/atomicfile"
	"github.com/myopic-sched/myopic/internal/lazy"
)

// A Figure is [Lines], [Panels] or [Bars].
type Figure interface {
	SVG() ([]byte, error)
}

// Save writes f to an SVG file, whole or not at all.
func Save(path string, f Figure) error {
	svg, err := f.SVG()
	if err != nil {
		return err
	}
	return atomicfile.WriteBytes(path, svg)
}

const margin vg.Length = 12

var (
	ink   = color.Gray{0x22}
	muted = color.Gray{0x66}
	faint = color.Gray{0xe4}
)

func textStyle(size vg.Length, c color.Color) text.Style {
	return text.Style{Color: c, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}, Handler: plot.DefaultTextHandler}
}

// A frame is what surrounds the data. It all stands above the plot, so that
// none of it can cover a point.
type frame struct {
	title, note   string
	legend        []legendEntry
	width, height vg.Length // the height is that of the body alone
}

type legendEntry struct {
	name  string
	thumb func(c draw.Canvas, left vg.Point)
}

const (
	legendRow  vg.Length = 16
	thumbWidth vg.Length = 24
)

func (f frame) render(body func(draw.Canvas)) []byte {
	inner := f.width - 2*margin
	titleStyle, noteStyle := textStyle(13, ink), textStyle(9.5, muted)
	measure := inner * 0.86 // room for a wider font, in a viewer that ignores textLength
	title, note := wrap(f.title, titleStyle, measure), wrap(f.note, noteStyle, measure)
	places, legendHeight := f.placeLegend(inner)
	head := vg.Length(len(title))*18 + vg.Length(len(note))*13 + legendHeight + 8

	svg := vgsvg.New(f.width, f.height+head+2*margin)
	c := draw.New(svg)
	c.SetColor(color.White)
	c.Fill(c.Rectangle.Path())
	c = draw.Crop(c, margin, -margin, margin, -margin)
	at := vg.Point{X: c.Min.X, Y: c.Max.Y + 4}
	for _, line := range title {
		at.Y -= 18
		c.FillText(titleStyle, at, line)
	}
	for _, line := range note {
		at.Y -= 13
		c.FillText(noteStyle, at, line)
	}
	nameStyle := textStyle(10, ink)
	nameStyle.YAlign = text.YCenter
	for i, entry := range f.legend {
		left := at.Add(places[i])
		entry.thumb(c, left)
		c.FillText(nameStyle, left.Add(vg.Point{X: thumbWidth + 4, Y: 1}), entry.name)
	}
	body(draw.Crop(c, 0, 0, 0, -head))

	var out bytes.Buffer
	svg.WriteTo(&out) // a Buffer does not fail
	return compact(out.Bytes(), f.title)
}

// placeLegend flows the entries into rows.
func (f frame) placeLegend(width vg.Length) (places []vg.Point, height vg.Length) {
	at := vg.Point{Y: -12}
	for _, entry := range f.legend {
		need := thumbWidth + 4 + textStyle(10, ink).Width(entry.name)
		if at.X > 0 && at.X+need > width {
			at = vg.Point{Y: at.Y - legendRow}
		}
		places, height = append(places, at), 4-at.Y
		at.X += need + 14
	}
	return places, height
}

func wrap(s string, style text.Style, width vg.Length) []string {
	var lines []string
	for word := range strings.FieldsSeq(s) {
		if last := len(lines) - 1; last >= 0 && style.Width(lines[last]+" "+word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

var (
	fontStyle   = lazy.Regexp(`font-family:[^"]*?font-size`)
	textElement = lazy.Regexp(`font-size:([\d.]+)px[^>]*>([^<]*)</text>`)
	pathData    = lazy.Regexp(` d="[^"]*"`)
	extraDigits = lazy.Regexp(`(\.\d)\d+`)
	notInXML    = lazy.Regexp(`[\x00-\x08\x0b\x0c\x0e-\x1f\x{fffe}\x{ffff}]`)
)

// compact drops the prologue, so that the SVG can stand in a page, and digits
// that no eye can see. It names the font once, with fallbacks of equal widths.
func compact(svg []byte, title string) []byte {
	s := string(svg[bytes.Index(svg, []byte("<svg")):])
	s = strings.Replace(s, ">", fmt.Sprintf(` role="img" font-family="Liberation Sans,Arial,Helvetica,sans-serif"><title>%s</title>`, html.EscapeString(title)), 1)
	s = fontStyle().ReplaceAllString(s, "font-size")
	s = textElement().ReplaceAllStringFunc(s, fixWidth)
	s = pathData().ReplaceAllStringFunc(s, func(d string) string { return extraDigits().ReplaceAllString(d, "$1") })
	s = strings.NewReplacer("\n\t", " ", `" />`, `"/>`).Replace(s)
	return []byte(notInXML().ReplaceAllString(strings.ToValidUTF8(s, "\uFFFD"), "\uFFFD"))
}

// fixWidth holds text to the width that the layout gave it, so that labels do
// not collide where the viewer has only a wider font.
func fixWidth(element string) string {
	parts := textElement().FindStringSubmatch(element)
	size, _ := strconv.ParseFloat(parts[1], 64)
	width := textStyle(vg.Length(size), ink).Width(strings.TrimSpace(html.UnescapeString(parts[2])))
	return strings.Replace(element, ">", fmt.Sprintf(` textLength="%.1f" lengthAdjust="spacingAndGlyphs">`, width), 1)
}
