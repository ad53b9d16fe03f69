package gantt

import (
	"fmt"
	"strings"

	"github.com/myopic-sched/myopic/internal/plaintext"
	"github.com/myopic-sched/myopic/kernel"
)

func headline(p *kernel.Problem, r *kernel.Result) (title, note string) {
	tasks := plaintext.Count(len(p.Tasks), "task")
	size := tasks + " on " + plaintext.Count(len(p.Processors), "processor")
	reason := sentence(plaintext.Escape(r.Reason))
	switch {
	case r.Status == kernel.Feasible:
		return "Feasible: " + size, scheduleNote(p, r)
	case r.HasSchedule() && r.Status == kernel.Infeasible:
		return "Infeasible: a late schedule of " + size, reason + scheduleNote(p, r)
	case r.HasSchedule():
		return "Unknown: a late schedule of " + size, reason + scheduleNote(p, r)
	case r.Status == kernel.Unknown:
		return "Unknown: " + size, reason + "No schedule was found, and none is ruled out."
	case len(r.Conflict) == 0:
		return "Infeasible: " + size, reason
	case r.Minimal && len(r.Conflict) > 1:
		reason += "Without any one of these tasks, the others shown can be scheduled."
	}
	return fmt.Sprintf("Infeasible: the conflict is %s of %s", plaintext.Number(len(r.Conflict)), tasks), reason
}

func scheduleNote(p *kernel.Problem, r *kernel.Result) string {
	if len(p.Tasks) == 0 {
		return "There is nothing to schedule."
	}
	makespan := r.Schedule.Makespan(p)
	note := "Makespan " + plaintext.Time(p.Unit, makespan)
	switch {
	case r.MinimizedLateness:
		note += ". Lateness " + plaintext.Time(p.Unit, r.Lateness) + boundNote(p, r, r.Lateness)
	case r.Minimized:
		note += boundNote(p, r, makespan)
	}
	switch {
	case p.Cycle != nil && r.Repeats:
		note += ". The table repeats every " + plaintext.Time(p.Unit, p.Cycle.Length)
	case p.Cycle != nil && r.RepeatObstacle != "":
		note += ". The table cannot repeat: " + plaintext.Escape(r.RepeatObstacle)
	}
	return note + "."
}

func boundNote(p *kernel.Problem, r *kernel.Result, value int64) string {
	if r.LowerBound == value {
		return ", which is optimal"
	}
	return "; the lower bound is " + plaintext.Time(p.Unit, r.LowerBound)
}

// sentence introduces a reason, whose first word may be a name that must keep its case.
func sentence(reason string) string {
	if reason == "" {
		return ""
	}
	return "Reason: " + strings.TrimSuffix(reason, ".") + ". "
}
