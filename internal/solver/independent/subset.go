package independent

import "slices"

// Subset returns the model of the given tasks alone, in the order given.
func (m *Model) Subset(tasks []int) *Model { return m.Around(tasks, nil, nil) }

// Around returns the model of the free tasks, followed by the pinned ones, which
// cannot leave their places in s. In a uniform pool they may change units.
func (m *Model) Around(free, pinned []int, s *Schedule) *Model {
	x := extractor{
		from: m, to: &Model{Origin: m.Origin, Tasks: make([]Task, 0, len(free)+len(pinned))},
		pools: map[int32]int32{}, sets: map[int32]int32{},
	}
	x.pool(0)
	for _, i := range free {
		x.add(m.Tasks[i])
	}
	for _, i := range pinned {
		x.add(m.pin(i, s))
	}
	return x.to.seal()
}

func (m *Model) pin(i int, s *Schedule) Task {
	t := m.Tasks[i]
	pinned := Task{Release: s.Start[i], Duration: t.Duration, Deadline: s.Start[i] + t.Duration, Holds: slices.Clone(t.Holds), Index: t.Index}
	for _, c := range t.Choices {
		if m.Pools[c.Pool].Uniform {
			pinned.Choices = append(pinned.Choices, c)
		} else {
			pinned.Holds = append(pinned.Holds, HoldOf(s.Unit[c.Slot], c.Shared))
		}
	}
	return pinned
}

// An extractor copies tasks, and numbers afresh the pools and sets that they use.
type extractor struct {
	from, to    *Model
	pools, sets map[int32]int32
	holds       arena[Hold]
	choices     arena[Choice]
}

func (x *extractor) add(t Task) {
	t.Holds, t.Choices, t.held, t.heldAlone = x.holds.clone(t.Holds), x.choices.clone(t.Choices), 0, 0
	for k, h := range t.Holds {
		t.Holds[k] = HoldOf(x.unit(h.Unit()), h.Shared())
	}
	for k, c := range t.Choices {
		t.Choices[k].Pool, t.Choices[k].Set = x.pool(c.Pool), x.set(c.Set)
	}
	x.to.Tasks = append(x.to.Tasks, t)
}

func (x *extractor) pool(old int32) int32 {
	pool, known := x.pools[old]
	if !known {
		pool = x.to.addPool(x.from.Pools[old].Resource, x.from.Pools[old].Size)
		x.pools[old] = pool
	}
	return pool
}

func (x *extractor) unit(old int32) int32 {
	oldPool := x.from.PoolOf[old]
	pool := x.pool(oldPool)
	return x.to.Pools[pool].First + old - x.from.Pools[oldPool].First
}

func (x *extractor) set(old int32) int32 {
	set, known := x.sets[old]
	if !known {
		units := slices.Clone(x.from.Sets[old])
		for k, u := range units {
			units[k] = x.unit(u)
		}
		set = int32(len(x.to.Sets))
		x.to.Sets, x.sets[old] = append(x.to.Sets, units), set
	}
	return set
}

// Merge copies into s the places that from, a schedule of part, gives to the
// tasks from which part was made.
func (m *Model) Merge(s *Schedule, tasks []int, part *Model, from *Schedule) {
	for k, i := range tasks {
		s.Start[i] = from.Start[k]
		for n, c := range m.Tasks[i].Choices {
			inPart := part.Tasks[k].Choices[n]
			s.Unit[c.Slot] = m.Pools[c.Pool].First + from.Unit[inPart.Slot] - part.Pools[inPart.Pool].First
		}
	}
}

// Project returns the schedule of part, the subset of the given tasks, that s implies.
func (m *Model) Project(s *Schedule, tasks []int, part *Model) *Schedule {
	projected := part.NewSchedule()
	for k, i := range tasks {
		projected.Start[k] = s.Start[i]
		for n, c := range m.Tasks[i].Choices {
			inPart := part.Tasks[k].Choices[n]
			projected.Unit[inPart.Slot] = part.Pools[inPart.Pool].First + s.Unit[c.Slot] - m.Pools[c.Pool].First
		}
	}
	return projected
}

// Parts splits the tasks into groups that cannot get in each other's way while
// all keep to their windows.
func (m *Model) Parts() [][]int {
	leader := make([]int, len(m.Tasks))
	find := func(i int) int {
		for leader[i] != i {
			leader[i] = leader[leader[i]]
			i = leader[i]
		}
		return i
	}
	place := m.places()
	latest := slices.Repeat([]int{-1}, m.Units()) // of a place's users so far, the last due
	meet := func(i int, unit int32) {
		last := &latest[place[unit]]
		if *last >= 0 && m.Tasks[*last].Deadline > m.Tasks[i].Release {
			leader[find(i)] = find(*last)
		}
		if *last < 0 || m.Tasks[*last].Deadline < m.Tasks[i].Deadline {
			*last = i
		}
	}
	for _, i := range m.ByRelease() {
		leader[i] = i
		for _, h := range m.Tasks[i].Holds {
			meet(i, h.Unit())
		}
		for _, c := range m.Tasks[i].Choices {
			meet(i, m.Pools[c.Pool].First)
		}
	}
	var parts [][]int
	number := make([]int, len(m.Tasks)) // by leader, counting from 1
	for i := range m.Tasks {
		n := &number[find(i)]
		if *n == 0 {
			parts = append(parts, nil)
			*n = len(parts)
		}
		parts[*n-1] = append(parts[*n-1], i)
	}
	return parts
}

// places maps each unit to itself, or to the first of its pool if any task has a choice there.
func (m *Model) places() []int32 {
	chosen := make([]bool, len(m.Pools))
	for i := range m.Tasks {
		for _, c := range m.Tasks[i].Choices {
			chosen[c.Pool] = true
		}
	}
	place := make([]int32, m.Units())
	for u, pool := range m.PoolOf {
		if place[u] = int32(u); chosen[pool] {
			place[u] = m.Pools[pool].First
		}
	}
	return place
}
