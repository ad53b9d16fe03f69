package gantt

import (
	"fmt"
	"strings"

	"github.com/myopic-sched/myopic/internal/plaintext"
)

const (
	poolHeight = 48.0
	arrowHead  = 4.0
	mostArrows = 400 // more would hide the bars
)

// pool draws the use of a pool as an area, below a line for its capacity.
func (pic *picture) pool(l lane) {
	at := slot{pic.y, poolHeight}
	pic.track(l, at)
	bottom := at.top + at.height
	peaks := pic.axis.peaks(l.levels, int(pic.right-pic.left))
	var outline strings.Builder
	for x, amount := range peaks {
		if x == 0 || amount != peaks[x-1] {
			fmt.Fprintf(&outline, "H%gV%.1f", pic.left+float64(x), bottom-at.height*l.share(amount))
		}
	}
	pic.printf(`<path class="level" d="M%g %.1f%sH%gV%.1fz"/>`, pic.left, bottom, &outline, pic.right, bottom)
	pic.printf(`<path class="capacity" d="M%g %.1fH%g"/>`, pic.left, at.top, pic.right)
	pic.text("quiet small", margin, at.middle()+14, capacityLabel(l))
	for i := 1; i < len(l.levels); i++ {
		amount := l.levels[i-1].amount
		from, to := pic.x(l.levels[i-1].time), pic.x(l.levels[i].time)
		if text := plaintext.Number(amount); amount > 0 && textWidth(text) <= to-from {
			top := bottom - at.height*l.share(amount)
			if bottom-top < leastLabel {
				top -= leastLabel // above an area too low to hold it
			}
			pic.text("middle small", (from+to)/2, top+leastLabel/2, text)
		}
	}
	pic.y += at.height + 2*laneGap
}

func capacityLabel(l lane) string { return "of " + plaintext.Number(l.capacity) }

// arrows joins the bars of the section just drawn, which lie in the given slots.
// Where all would be too many, it keeps to the critical path.
func (pic *picture) arrows(slots map[int]slot, all bool) {
	all = all && len(pic.links) <= mostArrows
	drawn := 0
	for _, critical := range []bool{false, true} { // the critical ones lie on top
		for _, k := range pic.links {
			from, hasFrom := slots[k.before]
			to, hasTo := slots[k.after]
			if hasFrom && hasTo && k.critical == critical && (all || critical) && drawn < mostArrows {
				pic.arrow(k, from, to)
				drawn++
			}
		}
	}
}

// arrow runs along the first job's row, and then turns to meet the second job's start.
func (pic *picture) arrow(k link, from, to slot) {
	before, after := &pic.jobs[k.before], &pic.jobs[k.after]
	x, y := pic.x(before.finish), from.middle()
	if from == to {
		if end := pic.x(after.start); end-x > 2*arrowHead {
			pic.straightArrow(x, end, y, k.critical)
		}
		return
	}
	down := 1.0
	if to.top < from.top {
		down = -1
	}
	if k.fromStart {
		x = pic.x(before.start)
		y += down * from.height / 2
	}
	turn := pic.x(after.start) + min(arrowHead+1, (pic.x(after.finish)-pic.x(after.start))/2)
	tip := to.middle() - down*(to.height/2-2)
	pic.arrowPath(k.critical, fmt.Sprintf("M%.1f %.1fH%.1fV%.1f", x, y, turn, tip-down*arrowHead),
		fmt.Sprintf("M%.1f %.1fl-3 %gh6z", turn, tip, -down*(arrowHead+1)))
}

func (pic *picture) straightArrow(from, to, y float64, critical bool) {
	pic.arrowPath(critical, fmt.Sprintf("M%.1f %.1fH%.1f", from, y, to-arrowHead),
		fmt.Sprintf("M%.1f %.1fl%g -3v6z", to, y, -(arrowHead+1)))
}

func (pic *picture) arrowPath(critical bool, shaft, head string) {
	pic.used[orderArrow] = true
	class := ""
	if critical {
		class = " on-path"
	}
	pic.printf(`<path class="shaft%s" d="%s"/><path class="head%s" d="%s"/>`, class, shaft, class, head)
}

// outline draws a border on a bar that is critical, or that comes from an earlier round.
func (pic *picture) outline(s symbol, x, width float64, at slot) {
	pic.used[s] = true
	class := "critical"
	if s == wrappedBar {
		class = "wrapped"
	}
	pic.printf(`<rect class="%s" x="%.1f" y="%.1f" width="%.1f" height="%.1f" rx="%.1f"/>`,
		class, x, at.top, width, at.height, corner(width, at))
}

// roundEnd rules the end of a table that repeats across a lane.
func (pic *picture) roundEnd(x float64, at slot) {
	pic.used[roundMark] = true
	pic.printf(`<path class="round" d="M%.1f %.1fv%.1f"/>`, x, at.top, at.height)
}
