// Package placement is the only code that knows when a task can start.
//
// A [Frontier] appends tasks in order of time, and [Dispatch] drives one by
// deadlines. An [Inserter] puts each task in the first gap that fits it. A [Table]
// does the same for all the jobs of a strictly periodic task at once.
package placement

import (
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/model"
)

// A Frontier is the end of a schedule that grows in order of time: no task is
// placed earlier than the last one. It knows nothing of circles, seams or series.
type Frontier struct {
	m     *model.Model
	free  []int64 // by hold: the time from which it can be had
	pools []runningTotal

	// By task, in a model with order.
	ready   []int64 // the release, and the lags from the predecessors placed so far
	waitsOn []int32 // the predecessors that are not placed

	changes []change // what Push overwrote
	pushes  []int    // where each Push began in changes
	times   []int64  // scratch
}

// A runningTotal is what the placed tasks take from a pool.
type runningTotal struct {
	bookings []booking // by finish
	ended    int64     // how many of them had finished by the last start
	used     int64     // the amounts of the others
}

type booking struct{ finish, amount int64 }

// NewFrontier returns the frontier of an empty schedule.
func NewFrontier(m *model.Model) *Frontier {
	f := &Frontier{m: m, free: make([]int64, 2*m.Units()), pools: make([]runningTotal, len(m.Pools))}
	if m.Ordered() {
		f.ready = make([]int64, len(m.Tasks))
		f.waitsOn = make([]int32, len(m.Tasks))
		for i := range m.Tasks {
			f.ready[i] = m.Tasks[i].Release
			f.waitsOn[i] = int32(len(m.Predecessors(i)))
		}
	}
	return f
}

// Append places tasks that have only holds, each after those before it in the order.
// Holds alone need no order of time, and appending is several times as fast as inserting.
func Append(m *model.Model, order []int) *model.Schedule {
	f, s := NewFrontier(m), m.NewSchedule()
	for _, i := range order {
		s.Start[i], _ = f.Earliest(&m.Tasks[i], f.Ready(i), s)
		f.Place(i, s)
	}
	return s
}

// Eligible reports whether all the predecessors of task i are placed.
func (f *Frontier) Eligible(i int) bool { return f.waitsOn == nil || f.waitsOn[i] == 0 }

// Ready returns the first start that task i's release and placed predecessors allow.
func (f *Frontier) Ready(i int) int64 {
	if f.ready == nil {
		return f.m.Tasks[i].Release
	}
	return f.ready[i]
}

// Free returns the time from which a hold can be had.
func (f *Frontier) Free(h model.Hold) int64 { return f.free[h] }

// A Blocker numbers whatever a task can wait for: the holds, then each set in both
// modes, then the pools.
type Blocker int32

// Unblocked says that a task need not wait.
const Unblocked Blocker = -1

func (f *Frontier) setBlocker(c model.Choice) Blocker {
	return Blocker(len(f.free)) + Blocker(model.HoldOf(c.Set, c.Shared))
}

func (f *Frontier) poolBlocker(pool int32) Blocker {
	return Blocker(len(f.free)+2*len(f.m.Sets)) + Blocker(pool)
}

// Earliest returns the first start, from the given time, at which task t can have
// all that it demands, and what it waits for longest. It writes its units to s.
func (f *Frontier) Earliest(t *model.Task, from int64, s *model.Schedule) (start int64, blocker Blocker) {
	start, blocker = from, Unblocked
	for _, h := range t.Holds {
		if f.free[h] > start {
			start, blocker = f.free[h], Blocker(h)
		}
	}
	for _, need := range t.Needs {
		if at := f.enough(need, start); at > start {
			start, blocker = at, f.poolBlocker(need.Pool)
		}
	}
	for _, c := range t.Choices {
		if at := f.choose(c, start, s.Chosen(c)); at > start {
			start, blocker = at, f.setBlocker(c)
		}
	}
	return start, blocker
}

// clearsAt returns the first time, from the given one, at which any task could get past a blocker.
func (f *Frontier) clearsAt(b Blocker, from int64) int64 {
	if pool := b - f.poolBlocker(0); pool >= 0 {
		return f.enough(model.Need{Pool: int32(pool), Amount: 1}, from)
	}
	if set := model.Hold(int(b) - len(f.free)); set >= 0 {
		_, at := f.firstFree(model.Choice{Set: set.Unit(), Shared: set.Shared()}, from)
		return at
	}
	return max(from, f.free[b])
}

// enough returns the first time, from the given one, at which a need can be met.
func (f *Frontier) enough(need model.Need, from int64) int64 {
	pool := &f.pools[need.Pool]
	short := need.Amount - (f.m.Pools[need.Pool].Capacity - pool.used)
	for k := pool.ended; short > 0; k++ {
		from = max(from, pool.bookings[k].finish)
		short -= pool.bookings[k].amount
	}
	return from
}

// choose picks the units of a choice that are free first, and returns when they all are.
func (f *Frontier) choose(c model.Choice, from int64, chosen []int32) int64 {
	if c.Count == 1 {
		chosen[0], from = f.firstFree(c, from)
		return from
	}
	f.times = f.times[:0]
	for _, u := range f.m.Sets[c.Set] {
		f.times = append(f.times, max(from, f.free[model.HoldOf(u, c.Shared)]))
	}
	slices.Sort(f.times)
	from = f.times[c.Count-1]
	chosen = chosen[:0]
	for _, u := range f.m.Sets[c.Set] {
		if len(chosen) < int(c.Count) && f.free[model.HoldOf(u, c.Shared)] <= from {
			chosen = append(chosen, u)
		}
	}
	return from
}

func (f *Frontier) firstFree(c model.Choice, from int64) (unit int32, at int64) {
	set := f.m.Sets[c.Set]
	for k := range set {
		u := preferred(set, k, c.Shared)
		free := f.free[model.HoldOf(u, c.Shared)]
		if free <= from {
			return u, from
		}
		if k == 0 || free < at {
			unit, at = u, free
		}
	}
	return unit, at
}

// preferred returns the unit to try after k others. Sharers start from the far end
// of a set, so that they gather on one unit and leave the rest.
func preferred(set []int32, k int, shared bool) int32 {
	if shared {
		return set[len(set)-1-k]
	}
	return set[k]
}

// Place books task i at the start and on the units that s gives it.
func (f *Frontier) Place(i int, s *model.Schedule) {
	t := &f.m.Tasks[i]
	start := s.Start[i]
	finish := start + t.Duration
	for _, h := range t.Holds {
		f.take(h, finish)
	}
	for _, c := range t.Choices {
		for _, u := range s.Chosen(c) {
			f.take(model.HoldOf(u, c.Shared), finish)
		}
	}
	for _, need := range t.Needs {
		f.pools[need.Pool].book(start, booking{finish, need.Amount})
	}
	for _, link := range f.m.Successors(i) {
		f.ready[link.Task] = max(f.ready[link.Task], start+link.Lag)
		f.waitsOn[link.Task]--
	}
}

// take keeps others from holding a unit in any mode that clashes with h.
func (f *Frontier) take(h model.Hold, finish int64) {
	f.free[h^1] = max(f.free[h^1], finish)
	if !h.Shared() {
		f.free[h] = finish
	}
}

func (r *runningTotal) book(start int64, b booking) {
	for ; int(r.ended) < len(r.bookings) && r.bookings[r.ended].finish <= start; r.ended++ {
		r.used -= r.bookings[r.ended].amount
	}
	r.used += b.amount
	at := len(r.bookings)
	r.bookings = append(r.bookings, b)
	for ; at > 0 && r.bookings[at-1].finish > b.finish; at-- {
		r.bookings[at] = r.bookings[at-1]
	}
	r.bookings[at] = b
}

// Cost returns about how much work it is to find the earliest start of t.
func Cost(m *model.Model, t *model.Task) int {
	work := 8 + len(t.Holds) + 3*len(t.Needs)
	for _, c := range t.Choices {
		work += 4 + len(m.Sets[c.Set])*int(min(c.Count, 16))/2
	}
	return work
}
