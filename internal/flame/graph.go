package flame

import (
	"fmt"
	"strings"
)

// A Graph is one flame graph. A box is a function, as wide as its value, and stands on its caller.
type Graph struct {
	Title, Note string
	Root        *Node
	Format      func(float64) string
	Own         string // what the profiled code is, for the legend
	Empty       string // what to say if the root's value is 0
}

var (
	runtimeCode = swatch{"#9fc5e8", "Go's runtime: allocating, collecting, copying"}
	harness     = swatch{"#dddddd", "the benchmark"}
)

// SVG draws the graph.
func (g Graph) SVG() []byte {
	c := newCanvas(g.Title, g.Note)
	if g.Root.Value == 0 {
		c.line(14, g.Empty)
		return c.finish()
	}
	ownCode := swatch{"#f6b26b", g.Own + " and what it calls"}
	c.legend(ownCode, runtimeCode, harness)
	c.flames(g.Root, g.Root.Value, g.Format, func(n *Node) (swatch, string) {
		switch {
		case n == g.Root || strings.HasPrefix(n.Name, "bench.") || strings.HasPrefix(n.Name, "testing."):
			return harness, ""
		case strings.HasPrefix(n.Name, "runtime") || !strings.Contains(n.Name, "."): // the runtime's assembly has no package
			return runtimeCode, ""
		}
		return ownCode, ""
	})
	return c.finish()
}

// A Difference is two flame graphs to one scale, old above new. A function has the
// same colour in both, which says how its total changed.
type Difference struct {
	Title, Note string
	Names       [2]string
	Roots       [2]*Node
	Format      func(float64) string
}

var (
	gone    = swatch{"#6fa8dc", "gone"}
	cheaper = swatch{"#c3dcf3", "cheaper"}
	alike   = swatch{"#e4e4e4", "within 10%"}
	dearer  = swatch{"#f8cbc4", "dearer"}
	added   = swatch{"#ee8a7c", "new"}
)

// SVG draws the graphs.
func (d Difference) SVG() []byte {
	c := newCanvas(d.Title, d.Note)
	c.legend(gone, cheaper, alike, dearer, added)
	before, after := d.Roots[0].totals(), d.Roots[1].totals()
	for i, root := range d.Roots {
		c.line(13, fmt.Sprintf("%s: %s %s", d.Names[i], d.Format(root.Value), root.Name))
		c.flames(root, max(d.Roots[0].Value, d.Roots[1].Value), d.Format, func(n *Node) (swatch, string) {
			was, now := before[n.Name], after[n.Name]
			return change(was, now), fmt.Sprintf("; in all, from %s to %s", d.Format(was), d.Format(now))
		})
	}
	return c.finish()
}

func change(was, now float64) swatch {
	switch {
	case was == 0:
		return added
	case now == 0:
		return gone
	case now < 0.9*was:
		return cheaper
	case now > 1.1*was:
		return dearer
	}
	return alike
}
