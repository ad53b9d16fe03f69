package kernel

import "fmt"

// A Cycle describes the periodic tasks whose jobs a problem holds, and the round
// over which they were unrolled.
type Cycle struct {
	Length int64    // of one round
	Series []Series // see [Task.Series]

	// Finite says that the user chose Length, and asks about those jobs alone.
	// Otherwise the tasks run for ever, and a long-run overload is infeasible.
	Finite bool
}

// A Series is one periodic task. Its jobs arrive a Period apart, and are listed
// in [Problem.Tasks] in that order.
type Series struct {
	Name   string
	Period int64

	// Uneven says that the true period, such as 1/60 s, is no whole number of ticks.
	// Period is then rounded, and the jobs arrive within a tick of it. They fill
	// the round exactly.
	Uneven bool

	// ReleaseJitter is how long after the start of its period a job arrives. It is
	// part of the job's Arrival already, and counts towards its response time.
	ReleaseJitter int64

	// If BoundsStartJitter is set, the jobs' starts, each counted from its own
	// arrival, differ by at most StartJitter. At 0 the task is strictly periodic.
	BoundsStartJitter bool
	StartJitter       int64
}

// boundsJitter reports whether any series bounds its start jitter. c may be nil.
func (c *Cycle) boundsJitter() bool {
	if c == nil {
		return false
	}
	for i := range c.Series {
		if c.Series[i].BoundsStartJitter {
			return true
		}
	}
	return false
}

// RepeatObstacle says why no schedule of the valid problem p can repeat, whatever
// its times are. It returns "" if the tasks are exactly one round of jobs.
func (p *Problem) RepeatObstacle() string {
	if p.Cycle == nil {
		return "no task has a period"
	}
	jobs := zeroed(new([few]int64)[:], len(p.Cycle.Series))
	lastArrival := zeroed(new([few]int64)[:], len(p.Cycle.Series))
	for i := range p.Tasks {
		t := &p.Tasks[i]
		if t.Series == 0 {
			return fmt.Sprintf("task %.80q has no period", t.Name)
		}
		s := t.Series - 1
		if jobs[s] > 0 && !p.Cycle.Series[s].Uneven && t.Arrival-lastArrival[s] != p.Cycle.Series[s].Period {
			return fmt.Sprintf("the jobs of task %.80q are not a period apart", p.Cycle.Series[s].Name)
		}
		jobs[s]++
		lastArrival[s] = t.Arrival
	}
	for s, series := range p.Cycle.Series {
		if series.Uneven {
			continue
		}
		if p.Cycle.Length%series.Period != 0 {
			return fmt.Sprintf("the horizon is not a multiple of the period of task %.80q", series.Name)
		}
		if jobs[s] != p.Cycle.Length/series.Period {
			return fmt.Sprintf("task %.80q first arrives after its first period, so the horizon lacks some of its jobs", series.Name)
		}
	}
	return ""
}
