package placement

import (
	"math"

	"github.com/myopic-sched/myopic/internal/solver/effort"
	"github.com/myopic-sched/myopic/internal/solver/model"
)

// A Table places strictly periodic tasks, by one offset each.
//
// Seen from each other, the starts of two such tasks repeat with the greatest common
// divisor of their periods. So they never meet if they are clear of each other
// modulo that divisor, and the number of their jobs does not matter.
type Table struct {
	m      *model.Model
	meter  *effort.Meter
	tracks []track   // the units, and then the pools
	ofPool [][]int32 // by pool: its track, or one for each unit if it counts units
	taken  []seat    // scratch
}

// A track is a unit or a pool, with the tasks placed on it.
type track struct {
	capacity int64
	tenants  []tenant
}

type tenant struct {
	Periodic
	amount int64
}

// Periodic says when the jobs of a task run: at Offset, and every Period from there.
type Periodic struct{ Offset, Duration, Period int64 }

type seat struct {
	track  int32
	amount int64
}

// A sharer takes 1 of a unit, and an exclusive holder all of it.
const wholeUnit = math.MaxInt32

func amountOf(shared bool) int64 {
	if shared {
		return 1
	}
	return wholeUnit
}

// NewTable returns an empty table.
func NewTable(m *model.Model, meter *effort.Meter) *Table {
	t := &Table{m: m, meter: meter, ofPool: make([][]int32, len(m.Pools))}
	for range m.Units() {
		t.addTrack(wholeUnit)
	}
	for k, pool := range m.Pools {
		if !pool.OfUnits {
			t.ofPool[k] = []int32{t.addTrack(pool.Capacity)}
			continue
		}
		for range pool.Capacity {
			t.ofPool[k] = append(t.ofPool[k], t.addTrack(wholeUnit))
		}
	}
	return t
}

func (t *Table) addTrack(capacity int64) int32 {
	t.tracks = append(t.tracks, track{capacity: capacity})
	return int32(len(t.tracks) - 1)
}

// Reset empties the table.
func (t *Table) Reset() {
	for k := range t.tracks {
		t.tracks[k].tenants = t.tracks[k].tenants[:0]
	}
}

// Earliest returns the first offset, from that of p and up to last, at which a task
// with the demands of job fits. It prefers the units from the given position in a set.
func (t *Table) Earliest(job *model.Task, p Periodic, last int64, position int) (offset int64, found bool) {
	for p.Offset <= last && !t.meter.Stopped() {
		next := t.seat(job, p, position)
		if next == p.Offset {
			return next, true
		}
		p.Offset = next
	}
	return 0, false
}

// Place books a task at an offset that Earliest gave, and gives its jobs their places in s.
func (t *Table) Place(jobs []int, p Periodic, position int, s *model.Schedule) {
	t.seat(&t.m.Tasks[jobs[0]], p, position)
	for _, at := range t.taken {
		t.tracks[at.track].tenants = append(t.tracks[at.track].tenants, tenant{p, at.amount})
	}
	for _, i := range jobs {
		job := &t.m.Tasks[i]
		s.Start[i] = p.Offset + job.Phase
		seats := t.taken
		for _, c := range job.Choices {
			for k := range c.Count {
				s.Chosen(c)[k] = seats[k].track
			}
			seats = seats[c.Count:]
		}
	}
	t.meter.Spend(4 * len(jobs))
}

// seat lists the tracks that a task would take at its offset, those of its choices
// first. It returns that offset if it fits, and otherwise the next that might.
func (t *Table) seat(job *model.Task, p Periodic, position int) int64 {
	t.taken = t.taken[:0]
	next := p.Offset
	for _, c := range job.Choices {
		next = max(next, t.seatAmong(t.m.Sets[c.Set], position, int(c.Count), amountOf(c.Shared), p))
	}
	for _, h := range job.Holds {
		next = max(next, t.seatAmong([]int32{h.Unit()}, 0, 1, amountOf(h.Shared()), p))
	}
	for _, need := range job.Needs {
		if t.m.Pools[need.Pool].OfUnits {
			next = max(next, t.seatAmong(t.ofPool[need.Pool], position, int(need.Amount), wholeUnit, p))
		} else {
			next = max(next, t.seatAmong(t.ofPool[need.Pool], 0, 1, need.Amount, p))
		}
	}
	return next
}

func (t *Table) seatAmong(tracks []int32, position, count int, amount int64, p Periodic) int64 {
	next := int64(model.Far)
	for k := range tracks {
		number := tracks[(position+k)%len(tracks)]
		if at := t.clearsAt(&t.tracks[number], amount, p); at > p.Offset {
			next = min(next, at)
			continue
		}
		t.taken = append(t.taken, seat{number, amount})
		count--
		if count == 0 {
			return p.Offset
		}
	}
	return next
}

// clearsAt returns p's offset if a track has room there, and otherwise a later one to
// try. It takes all the tenants that p ever meets to run at once.
func (t *Table) clearsAt(on *track, amount int64, p Periodic) int64 {
	const workPerTenant = 12
	left := on.capacity - amount
	next := int64(model.Far)
	for k, other := range on.tenants {
		wait := p.waitFor(other.Periodic)
		if wait == 0 {
			continue
		}
		next = min(next, p.Offset+wait)
		left -= other.amount
		if left < 0 {
			t.meter.Spend(workPerTenant * (k + 1))
			return next
		}
	}
	t.meter.Spend(workPerTenant * (len(on.tenants) + 1))
	return p.Offset
}

// waitFor returns how much later p must start to be clear of other.
func (p Periodic) waitFor(other Periodic) int64 {
	divisor := model.GCD(p.Period, other.Period)
	if p.Duration+other.Duration > divisor {
		return model.Far
	}
	since := (p.Offset - other.Offset) % divisor
	if since < 0 {
		since += divisor
	}
	switch {
	case since < other.Duration:
		return other.Duration - since
	case since+p.Duration > divisor:
		return divisor - since + other.Duration
	}
	return 0
}
