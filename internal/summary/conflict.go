package summary

import (
	"slices"
	"strconv"

	"github.com/myopic-sched/myopic/internal/analysis"
	"github.com/myopic-sched/myopic/internal/gantt"
	"github.com/myopic-sched/myopic/internal/plaintext"
)

func (s *summary) conflict() {
	tasks := s.r.Conflict
	switch count := plaintext.Count(len(tasks), "task"); {
	case len(tasks) == 0:
		return
	case len(tasks) == 1:
		s.fact("conflict", count+", which cannot be scheduled even alone")
	case s.r.Minimal:
		s.fact("conflict", count+", minimal: without any one, the others can be scheduled")
	default:
		s.fact("conflict", count+", not proved minimal: fewer may conflict too")
	}
	if len(tasks) > mostListed {
		tasks = tasks[:sampleSize]
	}
	s.table("The conflict", s.conflictTable(tasks))
	if more := len(s.r.Conflict) - len(tasks); more > 0 {
		s.paragraph("and " + plaintext.Number(more) + " more. For all of them, add --format json or --gantt FILE.html.")
	} else {
		s.chart()
	}
}

func (s *summary) conflictTable(tasks []int) table {
	t := table{columns: []column{
		{"task", names}, {"processor", names}, {"width", times}, {"arrival", s.instants()}, {"duration", times},
		{"deadline", s.instants()}, {"fixed start", s.instants()}, {"after", lists},
	}}
	demands, unit := analysis.DemandsOf(s.p), s.p.Unit
	resource := func(r int) string { return plaintext.Escape(s.p.Resources[r].Name) }
	for _, i := range tasks {
		task := &s.p.Tasks[i]
		width, fixedStart := none, none
		if processors := demands.Width(i); processors > 1 {
			width = strconv.Itoa(processors)
		}
		if start, fixed := demands.FixedStart(i); fixed {
			fixedStart = unit.Instant(start)
		}
		t.add(s.holds(i, &demands, resource), plaintext.TaskName(s.p, i), gantt.EligibleName(s.p, task), width,
			unit.Instant(task.Arrival), unit.Format(task.Duration), s.deadline(task), fixedStart, s.after(i, &demands))
	}
	return t
}

// after lists a task's predecessors within the conflict.
func (s *summary) after(task int, demands *analysis.Demands) string {
	var before []int
	for _, e := range demands.Predecessors(task) {
		if slices.Contains(s.r.Conflict, e.Before) {
			before = append(before, e.Before)
		}
	}
	if before == nil {
		return none
	}
	return s.taskNames(slices.Compact(before))
}
