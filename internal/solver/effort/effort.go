// Package effort counts the work of a search and tells it when to stop.
//
// Methods share a core by their counts of work, never by the clock, so a run on
// one worker repeats exactly. A unit is one pass of an inner loop: a few nanoseconds.
package effort

import (
	"context"
	"time"
)

const pollEvery = 1 << 16

// A Meter follows one goroutine's work.
type Meter struct {
	ctx      context.Context
	deadline time.Time // zero means none
	work     int64
	nextPoll int64
	stopped  bool
}

// NewMeter returns a meter that stops when ctx ends or at the deadline, if that is not zero.
func NewMeter(ctx context.Context, deadline time.Time) *Meter {
	return &Meter{ctx: ctx, deadline: deadline}
}

// Follow makes m, which may be for another goroutine, stop when other would. It keeps its count.
func (m *Meter) Follow(other *Meter) {
	if m.ctx != other.ctx || m.deadline != other.deadline {
		*m = Meter{ctx: other.ctx, deadline: other.deadline, work: m.work}
	}
}

// Absorb counts the work of followers that have ended.
func (m *Meter) Absorb(work int64) {
	m.work += work
	m.poll()
}

// Cancellable returns a new meter, and a function that stops it and its followers.
func (m *Meter) Cancellable() (*Meter, context.CancelFunc) {
	ctx, cancel := context.WithCancel(m.ctx)
	return NewMeter(ctx, m.deadline), cancel
}

// Share returns a meter that stops after the given fraction of the time that is left.
func (m *Meter) Share(fraction float64) *Meter {
	if m.deadline.IsZero() {
		return m
	}
	now := time.Now()
	return NewMeter(m.ctx, now.Add(time.Duration(fraction*float64(m.deadline.Sub(now)))))
}

// Unhurried returns a meter that never stops, for a pass that must be finished.
func Unhurried() *Meter { return NewMeter(context.Background(), time.Time{}) }

// Spend counts work, and reports whether there is time for more.
func (m *Meter) Spend(work int) bool {
	m.work += int64(work)
	if m.work >= m.nextPoll {
		m.poll()
	}
	return !m.stopped
}

func (m *Meter) poll() {
	m.nextPoll = m.work + pollEvery
	m.stopped = m.ctx.Err() != nil || !m.deadline.IsZero() && !time.Now().Before(m.deadline)
}

// Work returns the work so far.
func (m *Meter) Work() int64 { return m.work }

// Stopped reports whether Spend has found the time to be up.
func (m *Meter) Stopped() bool { return m.stopped }
