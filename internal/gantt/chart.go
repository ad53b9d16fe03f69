// Package gantt draws a result: as SVG, as a page for a browser, or as text.
//
// newChart sorts the tasks into lanes and chooses the axis. Each writer only
// paints that chart, so all three show the same thing.
package gantt

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/plaintext"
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
	status  kernel.Status
	title   string
	note    string
	axis    axis
	jobs    []job // by start

	processors, resources, tasks section
}

// A job is a task as it is drawn. Without a schedule it starts at its arrival.
type job struct {
	*kernel.Task
	index         int // in the problem
	name          string
	start, finish int64
	processor     int // if there is a schedule
	colour        int // in palette
}

// window returns the time that j covers with its arrival and its deadline.
func (j *job) window() (from, to int64) {
	if j.NoDeadline {
		return j.Arrival, j.finish
	}
	return min(j.Arrival, j.Deadline), max(j.finish, j.Deadline)
}

// late reports whether j misses its deadline even if it starts on arrival.
func (j *job) late() bool { return !j.NoDeadline && j.Deadline-j.Arrival < j.Duration }

func newChart(p *kernel.Problem, r kernel.Result) *chart {
	c := &chart{problem: p, status: r.Status, jobs: jobsOf(p, r)}
	c.title, c.note = headline(p, r)
	c.axis = newAxis(c.jobs, p.Unit, c.scheduled())
	c.tasks = c.taskSection()
	if c.scheduled() {
		c.processors, c.resources = c.processorSection(), c.resourceSection(r.Schedule.Holdings)
	} else {
		c.processors, c.resources = c.contendedProcessors(), c.contendedResources()
	}
	return c
}

func (c *chart) scheduled() bool { return c.status == kernel.Feasible }

// tasksLead reports whether the tasks' lanes come first. Many would bury the rest.
func (c *chart) tasksLead() bool { return !c.scheduled() && len(c.tasks.lanes) <= mostTaskLanes }

// jobsOf returns the schedule, or else the conflict, or else every task.
func jobsOf(p *kernel.Problem, r kernel.Result) []job {
	var jobs []job
	add := func(task int, start int64, processor int) {
		t := &p.Tasks[task]
		finish := start + min(t.Duration, math.MaxInt64-start)
		jobs = append(jobs, job{Task: t, index: task, name: plaintext.TaskName(p, task), start: start, finish: finish, processor: processor})
	}
	switch {
	case r.Status == kernel.Feasible:
		for _, at := range r.Schedule.Placements {
			add(at.Task, at.Start, at.Processor)
		}
	case len(r.Conflict) > 0:
		for _, task := range r.Conflict {
			add(task, p.Tasks[task].Arrival, 0)
		}
	default:
		for task := range p.Tasks {
			add(task, p.Tasks[task].Arrival, 0)
		}
	}
	slices.SortFunc(jobs, func(a, b job) int {
		return cmp.Or(cmp.Compare(a.start, b.start), cmp.Compare(a.processor, b.processor), cmp.Compare(a.index, b.index))
	})
	return jobs
}

func headline(p *kernel.Problem, r kernel.Result) (title, note string) {
	tasks := plaintext.Count(len(p.Tasks), "task")
	size := tasks + " on " + plaintext.Count(len(p.Processors), "processor")
	reason := sentence(plaintext.Escape(r.Reason))
	switch {
	case r.Status == kernel.Feasible:
		return "Feasible: " + size, makespanNote(p, r)
	case r.Status == kernel.Unknown:
		return "Unknown: " + size, reason + "No schedule was found, and none is ruled out."
	case len(r.Conflict) == 0:
		return "Infeasible: " + size, reason
	case r.Minimal && len(r.Conflict) > 1:
		reason += "Without any one of these tasks, the others shown can be scheduled."
	}
	return fmt.Sprintf("Infeasible: the conflict is %s of %s", plaintext.Number(len(r.Conflict)), tasks), reason
}

func makespanNote(p *kernel.Problem, r kernel.Result) string {
	if len(p.Tasks) == 0 {
		return "There is nothing to schedule."
	}
	makespan := r.Schedule.Makespan(p)
	note := "Makespan " + plaintext.Time(p.Unit, makespan)
	switch {
	case !r.Minimized:
		return note + "."
	case r.LowerBound == makespan:
		return note + ", which is optimal."
	default:
		return note + "; the lower bound is " + plaintext.Time(p.Unit, r.LowerBound) + "."
	}
}

// sentence introduces a reason, whose first word may be a name that must keep its case.
func sentence(reason string) string {
	if reason == "" {
		return ""
	}
	return "Reason: " + strings.TrimSuffix(reason, ".") + ". "
}
