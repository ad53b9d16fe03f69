package rolling

import (
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/model"
)

// window returns the tasks to solve, in rising order, and their model among the
// placed tasks that they could meet.
func (h *Horizon) window() (free []int, window *model.Model) {
	var now int64
	if len(h.placed) > 0 {
		now = h.schedule.Start[h.placed[len(h.placed)-1]]
	}
	end := int64(model.Far)
	if h.m.Wraps {
		end = h.endOnCircle(now)
	}
	pinned, heads := h.neighbours(now, end)
	free = slices.Concat(h.open, heads)
	slices.Sort(free)
	window = h.m.Around(free, pinned, h.schedule)
	for k, i := range free {
		if t := &window.Tasks[k]; h.isPlaced[i] {
			t.Deadline = min(t.Deadline, end-h.m.Round)
		} else {
			t.Release = max(t.Release, now)
			t.Deadline = min(t.Deadline, end)
		}
	}
	h.mark(heads, false)
	h.m.Confine(window, free, h.schedule, h.isPlaced)
	h.mark(heads, true)
	h.Meter.Spend(workPerTask * len(window.Tasks))
	return free, window
}

// endOnCircle returns a time by which the open tasks have had ample room. Without it,
// one task with a long window would reach round the circle and meet all the others.
func (h *Horizon) endOnCircle(now int64) int64 {
	var work, lastDeadline int64
	for _, i := range h.open {
		t := &h.m.Tasks[i]
		now = max(now, t.Release)
		work += t.Duration
		lastDeadline = max(lastDeadline, t.Deadline)
	}
	return int64(min(float64(lastDeadline+1), float64(now)+float64(work+h.longest)*float64(1+h.failures*h.failures)))
}

// neighbours returns the placed tasks that the open ones could meet before end. Once
// the end of a circle has failed twice, the heads, which begin the round, may move too.
func (h *Horizon) neighbours(now, end int64) (pinned, heads []int) {
	from := now // a task that finishes after this is in the way
	rest := h.placed
	for h.m.Wraps && len(rest) > 0 && h.schedule.Start[rest[0]] < end-h.m.Round {
		if i := rest[0]; h.failures > 1 && h.m.Finish(h.schedule, i) <= end-h.m.Round {
			heads = append(heads, i)
			from = min(now, h.m.Round)
		} else {
			pinned = append(pinned, i)
		}
		rest = rest[1:]
	}
	for _, i := range slices.Backward(rest) {
		if h.schedule.Start[i]+h.longest <= from {
			break
		}
		if h.m.Finish(h.schedule, i) > from {
			pinned = append(pinned, i)
		}
		h.Meter.Spend(2)
	}
	return pinned, heads
}
