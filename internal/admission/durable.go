package admission

import (
	"errors"
	"slices"

	"github.com/myopic-sched/myopic/internal/admission/journal"
	"github.com/myopic-sched/myopic/kernel"
)

// A recorder is what a controller keeps for its journal.
type recorder struct {
	*journal.Journal
	full bool // a write has failed, and there has been no sign of room since

	// As of the latest record.
	now         int64
	namesMadeUp int
}

// Open is like [New], but carries on from a journal, or starts one.
//
// Calls then queue their changes for the disk. Before each call the owner must
// [Controller.Recover], and it may pass on an answer only after [Controller.Pending]
// has been waited for. Many calls may share one wait.
func Open(path string, platform *kernel.Problem, o Options) (*Controller, error) {
	c, err := New(platform, o)
	if err != nil {
		return nil, err
	}
	j, err := journal.Open(path, describeSystem(platform), c.newReplayer().apply)
	if err != nil {
		return nil, err
	}
	c.recorder = &recorder{Journal: j, now: c.now, namesMadeUp: c.NamesMadeUp}
	return c, nil
}

// Pending returns what must reach the disk before the calls so far are answered. It may be nil.
func (c *Controller) Pending() *journal.Batch {
	if c.recorder == nil {
		return nil
	}
	return c.recorder.Latest()
}

var errClosed = errors.New("the admission is closed")

// Recover takes back the calls whose changes could not be written, and reports whether there were any.
func (c *Controller) Recover() (undone bool, err error) {
	if c.closed {
		return false, errClosed
	}
	if c.recorder == nil || !c.recorder.Failed() {
		return false, nil
	}
	platform := c.platform
	platform.Resources = platform.Resources[:c.declared]
	restored, err := New(&platform, c.options)
	if err != nil {
		return false, err
	}
	if err := c.recorder.Recover(restored.newReplayer().apply); err != nil {
		return false, err
	}
	restored.recorder = &recorder{c.recorder.Journal, true, restored.now, restored.NamesMadeUp}
	*c = *restored
	return true, nil
}

// Torn returns how many bytes of an unfinished record were dropped from the end of the journal.
func (c *Controller) Torn() int {
	if c.recorder == nil {
		return 0
	}
	return c.recorder.Torn()
}

// Close unlocks the journal, if there is one.
func (c *Controller) Close() error {
	if c.recorder == nil || c.closed {
		return nil
	}
	c.closed = true
	return c.recorder.Close()
}

// checkRoom refuses a change while the disk is still full.
func (c *Controller) checkRoom() error {
	if c.recorder == nil || !c.recorder.full {
		return nil
	}
	err := c.recorder.CheckRoom()
	c.recorder.full = err != nil
	return err
}

// recordDecision records an admission or a refusal. Left is the name of an ended task that it displaced.
func (c *Controller) recordDecision(left string, j *job, d Decision) {
	r := record{Left: label(left)}
	if d.Admitted {
		c.lastSerial++
		j.serial = c.lastSerial
		r.Admitted = c.entryOf(j)
	}
	if d.Admitted && d.Replanned {
		fixed, _ := c.split()
		r.Moved = c.stretchOf(len(fixed), len(c.plan))
	}
	c.write(&r)
}

// recordWithdrawal records that a task left early. Any task that took its time starts sooner than it did.
func (c *Controller) recordWithdrawal(name string) {
	moved := func(j *job) bool { return j.start != j.recordedStart }
	r := record{Left: label(name)}
	if from := slices.IndexFunc(c.plan, moved); from >= 0 {
		to := len(c.plan)
		for !moved(c.plan[to-1]) {
			to--
		}
		r.Moved = c.stretchOf(from, to)
	}
	c.write(&r)
}

// write queues a record. One that gives only the time is no guarantee, and is not worth a sync.
func (c *Controller) write(r *record) {
	w := c.recorder
	essential := r.Left != "" || r.Admitted != nil
	if !essential && w.now == c.now && w.namesMadeUp == c.NamesMadeUp {
		return
	}
	r.Now = c.now
	r.NamesMadeUp = c.NamesMadeUp
	w.now = c.now
	w.namesMadeUp = c.NamesMadeUp
	w.Append(r.encode(), essential)
	if w.Overgrown() {
		w.Rewrite(c.wholeState())
	}
}
