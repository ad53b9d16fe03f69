package learn

import (
	"math/rand/v2"

	"github.com/myopic-sched/myopic/internal/solver/bound"
	"github.com/myopic-sched/myopic/internal/solver/effort"
	model "github.com/myopic-sched/myopic/internal/solver/independent"
)

// A Search looks for a schedule that meets every deadline, a step at a time.
type Search struct {
	engine
	m      *model.Model
	random *rand.Rand
	guide  *model.Schedule // the orders and units to try first
	loyal  bool            // go back to the guide at every restart

	loads    []load
	claims   []claim
	holders  [][]*claim // by unit
	precedes map[[2]int]lit

	restarts, nextRestart, maxLearnt int
	full                             bool
}

// A State is where a search stands after a step.
type State int

// The states.
const (
	Going    State = iota
	Found          // it has a schedule
	Refuted        // there is none
	TooLarge       // it would need too much memory, or had no time to set itself up
)

const (
	restartUnit    = 50  // conflicts
	longestRun     = 256 // in those units; it keeps clauses from piling up between restarts
	stepWork       = 100_000
	firstMaxLearnt = 2000
	lastMaxLearnt  = 50_000
)

// New returns a search that starts near guide, which may miss deadlines, and
// watches the given groups for overloads.
func New(m *model.Model, groups []bound.Group, guide *model.Schedule, random *rand.Rand, meter *effort.Meter) *Search {
	s := &Search{m: m, random: random, guide: guide, precedes: map[[2]int]lit{}, nextRestart: restartUnit, maxLearnt: firstMaxLearnt}
	s.meter = meter
	s.init(len(m.Tasks))
	for i := range m.Tasks {
		t := &m.Tasks[i]
		s.low[startOf(i)], s.low[startOf(i)^1] = t.Release, t.Duration-t.Deadline
		s.refuted = s.refuted || t.Release+t.Duration > t.Deadline
	}
	if s.full = !s.orderRivals(); !s.full {
		s.orderTwins()
		s.addClaims()
		s.addLoads(groups)
	}
	return s
}

// Improve asks from now on for a schedule that ends by limit, and is like best.
func (s *Search) Improve(best *model.Schedule, limit int64) {
	s.guide, s.loyal = best, true
	s.restart()
	for i := range s.m.Tasks {
		s.restrict(startOf(i)^1, s.m.Tasks[i].Duration-limit)
	}
}

// Step searches for a short while. The schedule is nil unless the state is Found.
func (s *Search) Step() (State, *model.Schedule) {
	for until := s.meter.Work() + stepWork; !s.refuted && !s.full && s.meter.Work() < until && s.meter.Spend(1); {
		if !s.propagate() || !s.checkLoads() {
			s.learn()
			continue
		}
		if len(s.levels) == 0 {
			s.forgetEvents()
		}
		if s.analysis.conflicts >= s.nextRestart {
			s.restart()
		} else if l := s.choose(); l != noLit {
			s.decide(l)
		} else if schedule := s.complete(); schedule != nil {
			return Found, schedule
		}
	}
	switch {
	case s.refuted:
		return Refuted, nil
	case s.full:
		return TooLarge, nil
	}
	return Going, nil
}

// choose returns the next decision, or noLit if every variable has a value.
func (s *Search) choose() lit {
	for len(s.order.heap) > 0 && len(s.trail) < len(s.vars) {
		s.meter.Spend(15)
		if v := s.order.pop(); s.value[2*v] == 0 {
			if s.phase[v] {
				return lit(2 * v)
			}
			return lit(2*v + 1)
		}
	}
	return noLit
}

// complete starts each task as early as its edges allow, and deals out the units.
// If they do not go round, it goes back to the root with clauses that say so.
func (s *Search) complete() *model.Schedule {
	schedule := s.m.NewSchedule()
	for i := range schedule.Start {
		schedule.Start[i] = s.low[startOf(i)]
	}
	clashes := s.dealUnits(schedule)
	if clashes == nil {
		s.m.LeftShift(schedule)
		return schedule
	}
	s.backtrack(0)
	for _, x := range clashes {
		s.forbid(x)
	}
	s.full = s.full || len(s.vars) > maxVariables
	return nil
}

func (s *Search) restart() {
	s.backtrack(0)
	s.restarts++
	s.nextRestart = s.analysis.conflicts + restartUnit*min(effort.Luby(s.restarts), longestRun)
	if s.learnt > s.maxLearnt || len(s.store) > maxLiterals {
		s.forgetClauses()
		s.maxLearnt = min(s.maxLearnt+s.maxLearnt/16, lastMaxLearnt)
		s.full = s.full || s.learnt == 0 && len(s.store) > maxLiterals
	}
	if s.loyal {
		s.followGuide()
	}
}

func (s *Search) followGuide() {
	s.meter.Spend(len(s.vars))
	for v := range s.phase {
		if d := s.edges[2*v]; d.from != noView {
			s.phase[v] = s.guide.Start[d.from/2]+d.weight <= s.guide.Start[d.to/2]
		}
	}
	for _, c := range s.claims {
		if c.slot >= 0 {
			for k, l := range c.takes {
				s.phase[l.variable()] = c.units[k] == s.guide.Unit[c.slot]
			}
		}
	}
}
