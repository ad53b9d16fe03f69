// Package greedy builds schedules from priorities, and searches for good priorities.
package greedy

import (
	"math"

	"github.com/myopic-sched/myopic/internal/solver/effort"
	model "github.com/myopic-sched/myopic/internal/solver/independent"
)

// A Dispatcher walks through time, and starts the most urgent task that can start.
// It never waits on purpose.
//
// A task that cannot start joins the queue of whatever blocks it, and a queue
// lets its tasks out one at a time, so a long queue costs no more than a short one.
type Dispatcher struct {
	m         *model.Model
	byRelease []int
	free      model.FreeTimes
	queues    []queue // one for each hold, and then two for each set
	ready     heap    // tasks, by priority
	alarms    heap    // queues, by the time at which to look at them
	now       int64

	// Tasks that hold many resources may go from queue to queue and never start.
	// After this many have at one time, the others wait for the next.
	maxBounces int
}

type queue struct {
	tasks   heap
	watched bool // it has an alarm, or its first task is in ready
}

const (
	noQueue      = -1
	totalBounces = 1 << 25 // it keeps the time linear on a huge problem
	leastBounces = 16
)

// NewDispatcher returns a dispatcher for m.
func NewDispatcher(m *model.Model) *Dispatcher {
	return &Dispatcher{
		m: m, byRelease: m.ByRelease(), free: m.NewFreeTimes(), queues: make([]queue, 2*(m.Units()+len(m.Sets))),
		maxBounces: leastBounces + totalBounces/(1+len(m.Tasks)),
	}
}

// Build fills in s, preferring tasks of lower priority. It returns false, and is of
// no more use, if time runs out.
func (d *Dispatcher) Build(priority []int64, s *model.Schedule, meter *effort.Meter) bool {
	clear(d.free)
	for coming := d.byRelease; len(coming) > 0 || len(d.alarms) > 0; {
		d.now = math.MaxInt64
		if len(coming) > 0 {
			d.now = d.m.Tasks[coming[0]].Release
		}
		if len(d.alarms) > 0 {
			d.now = min(d.now, d.alarms[0].key)
		}
		for ; len(coming) > 0 && d.m.Tasks[coming[0]].Release == d.now; coming = coming[1:] {
			d.ready.push(entry{priority[coming[0]], int32(coming[0]), noQueue})
		}
		for len(d.alarms) > 0 && d.alarms[0].key == d.now {
			d.serve(d.alarms.pop().item)
		}
		if !d.startReady(s, meter) {
			return false
		}
	}
	return true
}

// startReady starts what it can now. Any task that it leaves in ready has an alarm to come.
func (d *Dispatcher) startReady(s *model.Schedule, meter *effort.Meter) bool {
	for bounces := 0; len(d.ready) > 0 && (bounces < d.maxBounces || len(d.alarms) == 0); {
		e := d.ready.pop()
		started, work := d.try(e, s)
		if !meter.Spend(work) {
			return false
		}
		if e.from != noQueue {
			if d.serve(e.from); !started {
				bounces++
			}
		}
	}
	return true
}

// try starts a task or puts it in a queue, and returns the work that this took.
func (d *Dispatcher) try(e entry, s *model.Schedule) (started bool, work int) {
	t := &d.m.Tasks[e.item]
	work = 25 + len(t.Holds)
	blocker, until := int32(noQueue), d.now
	for _, h := range t.Holds {
		if d.free[h] > until {
			blocker, until = int32(h), d.free[h]
		}
	}
	for _, c := range t.Choices {
		unit, from := d.free.Earliest(d.m.Sets[c.Set], c.Shared, until)
		if s.Unit[c.Slot] = unit; from > until {
			blocker, until = int32(len(d.free))+int32(model.HoldOf(c.Set, c.Shared)), from
		}
		work += len(d.m.Sets[c.Set]) / 4
	}
	if blocker == noQueue {
		s.Start[e.item] = d.now
		d.free.Occupy(t, s.Unit, d.now+t.Duration)
		return true, work
	}
	q := &d.queues[blocker]
	q.tasks.push(entry{e.key, e.item, blocker})
	if !q.watched {
		q.watched = true
		d.alarms.push(entry{key: until, item: blocker})
	}
	return false, work
}

// serve lets the first task out of a queue, now or when what it waits for is free.
func (d *Dispatcher) serve(number int32) {
	q := &d.queues[number]
	if q.watched = len(q.tasks) > 0; !q.watched {
		return
	}
	var from int64
	if set := model.Hold(int(number) - len(d.free)); set < 0 {
		from = d.free[number]
	} else {
		_, from = d.free.Earliest(d.m.Sets[set.Unit()], set.Shared(), d.now)
	}
	if from <= d.now {
		d.ready.push(q.tasks.pop())
	} else {
		d.alarms.push(entry{key: from, item: number})
	}
}
