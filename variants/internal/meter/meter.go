// Package meter counts a search's evaluations and backtracks against its limits,
// and watches for cancellation.
package meter

import (
	"context"

	"github.com/myopic-sched/myopic/kernel"
)

// PollEvery is the number of evaluations between looks at the context.
const PollEvery = 1 << 14

// A Meter follows one search.
type Meter struct {
	ctx                     context.Context
	evaluations, backtracks int64
	budget, backtrackLimit  int64
	nextStop                int64 // the count of evaluations at which to look up
	stop                    kernel.Stop
}

// Start returns a meter at zero.
func Start(ctx context.Context, o *kernel.Options) Meter {
	return Meter{ctx: ctx, budget: o.Budget, backtrackLimit: o.Backtracks, nextStop: min(o.Budget, PollEvery)}
}

// Visit charges for a vertex with a window of the given size. If it returns
// false, nothing is charged and the search must end.
func (m *Meter) Visit(window int) bool {
	m.evaluations += int64(window)
	return m.evaluations <= m.nextStop || m.mayGoOn(window)
}

func (m *Meter) mayGoOn(window int) bool {
	switch {
	case m.evaluations > m.budget:
		m.stop = kernel.OutOfBudget
	case m.ctx.Err() != nil:
		m.stop = kernel.Cancelled
	default:
		m.nextStop = min(m.budget, m.evaluations+PollEvery)
		return true
	}
	m.evaluations -= int64(window)
	return false
}

// Backtrack counts one backtrack. If it returns false, the search must end.
func (m *Meter) Backtrack() bool {
	if m.backtracks == m.backtrackLimit {
		m.stop = kernel.OutOfBacktracks
		return false
	}
	m.backtracks++
	return true
}

// Report writes the counts and the reason for stopping, and empties the schedule.
func (m *Meter) Report(found bool, out *kernel.Outcome) {
	out.Stop, out.Path, out.Evaluations, out.Backtracks = m.stop, kernel.Scalar, m.evaluations, m.backtracks
	if found {
		out.Stop = kernel.Found
	}
	out.Beyond = ""
	out.Schedule.Reset()
}
