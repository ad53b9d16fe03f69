package model

import "slices"

// A Schedule places every task of a model at or after its release, after its
// predecessors and clear of the others. It may miss deadlines, seams and bounds on
// jitter: see [Model.Excess].
type Schedule struct {
	Start []int64 // by task; Far or later if a full circle has no room for it
	Unit  []int32 // by the Slot of a choice
}

// NewSchedule returns a blank schedule of the right size.
func (m *Model) NewSchedule() *Schedule {
	return &Schedule{make([]int64, len(m.Tasks)), make([]int32, m.Slots)}
}

// Clone returns a copy of s.
func (s *Schedule) Clone() *Schedule { return &Schedule{slices.Clone(s.Start), slices.Clone(s.Unit)} }

// Chosen returns the units that a choice has in s. They may be written to.
func (s *Schedule) Chosen(c Choice) []int32 { return s.Unit[c.Slot : c.Slot+c.Count] }

// Finish returns the time at which task i finishes.
func (m *Model) Finish(s *Schedule, i int) int64 { return s.Start[i] + m.Tasks[i].Duration }

// Excess returns the most by which s misses a deadline, a seam or a bound on jitter.
// At 0 or less, s solves m.
func (m *Model) Excess(s *Schedule) int64 {
	excess := int64(-Far)
	for i := range m.Tasks {
		excess = max(excess, s.Start[i]-m.Tasks[i].LatestStart())
	}
	m.visitMissedTies(s, func(_ int, by int64) { excess = max(excess, by) })
	return excess
}

// Late returns the tasks that miss a deadline, a seam or a bound on jitter.
func (m *Model) Late(s *Schedule) (late []int) {
	for i := range m.Tasks {
		if s.Start[i] > m.Tasks[i].LatestStart() {
			late = append(late, i)
		}
	}
	m.visitMissedTies(s, func(task int, _ int64) { late = append(late, task) })
	slices.Sort(late)
	return slices.Compact(late)
}

// visitMissedTies calls visit for each seam and series that s breaks.
func (m *Model) visitMissedTies(s *Schedule, visit func(task int, by int64)) {
	for _, e := range m.Seams {
		if by := s.Start[e.From] + e.Lag - s.Start[e.To]; by > 0 {
			visit(int(e.From), by)
		}
	}
	for _, series := range m.Series {
		earliest, latest := int64(2*Far), int64(-Far)
		for _, i := range series.Jobs {
			offset := s.Start[i] - m.Tasks[i].Phase
			earliest = min(earliest, offset)
			latest = max(latest, offset)
		}
		if by := latest - earliest - series.Jitter; by > 0 {
			visit(series.Jobs[0], by)
		}
	}
}

// Objective returns the greatest finish less Due.
func (m *Model) Objective(s *Schedule) int64 {
	objective := int64(-Far)
	for i := range m.Tasks {
		objective = max(objective, m.Finish(s, i)-m.Tasks[i].Due)
	}
	return objective
}
