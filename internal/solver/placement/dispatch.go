package placement

import (
	"math"
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/effort"
	"github.com/myopic-sched/myopic/internal/solver/model"
)

// Dispatch walks through time, and starts the task with the earliest deadline that
// can start. It never waits on purpose, and takes a circle for a line. It returns
// nil if time runs out.
//
// A task that cannot start joins the queue of whatever blocks it, and a queue lets
// its tasks out one at a time, so a long queue costs no more than a short one.
func Dispatch(m *model.Model, meter *effort.Meter) *model.Schedule {
	return DispatchBy(m, nil, meter)
}

// DispatchBy is like [Dispatch], but starts the task of least priority. With nil
// for priority, it goes by the deadlines.
func DispatchBy(m *model.Model, priority []int64, meter *effort.Meter) *model.Schedule {
	d := dispatcher{Frontier: NewFrontier(m), priority: priority, schedule: m.NewSchedule(), meter: meter}
	d.queues = make([]queue, d.poolBlocker(int32(len(m.Pools))))
	d.maxBounces = leastBounces + totalBounces/len(m.Tasks)
	coming := slices.DeleteFunc(m.ByRelease(), func(i int) bool { return !d.Eligible(i) })
	for len(coming) > 0 || len(d.alarms) > 0 {
		d.now = math.MaxInt64
		if len(coming) > 0 {
			d.now = m.Tasks[coming[0]].Release
		}
		if len(d.alarms) > 0 {
			d.now = min(d.now, d.alarms[0].key)
		}
		for ; len(coming) > 0 && m.Tasks[coming[0]].Release == d.now; coming = coming[1:] {
			d.admit(coming[0])
		}
		for len(d.alarms) > 0 && d.alarms[0].key == d.now {
			d.answer(d.alarms.pop())
		}
		if !d.startCandidates() {
			return nil
		}
	}
	return d.schedule
}

type dispatcher struct {
	*Frontier
	priority   []int64 // by task, or nil for the deadlines
	schedule   *model.Schedule
	meter      *effort.Meter
	queues     []queue // by blocker
	candidates heap    // tasks, by priority
	alarms     heap    // queues to look at and tasks that become ready, by time
	now        int64

	// Tasks that hold many resources may go from queue to queue and never start.
	// After this many have at one time, the others wait for the next.
	maxBounces int
}

type queue struct {
	tasks   heap
	watched bool // it has an alarm, or its first task is a candidate
}

const (
	totalBounces = 1 << 25 // it keeps the time linear on a huge problem
	leastBounces = 16
	heapWork     = 17
)

func (d *dispatcher) admit(task int) {
	priority := d.m.Tasks[task].Deadline
	if d.priority != nil {
		priority = d.priority[task]
	}
	d.candidates.push(entry{priority, int32(task), Unblocked})
}

func (d *dispatcher) answer(alarm entry) {
	if alarm.from == Unblocked {
		d.admit(int(alarm.task))
	} else {
		d.serve(alarm.from)
	}
}

// startCandidates starts what it can now. It leaves candidates only if an alarm is to come.
func (d *dispatcher) startCandidates() bool {
	for bounces := 0; len(d.candidates) > 0 && (bounces < d.maxBounces || len(d.alarms) == 0); {
		e := d.candidates.pop()
		t := &d.m.Tasks[e.task]
		if !d.meter.Spend(heapWork + Cost(d.m, t) + len(d.m.Successors(int(e.task)))) {
			return false
		}
		until, blocker := d.Earliest(t, d.now, d.schedule)
		if blocker == Unblocked {
			d.start(int(e.task))
		} else {
			d.enqueue(e, blocker, until)
		}
		if e.from != Unblocked && e.from != blocker {
			d.serve(e.from)
		}
		if e.from != Unblocked && blocker != Unblocked {
			bounces++
		}
	}
	return true
}

func (d *dispatcher) start(task int) {
	d.schedule.Start[task] = d.now
	d.Place(task, d.schedule)
	for _, link := range d.m.Successors(task) {
		if d.waitsOn[link.Task] != 0 {
			continue
		}
		d.waitsOn[link.Task] = -1 // two links may lead to one task
		if ready := d.ready[link.Task]; ready > d.now {
			d.alarms.push(entry{ready, link.Task, Unblocked})
		} else {
			d.admit(int(link.Task))
		}
	}
}

func (d *dispatcher) enqueue(e entry, blocker Blocker, until int64) {
	q := &d.queues[blocker]
	q.tasks.push(entry{e.key, e.task, blocker})
	if !q.watched || e.from == blocker {
		q.watched = true
		d.alarms.push(entry{key: until, from: blocker})
	}
}

// serve lets the first task out of a queue, now or when what it waits for is free.
func (d *dispatcher) serve(blocker Blocker) {
	q := &d.queues[blocker]
	q.watched = len(q.tasks) > 0
	if !q.watched {
		return
	}
	if at := d.clearsAt(blocker, d.now); at > d.now {
		d.alarms.push(entry{key: at, from: blocker})
	} else {
		d.candidates.push(q.tasks.pop())
	}
}
