package tree

import (
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/effort"
	model "github.com/myopic-sched/myopic/internal/solver/independent"
)

// A state is a schedule of some tasks. The rest start no earlier than the last of them.
type state struct {
	m        *model.Model
	schedule *model.Schedule
	free     model.FreeTimes // those of a uniform pool are kept in rising order
	done     []bool
	waiting  chain // the tasks that are not done, by release
	placed   []placement
	changes  []freeTime // what the placements overwrote
	tried    []int      // by slot: how many units the choice has been through

	firstUnit []int32 // by pool
	uniform   []int32 // the pools that are

	keys []fingerprint // by task
	key  fingerprint   // of the tasks that are done
}

type placement struct {
	task, changes int
	busyUntil     int64 // the latest finish so far
}

type freeTime struct {
	hold model.Hold
	from int64
}

func newState(m *model.Model, keys []fingerprint) state {
	s := state{
		m: m, schedule: m.NewSchedule(), free: m.NewFreeTimes(), done: make([]bool, len(m.Tasks)),
		waiting: newChain(m.ByRelease()), tried: make([]int, m.Slots), keys: keys,
	}
	for p := range m.Pools {
		if s.firstUnit = append(s.firstUnit, m.Pools[p].First); m.Pools[p].Uniform {
			s.uniform = append(s.uniform, int32(p))
		}
	}
	return s
}

func (s *state) lastStart() int64 {
	if len(s.placed) == 0 {
		return 0
	}
	return s.schedule.Start[s.placed[len(s.placed)-1].task]
}

func (s *state) busyUntil() int64 {
	if len(s.placed) == 0 {
		return 0
	}
	return s.placed[len(s.placed)-1].busyUntil
}

// earliest returns the first time at which t can start.
func (s *state) earliest(t *model.Task, meter *effort.Meter) int64 {
	start, work := max(t.Release, s.lastStart()), 8+len(t.Holds)
	for _, h := range t.Holds {
		start = max(start, s.free[h])
	}
	for _, c := range t.Choices {
		units := s.options(c)
		_, from := s.free.Earliest(units, c.Shared, start)
		start, work = max(start, from), work+4+len(units)
	}
	meter.Spend(work)
	return start
}

// options returns the units that are worth a choice's while.
func (s *state) options(c model.Choice) []int32 {
	if s.m.Pools[c.Pool].Uniform {
		return s.firstUnit[c.Pool : c.Pool+1]
	}
	return s.m.Sets[c.Set]
}

// nextUnits steps through the ways to make task i's choices, like an odometer, and
// returns the start that the next way allows.
func (s *state) nextUnits(i int, v *vertex, meter *effort.Meter) (start int64, found bool) {
	t := &s.m.Tasks[i]
	start = s.earliest(t, meter)
	turned := -1
	if v.trying {
		for turned = len(t.Choices) - 1; turned >= 0 && !s.turn(t.Choices[turned], start, min(v.horizon, t.Deadline-t.Duration+1)); {
			turned--
		}
		if turned < 0 {
			return 0, false
		}
	}
	for _, c := range t.Choices[turned+1:] {
		s.tried[c.Slot] = 0
		s.schedule.Unit[c.Slot], _ = s.free.Earliest(s.options(c), c.Shared, start)
	}
	for _, c := range t.Choices {
		start = max(start, s.free[model.HoldOf(s.schedule.Unit[c.Slot], c.Shared)])
	}
	return start, true
}

// turn moves a choice on to a unit that it has not had, for a start from the given
// time and before the horizon.
func (s *state) turn(c model.Choice, start, horizon int64) bool {
	units := s.options(c)
	first, _ := s.free.Earliest(units, c.Shared, start)
	for at := s.tried[c.Slot]; at < len(units); at++ {
		u := units[at]
		alike := func(other int32) bool { return s.alike(u, other, start) }
		if s.free[model.HoldOf(u, c.Shared)] < horizon && !alike(first) && !slices.ContainsFunc(units[:at], alike) {
			s.tried[c.Slot], s.schedule.Unit[c.Slot] = at+1, u
			return true
		}
	}
	return false
}

// alike reports whether two units of a pool can stand in for each other from the given time.
func (s *state) alike(a, b int32, from int64) bool {
	same := func(shared bool) bool {
		return max(from, s.free[model.HoldOf(a, shared)]) == max(from, s.free[model.HoldOf(b, shared)])
	}
	return a == b || !s.m.Pools[s.m.PoolOf[a]].Named && same(false) && same(true)
}

func (s *state) place(i int, start int64) {
	t := &s.m.Tasks[i]
	finish := start + t.Duration
	s.placed = append(s.placed, placement{i, len(s.changes), max(finish, s.busyUntil())})
	s.schedule.Start[i] = start
	s.toggle(i)
	s.waiting.remove(i)
	for _, h := range t.Holds {
		s.take(h, finish)
	}
	for _, c := range t.Choices {
		if s.take(model.HoldOf(s.schedule.Unit[c.Slot], c.Shared), finish); s.m.Pools[c.Pool].Uniform {
			s.sinkFirst(c.Pool)
		}
	}
}

func (s *state) take(h model.Hold, finish int64) {
	s.changes = append(s.changes, freeTime{h, s.free[h]}, freeTime{h ^ 1, s.free[h^1]})
	s.free.Take(h, finish)
}

// unplace undoes the last placement, and returns its task.
func (s *state) unplace() int {
	last := s.placed[len(s.placed)-1]
	for _, c := range s.m.Tasks[last.task].Choices {
		if s.m.Pools[c.Pool].Uniform {
			s.raiseToFirst(c.Pool, s.m.Finish(s.schedule, last.task))
		}
	}
	for _, old := range s.changes[last.changes:] {
		s.free[old.hold] = old.from
	}
	s.placed, s.changes = s.placed[:len(s.placed)-1], s.changes[:last.changes]
	s.toggle(last.task)
	s.waiting.restore(last.task)
	return last.task
}

func (s *state) toggle(i int) {
	s.done[i] = !s.done[i]
	s.key = fingerprint{s.key[0] ^ s.keys[i][0], s.key[1] ^ s.keys[i][1]}
}

// freeTimesOf returns a pool's part of the table. The exclusive holds are at the even places.
func (s *state) freeTimesOf(pool int32) []int64 {
	p := &s.m.Pools[pool]
	return s.free[2*p.First : 2*(p.First+p.Size)]
}

// sinkFirst puts a uniform pool back in order after its first unit was taken.
func (s *state) sinkFirst(pool int32) {
	free := s.freeTimesOf(pool)
	for at := 2; at < len(free) && free[at] < free[at-2]; at += 2 {
		free[at], free[at-2] = free[at-2], free[at]
	}
}

// raiseToFirst undoes sinkFirst, but for the first unit's own time.
func (s *state) raiseToFirst(pool int32, finish int64) {
	free := s.freeTimesOf(pool)
	at := 0
	for free[at] != finish {
		at += 2
	}
	copy(free[2:at+2], free[:at])
}

// A chain is a list from which items can be removed, and restored in the opposite order.
type chain struct {
	next, previous []int32 // by item; the last place is both ends
}

func newChain(order []int) chain {
	end := len(order)
	c := chain{make([]int32, end+1), make([]int32, end+1)}
	last := end
	for _, i := range append(order, end) {
		c.next[last], c.previous[i], last = int32(i), int32(last), i
	}
	return c
}

func (c *chain) remove(i int) {
	c.next[c.previous[i]], c.previous[c.next[i]] = c.next[i], c.previous[i]
}

func (c *chain) restore(i int) { c.next[c.previous[i]], c.previous[c.next[i]] = int32(i), int32(i) }

func (c *chain) all(yield func(int) bool) {
	end := int32(len(c.next) - 1)
	for i := c.next[end]; i != end && yield(int(i)); i = c.next[i] {
	}
}
