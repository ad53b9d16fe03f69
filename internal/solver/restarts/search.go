package restarts

import (
	"math"

	"github.com/myopic-sched/myopic/internal/solver/effort"
	"github.com/myopic-sched/myopic/internal/solver/method"
	"github.com/myopic-sched/myopic/internal/solver/model"
	"github.com/myopic-sched/myopic/internal/solver/placement"
	"github.com/myopic-sched/myopic/kernel"
)

// Supports is the kinds of constraint that the lanes obey.
const Supports = model.SharedHolds | model.SeveralUnits | model.Choices | model.WideChoices |
	model.Pools | model.Precedences

// patience is the rounds without progress before a fresh start, times a term of Luby's sequence.
const patience = 128

// A Search is a [method.Method]. Each step is a round of [Lanes] descents.
type Search struct {
	goal    method.Goal
	means   method.Means
	kernels *kernels
	lanes   lanes

	ticks      scale
	totalTicks int // of all durations
	rivals     taskSets
	rivalWork  []uint16 // by task: all the relief that it gets in a descent
	roundWork  int

	inserter *placement.Inserter // for a model with pools or choices

	starts    int // the fresh starts after the first
	idle      int // rounds since startBest fell
	startBest int // the least cost since the last fresh start
	goalBest  int // the least since the deadlines changed
}

// New returns a search for a model that [Fits], on the widest path that may run here
// and is no wider than the given one. The goal's Best may be nil.
func New(goal method.Goal, means method.Means, path kernel.Path) *Search {
	m := goal.Model
	s := &Search{goal: goal, means: means, kernels: kernelsUpTo(path), ticks: newScale(m, goal.Best)}
	s.build(m)
	for k := range s.lanes.latest.dice {
		s.lanes.latest.dice[k] = means.Random.Uint32() | 1
	}
	s.goalBest = math.MaxInt
	s.startAfresh()
	s.roundWork = s.lanes.roundWork()
	means.Meter.Spend(setUpWork(&s.lanes))
	return s
}

// build lays the model out for the lanes.
func (s *Search) build(m *model.Model) {
	pools, facts := cutPools(m, rivalsFact+rivalFacts(len(m.Tasks)))
	stocks, facts := findStocks(m, facts)
	s.lanes = newLanes(len(m.Tasks), facts)
	l := &s.lanes
	for i := range m.Tasks {
		l.record(i)[durationFact] = s.ticks.roundUp(m.Tasks[i].Duration)
		s.totalTicks += int(l.record(i)[durationFact])
	}
	s.rivals = findRivals(m)
	l.recordRivals(s.rivals)
	l.addPools(m, pools)
	if m.Slots > 0 {
		l.addChoices(m, stocks)
	}
	if m.Ordered() {
		l.addOrder(m, s.ticks)
	}
	if l.clamps != nil {
		s.inserter = placement.NewInserter(m, s.means.Meter)
	}
}

// startAfresh forgets all urgencies. Calling every task late then gives each a random one.
func (s *Search) startAfresh() {
	l := &s.lanes
	s.follow(rules[s.starts%len(rules)])
	s.setTerms(s.goal.Model)
	clear(l.urgency)
	clear(l.earliest)
	s.kernels.blame(l)
	s.idle = 0
	s.startBest = math.MaxInt
}

// Aim keeps the urgencies, which mostly hold good for tighter deadlines.
func (s *Search) Aim(goal method.Goal) {
	if goal.Model != s.goal.Model {
		s.setTerms(goal.Model)
		s.startBest = math.MaxInt
		s.goalBest = math.MaxInt
		s.means.Meter.Spend(termsWork * len(goal.Model.Tasks))
	}
	s.goal = goal
}

// Step runs a round.
func (s *Search) Step() (report method.Report) {
	l := &s.lanes
	l.descend(s.kernels)
	s.kernels.blame(l)
	s.means.Meter.Spend(s.roundWork)

	leader, cost := 0, math.MaxInt
	for lane, worst := range l.latest.worst {
		if worst < l.latest.worst[leader] {
			leader = lane
		}
		cost = min(cost, int(worst)+int(l.latest.total[lane]))
	}
	// Rounded times make a lane seem later than it is, so then only a replay can tell.
	if !s.ticks.exact() || int64(l.latest.worst[leader])/s.ticks.multiple < s.goal.Excess {
		if schedule := s.replay(leader); schedule != nil && s.goal.Model.Excess(schedule) < s.goal.Excess {
			report.Schedule = schedule
			s.goal.Excess = s.goal.Model.Excess(schedule)
		}
	}
	report.Advanced = cost < s.goalBest && s.goalBest != math.MaxInt
	s.goalBest = min(s.goalBest, cost)
	s.watch(cost)
	return report
}

// replay places the tasks in a lane's order. It returns nil if time runs out.
func (s *Search) replay(lane int) *model.Schedule {
	m := s.goal.Model
	order := make([]int, len(m.Tasks))
	for step := range order {
		order[step] = int(s.lanes.order[step][lane])
	}
	if s.inserter == nil {
		s.means.Meter.Spend(replayWork * len(order))
		return placement.Append(m, order)
	}
	schedule := m.NewSchedule()
	if !s.inserter.Build(order, schedule) {
		return nil
	}
	return schedule
}

// watch starts afresh if the lanes are stuck.
func (s *Search) watch(cost int) {
	s.idle++
	if cost < s.startBest {
		s.startBest = cost
		s.idle = 0
	}
	if s.idle > patience && s.idle > patience*effort.Luby(1+s.starts/len(rules)) {
		s.starts++
		s.startAfresh()
	}
}
