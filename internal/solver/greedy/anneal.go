package greedy

import (
	"math/rand/v2"
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/effort"
	model "github.com/myopic-sched/myopic/internal/solver/independent"
)

// An Annealer is local search over schedules. It changes one a little, and keeps
// the result unless that is much later.
type Annealer struct {
	m              *model.Model
	change         func() bool // fills in trial
	inserter       *Inserter
	random         *rand.Rand
	meter          *effort.Meter
	current, trial *model.Schedule
	lateness       float64 // of current
	heat           float64 // by how much a schedule that is kept may be later
	totalWeight    float64 // of the total lateness, beside the greatest
}

const (
	shuffleHeat, tradeHeat = 0.02, 0.005 // in mean durations
	maxMoves               = 3
)

// NewShuffle returns a search that moves a few tasks in the order, builds with an
// [Inserter] and closes the gaps. It takes only the starts from the schedule given.
func NewShuffle(m *model.Model, from *model.Schedule, random *rand.Rand, meter *effort.Meter) *Annealer {
	a := newAnnealer(m, from, random, meter, shuffleHeat, 1.0/16)
	a.change = a.shuffle
	return a
}

// NewTrade returns a search in which two processors trade tasks, while the others
// keep theirs. It evens out loads far more finely than a change of order can.
func NewTrade(m *model.Model, from *model.Schedule, random *rand.Rand, meter *effort.Meter) *Annealer {
	a := newAnnealer(m, from, random, meter, tradeHeat, 1)
	a.change, a.inserter.keepProcessors = a.trade, true
	return a
}

func newAnnealer(m *model.Model, from *model.Schedule, random *rand.Rand, meter *effort.Meter, heat, totalWeight float64) *Annealer {
	a := &Annealer{m: m, inserter: NewInserter(m), random: random, meter: meter, current: from.Clone(), trial: m.NewSchedule(), totalWeight: totalWeight}
	a.lateness = a.measure(from)
	for i := range m.Tasks {
		a.heat += heat * float64(m.Tasks[i].Duration) / float64(len(m.Tasks))
	}
	return a
}

// Improve goes on from best, in search of a schedule that ends by limit.
func (a *Annealer) Improve(best *model.Schedule, limit int64) {
	a.m, a.current = a.m.Capped(limit), best.Clone()
	a.lateness = a.measure(best)
}

// Step tries one change, and returns the schedule if it meets every deadline.
func (a *Annealer) Step() *model.Schedule {
	if !a.meter.Spend(15*len(a.m.Tasks)) || !a.change() {
		return nil
	}
	lateness := a.measure(a.trial)
	if lateness == 0 {
		return a.trial.Clone()
	}
	if lateness <= a.lateness+a.heat*a.random.ExpFloat64() {
		a.current, a.trial, a.lateness = a.trial, a.current, lateness
	}
	return nil
}

func (a *Annealer) shuffle() bool {
	order := a.current.ByStart()
	for range 1 + a.random.IntN(maxMoves) {
		from, to := a.random.IntN(len(order)), a.random.IntN(len(order))
		task := order[from]
		order = slices.Insert(slices.Delete(order, from, from+1), to, task)
	}
	return a.inserter.Build(order, a.trial, a.meter) && a.inserter.Justify(a.trial, a.meter)
}

// trade gives a task the place and the processor of another, which mostly takes its own in return.
func (a *Annealer) trade() bool {
	order := a.current.ByStart()
	copy(a.trial.Unit, a.current.Unit)
	from, to := a.random.IntN(len(order)), a.random.IntN(len(order))
	task, other := order[from], order[to]
	a.moveTo(task, a.m.Processor(a.current, other))
	if a.random.IntN(4) > 0 {
		a.moveTo(other, a.m.Processor(a.current, task))
		order[from], order[to] = other, task
	} else {
		order = slices.Insert(slices.Delete(order, from, from+1), to, task)
	}
	return a.inserter.Build(order, a.trial, a.meter)
}

// moveTo puts a task of the trial on a processor, if it may run there.
func (a *Annealer) moveTo(task int, processor int32) {
	if c, chooses := a.m.Tasks[task].ProcessorChoice(); chooses && slices.Contains(a.m.Sets[c.Set], processor) {
		a.trial.Unit[c.Slot] = processor
	}
}

// measure returns the greatest lateness, plus some of the total.
func (a *Annealer) measure(schedule *model.Schedule) float64 {
	var worst, total float64
	for i := range a.m.Tasks {
		by := float64(max(0, a.m.Finish(schedule, i)-a.m.Tasks[i].Deadline))
		worst, total = max(worst, by), total+by
	}
	return worst + total*a.totalWeight
}
