// Package analysis works out the figures that describe a schedule: lateness,
// loads, response times and the critical path. The writers and the charts share
// it, so that they agree. Every schedule given to it has passed the checker.
package analysis

import (
	"math"

	"github.com/myopic-sched/myopic/kernel"
)

// Lateness returns the greatest finish less deadline, and whether any task has a deadline.
func Lateness(p *kernel.Problem, s kernel.Schedule) (lateness int64, exists bool) {
	for _, at := range s.Placements {
		t := &p.Tasks[at.Task]
		if late := at.Start + t.Duration - t.Deadline; !t.NoDeadline && (!exists || late > lateness) {
			lateness = late
			exists = true
		}
	}
	return lateness, exists
}

// Span returns the time of which a load is a share. It is the round of a table
// that repeats. Otherwise it runs from the earliest arrival to the makespan or,
// if that is later, to the horizon of the periodic tasks.
func Span(p *kernel.Problem, r *kernel.Result) int64 {
	if p.Cycle != nil && r.Repeats {
		return p.Cycle.Length
	}
	makespan := r.Schedule.Makespan(p)
	if p.Cycle != nil {
		return max(p.Cycle.Length, makespan)
	}
	earliest := makespan
	for i := range p.Tasks {
		earliest = min(earliest, p.Tasks[i].Arrival)
	}
	return makespan - earliest
}

// Busy returns the time for which each processor runs tasks.
func Busy(p *kernel.Problem, s kernel.Schedule) []int64 {
	busy := make([]int64, len(p.Processors))
	for _, at := range s.Placements {
		busy[at.Processor] += p.Tasks[at.Task].Duration
	}
	for _, extra := range s.Extra {
		busy[extra.Processor] += p.Tasks[extra.Task].Duration
	}
	return busy
}

// A Response describes the jobs of one periodic task.
type Response struct {
	Jobs        int
	Worst       int64 // the longest time from the start of a job's period to its finish
	StartJitter int64 // the longest wait from an arrival to a start, less the shortest
}

// Responses has an entry for each of p.Cycle.Series. p.Cycle must not be nil.
func Responses(p *kernel.Problem, s kernel.Schedule) []Response {
	responses := make([]Response, len(p.Cycle.Series))
	waits := make([]struct{ least, most int64 }, len(responses))
	for i := range waits {
		waits[i].least = math.MaxInt64
	}
	for _, at := range s.Placements {
		t := &p.Tasks[at.Task]
		if t.Series == 0 {
			continue
		}
		series := t.Series - 1
		r, w := &responses[series], &waits[series]
		wait := at.Start - t.Arrival
		w.least = min(w.least, wait)
		w.most = max(w.most, wait)
		r.Jobs++
		r.Worst = max(r.Worst, p.Cycle.Series[series].ReleaseJitter+wait+t.Duration)
		r.StartJitter = w.most - w.least
	}
	return responses
}
