package solver

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	model "github.com/myopic-sched/myopic/internal/solver/independent"
	"github.com/myopic-sched/myopic/kernel"
)

// A roller serves problems too long to search whole. It solves the next few dozen
// tasks, keeps the first of them, and moves on. Where it is stuck it takes back ever
// more, and asks whether the tasks about there are infeasible on their own.
type roller struct {
	run
	m        *model.Model
	random   *rand.Rand
	schedule *model.Schedule

	stride, lookahead int // the constants, unless a test needs less

	// Every task is in one of these three.
	placed []int // by start
	open   []int // they start no earlier than the last that is placed
	coming []int // in the order in which they are wanted

	mustStart []int64 // by the number of tasks still coming: the first of their latest starts
	longest   int64   // duration
	failures  int     // of the present window
}

const (
	stride    = 80 // the tasks that each step takes in
	lookahead = 60 // the tasks that it solves, but leaves open

	// The allowance for each open task doubles at each failure, up to a point.
	workPerTask  = 1 << 15
	maxDoublings = 12
)

// newRoller takes the tasks in the order in which guide starts them, or should have.
func newRoller(r run, m *model.Model, guide *model.Schedule, random *rand.Rand) *roller {
	r.nested = true
	latest := func(i int) int64 { return m.Tasks[i].Deadline - m.Tasks[i].Duration }
	x := &roller{run: r, m: m, random: random, schedule: m.NewSchedule(), mustStart: []int64{math.MaxInt64}, stride: stride, lookahead: lookahead}
	x.coming = model.Order(len(m.Tasks), func(i int) int64 { return min(guide.Start[i], latest(i)) })
	for _, i := range slices.Backward(x.coming) {
		x.mustStart = append(x.mustStart, min(latest(i), x.mustStart[len(x.mustStart)-1]))
		x.longest = max(x.longest, m.Tasks[i].Duration)
	}
	r.meter.Spend(20 * len(m.Tasks))
	return x
}

// improve is never called: a roller takes no part in minimising.
func (x *roller) improve(*model.Schedule, int64) {}

func (x *roller) step() verdict {
	x.seed = x.random.Uint64()
	if x.failures == 0 {
		count := min(x.stride, len(x.coming))
		x.open, x.coming = append(x.open, x.coming[:count]...), x.coming[count:]
	}
	window := x.window()
	v := x.decide(window, x.allowance())
	if v.status == kernel.Infeasible && len(x.placed) == 0 {
		return v.within(x.open)
	}
	if v.status != kernel.Feasible {
		return x.retreat()
	}
	x.m.Merge(x.schedule, x.open, window, v.schedule)
	if x.advance(); len(x.placed) < len(x.m.Tasks) {
		return verdict{}
	}
	x.m.LeftShift(x.schedule)
	return verdict{status: kernel.Feasible, schedule: x.schedule}
}

func (x *roller) allowance() int64 {
	return int64(len(x.open)) * workPerTask << min(x.failures, maxDoublings)
}

// window returns the model of the open tasks, among those that are still running.
func (x *roller) window() *model.Model {
	var now int64
	var running []int
	for _, i := range slices.Backward(x.placed) {
		if now = max(now, x.schedule.Start[i]); x.schedule.Start[i]+x.longest <= now {
			break
		}
		if x.meter.Spend(2); x.m.Finish(x.schedule, i) > now {
			running = append(running, i)
		}
	}
	window := x.m.Around(x.open, running, x.schedule)
	for k := range x.open {
		window.Tasks[k].Release = max(window.Tasks[k].Release, now)
	}
	x.meter.Spend(100 * len(window.Tasks))
	return window
}

// advance places the first of the open tasks, which have just been solved.
func (x *roller) advance() {
	x.open = pick(x.open, model.Order(len(x.open), func(k int) int64 { return x.schedule.Start[x.open[k]] }))
	kept := len(x.open)
	if len(x.coming) > 0 {
		kept = max(0, kept-x.lookahead)
	}
	for kept > 0 && x.schedule.Start[x.open[kept-1]] > x.mustStart[len(x.coming)] {
		kept--
	}
	x.placed, x.open = append(x.placed, x.open[:kept]...), x.open[kept:]
	x.failures = 0
}

// retreat widens a window that was not solved, and looks for a conflict in it.
func (x *roller) retreat() verdict {
	x.failures++
	keep := max(0, len(x.placed)-(len(x.open)+1)/2)
	x.placed, x.open = x.placed[:keep], slices.Concat(x.placed[keep:], x.open)
	if x.failures > 1 {
		if v := x.refute(x.aroundLongest()); v.status == kernel.Infeasible {
			return v
		}
	}
	if keep == 0 {
		return verdict{} // the next window is these tasks on their own
	}
	return x.refute(x.open)
}

// refute returns a verdict of infeasible if the tasks are, on their own.
func (x *roller) refute(tasks []int) verdict {
	if x.meter.Spend(50 * len(tasks)) {
		if v := x.decide(x.m.Subset(tasks), x.allowance()/4); v.status == kernel.Infeasible {
			return v.within(tasks)
		}
	}
	return verdict{}
}

// aroundLongest returns the longest open task, and those with the narrowest windows
// within its own. In a periodic set they may leave it no gap, however long it waits.
func (x *roller) aroundLongest() []int {
	tasks := x.m.Tasks
	longest := slices.MaxFunc(x.open, func(i, j int) int { return cmp.Compare(tasks[i].Duration, tasks[j].Duration) })
	t := &tasks[longest]
	var near []int
	for i := range tasks {
		if i != longest && tasks[i].Release < t.Deadline && t.Release < tasks[i].Deadline && (len(t.Choices) > 0 || x.m.Exclude(i, longest)) {
			near = append(near, i)
		}
	}
	x.meter.Spend(2*len(tasks) + 10*len(near))
	order := model.Order(len(near), func(k int) int64 { return tasks[near[k]].Deadline - tasks[near[k]].Release })
	return append(pick(near, order[:min(len(order), len(x.open))]), longest)
}
