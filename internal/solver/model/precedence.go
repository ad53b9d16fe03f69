package model

import "slices"

// An Edge makes task To start at least Lag after task From starts.
type Edge struct {
	From, To int32
	Lag      int64
}

// A Link is an edge as seen from one of its ends. Its Lag is 0 or more.
type Link struct {
	Task int32 // the other end
	Lag  int64
}

// A graph lists the links of each task.
type graph struct {
	first []int32 // by task, in links; nil if there are none
	links []Link
}

func (g *graph) of(task int) []Link {
	if g.first == nil {
		return nil
	}
	return g.links[g.first[task]:g.first[task+1]]
}

// Predecessors returns the links to the tasks that task i follows. They have lower numbers.
func (m *Model) Predecessors(i int) []Link { return m.predecessors.of(i) }

// Successors returns the links to the tasks that follow task i.
func (m *Model) Successors(i int) []Link { return m.successors.of(i) }

// Ordered reports whether any task has a predecessor.
func (m *Model) Ordered() bool { return m.predecessors.first != nil }

// setOrder stores edges that lead from lower numbers to higher.
func (m *Model) setOrder(edges []Edge) {
	if len(edges) > 0 {
		m.successors = newGraph(len(m.Tasks), edges, false)
		m.predecessors = newGraph(len(m.Tasks), edges, true)
	}
}

func newGraph(tasks int, edges []Edge, reversed bool) graph {
	ends := func(e Edge) (own, other int32) {
		if reversed {
			return e.To, e.From
		}
		return e.From, e.To
	}
	g := graph{first: make([]int32, tasks+1), links: make([]Link, len(edges))}
	for _, e := range edges {
		own, _ := ends(e)
		g.first[own]++
	}
	for i := range tasks {
		g.first[i+1] += g.first[i]
	}
	for _, e := range slices.Backward(edges) {
		own, other := ends(e)
		g.first[own]--
		g.links[g.first[own]] = Link{other, e.Lag}
	}
	return g
}

// topologicalNumbers gives each task a number above those of its predecessors, and
// otherwise keeps their order as far as it can. It returns nil if they need no new ones.
func topologicalNumbers(tasks int, edges []Edge) []int32 {
	if !slices.ContainsFunc(edges, func(e Edge) bool { return e.From > e.To }) {
		return nil
	}
	successors := newGraph(tasks, edges, false)
	waiting := make([]int32, tasks)
	for _, e := range edges {
		waiting[e.To]++
	}
	number := make([]int32, tasks)
	var next int32
	var ready []int
	for passed := range tasks {
		if waiting[passed] == 0 {
			ready = append(ready, passed)
		}
		for len(ready) > 0 {
			task := ready[len(ready)-1]
			ready = ready[:len(ready)-1]
			number[task] = next
			next++
			for _, link := range successors.of(task) {
				waiting[link.Task]--
				if waiting[link.Task] == 0 && int(link.Task) < passed {
					ready = append(ready, int(link.Task))
				}
			}
		}
	}
	return number
}

// Tightened returns m with each window narrowed by the task's predecessors and
// successors. A window may then be too short for its task.
func (m *Model) Tightened() *Model {
	if !m.Ordered() {
		return m
	}
	return m.Within(Far)
}

// Within returns a tightened copy of m whose deadlines keep the objective within limit.
func (m *Model) Within(limit int64) *Model {
	tight := *m
	tight.Tasks = slices.Clone(m.Tasks)
	tasks := tight.Tasks
	for i := range tasks {
		for _, link := range m.Predecessors(i) {
			tasks[i].Release = max(tasks[i].Release, tasks[link.Task].Release+link.Lag)
		}
	}
	for i := len(tasks) - 1; i >= 0; i-- {
		t := &tasks[i]
		t.Deadline = min(t.Deadline, t.Due+limit)
		for _, link := range m.Successors(i) {
			t.Deadline = min(t.Deadline, tasks[link.Task].LatestStart()-link.Lag+t.Duration)
		}
	}
	return &tight
}

// WithChains returns some tasks, and the chains of predecessors and successors that
// gave them their windows in tight, in rising order. A conflict in tight needs them
// to be one in m.
func (m *Model) WithChains(tight *Model, tasks []int) []int {
	if !m.Ordered() {
		return slices.Sorted(slices.Values(tasks))
	}
	const forRelease, forDeadline = 1, 2
	wanted := make([]uint8, len(m.Tasks))
	for _, i := range tasks {
		wanted[i] = forRelease | forDeadline
	}
	for i := len(m.Tasks) - 1; i >= 0; i-- {
		release := tight.Tasks[i].Release
		if wanted[i]&forRelease != 0 && release > m.Tasks[i].Release {
			links := m.Predecessors(i)
			k := slices.IndexFunc(links, func(l Link) bool { return tight.Tasks[l.Task].Release+l.Lag == release })
			wanted[links[k].Task] |= forRelease
		}
	}
	var all []int
	for i := range m.Tasks {
		latest := tight.Tasks[i].LatestStart()
		if wanted[i]&forDeadline != 0 && latest < m.Tasks[i].LatestStart() {
			links := m.Successors(i)
			k := slices.IndexFunc(links, func(l Link) bool { return tight.Tasks[l.Task].LatestStart()-l.Lag == latest })
			wanted[links[k].Task] |= forDeadline
		}
		if wanted[i] != 0 {
			all = append(all, i)
		}
	}
	return all
}
