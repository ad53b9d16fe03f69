package greedy

import (
	"math/rand/v2"

	"github.com/myopic-sched/myopic/internal/solver/effort"
	model "github.com/myopic-sched/myopic/internal/solver/independent"
)

// A Wheel is squeaky-wheel search (Joslin and Clements): it builds a schedule from
// priorities, makes the tasks that were late more urgent, and builds again.
type Wheel struct {
	m        *model.Model
	builder  *Dispatcher
	random   *rand.Rand
	meter    *effort.Meter
	priority []int64
	trial    *model.Schedule

	round, rounds int // in this run, and before the next
}

// NewWheel returns a wheel for m.
func NewWheel(m *model.Model, random *rand.Rand, meter *effort.Meter) *Wheel {
	return &Wheel{m: m, builder: NewDispatcher(m), random: random, meter: meter, priority: make([]int64, len(m.Tasks)), trial: m.NewSchedule()}
}

// Improve asks from now on for a schedule that ends by limit.
func (w *Wheel) Improve(_ *model.Schedule, limit int64) { w.m = w.m.Capped(limit) }

// Step builds one schedule, and returns it if it meets every deadline.
func (w *Wheel) Step() *model.Schedule {
	if w.round == w.rounds {
		w.startOver()
	}
	w.round++
	if !w.builder.Build(w.priority, w.trial, w.meter) {
		return nil
	}
	late := false
	for i := range w.m.Tasks {
		t := &w.m.Tasks[i]
		if by := w.m.Finish(w.trial, i) - t.Deadline; by > 0 {
			late = true
			step := min(by, t.Deadline-t.Release) + (t.Deadline-t.Release)/4
			w.priority[i] = max(w.priority[i]-1-w.random.Int64N(step), -1<<60)
		}
	}
	if late {
		return nil
	}
	return w.trial.Clone()
}

func (w *Wheel) startOver() {
	w.round, w.rounds = 0, w.rounds+w.rounds/4+20
	for i := range w.m.Tasks {
		t := &w.m.Tasks[i]
		w.priority[i] = t.Deadline - w.random.Int64N(t.Duration+1)
	}
}
