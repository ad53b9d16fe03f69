package model

import "slices"

// Parts splits the tasks into groups that cannot get in each other's way while all
// keep to their windows. Each is in rising order.
func (m *Model) Parts() [][]int {
	leaders := unionFind(m.EveryTask())
	m.joinRivals(leaders)
	for i := range m.Tasks {
		for _, link := range m.Predecessors(i) {
			leaders.join(i, int(link.Task))
		}
		if series := m.Tasks[i].Series; series != 0 {
			leaders.join(i, m.Series[series-1].Jobs[0])
		}
	}
	for _, e := range m.Seams {
		leaders.join(int(e.From), int(e.To))
	}
	var parts [][]int
	number := make([]int, len(m.Tasks)) // by leader, counting from 1
	for i := range m.Tasks {
		n := &number[leaders.find(i)]
		if *n == 0 {
			parts = append(parts, nil)
			*n = len(parts)
		}
		parts[*n-1] = append(parts[*n-1], i)
	}
	return parts
}

// joinRivals joins tasks whose windows overlap and that want the same unit or pool.
// On a circle it takes any two windows to overlap.
func (m *Model) joinRivals(leaders unionFind) {
	place := m.places()
	latest := slices.Repeat([]int{-1}, m.Units()+len(m.Pools)) // of a place's users so far, the last due
	meet := func(i int, place int32) {
		last := latest[place]
		if last >= 0 && (m.Wraps || m.Tasks[last].Deadline > m.Tasks[i].Release) {
			leaders.join(i, last)
		}
		if last < 0 || m.Tasks[last].Deadline < m.Tasks[i].Deadline {
			latest[place] = i
		}
	}
	for _, i := range m.ByRelease() {
		for _, h := range m.Tasks[i].Holds {
			meet(i, place[h.Unit()])
		}
		for _, c := range m.Tasks[i].Choices {
			meet(i, m.Resources[c.Resource].First)
		}
		for _, need := range m.Tasks[i].Needs {
			meet(i, int32(m.Units())+need.Pool)
		}
	}
}

// places maps each unit to itself, or to the first of its resource if any task has a choice there.
func (m *Model) places() []int32 {
	chosen := m.ChosenResources()
	place := make([]int32, m.Units())
	for u, resource := range m.ResourceOf {
		place[u] = int32(u)
		if chosen[resource] {
			place[u] = m.Resources[resource].First
		}
	}
	return place
}

// ChosenResources says for each resource whether any task has a choice of its units.
func (m *Model) ChosenResources() []bool {
	chosen := make([]bool, len(m.Resources))
	for _, set := range m.Sets {
		chosen[m.ResourceOf[set[0]]] = true
	}
	return chosen
}

// A unionFind holds, for each task, one that is nearer the leader of its group.
type unionFind []int

func (u unionFind) find(i int) int {
	for u[i] != i {
		u[i] = u[u[i]]
		i = u[i]
	}
	return i
}

func (u unionFind) join(i, j int) { u[u.find(i)] = u.find(j) }
