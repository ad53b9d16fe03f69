package gantt

import (
	"bytes"
	_ "embed"
	"fmt"
	"html"
	"io"
	"strings"

	"github.com/myopic-sched/myopic/internal/plaintext"
	"github.com/myopic-sched/myopic/kernel"
)

//go:embed picture.css
var pictureStyle string

// The picture's measures, in pixels. The font sizes are those of picture.css.
const (
	pictureWidth  = 900.0
	margin        = 24.0
	widestName    = 170.0
	loadWidth     = 52.0
	fontSize      = 12.0
	smallFontSize = 10.0
	digitWidth    = 7.0
	rulerSpacing  = 500.0 // a tall picture repeats the ruler between sections
	lineHeight    = 18.0
)

// The most lanes of each kind in a picture. The page has them all.
const (
	mostProcessorLanes = 128
	mostResourceLanes  = 24
	mostPoolLanes      = 12
	mostTaskLanes      = 60
)

// WriteSVG draws r, a result for the valid problem p: its schedule, its conflict
// if it is infeasible, and otherwise every task's window. The picture's size is
// bounded, and it says what it leaves out.
func WriteSVG(w io.Writer, p *kernel.Problem, r kernel.Result) error {
	return newChart(p, r).writeSVG(w)
}

func (c *chart) writeSVG(w io.Writer) error {
	pic := picture{chart: c, y: margin}
	sections := pic.sections()
	pic.setColumns(sections)
	pic.heading()
	lastRuler := pic.y
	for _, s := range sections {
		if pic.y-lastRuler > rulerSpacing && len(s.lanes) > 0 {
			pic.ruler()
			lastRuler = pic.y
		}
		pic.section(s)
	}
	if len(pic.jobs) > 0 {
		pic.ruler()
		pic.legend()
	}
	height := pic.y + margin
	_, err := fmt.Fprintf(w, pictureFrame, pictureWidth, height, html.EscapeString(pic.title), pictureStyle, hatches(),
		pictureWidth-1, height-1, pic.body.Bytes())
	return err
}

const pictureFrame = `<svg xmlns="http://www.w3.org/2000/svg"
 width="%[1]g" height="%[2]g" viewBox="0 0 %[1]g %[2]g" role="img">
<title>%[3]s</title>
<style>
%[4]s</style>
%[5]s<rect class="paper" x="0.5" y="0.5" width="%[6]g" height="%[7]g" rx="10"/>
%[8]s</svg>
`

// A picture is an SVG drawing in progress, from the top down.
type picture struct {
	*chart
	body        bytes.Buffer
	y           float64
	left, right float64 // the ends of the axis
	ticks       []int64
	marked      bool // arrivals and deadlines are marked on the processors' lanes
	used        map[symbol]bool
}

func (pic *picture) sections() []section {
	processors := pic.processors.busiest(mostProcessorLanes)
	resources := pic.resources.busiest(mostResourceLanes)
	pools := pic.pools.busiest(mostPoolLanes)
	switch {
	case len(pic.jobs) == 0:
		return nil
	case pic.tasksLead():
		return []section{pic.tasks, pic.processors.busiest(mostResourceLanes), resources, pools}
	case !pic.scheduled():
		return []section{pic.processors.busiest(mostResourceLanes), resources, pools, pic.tasks.busiest(mostTaskLanes)}
	case len(pic.tasks.lanes) > mostTaskLanes:
		pic.marked = true
		return []section{processors, resources, pools}
	}
	return []section{processors, resources, pools, pic.tasks}
}

func (pic *picture) setColumns(sections []section) {
	names := 0.0
	for _, s := range sections {
		for _, l := range s.lanes {
			names = max(names, min(textWidth(l.name), widestName))
			if l.levels != nil {
				names = max(names, textWidth(capacityLabel(l)))
			}
		}
	}
	pic.left, pic.right = margin+float64(int(names))+14, pictureWidth-margin-loadWidth
	pic.ticks = pic.axis.ticks(int((pic.right - pic.left) / digitWidth))
	pic.used = map[symbol]bool{}
}

func (pic *picture) x(t int64) float64 { return pic.left + pic.axis.fraction(t)*(pic.right-pic.left) }

func (pic *picture) printf(format string, args ...any) { fmt.Fprintf(&pic.body, format+"\n", args...) }

// text writes s, with its middle at height y.
func (pic *picture) text(class string, x, y float64, s string) {
	pic.printf(`<text class="%s" x="%.1f" y="%.1f">%s</text>`, class, x, y+0.35*fontSize, html.EscapeString(s))
}

func (pic *picture) heading() {
	pic.text("title", margin, pic.y+8, pic.title)
	pic.y += 22
	const mostCells = 720
	for _, line := range wrap(plaintext.Shorten(pic.note, mostCells), pictureWidth-2*margin) {
		pic.text("quiet", margin, pic.y+lineHeight/2, line)
		pic.y += lineHeight
	}
}

func (pic *picture) section(s section) {
	if len(s.lanes) == 0 {
		return
	}
	pic.text("heading", margin, pic.y+20, s.title)
	if s.loadTitle != "" {
		pic.text("quiet end", pictureWidth-margin, pic.y+20, s.loadTitle)
	}
	pic.y += 32
	slots := map[int]slot{} // by job, for the arrows
	for _, l := range s.lanes {
		if l.levels != nil {
			pic.pool(l)
		} else {
			pic.lane(s, l, slots)
		}
	}
	if s.kind == taskLanes || s.kind == processorLanes && pic.marked {
		pic.arrows(slots, s.kind == taskLanes)
	}
}

func (pic *picture) ruler() {
	for _, tick := range pic.ticks {
		pic.printf(`<path class="tick" d="M%.1f %.1fv5"/>`, pic.x(tick), pic.y)
		pic.text("quiet middle", pic.x(tick), pic.y+14, pic.axis.label(tick))
	}
	pic.y += 22
	if caption := pic.axis.caption(); caption != "" {
		pic.text("quiet end", pic.right, pic.y+lineHeight/2, fit(caption, pic.right-margin))
		pic.y += lineHeight
	}
}

// hatches defines the stripes of shared use, in each colour.
func hatches() string {
	const pattern = `<pattern id="hatch-%s" width="6" height="6" patternUnits="userSpaceOnUse"` +
		` patternTransform="rotate(45)"><rect width="6" height="6" fill="%[2]s" opacity="0.14"/>` +
		`<rect width="2" height="6" fill="%[2]s" opacity="0.4"/></pattern>` + "\n"
	var b strings.Builder
	b.WriteString("<defs>\n")
	for _, colour := range palette {
		fmt.Fprintf(&b, pattern, colour[1:], colour)
	}
	return b.String() + "</defs>\n"
}
