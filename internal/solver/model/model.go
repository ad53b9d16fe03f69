// Package model restates a problem in the form that the solver's methods share.
//
// Processors and instances of resources are all units. A task has holds, on units
// that it must take; choices, where any units of a set will do; and needs, which are
// amounts of pools. Units that nobody tells apart become a pool, since only the
// number in use matters. Whatever cannot keep two tasks apart is left out.
package model

import "slices"

// A Model is a problem or a part of one. Methods only read it.
type Model struct {
	Tasks      []Task     // each comes after its predecessors
	Resources  []Resource // the first is the processors, even if no task holds them
	ResourceOf []int32    // by unit
	Sets       [][]int32  // the units that choices choose from, least wanted first
	Slots      int        // the number of units that all choices take
	Pools      []Pool

	predecessors, successors graph

	// Seams are the order between a job and one of another round. Unlike the order
	// within a round they may lead backwards, and their lags may be negative.
	Seams  []Edge
	Series []Series

	// Round is the length of a table that must repeat, or 0. If Wraps is set, the
	// windows span more than a round, so time is a circle rather than a line.
	Round int64
	Wraps bool

	Scale
}

// A Task starts at or after Release, and finishes by Deadline. Its Duration may be
// 0, and then it has no holds, choices or needs.
type Task struct {
	Release, Duration, Deadline int64

	// Due sets the objective, which is the greatest finish less Due. For the
	// makespan it is 0. It is Far for a task that does not count.
	Due int64

	Holds   []Hold // in rising order
	Choices []Choice
	Needs   []Need // in order of pool

	Index  int32 // in the problem
	Series int32 // in [Model.Series], counting from 1; 0 if it is in none
	Phase  int64 // how long after the first job of its series it arrives

	held, heldAlone uint64 // the units of Holds, modulo 64
}

// Far is later than any deadline, and a sum of a few such times does not overflow.
const Far = 1 << 58

// LatestStart returns the last start at which t meets its deadline.
func (t *Task) LatestStart() int64 { return t.Deadline - t.Duration }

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

// A Choice takes any Count units of a larger set. Only a wide task takes more than one.
type Choice struct {
	Resource, Set int32
	Count         int32
	Slot          int32 // the first of the places where a [Schedule] records the units
	Shared        bool
}

// A Need is an amount of a pool, above 0 and within its capacity.
type Need struct {
	Pool   int32
	Amount int64
}

// Processors is the Source of the processors.
const Processors = -1

// A Resource is the processors, or the instances of one of the problem's resources.
type Resource struct {
	Source      int   // its index in the problem, or Processors
	First, Size int32 // its units

	// Named says that some task takes only certain units, so that they differ.
	Named bool

	shared bool // some task shares a unit
}

// A Pool is an amount that the running tasks share.
type Pool struct {
	Capacity int64
	Source   int  // its index among the problem's pools
	OfUnits  bool // Source is that of a resource instead, whose units are all alike
}

// A Series is the jobs of a periodic task whose starts are tied together: each
// start less its job's Phase is an offset, and the offsets differ by at most Jitter.
type Series struct {
	Jobs           []int
	Period, Jitter int64
}

// A Scale turns the model's times into the problem's.
type Scale struct {
	Origin int64 // the problem's time at the model's 0
	Grain  int64 // the problem's ticks in one of the model's
	Base   int64 // the problem's makespan or lateness at an objective of 0
}

// Time returns the problem's time at one of the model's.
func (s Scale) Time(t int64) int64 { return s.Origin + s.Grain*t }

// Value returns the problem's makespan or lateness at an objective.
func (s Scale) Value(objective int64) int64 { return s.Base + s.Grain*objective }

// Units returns the number of units.
func (m *Model) Units() int { return len(m.ResourceOf) }

// IsShared reports whether any task may share a unit.
func (m *Model) IsShared(unit int32) bool { return m.Resources[m.ResourceOf[unit]].shared }

// Exclude reports whether the holds or needs of two tasks keep them from overlapping.
func (m *Model) Exclude(i, j int) bool {
	a, b := &m.Tasks[i], &m.Tasks[j]
	if a.held&b.heldAlone|a.heldAlone&b.held != 0 && (m.Units() <= 64 || holdsClash(a.Holds, b.Holds)) {
		return true
	}
	return len(a.Needs) > 0 && m.needsClash(a.Needs, b.Needs)
}

func holdsClash(a, b []Hold) bool {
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

func (m *Model) needsClash(a, b []Need) bool {
	for len(a) > 0 && len(b) > 0 {
		if a[0].Pool == b[0].Pool && a[0].Amount > m.Pools[a[0].Pool].Capacity-b[0].Amount {
			return true
		}
		if a[0].Pool < b[0].Pool {
			a = a[1:]
		} else {
			b = b[1:]
		}
	}
	return false
}

// Span returns the earliest release and the latest deadline.
func (m *Model) Span() (from, to int64) {
	from = Far
	for i := range m.Tasks {
		from = min(from, m.Tasks[i].Release)
		to = max(to, m.Tasks[i].Deadline)
	}
	return from, to
}

// MeanDuration returns the mean of the tasks' durations.
func (m *Model) MeanDuration() float64 {
	var work int64
	for i := range m.Tasks {
		work += m.Tasks[i].Duration
	}
	return float64(work) / float64(len(m.Tasks))
}

// seal works out the fields that follow from the rest.
func (m *Model) seal() *Model {
	for i := range m.Tasks {
		t := &m.Tasks[i]
		slices.Sort(t.Holds)
		slices.SortFunc(t.Needs, func(a, b Need) int { return int(a.Pool - b.Pool) })
		t.held, t.heldAlone = 0, 0
		for _, h := range t.Holds {
			r := &m.Resources[m.ResourceOf[h.Unit()]]
			r.Named = true
			r.shared = r.shared || h.Shared()
			t.held |= 1 << (h.Unit() & 63)
			if !h.Shared() {
				t.heldAlone |= 1 << (h.Unit() & 63)
			}
		}
		for k := range t.Choices {
			c := &t.Choices[k]
			c.Slot = int32(m.Slots)
			m.Slots += int(c.Count)
			r := &m.Resources[c.Resource]
			r.Named = r.Named || len(m.Sets[c.Set]) < int(r.Size)
			r.shared = r.shared || c.Shared
		}
		if t.Series != 0 {
			series := &m.Series[t.Series-1]
			series.Jobs = append(series.Jobs, i)
		}
	}
	m.noteWrapping()
	return m
}

// addResource appends a resource and its units, and returns its index.
func (m *Model) addResource(source int, size int32) int32 {
	resource := int32(len(m.Resources))
	m.Resources = append(m.Resources, Resource{Source: source, First: int32(m.Units()), Size: size})
	for range size {
		m.ResourceOf = append(m.ResourceOf, resource)
	}
	return resource
}

// An arena hands out short slices of a few long ones.
type arena[T any] struct{ block []T }

func (a *arena[T]) clone(items []T) []T {
	const firstBlock, largestBlock = 64, 1 << 16
	if len(items) > cap(a.block)-len(a.block) {
		a.block = make([]T, 0, max(len(items), min(2*cap(a.block)+firstBlock, largestBlock)))
	}
	from := len(a.block)
	a.block = append(a.block, items...)
	return slices.Clip(a.block[from:])
}
