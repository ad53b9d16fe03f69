package solver

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/model"
	"github.com/myopic-sched/myopic/kernel"
)

// A repair serves problems too large to search whole. It takes the late tasks out
// of a schedule, and puts each back by solving a short stretch of time afresh. Where
// that fails, it asks whether the tasks due about then are infeasible on their own.
type repair struct {
	run
	m        *model.Model
	random   *rand.Rand
	schedule *model.Schedule
	placed   []int       // by start
	waiting  []latecomer // a queue
	longest  int64
}

type latecomer struct{ task, failures int }

const (
	minRepairTasks = 60
	firstStretch   = 6       // tasks
	workPerTask    = 1 << 13 // in a stretch
)

func newRepair(r run, m *model.Model, from *model.Schedule, random *rand.Rand) *repair {
	r.nested = true
	x := &repair{run: r, m: m, random: random, schedule: from.Clone()}
	for _, i := range from.ByStart() {
		if x.longest = max(x.longest, m.Tasks[i].Duration); m.Late(from, i) {
			x.waiting = append(x.waiting, latecomer{task: i})
		} else {
			x.placed = append(x.placed, i)
		}
	}
	r.meter.Spend(20 * len(m.Tasks))
	return x
}

// improve is never called: a repair takes no part in minimising.
func (x *repair) improve(*model.Schedule, int64) {}

func (x *repair) step() verdict {
	next := x.waiting[0]
	x.waiting, x.seed = x.waiting[1:], x.random.Uint64()
	size := firstStretch
	for range next.failures {
		size = min(size+size/2, len(x.m.Tasks))
	}
	allowance := int64(size) * int64(next.failures+1) * workPerTask
	if !x.reinsert(next.task, size, allowance) {
		x.waiting = append(x.waiting, latecomer{next.task, next.failures + 1})
		return x.refuteAround(next.task, size, allowance)
	}
	if len(x.waiting) > 0 {
		return verdict{}
	}
	x.m.LeftShift(x.schedule)
	return verdict{status: kernel.Feasible, schedule: x.schedule}
}

// startingFrom returns the position in placed of the first task that starts at or after time.
func (x *repair) startingFrom(time int64) int {
	at, _ := slices.BinarySearchFunc(x.placed, time, func(i int, time int64) int { return cmp.Compare(x.schedule.Start[i], time) })
	return at
}

// reinsert frees size tasks around a random point in a task's window, and tries to
// fit the task among them.
func (x *repair) reinsert(task, size int, allowance int64) bool {
	t := &x.m.Tasks[task]
	from := t.Release + x.random.Int64N(t.Deadline-t.Duration-t.Release+1)
	to := from + t.Duration
	first, end := max(0, x.startingFrom(from)-size/2), min(len(x.placed), x.startingFrom(to)+size/2)
	free := append(slices.Clone(x.placed[first:end]), task)
	for _, i := range x.placed[first:end] {
		from, to = min(from, x.schedule.Start[i]), max(to, x.m.Finish(x.schedule, i))
	}
	reachFirst, reachEnd := min(first, x.startingFrom(from-x.longest)), max(end, x.startingFrom(to))
	pinned := slices.DeleteFunc(slices.Concat(x.placed[reachFirst:first], x.placed[end:reachEnd]), func(i int) bool {
		return x.m.Finish(x.schedule, i) <= from
	})
	stretch := x.m.Around(free, pinned, x.schedule)
	for k := range free {
		t := &stretch.Tasks[k]
		t.Release, t.Deadline = max(t.Release, from), min(t.Deadline, to)
	}
	x.meter.Spend(100*len(stretch.Tasks) + len(x.placed)/16)
	v := x.decide(stretch, allowance)
	if v.status != kernel.Feasible {
		return false
	}
	x.m.Merge(x.schedule, free, stretch, v.schedule)
	x.placed = slices.Insert(x.placed, end, task)
	slices.SortStableFunc(x.placed[reachFirst:reachEnd+1], func(i, j int) int { return cmp.Compare(x.schedule.Start[i], x.schedule.Start[j]) })
	return true
}

// refuteAround looks for a conflict among the size tasks whose windows stick out
// least from that of the given task.
func (x *repair) refuteAround(task, size int, allowance int64) verdict {
	t := &x.m.Tasks[task]
	const reach = 16 // looks this many times further along the schedule than it needs to
	near := []int{task}
	near = append(near, x.placed[max(0, x.startingFrom(t.Release)-reach*size):min(len(x.placed), x.startingFrom(t.Deadline)+reach*size)]...)
	for _, other := range x.waiting {
		if o := &x.m.Tasks[other.task]; other.task != task && o.Release < t.Deadline && t.Release < o.Deadline {
			near = append(near, other.task)
		}
	}
	x.meter.Spend(20*len(near) + len(x.waiting))
	nearest := model.Order(len(near), func(k int) int64 {
		other := &x.m.Tasks[near[k]]
		return max(0, t.Release-other.Release) + max(0, other.Deadline-t.Deadline)
	})
	near = pick(near, nearest[:min(len(near), size)])
	v := x.decide(x.m.Subset(near), allowance)
	if v.status != kernel.Infeasible {
		return verdict{}
	}
	return v.within(near)
}
