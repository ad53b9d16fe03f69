package tree

import (
	"github.com/myopic-sched/myopic/internal/solver/effort"
	"github.com/myopic-sched/myopic/internal/solver/placement"
)

// A fingerprint stands for a set of tasks. At 128 random bits, two sets that share
// one are far less likely than a fault in the hardware.
type fingerprint [2]uint64

// A memory holds states that failed. A state with the same tasks left, in which they
// must all wait at least as long, must fail too.
type memory struct {
	latest   map[fingerprint]int32 // in failures, counting from 1
	failures []failure
	waits    []placement.Wait
}

type failure struct {
	now        int64
	first, end int32 // in waits
	earlier    int32 // the last failure with the same tasks left, counting from 1
}

const (
	// These bound the memory to about 120 MB. When it is full it is emptied.
	maxFailures = 1 << 20
	maxWaits    = 2 << 20

	maxCompared                               = 64
	workPerLookup, workPerMatch, workPerEntry = 30, 8, 4
)

// covers reports whether s, in which no task can start before now, is known to fail.
func (m *memory) covers(s *state, now int64, meter *effort.Meter) bool {
	meter.Spend(workPerLookup)
	at := m.latest[s.key]
	for compared := 0; at > 0 && compared < maxCompared; compared++ {
		meter.Spend(workPerMatch)
		f := &m.failures[at-1]
		if f.now <= now && s.frontier.Imposes(m.waits[f.first:f.end], now) {
			return true
		}
		at = f.earlier
	}
	return false
}

func (m *memory) add(s *state, now int64, meter *effort.Meter) {
	if m.latest == nil || len(m.failures) >= maxFailures || len(m.waits) >= maxWaits {
		*m = memory{map[fingerprint]int32{}, m.failures[:0], m.waits[:0]}
	}
	first := len(m.waits)
	for k := len(s.placed) - 1; k >= 0 && s.placed[k].busyUntil > now; k-- {
		m.waits = s.frontier.AppendWaits(m.waits, s.placed[k].task, s.schedule, now)
		meter.Spend(workPerEntry)
	}
	m.waits = s.frontier.AppendPoolWaits(m.waits, now)
	m.failures = append(m.failures, failure{now, int32(first), int32(len(m.waits)), m.latest[s.key]})
	m.latest[s.key] = int32(len(m.failures))
	meter.Spend(2*workPerLookup + workPerEntry*(len(m.waits)-first))
}
