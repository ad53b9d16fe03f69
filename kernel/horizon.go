package kernel

import "math"

// FillDeadlines sets the Deadline of each task marked NoDeadline to the
// [Problem.Horizon]. Searches and [Check] read only Deadline, so call this first.
func (p *Problem) FillDeadlines() {
	horizon := p.Horizon()
	for i := range p.Tasks {
		if p.Tasks[i].NoDeadline {
			p.Tasks[i].Deadline = horizon
		}
	}
}

// Horizon returns a time by which some schedule ends, if there is a schedule at
// all. In the paper's model it is the latest arrival plus the sum of all durations.
// It also covers delays, fixed starts and jobs that a start jitter holds back.
func (p *Problem) Horizon() int64 {
	var latest, work int64
	for i := range p.Tasks {
		latest = max(latest, p.Tasks[i].Arrival)
		work = saturatingAdd(work, max(p.Tasks[i].Duration, 0))
	}
	for _, fixed := range p.FixedStarts {
		latest = max(latest, fixed.Start)
	}
	if p.Cycle.boundsJitter() {
		for i := range p.Tasks {
			if t := &p.Tasks[i]; t.Series != 0 && !t.NoDeadline {
				latest = max(latest, t.Deadline)
			}
		}
	}
	return saturatingAdd(latest, saturatingAdd(work, p.longestDelays()))
}

// longestDelays sums each task's longest delay, since a chain of precedences
// enters a task only once.
func (p *Problem) longestDelays() (sum int64) {
	var longest []int64
	for _, e := range p.Order {
		if e.Delay <= 0 || !p.hasTask(e.After) {
			continue
		}
		if longest == nil {
			longest = make([]int64, len(p.Tasks))
		}
		if e.Delay > longest[e.After] {
			sum = saturatingAdd(sum, e.Delay-longest[e.After])
			longest[e.After] = e.Delay
		}
	}
	return sum
}

// saturatingAdd adds two numbers that are not negative.
func saturatingAdd(a, b int64) int64 { return a + min(b, math.MaxInt64-a) }
