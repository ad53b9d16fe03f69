package summary

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/myopic-sched/myopic/internal/gantt"
	"github.com/myopic-sched/myopic/internal/plaintext"
	"github.com/myopic-sched/myopic/kernel"
)

func (s *summary) schedule() {
	placements := s.r.Schedule.Placements
	if len(placements) == 0 {
		return
	}
	makespan := s.r.Schedule.Makespan(s.p)
	s.makespan(makespan)
	s.utilisation(gantt.Span(s.p, makespan))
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

func (s *summary) makespan(makespan int64) {
	s.fact("makespan", s.time(makespan))
	if !s.r.Minimized {
		return
	}
	verdict := ": the makespan is optimal"
	if gap := makespan - s.r.LowerBound; gap > 0 {
		verdict = ": the makespan is at most " + s.time(gap) + " above the optimum"
	}
	s.fact("lower bound", s.time(s.r.LowerBound)+verdict)
}

func (s *summary) utilisation(span int64) {
	busy := make([]int64, len(s.p.Processors))
	var work int64
	for _, at := range s.r.Schedule.Placements {
		busy[at.Processor] += s.p.Tasks[at.Task].Duration
		work += s.p.Tasks[at.Task].Duration
	}
	text := plaintext.Percent(float64(work), float64(span)*float64(len(busy)))
	if least, most := slices.Min(busy), slices.Max(busy); least < most {
		on := func(ticks int64) string {
			name := plaintext.Escape(s.p.Processors[slices.Index(busy, ticks)])
			return plaintext.Percent(float64(ticks), float64(span)) + " on processor " + plaintext.Shorten(name, widestName)
		}
		text += fmt.Sprintf(", from %s to %s", on(least), on(most))
	}
	s.fact("utilisation", text)
}

// slack is the time from a task's finish to its deadline.
func (s *summary) slack(at kernel.Placement) int64 {
	t := &s.p.Tasks[at.Task]
	return t.Deadline - at.Start - t.Duration
}

// extremes lists the tasks with the least slack or, if no task has a deadline,
// those that set the makespan.
func (s *summary) extremes() {
	title, key := "The last tasks to finish", func(at kernel.Placement) int64 { return -at.Start - s.p.Tasks[at.Task].Duration }
	placements := s.r.Schedule.Placements
	if bounded := slices.DeleteFunc(slices.Clone(placements), s.noDeadline); len(bounded) > 0 {
		title, key, placements = "The tightest tasks", s.slack, bounded
	}
	s.table(title, s.placementTable(least(placements, key)))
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
	instances := make(map[int]map[int]int, len(placements)) // by task, then resource
	for _, at := range placements {
		instances[at.Task] = map[int]int{}
	}
	for _, h := range s.r.Schedule.Holdings {
		if held, listed := instances[h.Task]; listed {
			held[h.Resource] = h.Instance
		}
	}
	t := table{columns: []column{{"task", names}, {"processor", names}, {"start", times}, {"finish", times}, {"deadline", times}, {"slack", times}}}
	for _, at := range placements {
		task, format, slack := &s.p.Tasks[at.Task], s.p.Unit.Format, none
		if !task.NoDeadline {
			slack = format(s.slack(at))
		}
		t.add(s.holds(task, func(r int) string { return gantt.InstanceName(s.p.Resources[r], instances[at.Task][r]) }),
			plaintext.TaskName(s.p, at.Task), plaintext.Escape(s.p.Processors[at.Processor]),
			format(at.Start), format(at.Start+task.Duration), s.deadline(task), slack)
	}
	return t
}
