package bound

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/effort"
	"github.com/myopic-sched/myopic/internal/solver/model"
)

// An Overload is a group with more Work between From and To than it has room for.
type Overload struct {
	Group
	From, To, Work int64
	EachRound      bool // the span is any whole round of a table
}

// FindOverload returns an overload of few tasks within one of the groups, or nil.
func FindOverload(m *model.Model, groups []Group, meter *effort.Meter) (best *Overload) {
	for _, g := range groups {
		if !meter.Spend(workPerUse * len(g.Members)) {
			break
		}
		if o := overloadIn(m, g, meter); o != nil && (best == nil || len(o.Members) < len(best.Members)) {
			best = o
		}
	}
	return best
}

func overloadIn(m *model.Model, g Group, meter *effort.Meter) *Overload {
	var work int64
	narrowest := int64(model.Far)
	for _, member := range g.Members {
		t := &m.Tasks[member.Task]
		work += member.Work(m)
		narrowest = min(narrowest, t.Deadline-t.Release)
	}
	if m.Wraps && work > g.Capacity*m.Round {
		return &Overload{Group: g, To: m.Round, Work: work, EachRound: true}
	}
	if work <= g.Capacity*narrowest {
		return nil
	}
	deadline := func(i int) int64 { return m.Tasks[i].Deadline }
	for to, done := range completions(m, g, deadline, meter) {
		if done > to {
			return overloadUntil(m, g, to)
		}
	}
	return nil
}

// completions takes a group's tasks in order of due time. After each it yields that
// time, and how soon the tasks so far can all be done. It keeps Vilím's Θ-tree.
func completions(m *model.Model, g Group, due func(task int) int64, meter *effort.Meter) func(func(due, done int64) bool) {
	return func(yield func(due, done int64) bool) {
		n := len(g.Members)
		release := func(k int) int64 { return m.Tasks[g.Members[k].Task].Release }
		depth := bits.Len(uint(n - 1))
		leafOf := make([]int, n)
		for rank, k := range model.Order(n, release) {
			leafOf[k] = 1<<depth + rank
		}
		type node struct{ work, envelope int64 }
		tree := make([]node, 2<<depth)
		for _, k := range model.Order(n, func(k int) int64 { return due(g.Members[k].Task) }) {
			work := g.Members[k].Work(m)
			tree[leafOf[k]] = node{work, g.Capacity*release(k) + work}
			for at := leafOf[k] / 2; at > 0; at /= 2 {
				left, right := tree[2*at], tree[2*at+1]
				tree[at] = node{left.work + right.work, max(left.envelope+right.work, right.envelope)}
			}
			done := (tree[1].envelope + g.Capacity - 1) / g.Capacity
			if !meter.Spend(workPerUse*(2+depth)) || !yield(due(g.Members[k].Task), done) {
				return
			}
		}
	}
}

// overloadUntil finds the shortest overloaded span that ends at the given time,
// and the fewest tasks that overload it.
func overloadUntil(m *model.Model, g Group, to int64) *Overload {
	release := func(b Member) int64 { return m.Tasks[b.Task].Release }
	due := slices.DeleteFunc(slices.Clone(g.Members), func(b Member) bool { return m.Tasks[b.Task].Deadline > to })
	slices.SortFunc(due, func(a, b Member) int { return cmp.Compare(release(b), release(a)) })
	var from, work int64
	for k, member := range due {
		if k > 0 && work > g.Capacity*(to-from) && release(member) < from {
			due = due[:k]
			break
		}
		from = release(member)
		work += member.Work(m)
	}
	slices.SortFunc(due, func(a, b Member) int { return cmp.Or(cmp.Compare(b.Work(m), a.Work(m)), a.Task-b.Task) })
	o := &Overload{Group: g, From: to}
	o.Members = nil
	for _, member := range due {
		o.Members = append(o.Members, member)
		o.From = min(o.From, release(member))
		o.To = max(o.To, m.Tasks[member.Task].Deadline)
		o.Work += member.Work(m)
		if o.Work > g.Capacity*(o.To-o.From) {
			break
		}
	}
	slices.SortFunc(o.Members, func(a, b Member) int { return a.Task - b.Task })
	return o
}

// Floor returns a value that the objective of a tightened model cannot be below.
func Floor(m *model.Model, groups []Group, meter *effort.Meter) (floor int64) {
	due := make([]int64, len(m.Tasks)) // as the task's successors need it
	for i := len(m.Tasks) - 1; i >= 0; i-- {
		t := &m.Tasks[i]
		due[i] = t.Due
		for _, link := range m.Successors(i) {
			due[i] = min(due[i], due[link.Task]-m.Tasks[link.Task].Duration-link.Lag+t.Duration)
		}
		floor = max(floor, t.Release+t.Duration-due[i])
	}
	for _, g := range groups {
		for due, done := range completions(m, g, func(i int) int64 { return due[i] }, meter) {
			floor = max(floor, done-due)
		}
		if meter.Stopped() {
			break
		}
	}
	return floor
}
