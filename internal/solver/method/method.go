// Package method says what the portfolio asks of a way to search, so that no method
// has to know of another.
package method

import (
	"math/rand/v2"

	"github.com/myopic-sched/myopic/internal/solver/effort"
	"github.com/myopic-sched/myopic/internal/solver/model"
)

// A Method works towards a goal, a short step at a time. One goroutine at a time uses it.
type Method interface {
	// Step searches for a few microseconds, or for one pass over a large model.
	Step() Report

	// Aim replaces the goal. Its deadlines are no later than those of the last.
	Aim(Goal)
}

// A Goal asks for a schedule of Model that has no excess. Methods only read it.
type Goal struct {
	// Model is tightened, and each task fits its window. From one goal to the next
	// only the deadlines change, and if they do not, it is the same pointer.
	Model *model.Model

	// Best is the schedule that comes closest so far, and Excess, which is above 0,
	// is by how much it misses. Best is never nil.
	Best   *model.Schedule
	Excess int64

	// When Minimizing, the deadlines of Model keep the objective within Limit, which
	// is one less than that of Best. No schedule has an objective below Floor.
	Minimizing   bool
	Floor, Limit int64
}

// A Report is what a step has to tell. Mostly that is nothing.
type Report struct {
	// Schedule, if not nil, is one with less excess than the goal's. The method
	// will not touch it again.
	Schedule *model.Schedule

	// Conflict, if not nil, proves that these tasks cannot all meet the goal's deadlines.
	Conflict []int

	Floor    int64 // if above 0, a proof that no schedule has a lower objective
	Advanced bool  // the method is nearer an answer, though it has nothing to show yet
	Retired  bool  // the method has no more to do
}

// HasNews reports whether r tells more than that the method has advanced.
func (r *Report) HasNews() bool {
	return r.Schedule != nil || r.Conflict != nil || r.Floor > 0 || r.Retired
}

// Means are what a method works with. They are its own.
type Means struct {
	Random *rand.Rand
	Meter  *effort.Meter
}

// A Decider is the whole portfolio, for a method that solves a model piece by piece.
// It works on m until it has a schedule with no excess or a conflict, or has spent
// about the allowance.
type Decider func(m *model.Model, allowance int64) Report
