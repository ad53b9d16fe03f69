package restarts

import "github.com/myopic-sched/myopic/internal/solver/model"

// The work of a round, in about nanoseconds with AVX2. Every path charges the same.
const (
	stepWork  = 45 // for each task placed
	pairWork  = 2  // for each task that a step looks at
	factWork  = 2
	claimWork = 4
	clampWork = 2
	edgeWork  = 4 * Lanes

	termsWork  = 60 // for each task, in setting up
	replayWork = 30
)

func (l *lanes) roundWork() int {
	step := stepWork + pairWork*len(l.order) + factWork*len(l.facts) + clampWork*len(l.clamps)
	work := (step + claimWork*len(l.claims)) * len(l.order)
	for _, predecessors := range l.waitsFor {
		work += edgeWork * int(predecessors)
	}
	return work
}

func setUpWork(l *lanes) int { return termsWork*(len(l.order)+len(l.clamps)) + len(l.records) }

// The limits of what fits.
const (
	maxTasks        = 1024          // since a round takes n × n work, and the rivals n × n bits
	maxUnits        = 1 << 15       // each has two sets of tasks
	maxEdges        = allOnes       // so that a task's predecessors can be counted in a lane
	poolClamps      = 2 * maxShares // a typical pool's
	maxClamps       = 1 << 15
	maxClampsARound = 1 << 23
	leastTaskTicks  = 4 // with fewer in a task of mean duration, rounding hides all else
)

// Fits reports whether m is small enough for a round to take only milliseconds, and
// its tasks are long enough to show in 16 bits of time.
func Fits(m *model.Model) bool {
	tasks := len(m.Tasks)
	if tasks == 0 || tasks > maxTasks || m.Units() > maxUnits {
		return false
	}
	edges, clamps := 0, len(m.Pools)*poolClamps
	widest := make([]int32, len(m.Sets))
	for i := range m.Tasks {
		edges += len(m.Successors(i))
		clamps += len(m.Tasks[i].Needs)
		for _, c := range m.Tasks[i].Choices {
			clamps += len(m.Sets[c.Set]) * int(max(0, c.Count-widest[c.Set]))
			widest[c.Set] = max(widest[c.Set], c.Count)
		}
	}
	ticks := newScale(m, nil)
	shows := ticks.exact() || m.MeanDuration() >= float64(leastTaskTicks*ticks.divisor)
	return shows && edges <= maxEdges && clamps <= min(maxClamps, maxClampsARound/tasks)
}
