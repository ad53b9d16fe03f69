// Package tree is a complete search that builds a schedule in order of time, and
// remembers the states from which it failed.
//
// It branches on the task that starts next. Only tasks that can start before any
// other could finish need be tried, since otherwise that other could go first and
// delay nothing. Each step looks only at the tasks near the present time, and
// processors that are alike are never told apart, so it suits long job sets on
// several processors.
package tree

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/effort"
	model "github.com/myopic-sched/myopic/internal/solver/independent"
)

const (
	restartUnit = 30 // dead ends
	rewindUnit  = 8  // tasks
	stepWork    = 20_000

	// Each restart draws a weight from leastWeight to that many doublings above it.
	leastWeight, weightDoublings = 4, 8
)

// A Search looks for a schedule that meets every deadline, a step at a time.
type Search struct {
	state
	random *rand.Rand
	meter  *effort.Meter
	ahead  lookahead
	failed memory
	twin   []int

	path       []vertex
	candidates []candidate // of each vertex on the path in turn
	involved   []bool      // by task: the search so far depends on it
	refuted    bool

	patience, restarts int
	deepest            int
	weight             float64 // of the earliest start, in ranking candidates
}

// A vertex is a state that is being searched.
type vertex struct {
	first, next int   // in candidates
	now         int64 // no task that is left can start before this
	horizon     int64 // and one can finish by this
	trying      bool  // the next candidate has had a choice of units already
}

type candidate struct {
	task int
	rank float64
}

// New returns a search of m, which has at least one task.
func New(m *model.Model, random *rand.Rand, meter *effort.Meter) *Search {
	s := &Search{random: random, meter: meter, involved: make([]bool, len(m.Tasks))}
	s.keys = make([]fingerprint, len(m.Tasks))
	for i := range s.keys {
		s.keys[i] = fingerprint{random.Uint64(), random.Uint64()}
	}
	s.start(m)
	return s
}

func (s *Search) start(m *model.Model) {
	s.state, s.ahead, s.twin = newState(m, s.keys), newLookahead(m), m.Twins()
	s.path, s.candidates, s.restarts = s.path[:0], s.candidates[:0], 0
	s.meter.Spend(100 * len(m.Tasks))
	s.restart()
}

// Improve asks from now on for a schedule that ends by limit. What failed before fails still.
func (s *Search) Improve(_ *model.Schedule, limit int64) { s.start(s.m.Capped(limit)) }

// Step searches for a short while. It returns a schedule, or tasks that cannot all
// meet their deadlines, or neither.
func (s *Search) Step() (schedule *model.Schedule, conflict []int) {
	for until := s.meter.Work() + stepWork; !s.refuted && s.meter.Work() < until && s.meter.Spend(10); {
		switch {
		case len(s.placed) == len(s.m.Tasks):
			schedule = s.schedule.Clone()
			s.m.LeftShift(schedule)
			return schedule, nil
		case s.patience <= 0:
			s.restart()
		case !s.descend():
			s.retreat()
		}
	}
	for i := 0; s.refuted && i < len(s.involved); i++ {
		if s.involved[i] {
			conflict = append(conflict, i)
		}
	}
	return nil, conflict
}

// descend tries the next move from the last vertex, or reports that it has none left.
func (s *Search) descend() bool {
	v := &s.path[len(s.path)-1]
	for ; v.next < len(s.candidates); v.next, v.trying = v.next+1, false {
		i := s.candidates[v.next].task
		s.involved[i] = true
		start, found := s.nextUnits(i, v, s.meter)
		if v.trying = true; !found {
			continue
		}
		s.ahead.remove(i)
		if s.place(i, start); len(s.placed) < len(s.m.Tasks) && !s.enter() {
			s.undo()
			s.patience--
		}
		return true
	}
	return false
}

// enter adds the present state to the path, unless it is a dead end.
func (s *Search) enter() bool {
	v := vertex{first: len(s.candidates), next: len(s.candidates)}
	if !s.survey(&v) || s.failed.covers(&s.state, v.now, s.meter) || !s.ahead.fits(&s.state, v.now, s.involved, s.meter) {
		s.candidates = s.candidates[:v.first]
		return false
	}
	s.path = append(s.path, v)
	if len(s.path) > s.deepest {
		s.deepest, s.restarts = len(s.path), 0
	}
	return true
}

// survey lists the candidates of a new vertex, and reports whether every task that
// has been delayed can still meet its deadline.
func (s *Search) survey(v *vertex) bool {
	v.now, v.horizon = math.MaxInt64, math.MaxInt64
	for i := range s.waiting.all {
		t := &s.m.Tasks[i]
		if t.Release >= v.horizon && t.Release >= s.busyUntil() {
			break
		}
		start := s.earliest(t, s.meter)
		if start+t.Duration > t.Deadline {
			s.involved[i] = true
			return false
		}
		if twin := s.twin[i]; start < v.horizon && (twin < 0 || s.done[twin]) {
			v.now, v.horizon = min(v.now, start), min(v.horizon, start+t.Duration)
			s.schedule.Start[i], s.candidates = start, append(s.candidates, candidate{task: i})
		}
	}
	found := slices.DeleteFunc(s.candidates[v.first:], func(c candidate) bool { return s.schedule.Start[c.task] >= v.horizon })
	for k, c := range found {
		t := &s.m.Tasks[c.task]
		found[k].rank = float64(t.Deadline-v.now) - float64(t.Duration)*s.random.Float64() + s.weight*float64(s.schedule.Start[c.task]-v.now)
	}
	slices.SortFunc(found, func(a, b candidate) int { return cmp.Compare(a.rank, b.rank) })
	s.candidates = s.candidates[:v.first+len(found)]
	s.meter.Spend(20 * len(found))
	return true
}

// retreat leaves a vertex from which every move has failed.
func (s *Search) retreat() {
	s.failed.add(&s.state, s.path[len(s.path)-1].now, s.meter)
	s.leave()
	s.refuted = len(s.path) == 0
}

func (s *Search) leave() {
	last := len(s.path) - 1
	s.path, s.candidates = s.path[:last], s.candidates[:s.path[last].first]
	if last > 0 {
		s.undo()
	}
}

func (s *Search) undo() { s.ahead.restore(s.unplace()) }

// restart gives up the end of the path, since the mistake may lie well before the
// dead ends. The longer it is stuck, the further back it goes and the longer it
// stays, so the search is still complete.
func (s *Search) restart() {
	s.restarts++
	scale := effort.Luby(s.restarts)
	s.patience, s.weight = restartUnit*scale, leastWeight*math.Exp2(weightDoublings*s.random.Float64())
	for keep := max(0, len(s.path)-rewindUnit*scale); len(s.path) > keep; {
		s.leave()
	}
	if len(s.path) == 0 {
		s.refuted = !s.enter()
	} else {
		s.path[len(s.path)-1].trying = false
	}
}
