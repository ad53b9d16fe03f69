package proof

import (
	"math/rand/v2"

	"github.com/myopic-sched/myopic/internal/solver/bound"
	"github.com/myopic-sched/myopic/internal/solver/effort"
	"github.com/myopic-sched/myopic/internal/solver/method"
	"github.com/myopic-sched/myopic/internal/solver/model"
	"github.com/myopic-sched/myopic/internal/solver/placement"
)

// Supports is the kinds of constraint that the search obeys.
const Supports = model.Everything

const (
	restartUnit    = 50  // conflicts
	longestRun     = 256 // in those units; it keeps nogoods from piling up between restarts
	stepWork       = 20_000
	firstMaxLearnt = 2000
	lastMaxLearnt  = 50_000
	learntGrowth   = 16 // each clean-up raises the limit by one part in this many

	// With longer tasks, on average, a decision on a time rules out too little.
	coarseDuration = 256
)

// A Search is a [method.Method] that ends with a schedule or a conflict.
type Search struct {
	engine
	m      *model.Model
	random *rand.Rand
	guide  *model.Schedule // the orders and units to try first
	loyal  bool            // go back to the guide at every restart

	objective view
	probe     *probe
	booleanOf map[edge]view

	timetables               []timetable
	poolsHead, lastTimetable int
	poolRounds               int // since the last decision
	loads                    []load
	claims                   []claim
	holders                  [][]*claim // by unit

	restarts, nextRestart, maxLearnt int
	tooLarge                         bool
}

// Fits reports whether a search of m might fit in memory.
func Fits(m *model.Model) bool { return m.CountRuns() < maxVariables }

// New returns a search that starts near the goal's best schedule, and watches the
// given groups for overloads.
func New(goal method.Goal, groups []bound.Group, means method.Means) *Search {
	m := goal.Model
	s := &Search{m: m, random: means.Random, guide: goal.Best, loyal: goal.Minimizing, booleanOf: map[edge]view{}}
	s.meter = means.Meter
	s.nextRestart = restartUnit
	s.maxLearnt = firstMaxLearnt
	s.order.bump = 1
	s.onTimes = len(m.Pools) > 0 && m.MeanDuration() <= coarseDuration
	s.atomAt = map[int64]int32{}
	s.analysis.booleansOnly = !s.onTimes

	pairs, few := s.findRivals()
	if !few {
		s.tooLarge = true
		return s
	}
	s.addTimes()
	s.orderRivals(pairs)
	s.addFixedEdges()
	s.orderTwins()
	s.addTimetables()
	s.addClaims()
	s.addLoads(groups)
	for v := range s.always {
		s.refuted = s.refuted || !s.followEdges(v)
	}
	return s
}

// Aim keeps all that has been learnt, which holds for earlier deadlines too.
func (s *Search) Aim(goal method.Goal) {
	if s.tooLarge || goal.Model == s.m {
		return
	}
	s.m = goal.Model
	s.guide = goal.Best
	s.restart()
	for i := range s.m.Tasks {
		s.restrict(literal{-s.m.Tasks[i].LatestStart(), startOf(i) ^ 1})
	}
	if s.probe != nil {
		s.aimProbe(goal)
	}
}

// Step searches for a short while.
func (s *Search) Step() (report method.Report) {
	until := s.meter.Work() + stepWork
	for !report.HasNews() && s.meter.Work() < until && s.meter.Spend(1) {
		switch {
		case s.refuted:
			report.Conflict = s.m.EveryTask()
		case s.tooLarge || len(s.trail) > maxEvents || len(s.lists) > maxLiterals || len(s.atoms) > 2*maxVariables:
			report.Retired = true
		case !s.propagate() || !s.runTimetables():
			s.learn()
		case s.edgesHead < len(s.trail): // a timetable has raised a bound
		case !s.checkLoads():
			s.learn()
		default:
			report = s.branch()
		}
		s.poolsHead = min(s.poolsHead, s.edgesHead)
	}
	return report
}

// branch goes on from bounds that no propagator can improve.
func (s *Search) branch() (report method.Report) {
	s.poolRounds = 0
	if len(s.levels) == 0 {
		s.forgetTrail()
	}
	switch {
	case s.analysis.conflicts >= s.nextRestart:
		s.restart()
	case s.probe != nil && len(s.levels) == 0:
		report.Floor = s.startProbe()
	case s.decideAtom() || s.decideForPools():
	default:
		report.Schedule = s.complete()
	}
	return report
}

// complete starts each task as early as its bounds allow, and deals out the units.
// If they do not go round, it goes back to the root with nogoods that say so.
func (s *Search) complete() *model.Schedule {
	schedule := s.m.NewSchedule()
	for i := range schedule.Start {
		schedule.Start[i] = s.low[startOf(i)]
	}
	meetings := s.dealUnits(schedule)
	if len(meetings) == 0 {
		return placement.LeftShift(s.m, schedule, s.meter)
	}
	s.backtrack(0)
	for _, x := range meetings {
		s.forbidMeeting(x)
	}
	return nil
}

func (s *Search) restart() {
	s.backtrack(0)
	s.poolsHead = min(s.poolsHead, s.edgesHead)
	s.restarts++
	s.nextRestart = s.analysis.conflicts + restartUnit*min(effort.Luby(s.restarts), longestRun)
	if s.learnt > s.maxLearnt || len(s.store) > maxLiterals {
		s.forgetNogoods()
		s.maxLearnt = min(s.maxLearnt+s.maxLearnt/learntGrowth, lastMaxLearnt)
		s.tooLarge = s.learnt == 0 && len(s.store) > maxLiterals
	}
	if s.loyal {
		s.followGuide()
	}
}

func (s *Search) followGuide() {
	s.meter.Spend(len(s.low))
	copy(s.target, s.guide.Start)
	for v := s.always + 2; int(v) < len(s.low); v += 2 {
		if d := s.edgeOf[v]; d.from != noView {
			s.target[v/2] = sign(s.guided(d))
		}
	}
	for _, c := range s.claims {
		for k := 0; k < len(c.takes) && c.slot >= 0; k++ {
			s.target[c.takes[k]/2] = sign(c.units[k] == s.guide.Unit[c.slot])
		}
	}
}
