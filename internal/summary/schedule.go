package summary

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/myopic-sched/myopic/internal/analysis"
	"github.com/myopic-sched/myopic/internal/gantt"
	"github.com/myopic-sched/myopic/internal/plaintext"
	"github.com/myopic-sched/myopic/kernel"
)

func (s *summary) schedule() {
	placements := s.r.Schedule.Placements
	if len(placements) == 0 {
		return
	}
	s.objective()
	s.utilisation()
	s.fact("conflict", s.taskNames(s.r.Conflict))
	s.fact("critical", s.taskNames(analysis.CriticalPath(s.p, &s.r)))
	if s.p.Cycle != nil {
		s.periodic()
	}
	if len(placements) <= mostListed {
		s.table("The schedule", s.placementTable(slices.SortedFunc(slices.Values(placements), byStart)))
		s.chart()
		return
	}
	s.extremes()
	s.out.WriteString("\n")
	s.paragraph("For the whole schedule, add --format csv, --format json or --gantt FILE.html.")
}

func byStart(a, b kernel.Placement) int {
	return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.Processor, b.Processor), cmp.Compare(a.Task, b.Task))
}

// objective gives the makespan and, for what was minimised, how good it is known to be.
func (s *summary) objective() {
	makespan := s.r.Schedule.Makespan(s.p)
	if s.p.Unit.Calendar.Clock {
		s.fact("makespan", s.time(makespan)+", ending "+s.p.Unit.Instant(makespan))
	} else {
		s.fact("makespan", s.time(makespan))
	}
	switch {
	case s.r.MinimizedLateness:
		s.lateness()
		s.bound("lateness", s.r.Lateness)
	case s.r.Minimized:
		s.bound("makespan", makespan)
	}
}

func (s *summary) lateness() {
	late := 0
	for _, at := range s.r.Schedule.Placements {
		if !s.noDeadline(at) && s.slack(at) < 0 {
			late++
		}
	}
	meaning := ": every task is on time"
	switch {
	case late > 0:
		meaning = ", with " + plaintext.Count(late, "task") + " late"
	case s.r.Lateness < 0:
		meaning += ", with " + s.time(-s.r.Lateness) + " to spare"
	}
	s.fact("lateness", s.time(s.r.Lateness)+meaning)
}

func (s *summary) bound(objective string, value int64) {
	verdict := "optimal"
	if gap := value - s.r.LowerBound; gap > 0 {
		verdict = "at most " + s.time(gap) + " above the optimum"
	}
	s.fact("lower bound", s.time(s.r.LowerBound)+": the "+objective+" is "+verdict)
}

func (s *summary) utilisation() {
	busy := analysis.Busy(s.p, s.r.Schedule)
	span := float64(analysis.Span(s.p, &s.r))
	var work float64
	for _, ticks := range busy {
		work += float64(ticks)
	}
	on := func(q int) string {
		return plaintext.Percent(float64(busy[q]), span) + " on processor " + s.processorName(q)
	}
	text := plaintext.Percent(work, span*float64(len(busy)))
	if least, most := slices.Min(busy), slices.Max(busy); least < most {
		text += fmt.Sprintf(", from %s to %s", on(slices.Index(busy, least)), on(slices.Index(busy, most)))
	}
	s.fact("utilisation", text)
}

func (s *summary) processorName(q int) string {
	return plaintext.Shorten(plaintext.Escape(s.p.Processors[q]), widestName)
}

// slack is the time from a task's finish to its deadline.
func (s *summary) slack(at kernel.Placement) int64 {
	t := &s.p.Tasks[at.Task]
	return t.Deadline - at.Start - t.Duration
}

// extremes lists the tasks with the least slack or, if no task has a deadline,
// those that set the makespan.
func (s *summary) extremes() {
	placements := s.r.Schedule.Placements
	if bounded := slices.DeleteFunc(slices.Clone(placements), s.noDeadline); len(bounded) > 0 {
		s.table("The tightest tasks", s.placementTable(least(bounded, s.slack)))
		return
	}
	earliness := func(at kernel.Placement) int64 { return -at.Start - s.p.Tasks[at.Task].Duration }
	s.table("The last tasks to finish", s.placementTable(least(placements, earliness)))
}

func (s *summary) noDeadline(at kernel.Placement) bool { return s.p.Tasks[at.Task].NoDeadline }

// least returns the few placements with the least keys, without sorting them all.
func least(placements []kernel.Placement, key func(kernel.Placement) int64) []kernel.Placement {
	byKey := func(a, b kernel.Placement) int { return cmp.Or(cmp.Compare(key(a), key(b)), byStart(a, b)) }
	var few []kernel.Placement
	for _, at := range placements {
		if len(few) < sampleSize || byKey(at, few[sampleSize-1]) < 0 {
			i, _ := slices.BinarySearchFunc(few, at, byKey)
			few = slices.Insert(few, i, at)
			few = few[:min(len(few), sampleSize)]
		}
	}
	return few
}

func (s *summary) placementTable(placements []kernel.Placement) table {
	held, demands := analysis.HeldIn(s.r.Schedule), analysis.DemandsOf(s.p)
	t := table{columns: []column{
		{"task", names}, {"processor", names}, {"start", s.instants()}, {"finish", s.instants()},
		{"deadline", s.instants()}, {"slack", times},
	}}
	for _, at := range placements {
		task, unit := &s.p.Tasks[at.Task], s.p.Unit
		slack := none
		if !task.NoDeadline {
			slack = unit.Format(s.slack(at))
		}
		instance := func(r int) string { return gantt.InstanceName(s.p.Resources[r], held.Instance(at.Task, r)) }
		t.add(s.holds(at.Task, &demands, instance),
			plaintext.TaskName(s.p, at.Task), gantt.ProcessorNames(s.p, held.AllProcessors(at)),
			unit.Instant(at.Start), unit.Instant(at.Start+task.Duration), s.deadline(task), slack)
	}
	return t
}

// instants is the kind of a column of points in time.
func (s *summary) instants() columnKind {
	if s.p.Unit.Calendar.Clock {
		return dates
	}
	return times
}
