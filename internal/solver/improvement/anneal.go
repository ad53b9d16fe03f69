package improvement

import (
	"github.com/myopic-sched/myopic/internal/solver/method"
	"github.com/myopic-sched/myopic/internal/solver/model"
	"github.com/myopic-sched/myopic/internal/solver/placement"
)

// An Annealer is a [method.Method] that moves a few tasks in the order, places them all
// serially and justifies them. It keeps the result unless that is much later. It takes
// every kind of constraint.
type Annealer struct {
	method.Means
	goal           method.Goal
	inserter       *placement.Inserter
	sorter         model.Sorter
	keys           []int64
	current, trial *model.Schedule
	cost           float64 // of current
	heat           float64 // by how much a schedule that is kept may cost more
}

const (
	annealingHeat = 0.02     // in mean durations
	totalWeight   = 1.0 / 16 // of the total lateness, beside the greatest
	maxMoves      = 3
	workPerTask   = 20
)

// NewAnnealer starts from the goal's best schedule.
func NewAnnealer(goal method.Goal, means method.Means) *Annealer {
	m := goal.Model
	a := &Annealer{Means: means, trial: m.NewSchedule(), keys: make([]int64, len(m.Tasks))}
	a.inserter = placement.NewInserter(m, means.Meter)
	a.heat = annealingHeat * m.MeanDuration()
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

// change fills in the trial. It returns false if time runs out.
func (a *Annealer) change() bool {
	for range 1 + a.Random.IntN(maxMoves) {
		a.keys[a.anyTask()] = a.keys[a.anyTask()] + 1 - 2*a.Random.Int64N(2)
	}
	m := a.goal.Model
	return a.inserter.Build(m.InOrder(a.keys, &a.sorter), a.trial) && a.inserter.Justify(m, a.trial)
}

// measure returns a cost, which is the excess plus some of the total lateness.
func (a *Annealer) measure(s *model.Schedule) (cost float64, excess int64) {
	m := a.goal.Model
	var total float64
	for i := range m.Tasks {
		total += float64(max(0, s.Start[i]-m.Tasks[i].LatestStart()))
	}
	excess = m.Excess(s)
	return float64(excess) + total*totalWeight, excess
}
