package tree

import (
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/effort"
	"github.com/myopic-sched/myopic/internal/solver/model"
	"github.com/myopic-sched/myopic/internal/solver/placement"
)

// A state is a schedule of some tasks. The rest start no earlier than the last of them.
type state struct {
	m        *model.Model
	frontier *placement.Frontier
	schedule *model.Schedule
	first    *model.Schedule // scratch: the units that are free first
	done     []bool
	waiting  chain // the tasks that are not done, by release
	placed   []placed
	tried    []int // by slot: how many units the choice has been through

	keys []fingerprint // by task
	key  fingerprint   // of the tasks that are done
}

type placed struct {
	task      int
	busyUntil int64 // no task so far holds another back beyond this
}

func newState(m *model.Model, keys []fingerprint) state {
	return state{
		m: m, frontier: placement.NewFrontier(m), schedule: m.NewSchedule(), first: m.NewSchedule(),
		done: make([]bool, len(m.Tasks)), waiting: newChain(m.ByRelease()), tried: make([]int, m.Slots), keys: keys,
	}
}

func (s *state) busyUntil() int64 {
	if len(s.placed) == 0 {
		return 0
	}
	return s.placed[len(s.placed)-1].busyUntil
}

// earliest returns the first time at which task i can start, and writes its units.
func (s *state) earliest(i int, units *model.Schedule, meter *effort.Meter) int64 {
	from := s.frontier.Ready(i)
	if len(s.placed) > 0 {
		from = max(from, s.schedule.Start[s.placed[len(s.placed)-1].task])
	}
	meter.Spend(placement.Cost(s.m, &s.m.Tasks[i]))
	start, _ := s.frontier.Earliest(&s.m.Tasks[i], from, units)
	return start
}

// nextUnits steps through the ways to make task i's choices, like an odometer. It
// writes the next way and its start to the schedule, or reports that there is none.
func (s *state) nextUnits(i int, v *vertex, meter *effort.Meter) bool {
	t := &s.m.Tasks[i]
	start := s.earliest(i, s.first, meter)
	turned := -1
	if v.trying {
		turned = len(t.Choices) - 1
		for turned >= 0 && !s.turn(t.Choices[turned], start, min(v.horizon, t.LatestStart()+1)) {
			turned--
		}
		if turned < 0 {
			return false
		}
	}
	for _, c := range t.Choices[turned+1:] {
		s.tried[c.Slot] = 0
		s.schedule.Unit[c.Slot] = s.first.Unit[c.Slot]
	}
	for _, c := range t.Choices {
		start = max(start, s.frontier.Free(model.HoldOf(s.schedule.Unit[c.Slot], c.Shared)))
	}
	s.schedule.Start[i] = start
	return true
}

// turn moves a choice on to a unit that it has not had, for a start from the given
// time and before the horizon.
func (s *state) turn(c model.Choice, start, horizon int64) bool {
	units := s.m.Sets[c.Set]
	for at := s.tried[c.Slot]; at < len(units); at++ {
		u := units[at]
		alike := func(other int32) bool { return s.alike(u, other, start) }
		inTime := s.frontier.Free(model.HoldOf(u, c.Shared)) < horizon
		if inTime && !alike(s.first.Unit[c.Slot]) && !slices.ContainsFunc(units[:at], alike) {
			s.tried[c.Slot] = at + 1
			s.schedule.Unit[c.Slot] = u
			return true
		}
	}
	return false
}

// alike reports whether two units of a resource can stand in for each other from the given time.
func (s *state) alike(a, b int32, from int64) bool {
	same := func(shared bool) bool {
		return max(from, s.frontier.Free(model.HoldOf(a, shared))) == max(from, s.frontier.Free(model.HoldOf(b, shared)))
	}
	return a == b || !s.m.Resources[s.m.ResourceOf[a]].Named && same(false) && same(true)
}

func (s *state) place(i int) {
	busyUntil := max(s.busyUntil(), s.m.Finish(s.schedule, i))
	for _, link := range s.m.Successors(i) {
		busyUntil = max(busyUntil, s.schedule.Start[i]+link.Lag)
	}
	s.placed = append(s.placed, placed{i, busyUntil})
	s.toggle(i)
	s.waiting.remove(i)
	s.frontier.Push(i, s.schedule)
}

// unplace undoes the last placement, and returns its task.
func (s *state) unplace() int {
	i := s.placed[len(s.placed)-1].task
	s.placed = s.placed[:len(s.placed)-1]
	s.toggle(i)
	s.waiting.restore(i)
	s.frontier.Pop(i, s.schedule)
	return i
}

func (s *state) toggle(i int) {
	s.done[i] = !s.done[i]
	s.key = fingerprint{s.key[0] ^ s.keys[i][0], s.key[1] ^ s.keys[i][1]}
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
		c.next[last] = int32(i)
		c.previous[i] = int32(last)
		last = i
	}
	return c
}

func (c *chain) remove(i int) {
	c.next[c.previous[i]] = c.next[i]
	c.previous[c.next[i]] = c.previous[i]
}

func (c *chain) restore(i int) {
	c.next[c.previous[i]] = int32(i)
	c.previous[c.next[i]] = int32(i)
}

func (c *chain) all(yield func(int) bool) {
	end := int32(len(c.next) - 1)
	for i := c.next[end]; i != end && yield(int(i)); {
		i = c.next[i]
	}
}
