package gantt

// A symbol is something that the legend explains, if the picture uses it.
type symbol int

const (
	solidBar symbol = iota
	hatchedBar
	instantMark
	arrivalMark
	deadlineMark
	distantMark
	lateBar
	orderArrow
	criticalBar
	wrappedBar
	roundMark
	symbols
)

// window draws a line from j's arrival to its deadline, with a mark at each end.
func (pic *picture) window(j *job, at slot) {
	from, to := j.window()
	pic.printf(`<path class="window" d="M%.1f %.1fH%.1fM%.1f %.1fH%.1f" stroke="%s"/>`,
		pic.x(from), at.middle(), pic.x(j.start), pic.x(j.finish), at.middle(), pic.x(to), palette[j.colour])
	if at.height < markHeight {
		return
	}
	size := min(at.height, 14)
	pic.arrival(pic.x(j.Arrival), at.middle(), size)
	switch {
	case j.NoDeadline:
	case j.Deadline > pic.axis.to:
		pic.distant(pic.right+7, at.middle(), size)
	default:
		pic.deadline(pic.x(j.Deadline), at.middle(), size)
	}
}

// marks draws the arrivals and deadlines of a processor's tasks in a strip below it.
func (pic *picture) marks(l lane) {
	arrivals, deadlines := map[int]bool{}, map[int]bool{}
	first := func(seen map[int]bool, t int64) bool {
		cell := int(pic.x(t) / 3)
		was := seen[cell]
		seen[cell] = true
		return !was
	}
	y := pic.y + markHeight/2 + 1
	for _, b := range l.bars {
		j := &pic.jobs[b.job]
		if j.wrapped() {
			continue
		}
		if first(arrivals, j.Arrival) {
			pic.arrival(pic.x(j.Arrival), y, markHeight+2)
		}
		if !j.NoDeadline && j.Deadline <= pic.axis.to && first(deadlines, j.Deadline) {
			pic.deadline(pic.x(j.Deadline), y, markHeight+1)
		}
	}
	pic.y += markHeight + 1
}

// arrival draws a triangle whose tip is at x.
func (pic *picture) arrival(x, y, size float64) {
	pic.used[arrivalMark] = true
	pic.printf(`<path class="arrival" d="M%.1f %.1fl%.1f %.1fv%.1fz"/>`, x, y, -size*0.45, -size*0.3, size*0.6)
}

func (pic *picture) deadline(x, y, size float64) {
	pic.used[deadlineMark] = true
	pic.printf(`<path class="deadline" d="M%.1f %.1fv%.1f"/>`, x, y-size/2, size)
}

// distant draws an arrowhead, for a deadline past the end of the axis.
func (pic *picture) distant(x, y, size float64) {
	pic.used[distantMark] = true
	arm := size / 3
	pic.printf(`<path class="deadline" d="M%.1f %.1fl%.1f %.1fl%.1f %.1f"/>`, x-arm, y-arm, arm, arm, -arm, arm)
}

func (pic *picture) legend() {
	meanings := [symbols]string{
		"exclusive", "shared", "duration 0", "arrival", "deadline", "deadline off the chart", "too late",
		"order", "critical path", "from the round before", "end of the round",
	}
	if !pic.scheduled() {
		meanings[solidBar] = pic.unscheduledBar()
	} else if len(pic.resources.lanes) == 0 {
		meanings[solidBar] = "running"
	}
	pic.y += 10
	x, at, grey := margin, slot{pic.y, 14}, palette[len(palette)-1]
	for s, meaning := range meanings {
		if !pic.used[symbol(s)] {
			continue
		}
		const widestSample = 30
		if x+widestSample+textWidth(meaning) > pictureWidth-margin {
			x = margin
			pic.y += lineHeight + 4
			at.top = pic.y
		}
		width := 10.0
		switch symbol(s) {
		case solidBar, hatchedBar:
			width = 24
			pic.block(x, width, at, grey, symbol(s) == hatchedBar, "")
		case instantMark:
			pic.instant(x+5, at.middle(), grey, "")
		case arrivalMark:
			pic.arrival(x+8, at.middle(), at.height)
		case deadlineMark:
			pic.deadline(x+6, at.middle(), at.height)
		case distantMark:
			pic.distant(x+8, at.middle(), at.height)
		case lateBar:
			pic.overrun(x, width, at)
		case orderArrow:
			width = 24
			pic.straightArrow(x, x+width, at.middle(), false)
		case criticalBar, wrappedBar:
			width = 24
			pic.block(x, width, at, grey, false, "")
			pic.outline(symbol(s), x, width, at)
		case roundMark:
			pic.roundEnd(x+6, at)
		}
		pic.text("quiet", x+width+6, at.middle(), meaning)
		x += width + 6 + textWidth(meaning) + 16
	}
	pic.y += at.height - 4
}
