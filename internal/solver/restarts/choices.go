package restarts

import (
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/model"
)

// A claim offers a unit, in one mode, to the task just placed. The task takes it if it
// wants more, is eligible, and starts no sooner than the free time for its own mode.
type claim struct{ wanted, eligible, ownMode, otherMode, exclusive *row }

// A stock is a resource whose units some task chooses among. Its facts are the number
// of units that a task wants in each mode, and then whether it is eligible for each.
type stock struct {
	model.Resource
	fact int
	used [modes]bool
	free []row // by hold
}

const modes = 2

// findStocks returns the stock of each resource, or nil, and the fact that follows theirs.
func findStocks(m *model.Model, fact int) ([]*stock, int) {
	stocks := make([]*stock, len(m.Resources))
	for i := range m.Tasks {
		for _, c := range m.Tasks[i].Choices {
			if r := m.Resources[c.Resource]; stocks[c.Resource] == nil {
				stocks[c.Resource] = &stock{Resource: r, fact: fact, free: make([]row, modes*r.Size)}
				fact += modes + int(r.Size)
			}
		}
	}
	return stocks, fact
}

func (s *stock) freeTime(h model.Hold) *row  { return &s.free[int32(h)-modes*s.First] }
func (s *stock) wantedFact(h model.Hold) int { return s.fact + int(h%modes) }
func (s *stock) unitFact(h model.Hold) int   { return s.fact + modes + int(h.Unit()-s.First) }

// want records that a task wants count more of some units.
func (s *stock) want(record []uint16, count int32, shared bool, units ...int32) {
	first := model.HoldOf(units[0], shared)
	s.used[first%modes] = true
	record[s.wantedFact(first)] += uint16(count)
	for _, unit := range units {
		record[s.unitFact(model.HoldOf(unit, shared))] = allOnes
	}
}

// A queue is the tasks that wait for the same number of units, of one set and in one mode.
type queue struct {
	model.Choice
	earliest []row // the first few of the units' free times, in rising order
	tasks    []int
}

// addChoices makes the tasks wait for the units of stocks, and take them.
func (l *lanes) addChoices(m *model.Model, stocks []*stock) {
	var queues []queue
	for i := range m.Tasks {
		for _, h := range m.Tasks[i].Holds {
			if s := stocks[m.ResourceOf[h.Unit()]]; s != nil {
				s.want(l.record(i), 1, h.Shared(), h.Unit())
				l.waitFor(i, s.freeTime(h))
			}
		}
		for _, c := range m.Tasks[i].Choices {
			stocks[c.Resource].want(l.record(i), c.Count, c.Shared, m.Sets[c.Set]...)
			c.Slot = 0
			q := slices.IndexFunc(queues, func(q queue) bool { return q.Choice == c })
			if q < 0 {
				q = len(queues)
				queues = append(queues, queue{Choice: c, earliest: make([]row, c.Count)})
			}
			queues[q].tasks = append(queues[q].tasks, i)
		}
	}
	// The queues take turns, a unit at a time, so that a clamp seldom waits for the one before.
	for k := 0; len(queues) > 0; k++ {
		for _, q := range queues {
			l.insert(stocks[q.Resource].freeTime(model.HoldOf(m.Sets[q.Set][k], q.Shared)), q.earliest, k)
			if k == len(m.Sets[q.Set])-1 {
				for _, task := range q.tasks {
					l.waitFor(task, &q.earliest[q.Count-1])
				}
			}
		}
		queues = slices.DeleteFunc(queues, func(q queue) bool { return k == len(m.Sets[q.Set])-1 })
	}
	l.addClaims(m, stocks)
}

// insert puts a time among the earliest of the k that came before it.
func (l *lanes) insert(time *row, earliest []row, k int) {
	for i := min(k, len(earliest)-1); i >= 0; i-- {
		c := clamp{&earliest[i], time, &zeroRow, &onesRow}
		if i > 0 {
			c.floor = &earliest[i-1]
		}
		if i < k {
			c.ceiling = &earliest[i]
		}
		l.clamps = append(l.clamps, c)
	}
}

// addClaims offers units as placement tries them: in the order of the model's sets,
// and to sharers from the far end.
func (l *lanes) addClaims(m *model.Model, stocks []*stock) {
	const passes = 4 // one is exact if a set has every unit
	rank := make([]int64, m.Units())
	for _, set := range slices.Repeat(m.Sets, passes) {
		for k, unit := range set[1:] {
			rank[unit] = max(rank[unit], rank[set[k]]+1)
		}
	}
	for _, s := range stocks {
		if s != nil {
			l.freeTimes = append(l.freeTimes, s.free)
		}
	}
	units := model.Order(len(rank), func(unit int) int64 { return rank[unit] })
	for _, shared := range []bool{false, true} {
		for _, unit := range units {
			h := model.HoldOf(int32(unit), shared)
			if s := stocks[m.ResourceOf[unit]]; s != nil && s.used[h%modes] {
				wanted, eligible := &l.facts[s.wantedFact(h)], &l.facts[s.unitFact(h)]
				l.claims = append(l.claims, claim{wanted, eligible, s.freeTime(h), s.freeTime(h ^ 1), s.freeTime(h &^ 1)})
			}
		}
		slices.Reverse(units)
	}
}
