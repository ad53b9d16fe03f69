package restarts

import (
	"math"

	"github.com/myopic-sched/myopic/internal/solver/model"
)

// A bias is in ticks: a lane will wait that much longer for one task than for another.
// It is a share of the task's deadline, less shares of its duration and of the work
// that its rivals have left, less its urgency. Shares are in 1,024ths.
const (
	whole = 1024

	durationShare = 80
	rivalShare    = 28
	crowd         = 55 // tasks with more rivals than this, on average, weigh each one less

	reachInDurations = 8
	maxReach         = maxBias / 2
	maxRivalWork     = maxBias - maxReach
)

// A rule sets the shares that change from one fresh start to the next.
type rule struct {
	deadline int
	nudge    int // of the mean duration
}

// rules are tried in turn. The first suits tasks that have many rivals and wide windows.
var rules = []rule{{64, 120}, {256, 120}, {64, 60}, {768, 400}}

// weighRivals records each task's relief, which is its part in the bias of its rivals,
// and returns each task's sum of these.
func (l *lanes) weighRivals(rivals taskSets, work int) []uint16 {
	tasks := len(l.terms)
	share := rivalShare * min(crowd*tasks, 1+rivals.members()) * whole / (1 + rivals.members())
	share = min(share, int(maxRivalWork*whole*whole/int64(1+work)))
	reliefs := make([]uint16, tasks)
	for i := range reliefs {
		record := l.record(i)
		reliefs[i] = uint16(int(record[durationFact]) * share / (whole * whole))
		record[reliefFact] = reliefs[i]
	}
	return rivals.sums(reliefs)
}

// setTerms works out the tasks' windows and biases, for the goal and the rule in force.
func (s *Search) setTerms(m *model.Model) {
	l := &s.lanes
	rule := rules[s.starts%len(rules)]
	l.reach = uint16(min(reachInDurations*s.meanTicks, maxReach))
	nudge := s.meanTicks * rule.nudge * (1 << 16 / whole) / int(l.reach)
	l.latest.nudge = rowOf(uint16(min(nudge, allOnes)))
	bias := func(i int) int {
		duration := int(l.record(i)[durationFact])
		deadline := min(int(l.terms[i].latestStart)+duration, horizonTicks)
		return (rule.deadline*deadline-durationShare*duration)/whole - int(s.rivalWork[i])
	}
	least := math.MaxInt
	for i := range m.Tasks {
		t, terms := &m.Tasks[i], &l.terms[i]
		terms.release = s.ticks.roundUp(t.Release - s.ticks.origin)
		terms.latestStart = max(terms.release, s.ticks.roundDown(t.LatestStart()-s.ticks.origin))
		least = min(least, bias(i))
	}
	for i := range m.Tasks {
		l.terms[i].bias = uint16(min(bias(i)-least+int(l.reach), maxBias-int(s.rivalWork[i])))
		if len(m.Predecessors(i)) > 0 {
			l.terms[i].bias += blocked
		}
	}
}
