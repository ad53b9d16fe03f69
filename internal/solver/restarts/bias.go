package restarts

import "github.com/myopic-sched/myopic/internal/solver/model"

// A bias is in ticks: a lane will wait that much longer for one task than for another.
// It is a share of the task's deadline, less shares of its duration and of the work
// that its rivals have left, less its urgency. Shares are in 1,024ths.
const (
	whole = 1024

	durationShare = 80
	crowd         = 55 // tasks with more rivals than this, on average, weigh each one less

	reachInDurations = 8
	maxReach         = maxBias / 2
	maxRivalWork     = maxBias - maxReach
)

// deadlineShares differ by lane, and are in 65,536ths. Wide windows call for a small
// share and narrow ones for a large, so they rise from 1/32 to 1, slowly at first.
var deadlineShares = func() (shares row) {
	const leastShare = 1 << 16 / 32
	fifthPower := func(x int64) int64 { return x * x * x * x * x }
	for lane := range shares {
		shares[lane] = uint16(leastShare + (allOnes-leastShare)*fifthPower(int64(lane))/fifthPower(Lanes-1))
	}
	return shares
}()

// A rule has the shares that change from one fresh start to the next.
type rule struct {
	rivals int
	nudge  int // of the mean duration
}

// rules are tried in turn. The first is the best on most problems.
var rules = []rule{{28, 120}, {40, 120}, {18, 300}, {22, 90}}

// follow sets the nudge and each task's relief, which is its part in the bias of its rivals.
func (s *Search) follow(r rule) {
	l := &s.lanes
	meanTicks := 1 + s.totalTicks/len(l.terms)
	l.reach = uint16(min(reachInDurations*meanTicks, maxReach))
	l.nudge = uint16(min(meanTicks*r.nudge*(1<<16/whole)/int(l.reach), allOnes))

	pairs := 1 + s.rivals.members()
	share := int64(r.rivals*whole) * int64(min(crowd*len(l.terms), pairs)) / int64(pairs)
	share = min(share, maxRivalWork*whole*whole/int64(1+s.totalTicks))
	reliefs := make([]uint16, len(l.terms))
	for i := range reliefs {
		record := l.record(i)
		reliefs[i] = uint16(int64(record[durationFact]) * share / (whole * whole))
		record[reliefFact] = reliefs[i]
	}
	s.rivalWork = s.rivals.sums(reliefs)
}

// setTerms works out the tasks' windows and biases.
func (s *Search) setTerms(m *model.Model) {
	l := &s.lanes
	headStart := func(i int) int { return durationShare*int(l.record(i)[durationFact])/whole + int(s.rivalWork[i]) }
	longestHeadStart := 0
	firstDeadline := uint16(allOnes)
	for i := range m.Tasks {
		t, terms := &m.Tasks[i], &l.terms[i]
		terms.release = s.ticks.roundUp(t.Release - s.ticks.origin)
		terms.latestStart = max(terms.release, s.ticks.roundDown(t.LatestStart()-s.ticks.origin))
		terms.deadline = min(terms.latestStart+l.record(i)[durationFact], horizonTicks)
		firstDeadline = min(firstDeadline, terms.deadline)
		longestHeadStart = max(longestHeadStart, headStart(i))
	}
	for i := range l.terms {
		terms := &l.terms[i]
		terms.deadline -= firstDeadline
		terms.bias = uint16(int(l.reach) + longestHeadStart - headStart(i))
		terms.biasLimit = maxBias - s.rivalWork[i]
		if len(m.Predecessors(i)) > 0 {
			terms.bias += blocked
			terms.biasLimit += blocked
		}
	}
}
