package gantt

import (
	"slices"
	"strings"
	"time"

	"github.com/myopic-sched/myopic/kernel"
)

const day = 24 * time.Hour

// clockSteps are the round lengths of time between a second and a month.
var clockSteps = []time.Duration{
	time.Second, 2 * time.Second, 5 * time.Second, 15 * time.Second, 30 * time.Second,
	time.Minute, 2 * time.Minute, 5 * time.Minute, 15 * time.Minute, 30 * time.Minute,
	time.Hour, 2 * time.Hour, 3 * time.Hour, 6 * time.Hour, 12 * time.Hour,
	day, 2 * day, 7 * day, 14 * day, 28 * day,
}

func ticksIn(unit kernel.Unit, d time.Duration) (ticks int64, exact bool) {
	return unit.Ticks(int64(d/time.Second), 0)
}

// followClock makes the ruler show dates and times of day, if ticks can meet a midnight.
func (a *axis) followClock() {
	calendar := a.unit.Calendar
	const secondsInDay = int64(day / time.Second)
	length, exactLength := ticksIn(a.unit, day)
	sinceMidnight, exactOrigin := a.unit.Ticks((calendar.Origin+int64(calendar.Offset))%secondsInDay, 0)
	if !exactLength || !exactOrigin || length > exactInFloat || a.to > exactInFloat {
		return
	}
	a.day = length
	a.base = a.from - (a.from+sinceMidnight+length)%length
}

// onClock returns the clock's steps, and below them the decimal ones.
func (a axis) onClock(decimal []int64) (steps []int64) {
	for _, d := range clockSteps {
		if step, exact := ticksIn(a.unit, d); exact {
			steps = append(steps, step)
		}
	}
	for step := steps[len(steps)-1]; step <= exactInFloat; step *= 2 {
		steps = append(steps, 2*step)
	}
	shortest := steps[0]
	for _, step := range decimal {
		if step < shortest && shortest%step == 0 {
			steps = append(steps, step)
		}
	}
	slices.Sort(steps)
	return steps
}

// clockLabel is the date at midnight, and otherwise the time of day.
func (a axis) clockLabel(t int64) string {
	unit := a.unit
	unit.Calendar.Zoned = false
	text := unit.Instant(t)
	date, clock, hasDate := strings.Cut(text, " ")
	switch {
	case !hasDate:
		return text
	case clock == "00:00":
		return date
	}
	return clock
}
