// Package gantt draws a result: as SVG, as a page for a browser, or as text.
//
// newChart sorts the tasks into lanes and chooses the axis. Each writer only
// paints that chart, so all three show the same thing.
package gantt

import (
	"slices"

	"github.com/myopic-sched/myopic/internal/analysis"
	"github.com/myopic-sched/myopic/kernel"
)

// palette colours the tasks. Dark text is legible on each colour, and each
// stands out from both a white and a black background.
var palette = []string{
	"#6fb1f5", "#f7a954", "#63cc9a", "#f28b9b", "#b79cf2", "#e5cb4e",
	"#58cbdb", "#e594dc", "#a5cc5e", "#cfa585", "#96a3f7", "#a3b3c2",
}

// A chart is a result laid out in lanes. All its text is escaped for display,
// though not yet for markup.
type chart struct {
	problem *kernel.Problem
	result  *kernel.Result
	held    analysis.Held
	demands analysis.Demands

	title string
	note  string
	round int64 // its length, if the schedule repeats
	axis  axis
	jobs  []job // by start
	links []link

	processors, resources, pools, tasks section
}

func newChart(p *kernel.Problem, r kernel.Result) *chart {
	c := &chart{problem: p, result: &r, held: analysis.HeldIn(r.Schedule), demands: analysis.DemandsOf(p)}
	c.title, c.note = headline(p, &r)
	c.jobs = jobsOf(p, &r)
	if c.scheduled() && r.Repeats && p.Cycle != nil {
		c.round = p.Cycle.Length
	}
	c.axis = newAxis(c.jobs, p.Unit, c.scheduled(), c.round)
	if c.round > 0 {
		c.jobs = append(c.jobs, wrappedCopies(c.jobs, c.round)...)
	}
	slices.SortFunc(c.jobs, byStart)
	c.link(analysis.CriticalPath(p, &r))
	c.tasks = c.taskSection()
	if c.scheduled() {
		c.processors = c.processorSection()
		c.resources = c.resourceSection()
		c.pools = c.poolSection()
	} else {
		c.processors = c.contendedProcessors()
		c.resources = c.contendedResources()
		c.pools = c.contendedPools()
	}
	return c
}

func (c *chart) scheduled() bool { return c.result.HasSchedule() }

// tasksLead reports whether the tasks' lanes come first. Many would bury the rest.
func (c *chart) tasksLead() bool { return !c.scheduled() && len(c.tasks.lanes) <= mostTaskLanes }

// unscheduledBar says what a bar means where there is no schedule.
func (c *chart) unscheduledBar() string {
	if len(c.links) > 0 || len(c.problem.FixedStarts) > 0 {
		return "duration, from the earliest start"
	}
	return "duration, from the arrival"
}
