package tree

import (
	"github.com/myopic-sched/myopic/internal/solver/effort"
	"github.com/myopic-sched/myopic/internal/solver/model"
	"github.com/myopic-sched/myopic/internal/solver/placement"
)

// A lookahead checks that the work which must be done by each of the next few
// deadlines has room. Even a task that is due later must have done some, once its
// latest start has passed.
type lookahead struct {
	m       *model.Model
	events  chain    // 2i is task i's latest start, and 2i+1 its deadline
	demands []demand // by pool, then by unit, and then by resource
	takes   [][]take // by task
	round   int
}

// A demand is the work that a pool or some units must have done by a time.
type demand struct {
	first, size         int32 // of the units; a pool has none
	work, running, time int64
	round               int
}

type take struct {
	demand int32
	amount int64
}

const (
	maxEvents  = 64      // how far ahead it looks
	maxCounted = 1 << 61 // a capacity times a time, so that no count overflows
)

func newLookahead(m *model.Model) lookahead {
	l := lookahead{m: m, takes: make([][]take, len(m.Tasks)), demands: make([]demand, len(m.Pools))}
	l.events = newChain(model.Order(2*len(m.Tasks), l.timeOf))
	firstUnit := int32(len(l.demands))
	for u := range int32(m.Units()) {
		l.demands = append(l.demands, demand{first: u, size: 1})
	}
	firstResource := int32(len(l.demands))
	for _, r := range m.Resources {
		l.demands = append(l.demands, demand{first: r.First, size: r.Size})
	}
	chosen := m.ChosenResources()
	_, end := m.Span()
	reach := float64(end) + m.MeanDuration()*float64(len(m.Tasks))
	var all []take
	for i := range m.Tasks {
		t := &m.Tasks[i]
		from := len(all)
		for _, h := range t.Holds {
			if !h.Shared() {
				all = append(all, take{firstUnit + h.Unit(), 1})
			}
			if r := m.ResourceOf[h.Unit()]; chosen[r] && !h.Shared() {
				all = append(all, take{firstResource + r, 1}) // a pinned task keeps others off its processor
			}
		}
		for _, c := range t.Choices {
			if !c.Shared {
				all = append(all, take{firstResource + c.Resource, 1})
			}
		}
		for _, need := range t.Needs {
			if reach*float64(m.Pools[need.Pool].Capacity) < maxCounted {
				all = append(all, take{need.Pool, need.Amount})
			}
		}
		l.takes[i] = all[from:]
	}
	return l
}

func (l *lookahead) timeOf(event int) int64 {
	if event%2 == 0 {
		return l.m.Tasks[event/2].LatestStart()
	}
	return l.m.Tasks[event/2].Deadline
}

func (l *lookahead) remove(task int) {
	l.events.remove(2 * task)
	l.events.remove(2*task + 1)
}

func (l *lookahead) restore(task int) {
	l.events.restore(2*task + 1)
	l.events.restore(2 * task)
}

// fits reports whether there is room, and if not marks the tasks that it counted.
func (l *lookahead) fits(f *placement.Frontier, now int64, involved []bool, meter *effort.Meter) bool {
	l.round++
	seen := 0
	for event := range l.events.all {
		seen++
		if seen > maxEvents {
			break
		}
		time := l.timeOf(event)
		meter.Spend(workPerEntry * (1 + len(l.takes[event/2])))
		for _, taken := range l.takes[event/2] {
			d := &l.demands[taken.demand]
			if d.round != l.round {
				*d = demand{first: d.first, size: d.size, round: l.round}
			}
			d.work += d.running * (time - d.time)
			d.time = time
			if event%2 == 0 {
				d.running += taken.amount
				continue
			}
			d.running -= taken.amount
			if !d.hasRoom(f, taken.demand, now) {
				l.blame(event, involved)
				return false
			}
		}
	}
	return true
}

func (d *demand) hasRoom(f *placement.Frontier, number int32, now int64) bool {
	if d.size == 0 {
		return f.PoolRoom(number, now, max(now, d.time)) >= d.work
	}
	var room int64
	for u := d.first; u < d.first+d.size && room < d.work; u++ {
		room += max(0, d.time-max(now, f.Free(model.HoldOf(u, false))))
	}
	return room >= d.work
}

func (l *lookahead) blame(last int, involved []bool) {
	for event := range l.events.all {
		involved[event/2] = true
		if event == last {
			return
		}
	}
}
