package admission

import (
	"math"

	"github.com/myopic-sched/myopic/kernel"
)

// longPlan is the number of jobs above which the shortcut pays.
const longPlan = 48

// mostMarks bounds the memory of the shortcut.
const mostMarks = 512

// A shortcut lets the gap search pass over the start of a long plan. Without it,
// filling a plan would take time in the square of its length.
type shortcut struct {
	longest int64 // no job has a greater duration

	// The time before which each processor is never idle, and last, before which none is.
	packedUntil []int64

	// Idle time may be of no use: too short, or while resources are held.
	marks map[need]mark
}

// A need is a part of what a job asks for.
type need struct {
	processor int // an index of packedUntil
	masks
}

// A mark says that no gap for some need, of this duration or more, starts before a time.
type mark struct{ duration, until int64 }

func newShortcut(processors int) shortcut {
	return shortcut{packedUntil: make([]int64, processors+1), marks: make(map[need]mark, mostMarks)}
}

// reset must follow any change to the plan other than an addition.
func (s *shortcut) reset() {
	clear(s.packedUntil)
	clear(s.marks)
}

// fitPlan gives j the earliest gap in the plan, and reports whether there is one.
func (c *Controller) fitPlan(j *job) bool {
	earliest := max(j.Arrival, c.answered())
	if len(c.plan) <= longPlan {
		return c.fitGap(j, earliest, j.latestStart(), c.plan)
	}
	earliest = max(earliest, c.noGapBefore(j))
	return c.fitGap(j, earliest, j.latestStart(), c.unfinishedAt(earliest))
}

// noGapBefore returns a time before which j cannot start. It finds the first gap of
// a probe that asks for no more than j does, and goes on from there the next time.
func (c *Controller) noGapBefore(j *job) int64 {
	s := &c.shortcut
	probe, n := job{Task: kernel.Task{Duration: 1}}, need{len(c.platform.Processors), j.masks}
	if len(j.Processors) == 1 {
		probe.Processors, n.processor = j.Processors, j.Processors[0]
	}
	idle := c.firstGap(&probe, max(s.packedUntil[n.processor], c.answered()), math.MaxInt64-1)
	s.packedUntil[n.processor] = idle

	m, known := s.marks[n]
	if !known && len(s.marks) == mostMarks {
		clear(s.marks)
	}
	if !known || j.Duration < m.duration {
		m = mark{duration: j.Duration}
	}
	probe.Duration, probe.masks = m.duration, j.masks
	m.until = c.firstGap(&probe, max(m.until, idle), j.latestStart())
	s.marks[n] = m
	return m.until
}

// firstGap returns the first start in a range at which a probe fits, or else a time past the range.
func (c *Controller) firstGap(probe *job, earliest, latest int64) int64 {
	if c.fitGap(probe, earliest, latest, c.unfinishedAt(earliest)) {
		return probe.start
	}
	return max(earliest, latest+1)
}

// unfinishedAt returns an end of the plan that has every job which finishes after a time.
func (c *Controller) unfinishedAt(time int64) []*job {
	return c.plan[startingBy(c.plan, time-c.shortcut.longest):]
}
