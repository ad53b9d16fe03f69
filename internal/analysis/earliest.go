package analysis

import (
	"math"

	"github.com/myopic-sched/myopic/kernel"
)

// EarliestStarts returns, by task, how soon each of some tasks could start if it
// waited only for its arrival, its fixed start and its predecessors among them.
func EarliestStarts(p *kernel.Problem, tasks []int) []int64 {
	starts := make([]int64, len(p.Tasks))
	chosen := make([]bool, len(p.Tasks))
	for _, task := range tasks {
		starts[task] = p.Tasks[task].Arrival
		chosen[task] = true
	}
	for _, fixed := range p.FixedStarts {
		starts[fixed.Task] = max(starts[fixed.Task], fixed.Start)
	}
	successors := map[int][]kernel.Precedence{}
	waitsFor := make([]int32, len(p.Tasks))
	for _, e := range p.Order {
		if chosen[e.Before] && chosen[e.After] && e.Rounds == 0 {
			successors[e.Before] = append(successors[e.Before], e)
			waitsFor[e.After]++
		}
	}
	var ready []int
	for task := range successors {
		if waitsFor[task] == 0 {
			ready = append(ready, task)
		}
	}
	for ; len(ready) > 0; ready = ready[1:] {
		for _, e := range successors[ready[0]] {
			event := starts[e.Before]
			if !e.FromStart {
				event = later(event, p.Tasks[e.Before].Duration)
			}
			starts[e.After] = max(starts[e.After], later(event, e.Delay))
			if waitsFor[e.After]--; waitsFor[e.After] == 0 {
				ready = append(ready, e.After)
			}
		}
	}
	return starts
}

// later adds a length to a time, and stops at the last time that there is.
func later(time, length int64) int64 { return time + min(length, math.MaxInt64-time) }
