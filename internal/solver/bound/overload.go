package bound

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/effort"
	model "github.com/myopic-sched/myopic/internal/solver/independent"
)

// An Overload is a group with more Work between From and To than it has room for.
type Overload struct {
	Group
	From, To, Work int64
}

// FindOverload returns an overload of few tasks within one of the groups, or nil.
func FindOverload(m *model.Model, groups []Group, meter *effort.Meter) *Overload {
	var best *Overload
	for _, g := range groups {
		if !meter.Spend(10 * len(g.Tasks)) {
			break
		}
		if !mayOverload(m, g) {
			continue
		}
		if o := overloadIn(m, g, meter); o != nil && (best == nil || len(o.Tasks) < len(best.Tasks)) {
			best = o
		}
	}
	return best
}

// mayOverload is false if all the group's work would fit the narrowest window.
func mayOverload(m *model.Model, g Group) bool {
	work, narrowest := int64(0), int64(math.MaxInt64)
	for _, i := range g.Tasks {
		t := &m.Tasks[i]
		work, narrowest = work+t.Duration, min(narrowest, t.Deadline-t.Release)
	}
	return work > narrowest*g.Capacity
}

// overloadIn adds tasks in order of deadline to Vilím's tree over the releases,
// whose root says how soon those so far can all be done.
func overloadIn(m *model.Model, g Group, meter *effort.Meter) *Overload {
	n := len(g.Tasks)
	task := func(k int) *model.Task { return &m.Tasks[g.Tasks[k]] }
	leaves := 1 << bits.Len(uint(n-1))
	leafOf := make([]int, n)
	for rank, k := range model.Order(n, func(k int) int64 { return task(k).Release }) {
		leafOf[k] = leaves + rank
	}
	type node struct{ work, envelope int64 }
	tree := make([]node, 2*leaves)
	for _, k := range model.Order(n, func(k int) int64 { return task(k).Deadline }) {
		if !meter.Spend(4 * bits.Len(uint(n))) {
			return nil
		}
		t := task(k)
		tree[leafOf[k]] = node{t.Duration, g.Capacity*t.Release + t.Duration}
		for at := leafOf[k] / 2; at > 0; at /= 2 {
			left, right := tree[2*at], tree[2*at+1]
			tree[at] = node{left.work + right.work, max(left.envelope+right.work, right.envelope)}
		}
		if tree[1].envelope > g.Capacity*t.Deadline {
			return overloadUntil(m, g, t.Deadline)
		}
	}
	return nil
}

// overloadUntil finds the shortest overloaded span that ends at the given time,
// and the fewest tasks that overload it.
func overloadUntil(m *model.Model, g Group, to int64) *Overload {
	due := slices.DeleteFunc(slices.Clone(g.Tasks), func(i int) bool { return m.Tasks[i].Deadline > to })
	slices.SortFunc(due, func(a, b int) int { return cmp.Compare(m.Tasks[b].Release, m.Tasks[a].Release) })
	var from, work int64
	for k, i := range due {
		if work > g.Capacity*(to-from) && m.Tasks[i].Release < from {
			due = due[:k]
			break
		}
		from, work = m.Tasks[i].Release, work+m.Tasks[i].Duration
	}
	slices.SortFunc(due, func(a, b int) int { return cmp.Or(cmp.Compare(m.Tasks[b].Duration, m.Tasks[a].Duration), a-b) })
	o := &Overload{Group: Group{Capacity: g.Capacity, Units: g.Units}, From: to}
	for _, i := range due {
		t := &m.Tasks[i]
		o.Tasks = append(o.Tasks, i)
		o.From, o.To, o.Work = min(o.From, t.Release), max(o.To, t.Deadline), o.Work+t.Duration
		if o.Work > g.Capacity*(o.To-o.From) {
			break
		}
	}
	slices.Sort(o.Tasks)
	return o
}
