package improvement

import (
	"github.com/myopic-sched/myopic/internal/solver/method"
	"github.com/myopic-sched/myopic/internal/solver/model"
	"github.com/myopic-sched/myopic/internal/solver/placement"
)

// A serial breeder places each child by the serial scheme, and justifies it.
type serial struct {
	method.Means
	m        *model.Model
	inserter *placement.Inserter
	sorter   model.Sorter
	order    []int
	child    *model.Schedule
}

// SerialSupports is the kinds of constraint that [NewSerial] obeys.
const SerialSupports = model.Everything &^ model.Circle

const maxMutations = 3

// NewSerial returns an evolution by serial placement and justification.
func NewSerial(goal method.Goal, means method.Means) *Evolution {
	m := goal.Model
	b := &serial{Means: means, m: m, inserter: placement.NewInserter(m, means.Meter), child: m.NewSchedule()}
	return newEvolution(goal, means, b, plan{size: 20, births: 1500, closeness: 0.4})
}

func (b *serial) aim(m *model.Model) { b.m = m }

// cross keeps the tasks that the mother starts within a span of time, but takes their
// order from the father. It then moves a few tasks at random.
func (b *serial) cross(keys []int64, mother, father *model.Schedule) {
	pick := func() int { return b.Random.IntN(len(keys)) }
	one, other := mother.Start[pick()], mother.Start[pick()]
	from, to := min(one, other), max(one, other)
	var end int64
	for _, start := range father.Start {
		end = max(end, start+1)
	}
	for i, start := range mother.Start {
		switch {
		case start < from:
			keys[i] = start - from
		case start <= to:
			keys[i] = father.Start[i]
		default:
			keys[i] = start - to + end
		}
	}
	for range b.Random.IntN(maxMutations + 1) {
		moved := pick()
		earliest, latest := -from, 2*end
		for _, link := range b.m.Predecessors(moved) {
			earliest = max(earliest, keys[link.Task])
		}
		for _, link := range b.m.Successors(moved) {
			latest = min(latest, keys[link.Task])
		}
		keys[moved] = min(max(keys[pick()], earliest), latest)
	}
}

func (b *serial) conceive(keys []int64) {
	const workPerTask = 15
	b.order = b.m.InOrder(keys, &b.sorter)
	b.Meter.Spend(workPerTask * len(keys))
}

func (b *serial) rear() (child member, grown bool) {
	if b.inserter.Build(b.order, b.child) && b.inserter.Justify(b.m, b.child) {
		child = member{b.child, b.m.Excess(b.child)}
	}
	return child, true
}
