package myopic

import (
	"sync"
	"time"
)

// Progress is the state of a run that is still going.
type Progress struct {
	Elapsed time.Duration
	Message string // what is being tried, and how far it has got
}

const progressEvery = 200 * time.Millisecond

// A reporter passes on the latest news of a run at a steady pace, however long one
// step of the run takes. A nil reporter does nothing.
type reporter struct {
	report func(Progress)
	began  time.Time

	mu      sync.Mutex
	message string
	timer   *time.Timer // nil until the first news, and after stop
}

func newReporter(report func(Progress), began time.Time) *reporter {
	if report == nil {
		return nil
	}
	return &reporter{report: report, began: began}
}

func (r *reporter) say(message string) {
	if r == nil {
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.message = message; r.timer == nil {
		r.timer = time.AfterFunc(progressEvery, r.tick)
	}
}

func (r *reporter) tick() {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.timer != nil {
		r.report(Progress{time.Since(r.began), r.message})
		r.timer.Reset(progressEvery)
	}
}

// stop waits for any report that is under way, and no other follows.
func (r *reporter) stop() {
	if r == nil {
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.timer != nil {
		r.timer.Stop()
		r.timer = nil
	}
}
