package improvement

import (
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/method"
	"github.com/myopic-sched/myopic/internal/solver/model"
	"github.com/myopic-sched/myopic/internal/solver/placement"
)

// An Annealer is a [method.Method] that changes a schedule a little, and keeps the
// result unless that is much later. It takes every kind of constraint.
type Annealer struct {
	method.Means
	goal           method.Goal
	change         func() bool // fills in trial
	inserter       *placement.Inserter
	sorter         model.Sorter
	keys           []int64
	current, trial *model.Schedule
	cost           float64 // of current
	heat           float64 // by how much a schedule that is kept may cost more
	totalWeight    float64 // of the total lateness, beside the greatest
}

const (
	shuffleHeat, tradeHeat     = 0.02, 0.005 // in mean durations
	shuffleWeight, tradeWeight = 1.0 / 16, 1
	maxMoves                   = 3
	workPerTask                = 20
)

// NewShuffle returns a search that moves a few tasks in the order, places them all
// serially and justifies them.
func NewShuffle(goal method.Goal, means method.Means) *Annealer {
	a := newAnnealer(goal, means, shuffleHeat, shuffleWeight)
	a.change = a.shuffle
	return a
}

// NewTrade returns a search in which two processors trade tasks, while the others
// keep theirs. It evens out loads far more finely than a change of order can.
func NewTrade(goal method.Goal, means method.Means) *Annealer {
	a := newAnnealer(goal, means, tradeHeat, tradeWeight)
	a.change = a.trade
	a.inserter.KeepUnits = true
	return a
}

func newAnnealer(goal method.Goal, means method.Means, heat, totalWeight float64) *Annealer {
	m := goal.Model
	a := &Annealer{Means: means, trial: m.NewSchedule(), keys: make([]int64, len(m.Tasks)), totalWeight: totalWeight}
	a.inserter = placement.NewInserter(m, means.Meter)
	a.heat = heat * m.MeanDuration()
	a.Aim(goal)
	return a
}

// Aim goes on from the best schedule, if the deadlines have changed.
func (a *Annealer) Aim(goal method.Goal) {
	changed := goal.Model != a.goal.Model
	a.goal = goal
	if changed {
		a.current = goal.Best.Clone()
		a.cost, _ = a.measure(a.current)
	}
}

// Step tries one change.
func (a *Annealer) Step() (report method.Report) {
	copy(a.keys, a.current.Start)
	if !a.Meter.Spend(workPerTask*len(a.keys)) || !a.change() {
		return report
	}
	cost, excess := a.measure(a.trial)
	if excess < a.goal.Excess {
		report.Schedule = a.trial.Clone()
		a.goal.Excess = excess
	}
	if cost <= a.cost+a.heat*a.Random.ExpFloat64() {
		a.current, a.trial = a.trial, a.current
		a.cost = cost
	}
	return report
}

func (a *Annealer) anyTask() int { return a.Random.IntN(len(a.keys)) }

func (a *Annealer) build() bool {
	return a.inserter.Build(a.goal.Model.InOrder(a.keys, &a.sorter), a.trial)
}

func (a *Annealer) shuffle() bool {
	for range 1 + a.Random.IntN(maxMoves) {
		a.keys[a.anyTask()] = a.keys[a.anyTask()] + 1 - 2*a.Random.Int64N(2)
	}
	return a.build() && a.inserter.Justify(a.goal.Model, a.trial)
}

// trade gives a task the place and the units of another, which mostly takes its own in return.
func (a *Annealer) trade() bool {
	const oneWayIn = 4
	copy(a.trial.Unit, a.current.Unit)
	task, other := a.anyTask(), a.anyTask()
	a.takePlace(task, other)
	if a.Random.IntN(oneWayIn) > 0 {
		a.takePlace(other, task)
	}
	return a.build()
}

// takePlace gives a task the start of another, and those of its units that it may choose.
func (a *Annealer) takePlace(task, other int) {
	m := a.goal.Model
	a.keys[task] = a.current.Start[other]
	offer := func(unit int32) {
		for _, c := range m.Tasks[task].Choices {
			if chosen := a.trial.Chosen(c); slices.Contains(m.Sets[c.Set], unit) && !slices.Contains(chosen, unit) {
				chosen[a.Random.IntN(len(chosen))] = unit
			}
		}
	}
	for _, h := range m.Tasks[other].Holds {
		offer(h.Unit())
	}
	for _, c := range m.Tasks[other].Choices {
		offer(a.current.Unit[c.Slot])
	}
}

// measure returns a cost, which is the excess plus some of the total lateness.
func (a *Annealer) measure(s *model.Schedule) (cost float64, excess int64) {
	m := a.goal.Model
	var total float64
	for i := range m.Tasks {
		total += float64(max(0, s.Start[i]-m.Tasks[i].LatestStart()))
	}
	excess = m.Excess(s)
	return float64(excess) + total*a.totalWeight, excess
}
