package learn

import (
	"slices"

	model "github.com/myopic-sched/myopic/internal/solver/independent"
)

// A claim is a task's need for a unit of a pool that has several.
type claim struct {
	task    int
	units   []int32 // just one if the task has no choice
	slot    int32   // of its choice, or -1
	shared  bool
	uniform bool
	takes   []lit // by position in units; nil while the greedy pass chooses
	unit    int32 // in the last pass
}

// A clash is a claim that found no unit, and the claims in its way.
type clash struct {
	claim    *claim
	blockers []*claim
}

const (
	maxClashes     = 64 // in one pass
	maxSharedUnits = 8  // up to this, a clash on one unit is ruled out on all
)

func (s *Search) addClaims() {
	chosen := make([]bool, len(s.m.Pools))
	for i := range s.m.Tasks {
		for _, c := range s.m.Tasks[i].Choices {
			chosen[c.Pool] = true
			s.claims = append(s.claims, claim{task: i, units: s.m.Sets[c.Set], slot: c.Slot, shared: c.Shared, uniform: s.m.Pools[c.Pool].Uniform})
		}
	}
	for i := range s.m.Tasks {
		for _, h := range s.m.Tasks[i].Holds {
			if chosen[s.m.PoolOf[h.Unit()]] {
				s.claims = append(s.claims, claim{task: i, units: []int32{h.Unit()}, slot: -1, shared: h.Shared(), takes: []lit{always}})
			}
		}
	}
	s.holders = make([][]*claim, s.m.Units())
}

// dealUnits gives each claim a unit at the times in schedule, and returns the clashes.
// Those that the search has placed go first. The rest go in order of time, which
// in a uniform pool fails only if too many run at once.
func (s *Search) dealUnits(schedule *model.Schedule) []clash {
	for u := range s.holders {
		s.holders[u] = s.holders[u][:0]
	}
	var clashes []clash
	for _, k := range model.Order(len(s.claims), func(k int) int64 { return s.turn(&s.claims[k], schedule) }) {
		c := &s.claims[k]
		if blockers := s.deal(c, schedule); blockers != nil {
			if clashes = append(clashes, clash{c, blockers}); len(clashes) == maxClashes {
				break
			}
		}
	}
	return clashes
}

func (s *Search) turn(c *claim, schedule *model.Schedule) int64 {
	const flexible = 1 << 54 // later than any start
	switch {
	case c.takes != nil:
		return 0
	case len(c.units) < int(s.m.Pools[s.m.PoolOf[c.units[0]]].Size):
		return 1 + schedule.Start[c.task]
	}
	return flexible + schedule.Start[c.task]
}

// deal gives c a unit, or returns a claim in its way on each unit that it may take.
func (s *Search) deal(c *claim, schedule *model.Schedule) (blockers []*claim) {
	units := c.units
	if c.takes != nil {
		k := slices.IndexFunc(c.takes, func(l lit) bool { return s.value[l] > 0 })
		units = units[k : k+1]
	}
	for k := range units {
		if c.unit = units[k]; c.shared {
			c.unit = units[len(units)-1-k]
		}
		blocker := s.blocker(c, schedule)
		if blocker == nil {
			s.holders[c.unit] = append(s.holders[c.unit], c)
			if c.slot >= 0 {
				schedule.Unit[c.slot] = c.unit
			}
			return nil
		}
		blockers = append(blockers, blocker)
	}
	return blockers
}

func (s *Search) blocker(c *claim, schedule *model.Schedule) *claim {
	start, finish := schedule.Start[c.task], s.m.Finish(schedule, c.task)
	s.meter.Spend(4 + len(s.holders[c.unit]))
	for _, other := range slices.Backward(s.holders[c.unit]) {
		if !(c.shared && other.shared) && schedule.Start[other.task] < finish && start < s.m.Finish(schedule, other.task) {
			return other
		}
	}
	return nil
}

// forbid adds clauses that rule out a clash. It is for the root only.
func (s *Search) forbid(x clash) {
	if x.claim.uniform {
		s.forbidCrowd(append(x.blockers, x.claim))
		return
	}
	s.takeOver(x.claim)
	for _, other := range x.blockers {
		s.takeOver(other)
		s.forbidMeeting(x.claim, other)
	}
}

// forbidCrowd says that not all the claims run at once. Spans that overlap in pairs
// have a point in common, so some two must be apart.
func (s *Search) forbidCrowd(crowd []*claim) {
	if s.full = s.full || len(s.vars)+len(crowd)*len(crowd) > maxVariables; s.full {
		return
	}
	var apart []lit
	for _, a := range crowd {
		for _, b := range crowd {
			if a != b {
				apart = append(apart, s.before(a.task, b.task))
			}
		}
	}
	s.require(apart...)
}

// takeOver makes the choice of a claim's unit a part of the search.
func (s *Search) takeOver(c *claim) {
	if c.takes != nil {
		return
	}
	for _, u := range c.units {
		c.takes = append(c.takes, s.newVariable(u == s.guide.Unit[c.slot]))
	}
	s.require(slices.Clone(c.takes)...)
}

// forbidMeeting says that two claims on the same unit are apart in time.
func (s *Search) forbidMeeting(a, b *claim) {
	everywhere := min(len(a.units), len(b.units)) <= maxSharedUnits
	for k, u := range b.units {
		if everywhere || u == b.unit {
			if at := slices.Index(a.units, u); at >= 0 {
				s.require(a.takes[at]^1, b.takes[k]^1, s.before(a.task, b.task), s.before(b.task, a.task))
			}
		}
	}
}
