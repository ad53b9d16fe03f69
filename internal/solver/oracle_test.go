package solver

import (
	"math"
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/model"
	"github.com/myopic-sched/myopic/kernel"
)

// An oracle searches exhaustively, and shares no code with the solver. For tasks that
// run once it tries every order, with every processor and instance, and starts each
// task as soon as those before it allow. For periodic tasks it tries every start.
type oracle struct {
	p *kernel.Problem
	model.Question
	done   []bool
	start  []int64
	booked []booking
	best   int64 // the least objective so far
	any    bool  // the first schedule will do
}

type booking struct {
	task, resource, unit int // resource -1 is the processors
	shared               bool
}

const noSchedule = math.MaxInt64

// least returns the least makespan or lateness, or noSchedule.
func least(p *kernel.Problem, q model.Question) int64 { return exhaust(p, q, false) }

func feasible(p *kernel.Problem, q model.Question) bool { return exhaust(p, q, true) != noSchedule }

func exhaust(p *kernel.Problem, q model.Question, any bool) int64 {
	o := oracle{p: p, Question: q, done: make([]bool, len(p.Tasks)), start: make([]int64, len(p.Tasks)), best: noSchedule, any: any}
	if p.Cycle != nil {
		o.tryStarts(0, math.MinInt64)
	} else {
		o.tryOrders(0, math.MinInt64)
	}
	return o.best
}

func (o *oracle) hopeless(objective int64) bool {
	return objective >= o.best || o.any && o.best != noSchedule
}

func (o *oracle) finish(i int) int64 { return o.start[i] + o.p.Tasks[i].Duration }

func (o *oracle) objectiveOf(i int) int64 {
	switch t := &o.p.Tasks[i]; {
	case !o.Lateness:
		return o.finish(i)
	case t.NoDeadline:
		return math.MinInt64
	default:
		return o.finish(i) - t.Deadline
	}
}

// tryOrders places the remaining tasks in order of their starts, the last of which was at now.
func (o *oracle) tryOrders(now, objective int64) {
	for i, t := range o.p.Tasks {
		if !o.done[i] {
			o.start[i] = max(now, t.Arrival)
			objective = max(objective, o.objectiveOf(i))
			if !o.Lateness && o.finish(i) > t.Deadline {
				return
			}
		}
	}
	if o.hopeless(objective) {
		return
	}
	if !slices.Contains(o.done, false) {
		o.best = objective
	}
	for i := range o.p.Tasks {
		if from, ready := o.ready(i); ready {
			o.tryUnits(i, nil, func(units []booking) { o.startSoonest(i, max(from, now), units, objective) })
		}
	}
}

// ready returns the first start that task i's own times and predecessors allow, if they are all placed.
func (o *oracle) ready(i int) (from int64, ready bool) {
	from = o.p.Tasks[i].Arrival
	for _, fixed := range o.p.FixedStarts {
		if fixed.Task == i {
			from = max(from, fixed.Start)
		}
	}
	for _, e := range o.p.Order {
		if e.After == i && !o.done[e.Before] {
			return 0, false
		}
		if e.After == i {
			from = max(from, o.released(e))
		}
	}
	return from, !o.done[i]
}

func (o *oracle) released(e kernel.Precedence) int64 {
	if e.FromStart {
		return o.start[e.Before] + e.Delay
	}
	return o.finish(e.Before) + e.Delay
}

func (o *oracle) startSoonest(i int, from int64, units []booking, objective int64) {
	starts := []int64{from}
	for j := range o.p.Tasks {
		if o.done[j] && o.finish(j) > from {
			starts = append(starts, o.finish(j))
		}
	}
	slices.Sort(starts)
	for _, o.start[i] = range starts {
		if o.inTime(i) && o.fits(i, units) {
			o.with(i, units, func() { o.tryOrders(o.start[i], max(objective, o.objectiveOf(i))) })
			return
		}
	}
}

// tryStarts places the tasks from i on.
func (o *oracle) tryStarts(i int, objective int64) {
	if i == len(o.p.Tasks) {
		o.best = objective
		return
	}
	for start := o.p.Tasks[i].Arrival; start+o.p.Tasks[i].Duration <= o.p.Tasks[i].Deadline; start++ {
		o.start[i] = start
		if !o.inTime(i) {
			continue
		}
		o.tryUnits(i, nil, func(units []booking) {
			if objective := max(objective, o.objectiveOf(i)); !o.hopeless(objective) && o.fits(i, units) {
				o.with(i, units, func() { o.tryStarts(i+1, objective) })
			}
		})
	}
}

func (o *oracle) with(i int, units []booking, do func()) {
	before := len(o.booked)
	o.booked = append(o.booked, units...)
	o.done[i] = true
	do()
	o.done[i] = false
	o.booked = o.booked[:before]
}

// tryUnits picks each processor for task i, and then an instance for each use in turn.
func (o *oracle) tryUnits(i int, chosen []booking, try func([]booking)) {
	t := &o.p.Tasks[i]
	width := 1
	for _, w := range o.p.Widths {
		if w.Task == i {
			width = w.Processors
		}
	}
	if t.Duration == 0 || len(chosen) == width+len(t.Uses) {
		try(chosen)
		return
	}
	next, first, end := booking{task: i, resource: -1}, 0, len(o.p.Processors)
	if len(chosen) >= width {
		u := t.Uses[len(chosen)-width]
		next, end = booking{task: i, resource: u.Resource(), shared: u.IsShared()}, o.p.Resources[u.Resource()].Instances
	} else if len(chosen) > 0 {
		first = chosen[len(chosen)-1].unit + 1
	}
	alike := next.resource >= 0 || !slices.ContainsFunc(o.p.Tasks, func(t kernel.Task) bool { return len(t.Processors) > 0 })
	for next.unit = first; next.unit < end; next.unit++ {
		if next.resource >= 0 || len(t.Processors) == 0 || slices.Contains(t.Processors, next.unit) {
			o.tryUnits(i, append(chosen, next), try)
		}
		same := func(b booking) bool { return b.resource == next.resource && b.unit >= next.unit }
		if alike && !slices.ContainsFunc(o.booked, same) {
			break // of units that are alike and unused, one is as good as another
		}
	}
}

// inTime reports whether task i keeps its own times, and those that tie it to the placed tasks.
func (o *oracle) inTime(i int) bool {
	t := &o.p.Tasks[i]
	moved := func(f kernel.FixedStart) bool { return f.Task == i && f.Start != o.start[i] }
	if !o.Lateness && o.finish(i) > t.Deadline || slices.ContainsFunc(o.p.FixedStarts, moved) {
		return false
	}
	for _, e := range o.p.Order {
		placed := e.Before == i && o.done[e.After] || e.After == i && o.done[e.Before]
		if placed && (e.Rounds == 0 || o.Repeat) && o.start[e.After]+int64(e.Rounds)*o.round() < o.released(e) {
			return false
		}
	}
	for j, other := range o.p.Tasks {
		if o.done[j] && t.Series != 0 && other.Series == t.Series {
			series := o.p.Cycle.Series[t.Series-1]
			apart := (o.start[i] - t.Arrival) - (o.start[j] - other.Arrival)
			if series.BoundsStartJitter && max(apart, -apart) > series.StartJitter {
				return false
			}
		}
	}
	return true
}

func (o *oracle) round() int64 {
	if !o.Repeat {
		return 0
	}
	return o.p.Cycle.Length
}

func (o *oracle) runsAt(i int, time int64) bool {
	since := time - o.start[i]
	if o.Repeat {
		since = (since%o.round() + o.round()) % o.round()
	}
	return since >= 0 && since < o.p.Tasks[i].Duration
}

// fits reports whether task i is clear of the placed tasks.
func (o *oracle) fits(i int, units []booking) bool {
	for _, mine := range units {
		for _, b := range o.booked {
			rivals := b.resource == mine.resource && b.unit == mine.unit && !(b.shared && mine.shared)
			if rivals && (o.runsAt(i, o.start[b.task]) || o.runsAt(b.task, o.start[i])) {
				return false
			}
		}
	}
	for j := 0; j < len(o.p.Tasks) && len(o.p.Pools) > 0; j++ {
		var used [2]int64
		for _, need := range o.p.Needs {
			if (o.done[j] || j == i) && (o.done[need.Task] || need.Task == i) && o.runsAt(need.Task, o.start[j]) {
				used[need.Pool] += need.Amount
			}
			if used[need.Pool] > o.p.Pools[need.Pool].Capacity {
				return false
			}
		}
	}
	return true
}
