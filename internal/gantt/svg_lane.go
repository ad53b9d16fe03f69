package gantt

import (
	"fmt"
	"html"
	"math"
	"strings"

	"github.com/myopic-sched/myopic/internal/plaintext"
)

// The measures of a lane, in pixels.
const (
	laneGap     = 3.0
	tallestLane = 150.0
	thinnestRow = 3.0
	leastLabel  = 13.0 // the height of a bar that can hold a name
	leastBar    = 1.5  // no bar is drawn narrower, or it would vanish
	markHeight  = 6.0
)

// A slot is the height that one row of a lane takes.
type slot struct{ top, height float64 }

func (s slot) middle() float64 { return s.top + s.height/2 }

// rowHeight is generous in a small picture, and sparing in a large one.
func rowHeight(s section, l lane) float64 {
	switch {
	case s.windows || len(s.lanes) > fewLanes:
		return 18
	case l.rows > 1:
		return 20
	}
	return 26
}

// lane draws l, and notes in slotOf where the jobs lie that an arrow may join.
func (pic *picture) lane(s section, l lane, slotOf map[int]slot) {
	// Past a point, neighbouring rows share a slot, and the lane shows only their outline.
	slots := min(l.rows, tallestLane/thinnestRow)
	height := min(float64(l.rows)*rowHeight(s, l), tallestLane)
	whole := slot{pic.y, height}
	pic.track(l, whole)
	rowSlot := func(b bar) (int, slot) {
		n := b.row * slots / l.rows
		return n, slot{whole.top + float64(n)*height/float64(slots), height / float64(slots)}
	}
	// Whatever would add less than a pixel to its slot is skipped, which bounds the file.
	barsTo, windowsTo := make([]float64, slots), make([]float64, slots)
	for _, b := range l.bars {
		j := &pic.jobs[b.job]
		n, at := rowSlot(b)
		if _, placed := slotOf[b.job]; !placed && len(pic.links) > 0 {
			slotOf[b.job] = at
		}
		if _, end := j.window(); s.windows && (pic.detailed() || pic.x(end) >= windowsTo[n]+markHeight) {
			pic.window(j, at)
			windowsTo[n] = pic.x(end)
		}
	}
	for _, b := range l.bars {
		j := &pic.jobs[b.job]
		if n, at := rowSlot(b); j.Duration > 0 && (pic.detailed() || pic.x(j.finish) >= barsTo[n]+1) {
			pic.bar(b, at, s.kind != taskLanes)
			barsTo[n] = pic.x(j.finish)
		}
	}
	pic.instants(l, func(b bar) slot { _, at := rowSlot(b); return at })
	if pic.round > 0 {
		pic.roundEnd(pic.x(pic.round), whole)
	}
	pic.y += height
	if pic.marked && s.kind == processorLanes {
		pic.marks(l)
	}
	pic.y += laneGap
}

// detailed reports whether there are few enough jobs to draw every one, with a tooltip.
func (pic *picture) detailed() bool { return len(pic.jobs) <= 1000 }

// track draws a lane's background, name and load.
func (pic *picture) track(l lane, at slot) {
	pic.printf(`<rect class="track" x="%g" y="%.1f" width="%g" height="%.1f" rx="3"/>`,
		pic.left, at.top, pic.right-pic.left, at.height)
	var grid strings.Builder
	for _, tick := range pic.ticks {
		fmt.Fprintf(&grid, "M%.1f %.1fv%.1f", pic.x(tick), at.top, at.height)
	}
	pic.printf(`<path class="grid" d="%s"/>`, &grid)
	pic.text("name", margin, at.middle(), fit(l.name, widestName))
	if l.load != "" {
		pic.text("quiet end", pictureWidth-margin, at.middle(), l.load)
	}
}

func (pic *picture) bar(b bar, at slot, named bool) {
	j := &pic.jobs[b.job]
	x, inset := pic.x(j.start), min(at.height/10, 2)
	width := max(pic.x(j.finish)-x-1, leastBar) // less 1, to part it from the next
	at = slot{at.top + inset, at.height - 2*inset}
	pic.block(x+0.5, width, at, palette[j.colour], b.shared, pic.tooltip(j))
	if j.late() {
		from := max(pic.x(j.Deadline), x)
		pic.overrun(from, max(pic.x(j.finish)-from, leastBar), at)
	}
	switch {
	case j.critical:
		pic.outline(criticalBar, x+0.5, width, at)
	case j.wrapped():
		pic.outline(wrappedBar, x+0.5, width, at)
	}
	if named && at.height >= leastLabel {
		name := j.name
		if b.amount > 0 {
			name += " ×" + plaintext.Number(b.amount)
		}
		pic.label(name, b.shared, x+0.5+width/2, width-4, at)
	}
}

// label centres a name on x. Before it cuts the name, it tries smaller type, and two lines.
func (pic *picture) label(name string, shared bool, x, room float64, at slot) {
	class := "middle label"
	if shared {
		class = "middle"
	}
	if textWidth(name) <= room {
		pic.text(class, x, at.middle(), name)
		return
	}
	class, room = class+" small", room*fontSize/smallFontSize
	y := at.middle() - 0.7 // small letters are shorter
	first, second := halves(name)
	if textWidth(name) > room && at.height >= 2*smallFontSize && max(textWidth(first), textWidth(second)) <= room {
		pic.text(class, x, y-smallFontSize/2, first)
		pic.text(class, x, y+smallFontSize/2, second)
	} else if short := fit(name, room); short != "" {
		pic.text(class, x, y, short)
	}
}

// halves breaks a name after the separator that is nearest to its middle.
func halves(name string) (first, second string) {
	first = name
	for i, r := range name {
		if strings.ContainsRune(" _-./:", r) && max(i+1, len(name)-i-1) < max(len(first), len(second)) {
			first, second = strings.TrimRight(name[:i+1], " _"), name[i+1:] // an underscore would touch the second line
		}
	}
	return first, second
}

func (pic *picture) tooltip(j *job) string {
	if !pic.detailed() {
		return ""
	}
	text := fmt.Sprintf("%s\narrival %s\nduration %s",
		j.name, pic.axis.instant(j.Arrival+j.shift), plaintext.Time(pic.problem.Unit, j.Duration))
	if !j.NoDeadline {
		text += "\ndeadline " + pic.axis.instant(j.Deadline+j.shift)
	}
	if pic.scheduled() {
		text += "\nstart " + pic.axis.instant(j.start+j.shift)
	}
	for _, f := range pic.demandFacts(j) {
		text += "\n" + f[0] + " " + f[1]
	}
	return "<title>" + html.EscapeString(text) + "</title>"
}

func (pic *picture) block(x, width float64, at slot, colour string, shared bool, tooltip string) {
	paint := fmt.Sprintf(`fill="%s"`, colour)
	if shared {
		paint = fmt.Sprintf(`fill="url(#hatch-%s)" stroke="%s"`, colour[1:], colour)
		pic.used[hatchedBar] = true
	} else {
		pic.used[solidBar] = true
	}
	pic.printf(`<rect class="bar" x="%.1f" y="%.1f" width="%.1f" height="%.1f" rx="%.1f" %s>%s</rect>`,
		x, at.top, width, at.height, corner(width, at), paint, tooltip)
}

// corner is the radius of a bar's corners.
func corner(width float64, at slot) float64 { return min(3, width/4, at.height/4) }

// overrun covers the part of a bar that lies after its deadline.
func (pic *picture) overrun(x, width float64, at slot) {
	pic.used[lateBar] = true
	pic.printf(`<rect class="late" x="%.1f" y="%.1f" width="%.1f" height="%.1f"/>`, x, at.top, width, at.height)
}

// instants draws the tasks of duration 0, on top of whatever runs then.
func (pic *picture) instants(l lane, slotOf func(bar) slot) {
	last := math.Inf(-1)
	for _, b := range l.bars {
		if j := &pic.jobs[b.job]; j.Duration == 0 && (pic.detailed() || pic.x(j.start) >= last+1) {
			last = pic.x(j.start)
			pic.instant(last, slotOf(b).middle(), palette[j.colour], pic.tooltip(j))
		}
	}
}

func (pic *picture) instant(x, y float64, colour, tooltip string) {
	pic.used[instantMark] = true
	pic.printf(`<path class="instant" d="M%.1f %.1fl5 6l-5 6l-5 -6z" fill="%s">%s</path>`, x, y-6, colour, tooltip)
}
