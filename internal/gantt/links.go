package gantt

import (
	"slices"

	"github.com/myopic-sched/myopic/kernel"
)

// A link is an arrow from a job to one that must follow it.
type link struct {
	before, after int // in chart.jobs
	fromStart     bool
	critical      bool
}

// link marks the critical path, and joins the jobs that have an order within one round.
func (c *chart) link(criticalPath []int) {
	if len(c.problem.Order) == 0 {
		return
	}
	const absent = -1
	jobOf := slices.Repeat([]int{absent}, len(c.problem.Tasks))
	for i := range c.jobs {
		if !c.jobs[i].wrapped() {
			jobOf[c.jobs[i].index] = i
		}
	}
	step := make(map[int]int, len(criticalPath))
	for n, task := range criticalPath {
		c.jobs[jobOf[task]].critical = true
		step[task] = n
	}
	consecutive := func(e kernel.Precedence) bool {
		n, onPath := step[e.Before]
		return onPath && step[e.After] == n+1
	}
	for _, e := range c.problem.Order {
		if before, after := jobOf[e.Before], jobOf[e.After]; before != absent && after != absent && e.Rounds == 0 {
			c.links = append(c.links, link{before, after, e.FromStart, consecutive(e)})
		}
	}
}
