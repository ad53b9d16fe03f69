package flame

import (
	"fmt"
	"html"
	"strings"

	"github.com/myopic-sched/myopic/internal/plaintext"
)

// Sizes, in pixels. The font is monospaced, so that a label's width is known.
const (
	width     = 1000.0
	margin    = 12.0
	rowHeight = 18.0
	fontSize  = 11.0
	charWidth = 0.61 * fontSize
	leastBox  = 3.0 // narrower boxes are left out: a sample or two would draw a tall spike
)

// A canvas is drawn from the top down.
type canvas struct {
	title string
	body  strings.Builder
	y     float64
}

type swatch struct{ color, meaning string }

func newCanvas(title, note string) *canvas {
	c := &canvas{title: title, y: margin}
	c.line(16, title)
	for _, line := range plaintext.Wrap(note, characters(width-2*margin)) {
		c.line(fontSize, line)
	}
	return c
}

func characters(pixels float64) int { return int(pixels / charWidth) }

func escape(text string) string { return html.EscapeString(plaintext.Escape(text)) }

func (c *canvas) line(size float64, text string) {
	fmt.Fprintf(&c.body, `<text x="%v" y="%v" font-size="%v">%s</text>`+"\n", margin, c.y+size, size, escape(text))
	c.y += size + 8
}

func (c *canvas) legend(swatches ...swatch) {
	x := margin
	for _, s := range swatches {
		fmt.Fprintf(&c.body, `<rect x="%.1f" y="%v" width="12" height="12" fill="%s"/><text x="%.1f" y="%v">%s</text>`+"\n", x, c.y, s.color, x+16, c.y+10, escape(s.meaning))
		x += 36 + charWidth*float64(len(s.meaning))
	}
	c.y += 24
}

// flames draws a tree, at a scale where the value full takes the whole width. Style
// gives a node's colour, and any more to say in its tooltip.
func (c *canvas) flames(root *Node, full float64, format func(float64) string, style func(*Node) (swatch, string)) {
	if root.Value == 0 {
		return
	}
	scale, deepest := (width-2*margin)/full, 0
	shown := func(n *Node) bool { return n == root || n.Value*scale >= leastBox }
	root.walk(0, 0, func(n *Node, depth int, _ float64) {
		if shown(n) {
			deepest = max(deepest, depth)
		}
	})
	root.walk(0, 0, func(n *Node, depth int, left float64) {
		if !shown(n) {
			return
		}
		paint, more := style(n)
		x, y, w := margin+left*scale, c.y+float64(deepest-depth)*rowHeight, max(n.Value*scale, leastBox)
		tooltip := fmt.Sprintf("%s: %s, %.1f%%%s", n.Name, format(n.Value), 100*n.Value/root.Value, more)
		fmt.Fprintf(&c.body, `<g><title>%s</title><rect x="%.1f" y="%v" width="%.1f" height="%v" fill="%s" stroke="#fff" stroke-width=".6"/>`, escape(tooltip), x, y, w, rowHeight, paint.color)
		if text := label(n.Name, format(n.Value), characters(w-5)); text != "" {
			fmt.Fprintf(&c.body, `<text x="%.1f" y="%v">%s</text>`, x+3, y+13, escape(text))
		}
		c.body.WriteString("</g>\n")
	})
	c.y += float64(deepest+1)*rowHeight + margin
}

// label returns as much as fits: the value is dropped first, then the package and the type.
func label(name, value string, room int) string {
	const leastRoom = 4
	choices := []string{name + " (" + value + ")", name}
	for rest, more := name, true; more; {
		if _, rest, more = strings.Cut(rest, "."); more && !strings.HasPrefix(rest, "func") {
			choices = append(choices, rest)
		}
	}
	for _, text := range choices {
		if plaintext.Width(text) <= room {
			return text
		}
	}
	if room < leastRoom {
		return ""
	}
	return string([]rune(choices[len(choices)-1] + strings.Repeat(" ", room))[:room-1]) + "…"
}

func (c *canvas) finish() []byte {
	return fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="%v" height="%v" viewBox="0 0 %[1]v %[2]v" role="img" `+
		`font-family="DejaVu Sans Mono,Menlo,Consolas,monospace" font-size="%v" fill="#222">`+"\n"+
		`<title>%s</title><rect width="100%%" height="100%%" fill="#fff"/>`+"\n%s</svg>\n", width, c.y, fontSize, escape(c.title), c.body.String())
}
