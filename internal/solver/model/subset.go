package model

import "slices"

// Subset returns the model of some tasks alone, with the constraints among
// themselves. They must be in rising order.
func (m *Model) Subset(tasks []int) *Model { return m.Around(tasks, nil, nil) }

// Around returns the model of the free tasks, which are in rising order, followed by
// the pinned ones, which cannot leave their places in s. It has the order among the
// free tasks only.
func (m *Model) Around(free, pinned []int, s *Schedule) *Model {
	x := extractor{
		from:      m,
		to:        &Model{Scale: m.Scale, Round: m.Round, Tasks: make([]Task, 0, len(free)+len(pinned))},
		resources: map[int32]int32{},
		sets:      map[int32]int32{},
		pools:     map[int32]int32{},
		series:    map[int32]int32{},
	}
	x.resource(0)
	for _, i := range free {
		x.add(m.Tasks[i])
	}
	for _, i := range pinned {
		x.add(m.pin(i, s))
	}
	x.addOrder(free)
	return x.to.seal()
}

func (m *Model) pin(i int, s *Schedule) Task {
	t := m.Tasks[i]
	t.Release = s.Start[i]
	t.Deadline = m.Finish(s, i)
	t.Series = 0
	t.Holds = slices.Clip(t.Holds)
	for _, c := range t.Choices {
		for _, unit := range s.Chosen(c) {
			t.Holds = append(t.Holds, HoldOf(unit, c.Shared))
		}
	}
	t.Choices = nil
	return t
}

// An extractor copies tasks, and numbers afresh whatever they refer to.
type extractor struct {
	from, to                       *Model
	resources, sets, pools, series map[int32]int32

	holds   arena[Hold]
	choices arena[Choice]
	needs   arena[Need]
}

func (x *extractor) add(t Task) {
	t.Holds = x.holds.clone(t.Holds)
	for k, h := range t.Holds {
		t.Holds[k] = HoldOf(x.unit(h.Unit()), h.Shared())
	}
	t.Choices = x.choices.clone(t.Choices)
	for k, c := range t.Choices {
		t.Choices[k].Resource = x.resource(c.Resource)
		t.Choices[k].Set = x.set(c.Set)
	}
	t.Needs = x.needs.clone(t.Needs)
	for k, need := range t.Needs {
		t.Needs[k].Pool = copyOnce(x.pools, need.Pool, &x.to.Pools, x.from.Pools[need.Pool])
	}
	if t.Series != 0 {
		old := &x.from.Series[t.Series-1]
		t.Series = 1 + copyOnce(x.series, t.Series, &x.to.Series, Series{Period: old.Period, Jitter: old.Jitter})
	}
	x.to.Tasks = append(x.to.Tasks, t)
}

// copyOnce returns the new number of an item, and appends it to list if it has none.
func copyOnce[T any](numbers map[int32]int32, old int32, list *[]T, item T) int32 {
	number, known := numbers[old]
	if !known {
		number = int32(len(*list))
		numbers[old] = number
		*list = append(*list, item)
	}
	return number
}

func (x *extractor) resource(old int32) int32 {
	resource, known := x.resources[old]
	if !known {
		resource = x.to.addResource(x.from.Resources[old].Source, x.from.Resources[old].Size)
		x.resources[old] = resource
	}
	return resource
}

func (x *extractor) unit(old int32) int32 {
	oldResource := x.from.ResourceOf[old]
	resource := x.resource(oldResource)
	return x.to.Resources[resource].First + old - x.from.Resources[oldResource].First
}

func (x *extractor) set(old int32) int32 {
	if set, known := x.sets[old]; known {
		return set
	}
	units := slices.Clone(x.from.Sets[old])
	for k, u := range units {
		units[k] = x.unit(u)
	}
	return copyOnce(x.sets, old, &x.to.Sets, units)
}

func (x *extractor) addOrder(tasks []int) {
	var edges []Edge
	for to, i := range tasks {
		for _, link := range x.from.Predecessors(i) {
			if from, found := slices.BinarySearch(tasks, int(link.Task)); found {
				edges = append(edges, Edge{int32(from), int32(to), link.Lag})
			}
		}
	}
	x.to.setOrder(edges)
	for _, e := range x.from.Seams {
		from, hasFrom := slices.BinarySearch(tasks, int(e.From))
		to, hasTo := slices.BinarySearch(tasks, int(e.To))
		if hasFrom && hasTo {
			x.to.Seams = append(x.to.Seams, Edge{int32(from), int32(to), e.Lag})
		}
	}
}

// Confine narrows the windows of part's first tasks, which are the given tasks of m,
// so that they keep their order with the tasks that s has placed.
func (m *Model) Confine(part *Model, tasks []int, s *Schedule, placed []bool) {
	follow := func(k int, before int32, lag int64) {
		if placed[before] {
			part.Tasks[k].Release = max(part.Tasks[k].Release, s.Start[before]+lag)
		}
	}
	precede := func(k int, after int32, lag int64) {
		if t := &part.Tasks[k]; placed[after] {
			t.Deadline = min(t.Deadline, s.Start[after]-lag+t.Duration)
		}
	}
	for k, i := range tasks {
		for _, link := range m.Predecessors(i) {
			follow(k, link.Task, link.Lag)
		}
		for _, link := range m.Successors(i) {
			precede(k, link.Task, link.Lag)
		}
	}
	for _, e := range m.Seams {
		if k, found := slices.BinarySearch(tasks, int(e.To)); found {
			follow(k, e.From, e.Lag)
		}
		if k, found := slices.BinarySearch(tasks, int(e.From)); found {
			precede(k, e.To, e.Lag)
		}
	}
	part.noteWrapping()
}

// Merge copies into s the places that from, a schedule of part, gives to the
// tasks from which part was made.
func (m *Model) Merge(s *Schedule, tasks []int, part *Model, from *Schedule) {
	for k, i := range tasks {
		copyPlace(m, s, i, part, from, k)
	}
}

// Project returns the schedule of part, the subset of the given tasks, that s implies.
func (m *Model) Project(s *Schedule, tasks []int, part *Model) *Schedule {
	projected := part.NewSchedule()
	for k, i := range tasks {
		copyPlace(part, projected, k, m, s, i)
	}
	return projected
}

// copyPlace gives task i of one model the place of task j of another.
func copyPlace(m *Model, s *Schedule, i int, other *Model, from *Schedule, j int) {
	s.Start[i] = from.Start[j]
	for n, c := range m.Tasks[i].Choices {
		same := other.Tasks[j].Choices[n]
		shift := m.Resources[c.Resource].First - other.Resources[same.Resource].First
		for k, unit := range from.Chosen(same) {
			s.Chosen(c)[k] = unit + shift
		}
	}
}

// Pick returns the items at the given positions.
func Pick(items, positions []int) []int {
	picked := make([]int, len(positions))
	for k, at := range positions {
		picked[k] = items[at]
	}
	return picked
}

// EveryTask returns the numbers of all tasks.
func (m *Model) EveryTask() []int {
	all := make([]int, len(m.Tasks))
	for i := range all {
		all[i] = i
	}
	return all
}
