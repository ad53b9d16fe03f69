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
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/effort"
	"github.com/myopic-sched/myopic/internal/solver/method"
	"github.com/myopic-sched/myopic/internal/solver/model"
	"github.com/myopic-sched/myopic/internal/solver/placement"
)

// Supports is the kinds of constraint that the search obeys.
const Supports = model.SharedHolds | model.SeveralUnits | model.Choices | model.Pools | model.Precedences

const (
	restartUnit = 30 // dead ends
	rewindUnit  = 8  // tasks

	// Each restart draws a weight from leastWeight to that many doublings above it.
	leastWeight, weightDoublings = 4, 8

	stepWork, workPerTask, workPerMove, workPerCandidate = 10_000, 100, 30, 20
)

// A room bounds the candidates on the path, which could otherwise number n × n.
type room struct {
	total int // once the path has this many,
	few   int // each further vertex keeps only its best few
}

var usualRoom = room{total: 1 << 20, few: 16}

// A Search is a [method.Method] that ends with a schedule or a conflict.
type Search struct {
	state
	method.Means
	ahead  lookahead
	failed memory
	twin   []int

	path       []vertex
	candidates []candidate // of each vertex on the path in turn
	involved   []bool      // by task: the search so far depends on it
	refuted    bool
	room       room
	incomplete bool // a candidate was dropped for lack of room, so a failure proves nothing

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

// New returns a search for a goal.
func New(goal method.Goal, means method.Means) *Search {
	m := goal.Model
	// With order, a task also matters by holding others back, and that is not tracked.
	s := &Search{Means: means, involved: slices.Repeat([]bool{m.Ordered()}, len(m.Tasks)), twin: m.Twins(), room: usualRoom}
	s.keys = make([]fingerprint, len(m.Tasks))
	for i := range s.keys {
		s.keys[i] = fingerprint{s.Random.Uint64(), s.Random.Uint64()}
	}
	s.Aim(goal)
	return s
}

// Aim starts again from the root. What failed before fails still.
func (s *Search) Aim(goal method.Goal) {
	if goal.Model == s.m {
		return
	}
	s.state = newState(goal.Model, s.keys)
	s.ahead = newLookahead(goal.Model)
	s.path = s.path[:0]
	s.candidates = s.candidates[:0]
	s.restarts = 0
	s.Meter.Spend(workPerTask * len(s.m.Tasks))
	s.restart()
}

// Step searches for a short while.
func (s *Search) Step() (report method.Report) {
	deepest := s.deepest
	for until := s.Meter.Work() + stepWork; !s.refuted && s.Meter.Work() < until && s.Meter.Spend(workPerMove); {
		switch {
		case len(s.placed) == len(s.m.Tasks):
			return method.Report{Schedule: placement.LeftShift(s.m, s.schedule.Clone(), s.Meter)}
		case s.patience <= 0:
			s.restart()
		case !s.descend():
			s.retreat()
		}
	}
	if s.refuted && s.incomplete {
		return method.Report{Retired: true}
	}
	for i := 0; s.refuted && i < len(s.involved); i++ {
		if s.involved[i] {
			report.Conflict = append(report.Conflict, i)
		}
	}
	report.Advanced = s.deepest > deepest
	return report
}

// descend tries the next move from the last vertex, or reports that it has none left.
func (s *Search) descend() bool {
	v := &s.path[len(s.path)-1]
	for ; v.next < len(s.candidates); v.next++ {
		i := s.candidates[v.next].task
		s.involved[i] = true
		v.trying = s.nextUnits(i, v, s.Meter)
		if !v.trying {
			continue
		}
		s.ahead.remove(i)
		s.place(i)
		if len(s.placed) < len(s.m.Tasks) && !s.enter() {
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
	if !s.survey(&v) || s.failed.covers(&s.state, v.now, s.Meter) || !s.ahead.fits(s.frontier, v.now, s.involved, s.Meter) {
		s.candidates = s.candidates[:v.first]
		return false
	}
	s.rank(&v)
	s.path = append(s.path, v)
	if len(s.path) > s.deepest {
		s.deepest = len(s.path)
		s.restarts = 0
	}
	return true
}

// survey lists the tasks that might start next at a new vertex, and reports whether
// every task that has been delayed can still meet its deadline.
func (s *Search) survey(v *vertex) bool {
	v.now, v.horizon = math.MaxInt64, math.MaxInt64
	for i := range s.waiting.all {
		t := &s.m.Tasks[i]
		if t.Release >= v.horizon && t.Release >= s.busyUntil() {
			break
		}
		start := s.earliest(i, s.schedule, s.Meter)
		if start > t.LatestStart() {
			s.involved[i] = true
			return false
		}
		if twin := s.twin[i]; start < v.horizon && s.frontier.Eligible(i) && (twin < 0 || s.done[twin]) {
			v.now = min(v.now, start)
			v.horizon = min(v.horizon, start+max(t.Duration, 1))
			s.schedule.Start[i] = start
			s.candidates = append(s.candidates, candidate{task: i})
		}
	}
	return true
}

// rank keeps the candidates that start before the horizon, and sorts them much as the paper does.
func (s *Search) rank(v *vertex) {
	found := slices.DeleteFunc(s.candidates[v.first:], func(c candidate) bool { return s.schedule.Start[c.task] >= v.horizon })
	for k, c := range found {
		t := &s.m.Tasks[c.task]
		due := float64(t.Deadline-v.now) - float64(t.Duration)*s.Random.Float64()
		found[k].rank = due + s.weight*float64(s.schedule.Start[c.task]-v.now)
	}
	slices.SortFunc(found, func(a, b candidate) int { return cmp.Compare(a.rank, b.rank) })
	s.Meter.Spend(workPerCandidate * len(found))
	if v.first >= s.room.total && len(found) > s.room.few {
		found = found[:s.room.few]
		s.incomplete = true
	}
	s.candidates = s.candidates[:v.first+len(found)]
}

// retreat leaves a vertex from which every move has failed.
func (s *Search) retreat() {
	s.failed.add(&s.state, s.path[len(s.path)-1].now, s.Meter)
	s.leave()
	s.refuted = len(s.path) == 0
}

func (s *Search) leave() {
	last := len(s.path) - 1
	s.candidates = s.candidates[:s.path[last].first]
	s.path = s.path[:last]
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
	s.patience = restartUnit * scale
	s.weight = leastWeight * math.Exp2(weightDoublings*s.Random.Float64())
	for keep := max(0, len(s.path)-rewindUnit*scale); len(s.path) > keep; {
		s.leave()
	}
	if len(s.path) == 0 {
		s.refuted = !s.enter()
	} else {
		s.path[len(s.path)-1].trying = false
	}
}
