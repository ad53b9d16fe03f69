package admission

import (
	"math"

	"github.com/myopic-sched/myopic/kernel"
)

// longPlan is the number of jobs above which the shortcut pays.
const longPlan = 48

// A shortcut lets the gap search pass over the start of a long plan. Without it,
// filling a plan would take time in the square of its length.
type shortcut struct {
	longest int64 // no job has a greater duration

	// The time before which each processor is never idle, and last, before which none is.
	packedUntil []int64
}

// reset must follow any change to the plan other than an addition.
func (s *shortcut) reset() { clear(s.packedUntil) }

// fitPlan gives j the earliest gap in the plan, and reports whether there is one.
func (c *Controller) fitPlan(j *job) bool {
	if len(c.plan) <= longPlan {
		return c.fitGap(j, j.Arrival, j.latestStart(), c.plan)
	}
	earliest := max(j.Arrival, c.firstIdle(j.Processors))
	return c.fitGap(j, earliest, j.latestStart(), c.unfinishedAt(earliest))
}

// firstIdle returns a time before which none of the eligible processors is idle.
func (c *Controller) firstIdle(eligible []int) int64 {
	probe := job{Task: kernel.Task{Duration: 1}}
	packed := &c.shortcut.packedUntil[len(c.platform.Processors)]
	if len(eligible) == 1 {
		probe.Processors, packed = eligible, &c.shortcut.packedUntil[eligible[0]]
	}
	if from := max(*packed, c.answered()); c.fitGap(&probe, from, math.MaxInt64-1, c.unfinishedAt(from)) {
		*packed = probe.start
	}
	return *packed
}

// unfinishedAt returns an end of the plan that has every job which finishes after a time.
func (c *Controller) unfinishedAt(time int64) []*job {
	return c.plan[startingBy(c.plan, time-c.shortcut.longest):]
}
