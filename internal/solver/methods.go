package solver

import (
	"math/rand/v2"
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/beam"
	"github.com/myopic-sched/myopic/internal/solver/effort"
	"github.com/myopic-sched/myopic/internal/solver/greedy"
	model "github.com/myopic-sched/myopic/internal/solver/independent"
	"github.com/myopic-sched/myopic/internal/solver/learn"
	"github.com/myopic-sched/myopic/internal/solver/tree"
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
	methodTree      = "tree-search"
	methodFocus     = "resources-first"
	methodTrade     = "load-balancing"
	methodRolling   = "rolling-horizon"
	methodLearning  = "clause-learning"
)

// A method works on a model a short step at a time.
type method interface {
	// step returns a verdict of unknown to say that it has no answer yet.
	step() verdict
	// improve asks from now on for a schedule that ends by limit, which best does not.
	// Every task still fits its own window.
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
	m, groups, first, share := c.m, c.groups, c.first, c.shares()
	floor := c.floor // as it is before any worker starts
	all := []entrant{
		{methodLearning, share.learning, func(random *rand.Rand, meter *effort.Meter) method {
			return learner{learn.New(m, groups, first, random, meter), m}
		}},
		{methodTree, share.tree, func(random *rand.Rand, meter *effort.Meter) method {
			return brancher{tree.New(m, random, meter)}
		}},
		{methodRolling, share.rolling, func(random *rand.Rand, meter *effort.Meter) method {
			return newRoller(c.aside(meter), m, first, random)
		}},
		{methodFocus, share.focus, func(random *rand.Rand, meter *effort.Meter) method {
			return finding{newFocus(m, first, random, meter)}
		}},
		{methodBeam, share.beam, func(random *rand.Rand, meter *effort.Meter) method {
			return finding{beam.New(m, groups, random, meter)}
		}},
		{methodWheel, share.wheel, func(random *rand.Rand, meter *effort.Meter) method {
			return finding{greedy.NewWheel(m, random, meter)}
		}},
		{methodShuffle, share.shuffle, func(random *rand.Rand, meter *effort.Meter) method {
			return finding{greedy.NewShuffle(m, first, random, meter)}
		}},
		{methodTrade, share.trade, func(random *rand.Rand, meter *effort.Meter) method {
			return finding{greedy.NewTrade(m, first, random, meter)}
		}},
		{methodLearning, share.probe, func(random *rand.Rand, meter *effort.Meter) method {
			return c.newProbe(floor, random, meter)
		}},
	}
	return slices.DeleteFunc(all, func(e entrant) bool { return e.share == 0 })
}

// A finder is a method that can find a schedule, but never proves that there is none.
type finder interface {
	Step() *model.Schedule
	Improve(best *model.Schedule, limit int64)
}

type finding struct{ search finder }

func (f finding) step() verdict {
	if s := f.search.Step(); s != nil {
		return verdict{status: kernel.Feasible, schedule: s}
	}
	return verdict{}
}

func (f finding) improve(best *model.Schedule, limit int64) { f.search.Improve(best, limit) }

type brancher struct{ search *tree.Search }

func (b brancher) step() verdict {
	switch s, conflict := b.search.Step(); {
	case s != nil:
		return verdict{status: kernel.Feasible, schedule: s}
	case conflict != nil:
		return verdict{status: kernel.Infeasible, conflict: conflict}
	}
	return verdict{}
}

func (b brancher) improve(best *model.Schedule, limit int64) { b.search.Improve(best, limit) }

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
		return verdict{retired: state == learn.TooLarge}
	}
}

func (l learner) improve(best *model.Schedule, limit int64) { l.search.Improve(best, limit) }
