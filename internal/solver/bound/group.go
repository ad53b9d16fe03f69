// Package bound proves things by counting work: that tasks cannot all meet their
// deadlines, or that the objective cannot be below some value.
package bound

import (
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/effort"
	"github.com/myopic-sched/myopic/internal/solver/model"
)

// A Group is a set of tasks that share a capacity. If it has neither Units nor a
// Pool, its tasks exclude one another in various ways.
type Group struct {
	Members  []Member
	Capacity int64
	Units    []int32
	Pool     *model.Pool
}

// A Member is a task, and how much of its group's capacity it takes.
type Member struct {
	Task   int
	Amount int64
}

// Work returns a member's amount times its duration.
func (b Member) Work(m *model.Model) int64 { return b.Amount * m.Tasks[b.Task].Duration }

// Tasks returns the tasks of the members.
func (g *Group) Tasks() []int {
	tasks := make([]int, len(g.Members))
	for k, member := range g.Members {
		tasks[k] = member.Task
	}
	return tasks
}

const (
	maxSets    = 512     // of eligible processors, that are compared with each other
	maxCounted = 1 << 61 // a capacity times a time, so that no count overflows
	workPerUse = 4
)

// Loads returns the groups that compete for one unit, one set of units or one pool.
func Loads(m *model.Model, meter *effort.Meter) []Group {
	users := listUsers(m, meter)
	if users == nil {
		return nil
	}
	_, end := m.Span()
	reach := float64(max(end, m.Round)) + m.MeanDuration()*float64(len(m.Tasks))
	var groups []Group
	add := func(g Group) {
		if g.crowded() && reach*float64(g.Capacity) < maxCounted {
			groups = append(groups, g)
		}
	}
	for u, members := range users.ofUnit {
		if len(members) > 1 {
			add(Group{Members: members, Capacity: 1, Units: []int32{int32(u)}})
		}
	}
	for k, members := range users.ofPool {
		add(Group{Members: members, Capacity: m.Pools[k].Capacity, Pool: &m.Pools[k]})
	}
	for set, units := range m.Sets {
		if m.ResourceOf[units[0]] != 0 {
			add(Group{Members: users.ofSet[set], Capacity: int64(len(units)), Units: units})
		}
	}
	for _, units := range users.processorSets(m) {
		members := users.confinedTo(m, units)
		if meter.Spend(workPerUse * (len(m.Sets) + len(members))) {
			add(Group{Members: members, Capacity: int64(len(units)), Units: units})
		}
	}
	return groups
}

// crowded reports whether the members cannot all run at once.
func (g *Group) crowded() bool {
	left := g.Capacity
	for _, member := range g.Members {
		left -= member.Amount
		if left < 0 {
			return true
		}
	}
	return false
}

// users lists the tasks that take something for themselves alone.
type users struct{ ofUnit, ofSet, ofPool [][]Member }

// listUsers returns nil if time runs out.
func listUsers(m *model.Model, meter *effort.Meter) *users {
	all := &users{make([][]Member, m.Units()), make([][]Member, len(m.Sets)), make([][]Member, len(m.Pools))}
	for i := range m.Tasks {
		t := &m.Tasks[i]
		if !meter.Spend(workPerUse * (len(t.Holds) + len(t.Choices) + len(t.Needs))) {
			return nil
		}
		for _, h := range t.Holds {
			if !h.Shared() {
				all.ofUnit[h.Unit()] = append(all.ofUnit[h.Unit()], Member{i, 1})
			}
		}
		for _, c := range t.Choices {
			if !c.Shared {
				all.ofSet[c.Set] = append(all.ofSet[c.Set], Member{i, int64(c.Count)})
			}
		}
		for _, need := range t.Needs {
			all.ofPool[need.Pool] = append(all.ofPool[need.Pool], Member{i, need.Amount})
		}
	}
	return all
}

// processorSets returns the sets of processors that tasks choose from, and their union.
func (all *users) processorSets(m *model.Model) (sets [][]int32) {
	var union []int32
	for _, units := range m.Sets {
		if m.ResourceOf[units[0]] == 0 && len(sets) < maxSets {
			sets = append(sets, units)
			union = append(union, units...)
		}
	}
	slices.Sort(union)
	union = slices.Compact(union)
	if len(sets) > 0 && !slices.ContainsFunc(sets, func(units []int32) bool { return len(units) == len(union) }) {
		sets = append(sets, union)
	}
	return sets
}

// confinedTo returns the tasks that cannot do without the given processors.
func (all *users) confinedTo(m *model.Model, processors []int32) (members []Member) {
	inside := make([]bool, m.Resources[0].Size)
	for _, u := range processors {
		inside[u] = true
		members = append(members, all.ofUnit[u]...)
	}
	outside := func(u int32) bool { return int(u) >= len(inside) || !inside[u] }
	for set, units := range m.Sets {
		if !slices.ContainsFunc(units, outside) {
			members = append(members, all.ofSet[set]...)
		}
	}
	// A wide task is listed once for each processor that it must hold.
	slices.SortFunc(members, func(a, b Member) int { return a.Task - b.Task })
	merged := members[:0]
	for _, member := range members {
		if last := len(merged) - 1; last >= 0 && merged[last].Task == member.Task {
			merged[last].Amount += member.Amount
		} else {
			merged = append(merged, member)
		}
	}
	return merged
}
