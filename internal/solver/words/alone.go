package words

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/myopic-sched/myopic/internal/solver/bound"
	"github.com/myopic-sched/myopic/internal/solver/model"
	"github.com/myopic-sched/myopic/kernel"
)

// Misfit returns a task that cannot run even alone, and why. The reason is empty if there is none.
func Misfit(p *kernel.Problem, q model.Question) (task int, reason string) {
	w := terms{p}
	for i := range p.Tasks {
		switch t := &p.Tasks[i]; {
		case q.Repeat && t.Duration > p.Cycle.Length:
			return i, fmt.Sprintf("%s needs %s, so it would still be running when the round of %s starts it again",
				w.task(i), w.length(t.Duration), w.length(p.Cycle.Length))
		case q.Lateness || t.Duration <= t.Deadline-t.Arrival:
		case t.Deadline < t.Arrival:
			return i, fmt.Sprintf("%s is due at %s, before it arrives at %s", w.task(i), w.time(t.Deadline), w.time(t.Arrival))
		default:
			return i, fmt.Sprintf("%s needs %s, but has only %s between its arrival at %s and its deadline at %s",
				w.task(i), w.length(t.Duration), w.length(t.Deadline-t.Arrival), w.time(t.Arrival), w.time(t.Deadline))
		}
	}
	for _, fixed := range p.FixedStarts {
		switch i, t := fixed.Task, &p.Tasks[fixed.Task]; {
		case fixed.Start < t.Arrival:
			return i, fmt.Sprintf("%s must start at %s, before it arrives at %s", w.task(i), w.time(fixed.Start), w.time(t.Arrival))
		case !q.Lateness && fixed.Start > t.Deadline-t.Duration:
			return i, fmt.Sprintf("%s must start at %s and needs %s, but is due at %s",
				w.task(i), w.time(fixed.Start), w.length(t.Duration), w.time(t.Deadline))
		}
	}
	for _, width := range p.Widths {
		if i, eligible := width.Task, countEligible(p, width.Task); width.Processors > eligible && p.Tasks[i].Duration > 0 {
			return i, fmt.Sprintf("%s needs %d processors at once, but may run on only %d", w.task(i), width.Processors, eligible)
		}
	}
	for _, need := range p.Needs {
		if i, capacity := need.Task, p.Pools[need.Pool].Capacity; need.Amount > capacity && p.Tasks[i].Duration > 0 {
			return i, fmt.Sprintf("%s needs %d of %s, which has only %d", w.task(i), need.Amount, w.pool(need.Pool), capacity)
		}
	}
	return 0, ""
}

func countEligible(p *kernel.Problem, task int) int {
	if listed := p.Tasks[task].Processors; len(listed) > 0 {
		return len(slices.Compact(slices.Sorted(slices.Values(listed))))
	}
	return len(p.Processors)
}

// LongRun explains an overload that grows with every round.
func LongRun(p *kernel.Problem, o *bound.LongRun) string {
	w := terms{p}
	var what string
	switch {
	case o.Resource >= 0:
		what = w.instances(o.Resource)
	case o.Pool >= 0:
		what = w.pool(o.Pool)
	default:
		what = w.processors(o.Processors)
	}
	var tasks []int // a job of each
	seen := make([]bool, len(p.Cycle.Series)+1)
	for _, job := range o.Jobs {
		if series := p.Tasks[job].Series; !seen[series] {
			seen[series] = true
			tasks = append(tasks, job)
		}
	}
	return fmt.Sprintf("%s %s %s%% of %s in the long run, so some job must be late in the end; set a horizon to ask about the first jobs alone",
		list(tasks, w.series), verb(len(tasks), "need"), above(100*o.Load, 100), what)
}

// above writes a number with few decimals, but enough to show that it is above a limit.
func above(x, limit float64) string {
	const mostDecimals = 12
	scale := 10.0
	for decimals := 1; decimals < mostDecimals && math.Round(x*scale) <= limit*scale; decimals++ {
		scale *= 10
	}
	return strconv.FormatFloat(math.Round(x*scale)/scale, 'f', -1, 64)
}
