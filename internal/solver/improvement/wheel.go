package improvement

import (
	"github.com/myopic-sched/myopic/internal/solver/method"
	"github.com/myopic-sched/myopic/internal/solver/model"
	"github.com/myopic-sched/myopic/internal/solver/placement"
)

// A Wheel is a [method.Method] for squeaky-wheel search (Joslin and Clements). It dispatches
// the tasks, makes the late ones more urgent, and dispatches again. The vector restarts
// do the like in each lane, but a wheel has no table of rivals, so it takes any number of tasks.
type Wheel struct {
	method.Means
	goal          method.Goal
	priority      []int64 // the least goes first
	round, rounds int     // the rounds made in this run, and those that it may make
	fewestLate    int
}

// WheelSupports is the kinds of constraint that a [Wheel] obeys.
const WheelSupports = model.Everything &^ (model.Seams | model.Jitter | model.Circle)

const firstRounds = 20

// NewWheel returns a wheel that starts from the order of the deadlines.
func NewWheel(goal method.Goal, means method.Means) *Wheel {
	m := goal.Model
	return &Wheel{Means: means, goal: goal, priority: make([]int64, len(m.Tasks)), fewestLate: len(m.Late(goal.Best))}
}

// Aim keeps the urgencies that the wheel has learnt.
func (w *Wheel) Aim(goal method.Goal) { w.goal = goal }

// Step makes one schedule.
func (w *Wheel) Step() (report method.Report) {
	m := w.goal.Model
	if w.round == w.rounds {
		w.startOver()
	}
	w.round++
	s := placement.DispatchBy(m, w.priority, w.Meter)
	if s == nil || !w.Meter.Spend(workPerTask*len(m.Tasks)) {
		return report
	}
	late := m.Late(s)
	for _, i := range late {
		w.blame(i, s)
	}
	report.Advanced = len(late) < w.fewestLate
	w.fewestLate = min(w.fewestLate, len(late))
	if m.Excess(s) < w.goal.Excess {
		report.Schedule = s
	}
	return report
}

// startOver forgets the urgencies, which in time cancel each other out. Each run is longer than the last.
func (w *Wheel) startOver() {
	w.round = 0
	w.rounds += w.rounds/4 + firstRounds
	for i := range w.priority {
		t := &w.goal.Model.Tasks[i]
		w.priority[i] = t.Deadline - w.Random.Int64N(t.Duration+1)
	}
}

// blame makes a late task more urgent, by a random step that grows with its lateness and its window.
func (w *Wheel) blame(task int, s *model.Schedule) {
	t := &w.goal.Model.Tasks[task]
	window := t.Deadline - t.Release
	lateness := s.Start[task] - t.LatestStart()
	longestStep := min(lateness, window) + t.Duration + window/4
	w.priority[task] = max(w.priority[task]-1-w.Random.Int64N(longestStep+1), -model.Far)
}
