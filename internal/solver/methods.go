package solver

import (
	"math/rand/v2"

	"github.com/myopic-sched/myopic/internal/solver/beam"
	"github.com/myopic-sched/myopic/internal/solver/effort"
	"github.com/myopic-sched/myopic/internal/solver/greedy"
	"github.com/myopic-sched/myopic/internal/solver/learn"
	"github.com/myopic-sched/myopic/internal/solver/model"
	"github.com/myopic-sched/myopic/kernel"
)

// The names that a result gives for the method that answered.
const (
	methodDispatch  = "dispatch"
	methodInsertion = "insertion"
	methodBound     = "bound"
	methodWheel     = "squeaky-wheel"
	methodShuffle   = "local-search"
	methodBeam      = "beam"
	methodRepair    = "repair"
	methodLearning  = "clause-learning"
)

// A method works on a model a short step at a time.
type method interface {
	// step returns a verdict of unknown to say that it has no answer yet.
	step() verdict
	// improve asks from now on for a schedule that ends by limit, which best does not.
	improve(best *model.Schedule, limit int64)
}

// An entrant is a method that may take part in a race.
type entrant struct {
	name  string
	share int64 // of the work
	start func(*rand.Rand, *effort.Meter) method
}

// entrants returns the methods that suit the race.
func (c *race) entrants() []entrant {
	m, n := c.m, len(c.m.Tasks)
	all := []entrant{
		{methodLearning, 4, func(random *rand.Rand, meter *effort.Meter) method {
			return learner{learn.New(m, c.groups, c.first, random, meter), m}
		}},
		{methodWheel, 1, func(random *rand.Rand, meter *effort.Meter) method {
			return finder{greedy.NewDispatchWheel(m, random, meter)}
		}},
		{methodWheel, 1, func(random *rand.Rand, meter *effort.Meter) method {
			return finder{greedy.NewInsertWheel(m, random, meter)}
		}},
		{methodShuffle, 1, func(random *rand.Rand, meter *effort.Meter) method {
			return finder{greedy.NewShuffle(m, c.first, random, meter)}
		}},
	}
	if n <= beam.MaxTasks {
		all = append(all, entrant{methodBeam, 3, func(random *rand.Rand, meter *effort.Meter) method {
			return finder{beam.New(m, c.groups, random, meter)}
		}})
	}
	if n > minRepairTasks && !c.nested && !c.minimizing {
		all = append(all, entrant{methodRepair, 2, func(random *rand.Rand, meter *effort.Meter) method {
			return newRepair(c.aside(meter), m, c.first, random)
		}})
	}
	return all
}

// A finder is a method that can find a schedule, but never proves that there is none.
type finder struct {
	search interface {
		Step() *model.Schedule
		Improve(best *model.Schedule, limit int64)
	}
}

func (f finder) step() verdict {
	if s := f.search.Step(); s != nil {
		return verdict{status: kernel.Feasible, schedule: s}
	}
	return verdict{}
}

func (f finder) improve(best *model.Schedule, limit int64) { f.search.Improve(best, limit) }

type learner struct {
	search *learn.Search
	m      *model.Model
}

func (l learner) step() verdict {
	switch state, s := l.search.Step(); state {
	case learn.Found:
		return verdict{status: kernel.Feasible, schedule: s}
	case learn.Refuted:
		return verdict{status: kernel.Infeasible, conflict: everyTask(l.m)}
	default:
		return verdict{tooLarge: state == learn.TooLarge}
	}
}

func (l learner) improve(best *model.Schedule, limit int64) { l.search.Improve(best, limit) }
