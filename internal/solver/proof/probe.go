package proof

import (
	"github.com/myopic-sched/myopic/internal/solver/bound"
	"github.com/myopic-sched/myopic/internal/solver/method"
)

// A probe raises the floor while other methods lower the objective. Its first
// decision asks for an objective well short of the best, which is easier to refute.
type probe struct {
	floor, limit int64 // the objectives that are still in doubt
	parts        int64 // it asks for one part in this many of the way up
	patience     int   // conflicts
	giveUp       int
}

const firstParts, firstPatience = 3, 200

// NewProbe is like [New], for a goal that is Minimizing, but mostly reports floors.
func NewProbe(goal method.Goal, groups []bound.Group, means method.Means) *Search {
	s := New(goal, groups, means)
	if s.tooLarge {
		return s
	}
	s.loyal = false
	s.probe = &probe{parts: firstParts, patience: firstPatience, giveUp: firstPatience}
	for i := range s.m.Tasks {
		t := &s.m.Tasks[i]
		s.attach(s.always, edge{startOf(i), s.objective, t.Duration - t.Due})
	}
	s.aimProbe(goal)
	return s
}

func (s *Search) aimProbe(goal method.Goal) {
	s.probe.floor = max(s.probe.floor, goal.Floor)
	s.probe.limit = goal.Limit
	s.restrict(literal{goal.Floor, s.objective})
	s.restrict(literal{-goal.Limit, s.objective ^ 1})
}

// startProbe returns a new floor if the root has one, and otherwise makes the first decision.
func (s *Search) startProbe() (floor int64) {
	p := s.probe
	if s.low[s.objective] > p.floor {
		p.floor = s.low[s.objective]
		p.giveUp = s.analysis.conflicts + p.patience
		return p.floor
	}
	if s.analysis.conflicts > p.giveUp {
		p.parts *= 2
		p.parts = min(p.parts, p.limit-p.floor+1)
		p.patience += p.patience / 2
		p.giveUp = s.analysis.conflicts + p.patience
	}
	ask := literal{-(p.floor + (p.limit-p.floor)/p.parts), s.objective ^ 1}
	s.openLevel()
	if !s.holds(ask) {
		s.raise(ask, reason{})
	}
	return 0
}
