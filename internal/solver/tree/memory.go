package tree

import (
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/effort"
	model "github.com/myopic-sched/myopic/internal/solver/independent"
)

// A fingerprint stands for a set of tasks. At 128 random bits, two sets that share
// one are far less likely than a fault in the hardware.
type fingerprint [2]uint64

// A memory holds states that failed. A state with the same tasks left, in which
// nothing is free any sooner, must fail too.
type memory struct {
	latest   map[fingerprint]int32 // in failures, counting from 1
	failures []failure
	busy     []freeTime
}

type failure struct {
	now        int64
	first, end int32 // in busy: what was not free by now
	earlier    int32 // the last failure with the same tasks left, counting from 1
}

// These bound the memory to about 100 MB. When it is full it is emptied.
const (
	maxFailures = 1 << 20
	maxBusy     = 3 << 20
	maxCompared = 64
)

// covers reports whether s, in which no task can start before now, is known to fail.
func (m *memory) covers(s *state, now int64, meter *effort.Meter) bool {
	meter.Spend(30)
	sooner := func(old freeTime) bool { return max(now, s.free[old.hold]) < old.from }
	for at, compared := m.latest[s.key], 0; at > 0 && compared < maxCompared; compared++ {
		f := &m.failures[at-1]
		if meter.Spend(8); f.now <= now && !slices.ContainsFunc(m.busy[f.first:f.end], sooner) {
			return true
		}
		at = f.earlier
	}
	return false
}

func (m *memory) add(s *state, now int64, meter *effort.Meter) {
	if m.latest == nil || len(m.failures) >= maxFailures || len(m.busy) >= maxBusy {
		*m = memory{map[fingerprint]int32{}, m.failures[:0], m.busy[:0]}
	}
	first, work := len(m.busy), 60
	for k := len(s.placed) - 1; k >= 0 && s.placed[k].busyUntil > now; k-- {
		if i := s.placed[k].task; s.m.Finish(s.schedule, i) > now {
			m.noteUnits(s, &s.m.Tasks[i], now)
		}
		work += 2
	}
	for _, pool := range s.uniform {
		p := &s.m.Pools[pool]
		for u := p.First + p.Size - 1; u >= p.First && m.note(s, model.HoldOf(u, false), now); {
			u--
		}
	}
	m.failures = append(m.failures, failure{now, int32(first), int32(len(m.busy)), m.latest[s.key]})
	m.latest[s.key] = int32(len(m.failures))
	meter.Spend(work + len(s.uniform) + 4*(len(m.busy)-first))
}

// noteUnits records what a running task holds, outside the uniform pools.
func (m *memory) noteUnits(s *state, t *model.Task, now int64) {
	for _, h := range t.Holds {
		m.note(s, h^1, now)
	}
	for _, c := range t.Choices {
		if !s.m.Pools[c.Pool].Uniform {
			m.note(s, model.HoldOf(s.schedule.Unit[c.Slot], c.Shared)^1, now)
		}
	}
}

// note records a hold if it is not free by now. A unit that cannot be shared cannot
// be had alone either, so an exclusive holder is recorded by the shared hold.
func (m *memory) note(s *state, h model.Hold, now int64) bool {
	if s.free[h] > now {
		m.busy = append(m.busy, freeTime{h, s.free[h]})
	}
	return s.free[h] > now
}
