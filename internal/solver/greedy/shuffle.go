package greedy

import (
	"math/rand/v2"
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/effort"
	"github.com/myopic-sched/myopic/internal/solver/model"
)

// A Shuffle is local search over orders of tasks. It moves a few tasks in the
// order, builds with an [Inserter], closes the gaps, and keeps the result unless
// it is much later.
type Shuffle struct {
	m              *model.Model
	inserter       *Inserter
	random         *rand.Rand
	meter          *effort.Meter
	current, trial *model.Schedule
	lateness       float64 // of current
	typical        float64 // a typical duration
}

const (
	heat     = 0.02 // how much later a kept schedule may be, in typical durations
	maxMoves = 3
)

// NewShuffle returns a search that starts from a schedule, which may miss deadlines.
func NewShuffle(m *model.Model, from *model.Schedule, random *rand.Rand, meter *effort.Meter) *Shuffle {
	s := &Shuffle{m: m, inserter: NewInserter(m), random: random, meter: meter, current: from.Clone(), trial: m.NewSchedule()}
	s.lateness = s.measure(from)
	for i := range m.Tasks {
		s.typical += float64(m.Tasks[i].Duration) / float64(len(m.Tasks))
	}
	return s
}

// Improve goes on from best, in search of a schedule that ends by limit.
func (s *Shuffle) Improve(best *model.Schedule, limit int64) {
	s.m, s.current = s.m.Capped(limit), best.Clone()
	s.lateness = s.measure(best)
}

// Step tries one change, and returns the schedule if it meets every deadline.
func (s *Shuffle) Step() *model.Schedule {
	order := s.current.ByStart()
	for range 1 + s.random.IntN(maxMoves) {
		from, to := s.random.IntN(len(order)), s.random.IntN(len(order))
		task := order[from]
		order = slices.Insert(slices.Delete(order, from, from+1), to, task)
	}
	if !s.inserter.Build(order, s.trial, s.meter) || !s.inserter.Justify(s.trial, s.meter) {
		return nil
	}
	lateness := s.measure(s.trial)
	if lateness == 0 {
		return s.trial.Clone()
	}
	if lateness <= s.lateness+heat*s.typical*s.random.ExpFloat64() {
		s.current, s.trial, s.lateness = s.trial, s.current, lateness
	}
	return nil
}

// measure returns the greatest lateness, plus a little for the total.
func (s *Shuffle) measure(schedule *model.Schedule) float64 {
	var worst, total float64
	for i := range s.m.Tasks {
		by := float64(max(0, s.m.Finish(schedule, i)-s.m.Tasks[i].Deadline))
		worst, total = max(worst, by), total+by
	}
	return worst + total/16
}
