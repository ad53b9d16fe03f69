package tree

import (
	"github.com/myopic-sched/myopic/internal/solver/effort"
	model "github.com/myopic-sched/myopic/internal/solver/independent"
)

// A lookahead checks that the work which must be done by each of the next few
// deadlines has room. Even a task that is due later must have done some, once its
// latest start has passed.
type lookahead struct {
	m      *model.Model
	events chain     // 2i is task i's latest start, and 2i+1 its deadline
	demand []demand  // by unit, and then by pool
	takes  [][]int32 // by task: the demands that it adds to
	round  int
}

// A demand is the work that some units must have done by a time.
type demand struct {
	first, size         int32
	work, running, time int64
	round               int
}

const maxEvents = 64 // how far ahead it looks

func newLookahead(m *model.Model) lookahead {
	l := lookahead{m: m, takes: make([][]int32, len(m.Tasks))}
	l.events = newChain(model.Order(2*len(m.Tasks), l.timeOf))
	for u := range int32(m.Units()) {
		l.demand = append(l.demand, demand{first: u, size: 1})
	}
	for _, p := range m.Pools {
		l.demand = append(l.demand, demand{first: p.First, size: p.Size})
	}
	var all []int32
	for i := range m.Tasks {
		from := len(all)
		for _, h := range m.Tasks[i].Holds {
			if !h.Shared() {
				all = append(all, h.Unit())
			}
		}
		for _, c := range m.Tasks[i].Choices {
			if !c.Shared {
				all = append(all, int32(m.Units())+c.Pool)
			}
		}
		if holds := m.Tasks[i].Holds; m.Slots > 0 && len(holds) > 0 && m.PoolOf[holds[0].Unit()] == 0 {
			all = append(all, int32(m.Units())) // a pinned task keeps others off its processor
		}
		l.takes[i] = all[from:]
	}
	return l
}

func (l *lookahead) timeOf(event int) int64 {
	t := &l.m.Tasks[event/2]
	if event%2 == 0 {
		return t.Deadline - t.Duration
	}
	return t.Deadline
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
func (l *lookahead) fits(s *state, now int64, involved []bool, meter *effort.Meter) bool {
	l.round++
	seen := 0
	for event := range l.events.all {
		if seen++; seen > maxEvents {
			break
		}
		time := l.timeOf(event)
		meter.Spend(3 + 4*len(l.takes[event/2]))
		for _, k := range l.takes[event/2] {
			d := &l.demand[k]
			if d.round != l.round {
				d.work, d.running, d.round = 0, 0, l.round
			}
			d.work, d.time = d.work+d.running*(time-d.time), time
			if d.running += 1 - 2*int64(event%2); event%2 == 1 && !d.hasRoom(s.free, now) {
				l.blame(event, involved)
				return false
			}
		}
	}
	return true
}

func (d *demand) hasRoom(free model.FreeTimes, now int64) bool {
	var room int64
	for u := d.first; u < d.first+d.size && room < d.work; u++ {
		room += max(0, d.time-max(now, free[model.HoldOf(u, false)]))
	}
	return room >= d.work
}

func (l *lookahead) blame(last int, involved []bool) {
	for event := range l.events.all {
		if involved[event/2] = true; event == last {
			return
		}
	}
}
