// Package beam builds many schedules side by side, in order of time, and at each
// length keeps those that have wasted least. It suits problems with so little
// slack that tasks must fit together like a jigsaw.
package beam

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/bound"
	"github.com/myopic-sched/myopic/internal/solver/effort"
	model "github.com/myopic-sched/myopic/internal/solver/independent"
)

// MaxTasks is the size of the largest model that is worth a beam.
const MaxTasks = 1000

const (
	maxCells = 1 << 21 // the width times the size of a state, which bounds the memory
	placed   = math.MaxInt64
)

const (
	growth        = 1.3 // of the width, after each pass
	priceStep     = 0.1 // in typical durations
	priceNoise    = 0.1
	priceDecay    = 0.05
	groupsPerTask = 4
)

// A Search makes passes with a beam that gets ever wider.
type Search struct {
	*problem
	random *rand.Rand
	meter  *effort.Meter

	width    float64
	price    []float64 // by task: the cost of leaving it for later
	states   []state
	spare    []state
	history  [][]link // by length, and then by state
	children []child
	seen     map[uint64]int
	scratch  state
	scorer   scorer
}

// A state is a schedule of some tasks, to which others can be added at the end.
type state struct {
	earliest []int64         // by task; placed if it is
	free     model.FreeTimes // empty if no task has a choice
	tasks    uint64          // a hash of those placed
	paid     float64         // the sum of their prices
}

type link struct{ parent, task int32 }

type child struct {
	link
	cost float64
}

// New returns a search that judges waste by the given groups.
func New(m *model.Model, groups []bound.Group, random *rand.Rand, meter *effort.Meter) *Search {
	s := &Search{problem: newProblem(m, groups, random), random: random, meter: meter, width: 1, seen: map[uint64]int{}}
	s.price = slices.Clone(s.awkward)
	s.scratch = s.newState()
	s.scorer.problem = s.problem
	meter.Spend(2 * len(m.Tasks) * len(m.Tasks))
	return s
}

// Improve asks from the next pass on for a schedule that ends by limit.
func (s *Search) Improve(_ *model.Schedule, limit int64) {
	for i := range s.tasks {
		s.tasks[i].Deadline = min(s.tasks[i].Deadline, limit)
	}
	s.history = s.history[:0]
}

// Step adds one task to each schedule in the beam, and returns one that is complete.
func (s *Search) Step() *model.Schedule {
	if len(s.history) == 0 {
		s.begin()
	}
	s.children = s.children[:0]
	clear(s.seen)
	for k := range s.states {
		if !s.expand(k) {
			return nil
		}
	}
	if len(s.children) == 0 {
		s.learn()
		return nil
	}
	s.advance()
	if len(s.history) < len(s.tasks) {
		return nil
	}
	schedule := s.replay()
	s.history = s.history[:0]
	return schedule
}

func (s *Search) begin() {
	root := s.newState()
	for i := range s.tasks {
		root.earliest[i] = s.tasks[i].Release
	}
	s.states = append(s.states[:0], root)
}

// learn ends a pass that failed: the tasks left over become dearer.
func (s *Search) learn() {
	for i := range s.price {
		left := 0
		for k := range s.states {
			if s.states[k].earliest[i] != placed {
				left++
			}
		}
		s.price[i] += priceStep * s.typical * float64(left) / float64(len(s.states))
		s.price[i] += (s.awkward[i]-s.price[i])*priceDecay + priceNoise*s.typical*(s.random.Float64()-0.5)
	}
	s.history = s.history[:0]
	s.width = min(s.width*growth, float64(maxCells/(len(s.tasks)+len(s.scratch.free))))
}

// expand scores the children of a state: each task that can start before any other could finish.
func (s *Search) expand(parent int) bool {
	from := &s.states[parent]
	horizon := int64(placed)
	for i, at := range from.earliest {
		if at != placed {
			horizon = min(horizon, at+s.tasks[i].Duration)
		}
	}
	s.scorer.focus(from)
	for i, at := range from.earliest {
		if at >= horizon {
			continue
		}
		if !s.meter.Spend(20 + 4*len(s.scorer.left)) {
			return false
		}
		s.place(&s.scratch, from, i)
		waste, shape, alive := s.scorer.score(&s.scratch, i)
		if !alive {
			continue
		}
		c := child{link{int32(parent), int32(i)}, waste - s.scratch.paid}
		if twin, known := s.seen[shape]; !known {
			s.seen[shape] = len(s.children)
			s.children = append(s.children, c)
		} else if c.cost < s.children[twin].cost {
			s.children[twin] = c
		}
	}
	return true
}

// advance makes the cheapest children the beam.
func (s *Search) advance() {
	s.meter.Spend(40*len(s.children) + min(len(s.children), int(s.width))*len(s.tasks))
	slices.SortFunc(s.children, func(a, b child) int { return cmp.Compare(a.cost, b.cost) })
	kept := s.children[:min(len(s.children), int(s.width))]
	next, links := s.spare[:cap(s.spare)], make([]link, len(kept))
	for k, c := range kept {
		if k == len(next) {
			next = append(next, state{})
		}
		if next[k].earliest == nil {
			next[k] = s.newState()
		}
		s.place(&next[k], &s.states[c.parent], int(c.task))
		links[k] = c.link
	}
	s.states, s.spare, s.history = next[:len(kept)], s.states, append(s.history, links)
}

// place makes to the state from, with task i added. No later task may start before it.
func (s *Search) place(to, from *state, i int) {
	t := &s.tasks[i]
	start := from.earliest[i]
	rivals, next := s.rivals[i][:len(from.earliest)], to.earliest[:len(from.earliest)]
	for j, at := range from.earliest {
		next[j] = max(at, start+t.Duration&int64(rivals[j]))
	}
	next[i] = placed
	to.tasks, to.paid = from.tasks^s.keys[i], from.paid+s.price[i]
	if len(from.free) > 0 {
		copy(to.free, from.free)
		s.occupy(to, t, start)
	}
}

// occupy gives t its units, and delays the tasks whose choices are all taken.
func (s *Search) occupy(to *state, t *model.Task, start int64) {
	for _, c := range t.Choices {
		s.chosen[c.Slot], _ = to.free.Earliest(s.m.Sets[c.Set], c.Shared, start)
	}
	to.free.Occupy(t, s.chosen, start+t.Duration)
	for _, n := range s.needs {
		_, from := to.free.Earliest(n.units, n.shared, start)
		s.meter.Spend(4 + len(n.units))
		if from > start {
			for _, j := range n.tasks {
				to.earliest[j] = max(to.earliest[j], from)
			}
		}
	}
}

// replay follows the best complete state from the start, and writes its schedule.
func (s *Search) replay() *model.Schedule {
	order := make([]int, len(s.history))
	for length, k := len(order)-1, int32(0); length >= 0; length-- {
		order[length], k = int(s.history[length][k].task), s.history[length][k].parent
	}
	schedule := s.m.NewSchedule()
	s.begin()
	at := &s.states[0]
	for _, i := range order {
		schedule.Start[s.original[i]] = at.earliest[i]
		s.place(at, at, i)
	}
	copy(schedule.Unit, s.chosen)
	s.m.LeftShift(schedule)
	return schedule
}
