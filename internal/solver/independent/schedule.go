package independent

import (
	"slices"

	"github.com/myopic-sched/myopic/kernel"
)

// A Schedule places every task of a model, at or after its release and clear of
// the others. It may miss deadlines.
type Schedule struct {
	Start []int64 // by task
	Unit  []int32 // by the Slot of a choice
}

// NewSchedule returns a blank schedule of the right size.
func (m *Model) NewSchedule() *Schedule {
	return &Schedule{make([]int64, len(m.Tasks)), make([]int32, m.Slots)}
}

// Clone returns a copy of s.
func (s *Schedule) Clone() *Schedule { return &Schedule{slices.Clone(s.Start), slices.Clone(s.Unit)} }

// Finish returns the time at which task i finishes.
func (m *Model) Finish(s *Schedule, i int) int64 { return s.Start[i] + m.Tasks[i].Duration }

// Processor returns the one on which task i runs.
func (m *Model) Processor(s *Schedule, i int) int32 {
	if c, chooses := m.Tasks[i].ProcessorChoice(); chooses {
		return s.Unit[c.Slot]
	}
	return m.Tasks[i].Holds[0].Unit()
}

// Late reports whether task i misses its deadline.
func (m *Model) Late(s *Schedule, i int) bool { return m.Finish(s, i) > m.Tasks[i].Deadline }

// Misses returns the number of tasks that miss their deadlines.
func (m *Model) Misses(s *Schedule) int {
	misses := 0
	for i := range m.Tasks {
		if m.Late(s, i) {
			misses++
		}
	}
	return misses
}

// Makespan returns the latest finish.
func (m *Model) Makespan(s *Schedule) int64 {
	var latest int64
	for i := range m.Tasks {
		latest = max(latest, m.Finish(s, i))
	}
	return latest
}

// LeftShift starts each task as early as it can without changing the order of the
// tasks on any unit. It deals out the units of uniform pools afresh.
func (m *Model) LeftShift(s *Schedule) {
	free := m.NewFreeTimes()
	for _, i := range s.ByStart() {
		t := &m.Tasks[i]
		start := t.Release
		for _, h := range t.Holds {
			start = max(start, free[h])
		}
		for _, c := range t.Choices {
			if m.Pools[c.Pool].Uniform {
				s.Unit[c.Slot], _ = free.Earliest(m.Sets[c.Set], false, start)
			}
			start = max(start, free[HoldOf(s.Unit[c.Slot], c.Shared)])
		}
		s.Start[i] = start
		free.Occupy(t, s.Unit, start+t.Duration)
	}
}

// FreeTimes says, for each hold, from when it can be had: the paper's EATs.
type FreeTimes []int64

// NewFreeTimes returns the free times of an empty schedule.
func (m *Model) NewFreeTimes() FreeTimes { return make(FreeTimes, 2*m.Units()) }

// Earliest returns a unit of the set that is free at now, or else the one that is
// free first, and the time from which it is. Shared holders fill a set from its far
// end, so that they crowd on few units.
func (f FreeTimes) Earliest(set []int32, shared bool, now int64) (unit int32, from int64) {
	for k := range set {
		u := set[k]
		if shared {
			u = set[len(set)-1-k]
		}
		if at := f[HoldOf(u, shared)]; at <= now {
			return u, at
		} else if k == 0 || at < from {
			unit, from = u, at
		}
	}
	return unit, from
}

// Take marks a hold as taken until finish.
func (f FreeTimes) Take(h Hold, finish int64) {
	if h.Shared() {
		f[h^1] = max(f[h^1], finish)
	} else {
		f[h], f[h^1] = finish, finish
	}
}

// Occupy takes everything that t needs. The units that it chose are listed by slot.
func (f FreeTimes) Occupy(t *Task, chosen []int32, finish int64) {
	for _, h := range t.Holds {
		f.Take(h, finish)
	}
	for _, c := range t.Choices {
		f.Take(HoldOf(chosen[c.Slot], c.Shared), finish)
	}
}

// Export turns s into a schedule of p, the problem that m restates in full.
func (m *Model) Export(p *kernel.Problem, s *Schedule) kernel.Schedule {
	x := exporter{p: p, dealt: make([]int, len(p.Resources)), instance: slices.Repeat([]int{-1}, len(p.Resources))}
	x.out.Placements = make([]kernel.Placement, 0, len(p.Tasks))
	for _, i := range s.ByStart() {
		t := &m.Tasks[i]
		at := kernel.Placement{Task: t.Index, Processor: int(m.Processor(s, i)), Start: m.Origin + s.Start[i]}
		for _, c := range t.Choices {
			if pool := &m.Pools[c.Pool]; pool.Resource != Processors {
				x.instance[pool.Resource] = int(s.Unit[c.Slot] - pool.First)
			}
		}
		x.place(at)
	}
	for i := range p.Tasks {
		if t := &p.Tasks[i]; t.Duration == 0 {
			at := kernel.Placement{Task: i, Start: t.Arrival}
			if len(t.Processors) > 0 {
				at.Processor = slices.Min(t.Processors)
			}
			x.place(at)
		}
	}
	return x.out
}

type exporter struct {
	p        *kernel.Problem
	out      kernel.Schedule
	instance []int // by resource, the one chosen last; -1 if the model left it out
	dealt    []int // by resource that was left out, its exclusive holders so far
}

func (x *exporter) place(at kernel.Placement) {
	x.out.Placements = append(x.out.Placements, at)
	t := &x.p.Tasks[at.Task]
	for _, u := range t.Uses {
		r := u.Resource()
		instances, instance := x.p.Resources[r].Instances, x.instance[r]
		switch {
		case instances == 1:
			continue
		case t.Duration == 0:
			instance = 0
		case instance < 0 && u.IsShared():
			instance = instances - 1
		case instance < 0:
			// There is one for each, or else the holders take turns on one processor.
			instance = x.dealt[r] % instances
			x.dealt[r]++
		}
		x.out.Holdings = append(x.out.Holdings, kernel.Holding{Task: at.Task, Resource: r, Instance: instance})
	}
}

// Import is the inverse of Export.
func (m *Model) Import(p *kernel.Problem, from kernel.Schedule) *Schedule {
	s, taskOf := m.NewSchedule(), slices.Repeat([]int{-1}, len(p.Tasks))
	for i := range m.Tasks {
		taskOf[m.Tasks[i].Index] = i
	}
	choose := func(i, resource, unit int) {
		for _, c := range m.Tasks[i].Choices {
			if pool := &m.Pools[c.Pool]; pool.Resource == resource {
				s.Unit[c.Slot] = pool.First + int32(unit)
			}
		}
	}
	for _, at := range from.Placements {
		if i := taskOf[at.Task]; i >= 0 {
			s.Start[i] = at.Start - m.Origin
			choose(i, Processors, at.Processor)
		}
	}
	for _, h := range from.Holdings {
		if i := taskOf[h.Task]; i >= 0 {
			choose(i, h.Resource, h.Instance)
		}
	}
	return s
}
