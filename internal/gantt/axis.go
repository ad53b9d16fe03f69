package gantt

import (
	"math"
	"slices"

	"github.com/myopic-sched/myopic/internal/plaintext"
	"github.com/myopic-sched/myopic/kernel"
)

// An axis is the stretch of time that a chart shows.
type axis struct {
	from, to int64 // from < to
	base     int64 // labels count from here, which keeps Unix times short
	unit     kernel.Unit
	day      int64 // in ticks, if the labels are dates or times of day; base is then a midnight
}

const exactInFloat = 1 << 53

// newAxis covers every job and its window, except for deadlines so distant that
// they would squeeze the rest into a corner. It covers the whole of a round, if that is not 0.
func newAxis(jobs []job, unit kernel.Unit, scheduled bool, round int64) axis {
	if len(jobs) == 0 {
		return axis{to: 1, unit: unit}
	}
	a := axis{from: math.MaxInt64 - 1, unit: unit}
	ends := make([]int64, len(jobs))
	for i := range jobs {
		var from int64
		from, ends[i] = jobs[i].window()
		a.from, a.to = min(a.from, from), max(a.to, jobs[i].finish)
	}
	if round > 0 {
		a.from = 0
		a.to = max(a.to, round)
	}
	if !scheduled {
		slices.Sort(ends)
		a.to = max(a.to, ends[len(ends)*9/10]) // the windows are the subject, so nearly all must fit
	}
	needed := max(a.to, a.from+1)
	a.to = needed
	for _, end := range ends {
		if end-needed <= (needed-a.from)/2 {
			a.to = max(a.to, end)
		}
	}
	switch span := a.to - a.from; {
	case a.from/1000 > span || a.to > exactInFloat:
		a.base = a.from
	case a.from < span/8:
		a.from = 0
	}
	if unit.Calendar.Clock {
		a.followClock()
	}
	return a
}

// fraction returns how far along the axis t lies, from 0 to 1.
func (a axis) fraction(t int64) float64 {
	return float64(min(max(t, a.from), a.to)-a.from) / float64(a.to-a.from)
}

// ticks returns round times, with room between them for their labels when the
// axis is the given number of characters long.
func (a axis) ticks(characters int) []int64 {
	const margin = 4
	for _, step := range a.steps() {
		room := float64(characters) * float64(step) / float64(a.to-a.from)
		if room < 2*margin {
			continue
		}
		if ticks := a.every(step); float64(a.longestLabel(ticks)+margin) <= room {
			return ticks
		}
	}
	return []int64{a.from}
}

// steps returns the round distances between ticks, shortest first.
func (a axis) steps() (steps []int64) {
	const digitsInTime = 19
	for exponent := range digitsInTime {
		power := int64(math.Pow10(exponent))
		steps = append(steps, power, 2*power, 5*power)
	}
	if a.day > 0 {
		return a.onClock(steps)
	}
	return steps
}

func (a axis) every(step int64) []int64 {
	var ticks []int64
	first, last := (a.from-a.base)/step, (a.to-a.base)/step
	for n := first; n <= last; n++ {
		if t := a.base + n*step; t >= a.from {
			ticks = append(ticks, t)
		}
	}
	return ticks
}

func (a axis) longestLabel(ticks []int64) int {
	longest := 0
	for _, t := range ticks {
		longest = max(longest, len(a.label(t)))
	}
	return longest
}

func (a axis) label(t int64) string {
	switch {
	case a.day > 0:
		return a.clockLabel(t)
	case a.base != 0:
		return "+" + a.unit.Format(t-a.base)
	}
	return a.unit.Format(t)
}

// instant prints a point in time in full.
func (a axis) instant(t int64) string {
	if a.unit.Calendar.Clock {
		return a.unit.Instant(t)
	}
	return plaintext.Time(a.unit, t)
}

// caption says what the labels mean. It is empty if they are plain ticks.
func (a axis) caption() string {
	switch {
	case a.day > 0:
		return "from " + a.instant(a.from)
	case a.unit.Calendar.Clock:
		return "time in " + plaintext.Escape(a.unit.Name) + " after " + a.instant(a.base)
	case a.base != 0:
		return "time after " + a.instant(a.base)
	case a.unit.Name != "":
		return "time in " + plaintext.Escape(a.unit.Name)
	}
	return ""
}
