// Package rolling serves problems that are too long to search whole. It solves the
// next few dozen tasks, keeps the first of them, and moves on. Where it is stuck it
// takes back ever more, and asks whether the tasks about there are infeasible alone.
package rolling

import (
	"cmp"
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/method"
	"github.com/myopic-sched/myopic/internal/solver/model"
	"github.com/myopic-sched/myopic/internal/solver/placement"
)

// Supports is the kinds of constraint that a horizon obeys.
const Supports = model.Everything &^ model.Jitter

// A Size says how many tasks a window has.
type Size struct {
	Stride    int // the tasks that each step takes in
	Lookahead int // the tasks that it solves, but leaves open
}

// Usual is the size that was measured to do best.
var Usual = Size{Stride: 80, Lookahead: 60}

const (
	// The allowance for each open task doubles at each failure, up to a point.
	allowancePerTask = 1 << 15
	maxDoublings     = 12
	workPerTask      = 100
)

// A Horizon is a [method.Method].
type Horizon struct {
	method.Means
	size     Size
	decide   method.Decider
	m        *model.Model
	schedule *model.Schedule

	// Every task is in one of these three.
	placed []int // by start
	open   []int // they start no earlier than the last that is placed
	coming []int // in the order in which they are wanted

	isPlaced  []bool
	mustStart []int64 // by the number of tasks still coming: the first of their latest starts
	longest   int64   // duration
	failures  int     // of the present window
}

// New returns a horizon that solves its windows with decide.
func New(goal method.Goal, means method.Means, size Size, decide method.Decider) *Horizon {
	h := &Horizon{Means: means, size: size, decide: decide}
	h.Aim(goal)
	return h
}

// Aim starts again if the deadlines have changed. It takes the tasks in the order in
// which the best schedule starts them, or should have.
func (h *Horizon) Aim(goal method.Goal) {
	m := goal.Model
	if m == h.m {
		return
	}
	*h = Horizon{Means: h.Means, size: h.size, decide: h.decide, m: m, schedule: m.NewSchedule()}
	h.isPlaced = make([]bool, len(m.Tasks))
	keys := make([]int64, len(m.Tasks))
	for i := range keys {
		keys[i] = min(goal.Best.Start[i], m.Tasks[i].LatestStart())
		h.longest = max(h.longest, m.Tasks[i].Duration)
	}
	h.coming = m.InOrder(keys, new(model.Sorter))
	h.mustStart = []int64{model.Far}
	for _, i := range slices.Backward(h.coming) {
		h.mustStart = append(h.mustStart, min(m.Tasks[i].LatestStart(), h.mustStart[len(h.mustStart)-1]))
	}
	h.Meter.Spend(workPerTask / 4 * len(m.Tasks))
}

// Step solves one window.
func (h *Horizon) Step() method.Report {
	if h.failures == 0 {
		h.takeIn()
	}
	free, window := h.window()
	report := h.decide(window, h.allowance())
	if report.Conflict != nil && len(h.placed) == 0 && !h.m.Wraps {
		return method.Report{Conflict: model.Pick(free, report.Conflict)}
	}
	if report.Schedule == nil {
		return h.retreat()
	}
	h.m.Merge(h.schedule, free, window, report.Schedule)
	if len(free) > len(h.open) {
		h.sortByStart(h.placed)
	}
	h.advance()
	if len(h.placed) < len(h.m.Tasks) {
		return method.Report{Advanced: true}
	}
	return method.Report{Schedule: placement.LeftShift(h.m, h.schedule.Clone(), h.Meter)}
}

func (h *Horizon) takeIn() {
	count := min(h.size.Stride, len(h.coming))
	h.open = append(h.open, h.coming[:count]...)
	h.coming = h.coming[count:]
}

func (h *Horizon) allowance() int64 {
	return int64(len(h.open)) * allowancePerTask << min(h.failures, maxDoublings)
}

func (h *Horizon) sortByStart(tasks []int) {
	slices.SortFunc(tasks, func(i, j int) int { return cmp.Or(cmp.Compare(h.schedule.Start[i], h.schedule.Start[j]), i-j) })
	h.Meter.Spend(workPerTask / 4 * len(tasks))
}

// advance places the first of the open tasks, which have just been solved.
func (h *Horizon) advance() {
	h.sortByStart(h.open)
	kept := len(h.open)
	if len(h.coming) > 0 {
		kept = max(0, kept-h.size.Lookahead)
	}
	for kept > 0 && h.schedule.Start[h.open[kept-1]] > h.mustStart[len(h.coming)] {
		kept--
	}
	h.mark(h.open[:kept], true)
	h.placed = append(h.placed, h.open[:kept]...)
	h.open = h.open[kept:]
	h.failures = 0
}

func (h *Horizon) mark(tasks []int, placed bool) {
	for _, i := range tasks {
		h.isPlaced[i] = placed
	}
}

// retreat widens a window that was not solved, and looks for a conflict in it.
func (h *Horizon) retreat() method.Report {
	h.failures++
	keep := max(0, len(h.placed)-(len(h.open)+1)/2)
	h.mark(h.placed[keep:], false)
	h.open = slices.Concat(h.placed[keep:], h.open)
	h.placed = h.placed[:keep]
	if h.failures > 1 {
		if report := h.refute(h.aroundLongest()); report.Conflict != nil {
			return report
		}
	}
	if keep == 0 && !h.m.Wraps {
		return method.Report{} // the next window is these tasks on their own
	}
	return h.refute(h.open)
}

// refute reports a conflict if some tasks have one on their own.
func (h *Horizon) refute(tasks []int) (report method.Report) {
	if !h.Meter.Spend(workPerTask * len(tasks)) {
		return report
	}
	tasks = slices.Sorted(slices.Values(tasks))
	if conflict := h.decide(h.m.Subset(tasks), h.allowance()/4).Conflict; conflict != nil {
		report.Conflict = model.Pick(tasks, conflict)
	}
	return report
}

// aroundLongest returns the longest open task, and those with the narrowest windows
// within its own. In a periodic set they may leave it no gap, however long it waits.
func (h *Horizon) aroundLongest() []int {
	tasks := h.m.Tasks
	longest := slices.MaxFunc(h.open, func(i, j int) int { return cmp.Compare(tasks[i].Duration, tasks[j].Duration) })
	t := &tasks[longest]
	flexible := len(t.Choices)+len(t.Needs) > 0
	var near []int
	for i := range tasks {
		if i != longest && tasks[i].Release < t.Deadline && t.Release < tasks[i].Deadline && (flexible || h.m.Exclude(i, longest)) {
			near = append(near, i)
		}
	}
	h.Meter.Spend(2*len(tasks) + workPerTask/8*len(near))
	order := model.Order(len(near), func(k int) int64 { return tasks[near[k]].Deadline - tasks[near[k]].Release })
	return append(model.Pick(near, order[:min(len(order), len(h.open))]), longest)
}
