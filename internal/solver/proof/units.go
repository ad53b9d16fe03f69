package proof

import (
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/model"
)

// A claim is a task's need for one unit of a resource in which some task has a choice.
type claim struct {
	task   int
	units  []int32 // just one if the task has no choice
	slot   int32   // in a schedule, or -1
	shared bool
	takes  []view // by position in units; nil while the greedy pass chooses
	unit   int32  // in the last pass
}

// A meeting is a claim in the way of another, and the run in which it is.
type meeting struct {
	claim, blocker *claim
	run            model.Run
}

const (
	maxMeetings    = 256 // in one pass
	maxSharedUnits = 8   // up to this, a meeting on one unit is ruled out on all
)

func (s *Search) addClaims() {
	m := s.m
	chosen := m.ChosenResources()
	for i := range m.Tasks {
		for _, c := range m.Tasks[i].Choices {
			// The units of a wide task can be listed in the order of their set.
			spare := int32(len(m.Sets[c.Set])) - c.Count
			for k := range c.Count {
				s.claims = append(s.claims, claim{task: i, units: m.Sets[c.Set][k : k+spare+1], slot: c.Slot + k, shared: c.Shared})
			}
		}
		for _, h := range m.Tasks[i].Holds {
			if chosen[m.ResourceOf[h.Unit()]] {
				s.claims = append(s.claims, claim{task: i, units: []int32{h.Unit()}, slot: -1, shared: h.Shared(), takes: []view{s.always}})
			}
		}
	}
	s.holders = make([][]*claim, m.Units())
}

// dealUnits gives each claim a unit at the times in schedule, and returns what stood
// in the way of those that got none. The claims that the search has placed go first,
// then those with less than the whole choice, each in order of time.
func (s *Search) dealUnits(schedule *model.Schedule) (meetings []meeting) {
	for u := range s.holders {
		s.holders[u] = s.holders[u][:0]
	}
	turn := func(k int) int64 {
		c := &s.claims[k]
		switch {
		case c.takes != nil:
			return 0
		case len(c.units) < int(s.m.Resources[s.m.ResourceOf[c.units[0]]].Size):
			return 1 + schedule.Start[c.task]
		}
		return model.Far + schedule.Start[c.task]
	}
	for _, k := range model.Order(len(s.claims), turn) {
		meetings = s.deal(&s.claims[k], schedule, meetings)
		if len(meetings) >= maxMeetings {
			break
		}
	}
	return meetings
}

// deal gives c a unit, or appends a meeting on each unit that it may take.
func (s *Search) deal(c *claim, schedule *model.Schedule, meetings []meeting) []meeting {
	before := len(meetings)
	units := c.units
	if c.takes != nil {
		k := slices.IndexFunc(c.takes, func(v view) bool { return s.holds(isTrue(v)) })
		units = units[k : k+1]
	}
	for k := range units {
		c.unit = units[k]
		if c.shared {
			c.unit = units[len(units)-1-k]
		}
		if x, blocked := s.blocker(c, schedule); blocked {
			meetings = append(meetings, x)
			continue
		}
		s.holders[c.unit] = append(s.holders[c.unit], c)
		if c.slot >= 0 {
			schedule.Unit[c.slot] = c.unit
		}
		return meetings[:before]
	}
	return meetings
}

func (s *Search) blocker(c *claim, schedule *model.Schedule) (x meeting, blocked bool) {
	s.meter.Spend(workPerLiteral + 2*len(s.holders[c.unit]))
	for _, other := range slices.Backward(s.holders[c.unit]) {
		if run, overlaps := s.m.Overlap(schedule, c.task, other.task); overlaps && !(c.shared && other.shared) {
			return meeting{c, other, run}, true
		}
	}
	return x, false
}

// forbidMeeting says that two claims on the same unit are apart in time. It is for the root only.
func (s *Search) forbidMeeting(x meeting) {
	a, b := x.claim, x.blocker
	s.takeOver(a)
	s.takeOver(b)
	var overlap []view
	if own := (model.Run{Task: a.task}); a.task != b.task {
		overlap = []view{s.precedes(own, x.run) ^ 1, s.precedes(x.run, own) ^ 1}
	}
	everywhere := min(len(a.units), len(b.units)) <= maxSharedUnits
	for k, u := range b.units {
		if !everywhere && u != b.unit {
			continue
		}
		if at := slices.Index(a.units, u); at >= 0 {
			s.forbid(append(overlap, a.takes[at], b.takes[k])...)
		}
	}
}

// takeOver makes the choice of a claim's unit a part of the search.
func (s *Search) takeOver(c *claim) {
	if c.takes != nil {
		return
	}
	var takesNone []view
	for _, u := range c.units {
		takes := s.newBoolean(u == s.guide.Unit[c.slot])
		c.takes = append(c.takes, takes)
		takesNone = append(takesNone, takes^1)
	}
	s.forbid(takesNone...)
}
