package model

import (
	"slices"

	"github.com/myopic-sched/myopic/kernel"
)

// Export turns s into a schedule of p, the problem that m restates in full.
func (m *Model) Export(p *kernel.Problem, s *Schedule) kernel.Schedule {
	x := exporter{p: p, m: m, s: s, widths: Widths(p)}
	x.out.Placements = make([]kernel.Placement, 0, len(p.Tasks))
	for _, i := range s.ByStart() {
		x.export(i)
	}
	return x.out
}

type exporter struct {
	p      *kernel.Problem
	m      *Model
	s      *Schedule
	widths []int32
	out    kernel.Schedule

	processors []int32         // scratch
	freeFrom   map[int][]int64 // by source that the model has no units for, and then by unit
}

func (x *exporter) export(i int) {
	t := &x.m.Tasks[i]
	task := int(t.Index)
	processors := x.processorsOf(i)
	at := kernel.Placement{Task: task, Processor: int(processors[0]), Start: x.m.Time(x.s.Start[i])}
	x.out.Placements = append(x.out.Placements, at)
	for _, q := range processors[1:] {
		x.out.Extra = append(x.out.Extra, kernel.ExtraProcessor{Task: task, Processor: int(q)})
	}
	for _, u := range x.p.Tasks[task].Uses {
		if x.p.Resources[u.Resource()].Instances > 1 {
			holding := kernel.Holding{Task: task, Resource: u.Resource(), Instance: x.instanceOf(i, u)}
			x.out.Holdings = append(x.out.Holdings, holding)
		}
	}
}

// processorsOf returns those of task i, in rising order.
func (x *exporter) processorsOf(i int) []int32 {
	t := &x.m.Tasks[i]
	x.processors = x.processors[:0]
	switch eligible := x.p.Tasks[t.Index].Processors; {
	case t.Duration == 0 && len(eligible) == 0:
		x.processors = append(x.processors, 0)
	case t.Duration == 0:
		x.processors = append(x.processors, int32(slices.Min(eligible)))
	case x.m.Resources[0].Size == 0:
		for range WidthOf(x.widths, int(t.Index)) {
			x.processors = append(x.processors, int32(x.deal(i, Processors, len(x.p.Processors))))
		}
	case len(t.Choices) > 0 && t.Choices[0].Resource == 0:
		x.processors = append(x.processors, x.s.Chosen(t.Choices[0])...)
		slices.Sort(x.processors)
	default:
		for _, h := range t.Holds[:WidthOf(x.widths, int(t.Index))] {
			x.processors = append(x.processors, h.Unit())
		}
	}
	return x.processors
}

func (x *exporter) instanceOf(i int, u kernel.Use) int {
	t := &x.m.Tasks[i]
	for _, c := range t.Choices {
		if r := &x.m.Resources[c.Resource]; r.Source == u.Resource() {
			return int(x.s.Unit[c.Slot] - r.First)
		}
	}
	instances := x.p.Resources[u.Resource()].Instances
	switch {
	case t.Duration == 0:
		return 0
	case u.IsShared():
		return instances - 1 // the exclusive holders never get this far
	}
	return x.deal(i, u.Resource(), instances)
}

// deal gives task i the lowest free unit of a source that the model only counts, or
// left out. Tasks come in order of start, so on a line there always is one. On a
// circle there is one for each task, or else they all take turns on one processor.
func (x *exporter) deal(i, source, units int) int {
	if x.freeFrom == nil {
		x.freeFrom = map[int][]int64{}
	}
	freeFrom := x.freeFrom[source]
	unit := slices.IndexFunc(freeFrom, func(from int64) bool { return from <= x.s.Start[i] })
	if unit < 0 && len(freeFrom) == units {
		return 0
	}
	if unit < 0 {
		unit = len(freeFrom)
		freeFrom = append(freeFrom, 0)
		x.freeFrom[source] = freeFrom
	}
	freeFrom[unit] = x.m.Finish(x.s, i)
	if x.m.Wraps {
		freeFrom[unit] = Far
	}
	return unit
}

// Import is the inverse of Export. Starts between two of the model's ticks move to the earlier.
func (m *Model) Import(from kernel.Schedule) *Schedule {
	s := m.NewSchedule()
	taskOf := make([]int, len(m.Tasks))
	for i := range m.Tasks {
		taskOf[m.Tasks[i].Index] = i
	}
	choose := func(task, source, unit, nth int) {
		for _, c := range m.Tasks[taskOf[task]].Choices {
			if r := &m.Resources[c.Resource]; r.Source == source {
				s.Chosen(c)[nth] = r.First + int32(unit)
			}
		}
	}
	for _, at := range from.Placements {
		s.Start[taskOf[at.Task]] = (at.Start - m.Origin) / m.Grain
		choose(at.Task, Processors, at.Processor, 0)
	}
	for _, h := range from.Holdings {
		choose(h.Task, h.Resource, h.Instance, 0)
	}
	extras := map[int]int{}
	for _, extra := range from.Extra {
		extras[extra.Task]++
		choose(extra.Task, Processors, extra.Processor, extras[extra.Task])
	}
	return s
}

// Indexes returns the indexes that some tasks have in the problem, in rising order.
func (m *Model) Indexes(tasks []int) []int {
	all := make([]int, len(tasks))
	for k, i := range tasks {
		all[k] = int(m.Tasks[i].Index)
	}
	slices.Sort(all)
	return all
}
