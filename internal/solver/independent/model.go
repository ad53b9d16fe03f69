// Package independent restates a problem in the form that the solver's methods share.
//
// Processors and instances of resources are all units, which come in pools. A task
// has holds, on units that it must take, and choices, where any unit of a set will
// do. Times count from the earliest arrival. Tasks of duration 0, and resources
// that cannot keep two tasks apart, are left out.
package independent

import "slices"

// A Model is a problem or a part of one. Methods only read it.
type Model struct {
	Tasks  []Task
	Pools  []Pool    // the first is the processors
	PoolOf []int32   // by unit
	Sets   [][]int32 // the units that choices choose from, least wanted first
	Slots  int       // the number of choices
	Origin int64     // the problem's time at the model's 0
}

// A Task starts at or after Release, and finishes by Deadline.
type Task struct {
	Release, Duration, Deadline int64

	// Its processor is the first of one of these.
	Holds   []Hold // in rising order
	Choices []Choice
	Index   int // in the problem

	held, heldAlone uint64 // the units of Holds, modulo 64
}

// ProcessorChoice returns the task's choice of processor, unless it is pinned.
func (t *Task) ProcessorChoice() (c Choice, chooses bool) {
	if len(t.Choices) == 0 || t.Choices[0].Pool != 0 {
		return c, false
	}
	return t.Choices[0], true
}

// A Hold is twice a unit, plus 1 if it is shared, so that it can index a table.
type Hold int32

// HoldOf returns the hold on a unit in a mode.
func HoldOf(unit int32, shared bool) Hold {
	if shared {
		return Hold(unit<<1 | 1)
	}
	return Hold(unit << 1)
}

// Unit returns the unit held.
func (h Hold) Unit() int32 { return int32(h >> 1) }

// Shared reports whether the mode is shared.
func (h Hold) Shared() bool { return h&1 != 0 }

// A Choice is a need for any one unit of a set of several.
type Choice struct {
	Pool, Set int32
	Slot      int32 // where a [Schedule] records the unit
	Shared    bool
}

// Processors is the Resource of the pool of processors.
const Processors = -1

// A Pool is the processors, or the instances of one resource.
type Pool struct {
	Resource    int   // in the problem
	First, Size int32 // its units

	// Uniform says that every user takes any one unit exclusively, so that only
	// the number of users at a time matters.
	Uniform bool

	// Named says that some user takes only certain units, so that they differ.
	Named bool
}

// Units returns the number of units.
func (m *Model) Units() int { return len(m.PoolOf) }

// Exclude reports whether the holds of two tasks keep them from overlapping.
func (m *Model) Exclude(i, j int) bool {
	a, b := &m.Tasks[i], &m.Tasks[j]
	if a.held&b.heldAlone|a.heldAlone&b.held == 0 {
		return false
	}
	return len(m.PoolOf) <= 64 || clash(a.Holds, b.Holds)
}

func clash(a, b []Hold) bool {
	for len(a) > 0 && len(b) > 0 {
		if a[0].Unit() == b[0].Unit() && !(a[0] & b[0]).Shared() {
			return true
		}
		if a[0] < b[0] {
			a = a[1:]
		} else {
			b = b[1:]
		}
	}
	return false
}

// Capped returns a copy of m in which no deadline is after limit.
func (m *Model) Capped(limit int64) *Model {
	capped := *m
	capped.Tasks = slices.Clone(m.Tasks)
	for i := range capped.Tasks {
		capped.Tasks[i].Deadline = min(capped.Tasks[i].Deadline, limit)
	}
	return &capped
}

// WithoutProcessorChoices relaxes m in place: a task that is not pinned needs no processor.
func (m *Model) WithoutProcessorChoices() *Model {
	for i := range m.Tasks {
		t := &m.Tasks[i]
		t.Choices = slices.DeleteFunc(t.Choices, func(c Choice) bool { return c.Pool == 0 })
	}
	m.Slots = 0
	return m.seal()
}

// Span returns the earliest release and the latest deadline.
func (m *Model) Span() (from, to int64) {
	for i := range m.Tasks {
		t := &m.Tasks[i]
		if i == 0 || t.Release < from {
			from = t.Release
		}
		to = max(to, t.Deadline)
	}
	return from, to
}

// seal works out the fields that follow from the rest.
func (m *Model) seal() *Model {
	for p := range m.Pools {
		m.Pools[p].Uniform, m.Pools[p].Named = m.Pools[p].Size > 1, false
	}
	for i := range m.Tasks {
		t := &m.Tasks[i]
		slices.Sort(t.Holds)
		for _, h := range t.Holds {
			pool := &m.Pools[m.PoolOf[h.Unit()]]
			pool.Uniform, pool.Named = false, true
			t.held |= 1 << (h.Unit() % 64)
			if !h.Shared() {
				t.heldAlone |= 1 << (h.Unit() % 64)
			}
		}
		for k := range t.Choices {
			c := &t.Choices[k]
			c.Slot = int32(m.Slots)
			m.Slots++
			pool := &m.Pools[c.Pool]
			pool.Named = pool.Named || len(m.Sets[c.Set]) < int(pool.Size)
			pool.Uniform = pool.Uniform && !pool.Named && !c.Shared
		}
	}
	return m
}

// addPool appends a pool and its units, and returns its index.
func (m *Model) addPool(resource int, size int32) int32 {
	pool := int32(len(m.Pools))
	m.Pools = append(m.Pools, Pool{Resource: resource, First: int32(m.Units()), Size: size})
	for range size {
		m.PoolOf = append(m.PoolOf, pool)
	}
	return pool
}

// An arena hands out short slices of a few long ones.
type arena[T any] struct{ block []T }

func (a *arena[T]) clone(items []T) []T {
	if len(items) > cap(a.block)-len(a.block) {
		a.block = make([]T, 0, max(len(items), min(2*cap(a.block)+64, 1<<16)))
	}
	from := len(a.block)
	a.block = append(a.block, items...)
	return slices.Clip(a.block[from:])
}
