package gantt

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/myopic-sched/myopic/internal/analysis"
	"github.com/myopic-sched/myopic/internal/plaintext"
	"github.com/myopic-sched/myopic/kernel"
)

// A job is a task as it is drawn. Without a schedule it starts as early as it could alone.
type job struct {
	*kernel.Task
	index         int // in the problem
	name          string
	start, finish int64
	processor     int // if there is a schedule; a wide task's first
	colour        int // in palette
	critical      bool

	// A job that runs past the end of a table that repeats is drawn a second time, where
	// it falls in the next round. All that copy's times are earlier by shift.
	shift int64
}

// window returns the time that j covers with its arrival and its deadline.
func (j *job) window() (from, to int64) {
	if j.NoDeadline {
		return j.Arrival, j.finish
	}
	return min(j.Arrival, j.Deadline), max(j.finish, j.Deadline)
}

// late reports whether j misses its deadline where it is drawn.
func (j *job) late() bool { return !j.NoDeadline && j.Deadline-j.start < j.Duration }

func (j *job) wrapped() bool { return j.shift > 0 }

// jobsOf returns the schedule, or else the conflict, or else every task.
func jobsOf(p *kernel.Problem, r *kernel.Result) []job {
	var jobs []job
	add := func(task int, start int64, processor int) {
		t := &p.Tasks[task]
		jobs = append(jobs, job{
			Task: t, index: task, name: plaintext.TaskName(p, task), processor: processor,
			start: start, finish: start + min(t.Duration, math.MaxInt64-start),
		})
	}
	if r.HasSchedule() {
		for _, at := range r.Schedule.Placements {
			add(at.Task, at.Start, at.Processor)
		}
		return jobs
	}
	tasks := r.Conflict
	if len(tasks) == 0 {
		tasks = make([]int, len(p.Tasks))
		for i := range tasks {
			tasks[i] = i
		}
	}
	starts := analysis.EarliestStarts(p, tasks)
	for _, task := range tasks {
		add(task, starts[task], 0)
	}
	return jobs
}

// wrappedCopies returns the parts of jobs that fall in a later round, moved into the first.
func wrappedCopies(jobs []job, round int64) (copies []job) {
	for _, j := range jobs {
		lastRound := max(j.start, j.finish-1) / round
		for rounds := max(j.start/round, 1); rounds <= lastRound; rounds++ {
			copies = append(copies, j.earlier(rounds*round))
		}
	}
	return copies
}

func (j job) earlier(shift int64) job {
	task := *j.Task
	task.Arrival -= shift
	task.Deadline -= shift
	j.Task = &task
	j.start -= shift
	j.finish -= shift
	j.shift = shift
	return j
}

func byStart(a, b job) int {
	return cmp.Or(cmp.Compare(a.start, b.start), cmp.Compare(a.processor, b.processor), cmp.Compare(a.index, b.index))
}

func (c *chart) processorsOf(j *job) []int {
	return c.held.AllProcessors(kernel.Placement{Task: j.index, Processor: j.processor})
}

// A fact is a label and a value.
type fact [2]string

// demandFacts describes what a job asks for beyond the paper's model.
func (c *chart) demandFacts(j *job) (facts []fact) {
	if width := c.demands.Width(j.index); width > 1 {
		facts = append(facts, fact{"width", strconv.Itoa(width)})
	}
	for _, need := range c.demands.Needs(j.index) {
		pool := plaintext.Escape(c.problem.Pools[need.Pool].Name)
		facts = append(facts, fact{"needs", pool + " " + plaintext.Number(need.Amount)})
	}
	if start, fixed := c.demands.FixedStart(j.index); fixed {
		facts = append(facts, fact{"fixed start", c.axis.instant(start)})
	}
	if before := c.demands.Predecessors(j.index); len(before) > 0 {
		facts = append(facts, fact{"after", c.predecessorNames(before)})
	}
	if j.critical {
		facts = append(facts, fact{"path", "critical"})
	}
	if j.wrapped() {
		facts = append(facts, fact{"round", "an earlier one"})
	}
	return facts
}

func (c *chart) predecessorNames(before []kernel.Precedence) string {
	const mostNamed = 8
	var names []string
	for _, e := range before[:min(len(before), mostNamed)] {
		name := plaintext.TaskName(c.problem, e.Before)
		if e.FromStart {
			name = "the start of " + name
		}
		if e.Delay > 0 {
			name += " + " + plaintext.Time(c.problem.Unit, e.Delay)
		}
		names = append(names, name)
	}
	if more := len(before) - mostNamed; more > 0 {
		names = append(names, plaintext.Count(more, "other"))
	}
	return strings.Join(slices.Compact(names), ", ")
}
