// Package bound proves things by counting work: that tasks cannot all meet their
// deadlines, or that no schedule can end before some time.
package bound

import (
	"math"
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/effort"
	model "github.com/myopic-sched/myopic/internal/solver/independent"
)

// A Group is a set of tasks of which at most Capacity can run at once.
type Group struct {
	Tasks    []int
	Capacity int64
	Units    []int32 // what they compete for; nil if they exclude one another in various ways
}

// maxSets bounds the sets of eligible processors that are compared with each other.
const maxSets = 512

// Loads returns the groups that compete for one unit, or for one set of units.
func Loads(m *model.Model, meter *effort.Meter) []Group {
	onUnit, onSet := make([][]int, m.Units()), make([][]int, len(m.Sets))
	for i := range m.Tasks {
		t := &m.Tasks[i]
		if !meter.Spend(4 * (len(t.Holds) + len(t.Choices))) {
			return nil
		}
		for _, h := range t.Holds {
			if !h.Shared() {
				onUnit[h.Unit()] = append(onUnit[h.Unit()], i)
			}
		}
		for _, c := range t.Choices {
			if !c.Shared {
				onSet[c.Set] = append(onSet[c.Set], i)
			}
		}
	}
	var groups []Group
	_, end := m.Span()
	add := func(tasks []int, units []int32) {
		if capacity := int64(len(units)); len(tasks) > len(units) && end < math.MaxInt64/4/capacity {
			groups = append(groups, Group{tasks, capacity, units})
		}
	}
	for u, tasks := range onUnit {
		if len(tasks) > 1 {
			add(tasks, []int32{int32(u)})
		}
	}
	var eligible []int // the sets of processors, which may nest
	for set, units := range m.Sets {
		if m.PoolOf[units[0]] == 0 {
			eligible = append(eligible, set)
		} else {
			add(onSet[set], units)
		}
	}
	for _, set := range eligible[:min(len(eligible), maxSets)] {
		if tasks := confinedTo(m, m.Sets[set], eligible, onUnit, onSet); meter.Spend(4*len(eligible) + len(tasks)) {
			add(tasks, m.Sets[set])
		}
	}
	return groups
}

// confinedTo returns the tasks that can only run on the given processors.
func confinedTo(m *model.Model, processors []int32, sets []int, onUnit, onSet [][]int) []int {
	var tasks []int
	inside := make([]bool, m.Pools[0].Size)
	for _, u := range processors {
		inside[u] = true
		tasks = append(tasks, onUnit[u]...)
	}
	for _, set := range sets {
		if !slices.ContainsFunc(m.Sets[set], func(u int32) bool { return !inside[u] }) {
			tasks = append(tasks, onSet[set]...)
		}
	}
	return tasks
}

// Makespan returns a time before which no schedule can end.
func Makespan(m *model.Model, groups []Group, meter *effort.Meter) int64 {
	var least int64
	for i := range m.Tasks {
		least = max(least, m.Tasks[i].Release+m.Tasks[i].Duration)
	}
	grain := Grain(m)
	for _, g := range groups {
		if !meter.Spend(20 * len(g.Tasks)) {
			break
		}
		var work int64
		for _, k := range model.Order(len(g.Tasks), func(k int) int64 { return -m.Tasks[g.Tasks[k]].Release }) {
			t := &m.Tasks[g.Tasks[k]]
			work += t.Duration
			least = max(least, t.Release+(work+g.Capacity-1)/g.Capacity)
		}
	}
	return (least + grain - 1) / grain * grain
}

// Grain returns a number that divides every time in a schedule with no needless waiting.
func Grain(m *model.Model) int64 {
	var grain int64
	for i := 0; i < len(m.Tasks) && grain != 1; i++ {
		grain = gcd(gcd(grain, m.Tasks[i].Duration), m.Tasks[i].Release)
	}
	return max(grain, 1)
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
