package portfolio

import (
	"slices"
	"sync"

	"github.com/myopic-sched/myopic/internal/solver/bound"
	"github.com/myopic-sched/myopic/internal/solver/effort"
	"github.com/myopic-sched/myopic/internal/solver/method"
	"github.com/myopic-sched/myopic/internal/solver/model"
	"github.com/myopic-sched/myopic/internal/solver/placement"
	"github.com/myopic-sched/myopic/internal/solver/restarts"
)

// This file has the methods that take a pass or two, and then retire.

// sketch returns a first schedule, which may be late, or nil if time runs out.
func sketch(m *model.Model, meter *effort.Meter) *model.Schedule {
	s := placement.Dispatch(m, meter)
	if s == nil || !m.Wraps {
		return s
	}
	return insert(m, meter, func(i int) int64 { return min(s.Start[i], m.Tasks[i].LatestStart()) })
}

// crowded reports whether m has few tasks, which each hold several units. A greedy pass
// then keeps finding them blocked, and takes longer than a round of the restarts that beats it.
func crowded(m *model.Model) bool {
	const fewTasks = 128
	return len(m.Tasks) <= fewTasks && m.Features()&^model.SharedHolds == model.SeveralUnits && restarts.Fits(m)
}

// opening is like sketch, for a model that is about to be raced on.
func opening(m *model.Model, meter *effort.Meter) *model.Schedule {
	if !crowded(m) {
		return sketch(m, meter)
	}
	if !meter.Spend(workPerTask * len(m.Tasks)) {
		return nil
	}
	return placement.Append(m, m.ByDeadline())
}

// insert places the tasks that have no leeway, and then the others in order of key.
// It returns nil if time runs out.
func insert(m *model.Model, meter *effort.Meter, key func(task int) int64) *model.Schedule {
	keys := make([]int64, len(m.Tasks))
	for i := range keys {
		keys[i] = key(i)
		if m.Tasks[i].Release == m.Tasks[i].LatestStart() {
			keys[i] = -1
		}
	}
	s := m.NewSchedule()
	if !meter.Spend(workPerTask*len(keys)) || !placement.NewInserter(m, meter).Build(m.InOrder(keys, new(model.Sorter)), s) {
		return nil
	}
	return s
}

// An insertion tries the order of the deadlines, and then that of the best schedule.
type insertion struct {
	goal  method.Goal
	meter *effort.Meter
	tried bool
}

func newInsertion(goal method.Goal, means method.Means) *insertion {
	return &insertion{goal: goal, meter: means.Meter}
}

func (x *insertion) Aim(goal method.Goal) { x.goal = goal }

func (x *insertion) Step() method.Report {
	m := x.goal.Model
	key := func(i int) int64 { return m.Tasks[i].Deadline }
	if x.tried {
		key = func(i int) int64 { return min(x.goal.Best.Start[i], m.Tasks[i].LatestStart()) }
	}
	report := method.Report{Schedule: insert(m, x.meter, key), Retired: x.tried}
	x.tried = true
	return report
}

// groups finds the tasks that compete, when a method first asks.
type groups struct {
	m        *model.Model
	thorough bool // the heaviest clique is often the best floor, and worth a longer search

	findLoads, findCliques sync.Once
	loaded, cliques        []bound.Group
}

// These, times the number of tasks, are the moves in search of a heavy clique.
const quickMoves, thoroughMoves = 2, 100

func (g *groups) loads(meter *effort.Meter) []bound.Group {
	g.findLoads.Do(func() { g.loaded = bound.Loads(g.m, meter) })
	return g.loaded
}

func (g *groups) all(meter *effort.Meter) []bound.Group {
	g.findCliques.Do(func() {
		moves := quickMoves
		if g.thorough {
			moves = thoroughMoves
		}
		g.cliques = bound.Cliques(g.m, g.loads(meter), moves*len(g.m.Tasks), meter)
	})
	return slices.Concat(g.loaded, g.cliques)
}

// counting looks for an overload or a floor, first in the loads and then in the cliques.
type counting struct {
	groups *groups
	goal   method.Goal
	means  method.Means
	steps  int
}

func (c *counting) Aim(goal method.Goal) { c.goal = goal }

func (c *counting) Step() (report method.Report) {
	m, meter := c.goal.Model, c.means.Meter
	c.steps++
	groups := c.groups.loads(meter)
	if c.steps > 1 {
		groups = c.groups.all(meter)[len(groups):]
		report.Retired = true
	} else if clash := bound.FindClash(m, meter); clash != nil {
		return method.Report{Conflict: slices.Concat(clash.A.Jobs, clash.B.Jobs)}
	}
	if c.goal.Minimizing {
		report.Floor = bound.Floor(m, groups, meter)
	} else if overload := bound.FindOverload(m, groups, meter); overload != nil {
		report.Conflict = overload.Tasks()
	}
	return report
}
