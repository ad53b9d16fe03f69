package solver

import (
	"math/rand/v2"

	"github.com/myopic-sched/myopic/internal/solver/beam"
	"github.com/myopic-sched/myopic/internal/solver/effort"
	"github.com/myopic-sched/myopic/internal/solver/greedy"
	"github.com/myopic-sched/myopic/internal/solver/learn"
	"github.com/myopic-sched/myopic/internal/solver/model"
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
	m, groups, first, shape := c.m, c.groups, c.first, shapeOf(c.m)
	n := len(m.Tasks)
	var all []entrant
	add := func(suits bool, name string, share int64, start func(*rand.Rand, *effort.Meter) method) {
		if suits {
			all = append(all, entrant{name, share, start})
		}
	}
	add(true, methodLearning, shape.shares(4, 2), func(random *rand.Rand, meter *effort.Meter) method {
		return learner{learn.New(m, groups, first, random, meter), m}
	})
	add(true, methodTree, shape.shares(1, 4), func(random *rand.Rand, meter *effort.Meter) method {
		return brancher{tree.New(m, random, meter)}
	})
	add(true, methodWheel, 1, func(random *rand.Rand, meter *effort.Meter) method {
		return finding{greedy.NewDispatchWheel(m, random, meter)}
	})
	add(true, methodWheel, 1, func(random *rand.Rand, meter *effort.Meter) method {
		return finding{greedy.NewInsertWheel(m, random, meter)}
	})
	add(true, methodShuffle, 1, func(random *rand.Rand, meter *effort.Meter) method {
		return finding{greedy.NewShuffle(m, first, random, meter)}
	})
	add(shape.choosing && shape.busy, methodTrade, 1, func(random *rand.Rand, meter *effort.Meter) method {
		return finding{greedy.NewTrade(m, first, random, meter)}
	})
	add(shape.choosing && !shape.busy && shape.holders > 1, methodFocus, 4, func(random *rand.Rand, meter *effort.Meter) method {
		return finding{newFocus(m, first, random, meter)}
	})
	add(n <= beam.MaxTasks, methodBeam, 3, func(random *rand.Rand, meter *effort.Meter) method {
		return finding{beam.New(m, groups, random, meter)}
	})
	add(n > minRepairTasks && !c.nested && !c.minimizing, methodRepair, 2, func(random *rand.Rand, meter *effort.Meter) method {
		return newRepair(c.aside(meter), m, first, random)
	})
	return all
}

// A shape is what decides which methods suit a model.
type shape struct {
	choosing bool // some task has a choice of processor
	alike    bool // every task may take any processor
	busy     bool // the processors have little time to spare
	holders  int  // the tasks that hold resources
}

func shapeOf(m *model.Model) shape {
	s, work := shape{alike: m.Pools[0].Uniform}, int64(0)
	for i := range m.Tasks {
		t := &m.Tasks[i]
		_, chooses := t.ProcessorChoice()
		if work, s.choosing = work+t.Duration, s.choosing || chooses; holdsResource(t) {
			s.holders++
		}
	}
	const busyLoad = 0.75
	from, to := m.Span()
	s.busy = float64(work) > busyLoad*float64(to-from)*float64(m.Pools[0].Size)
	return s
}

// shares returns a method's share of the work: its usual one, or that for processors that are alike.
func (s shape) shares(usual, alike int64) int64 {
	if s.alike {
		return alike
	}
	return usual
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
