package gantt

import (
	"fmt"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/plaintext"
	"github.com/myopic-sched/myopic/kernel"
)

// Without a schedule, a lane shows the tasks that ask for something. What could
// never make a task wait is left out, so that the cause of a conflict stands out.

// contendedProcessors has a lane for each set of eligible processors.
func (c *chart) contendedProcessors() section {
	var lanes []lane
	var sets [][]int
	laneOf := map[string]int{}
	for i, j := range c.jobs {
		if j.Duration == 0 {
			continue
		}
		set := eligible(c.problem, j.Task)
		key := fmt.Sprint(set)
		at, seen := laneOf[key]
		if !seen {
			at, laneOf[key] = len(lanes), len(lanes)
			lanes, sets = append(lanes, lane{name: EligibleName(c.problem, j.Task)}), append(sets, set)
		}
		lanes[at].bars = append(lanes[at].bars, bar{job: i})
	}
	if c.ownProcessorEach(lanes, sets) {
		lanes = nil
	}
	return c.windowed(processorLanes, lanes)
}

// ownProcessorEach reports whether taking the first free processor gives each
// job one to itself. The jobs of lanes[i] may run on sets[i].
func (c *chart) ownProcessorEach(lanes []lane, sets [][]int) bool {
	taken := make([]bool, len(c.problem.Processors))
	free := len(taken)
	for i, l := range lanes {
		free -= len(l.bars)
		if sets[i] == nil {
			continue // these can take whichever are left
		}
		for range l.bars {
			at := slices.IndexFunc(sets[i], func(q int) bool { return !taken[q] })
			if at < 0 {
				return false
			}
			taken[sets[i][at]] = true
		}
	}
	return free >= 0
}

// eligible returns the processors that t may use, in order, or nil for all.
func eligible(p *kernel.Problem, t *kernel.Task) []int {
	set := slices.Compact(slices.Sorted(slices.Values(t.Processors)))
	if len(set) == len(p.Processors) {
		return nil
	}
	return set
}

// EligibleName describes the processors that t may use: "cpu0", "cpu0 or cpu2",
// or "any of 8".
func EligibleName(p *kernel.Problem, t *kernel.Task) string {
	set := eligible(p, t)
	if len(p.Processors) == 1 {
		set = []int{0}
	}
	if set == nil {
		return "any of " + plaintext.Number(len(p.Processors))
	}
	const mostNamed = 4
	var names []string
	for _, q := range set[:min(len(set), mostNamed)] {
		names = append(names, plaintext.Escape(p.Processors[q]))
	}
	if len(set) > mostNamed {
		names[mostNamed-1] = plaintext.Count(len(set)-mostNamed+1, "other")
	}
	return strings.Join(names, " or ")
}

func (c *chart) contendedResources() section {
	bars := make([][]bar, len(c.problem.Resources))
	for i, j := range c.jobs {
		for _, u := range j.Uses {
			if j.Duration > 0 {
				bars[u.Resource()] = append(bars[u.Resource()], bar{job: i, shared: u.IsShared()})
			}
		}
	}
	var lanes []lane
	for i, r := range c.problem.Resources {
		if len(bars[i]) <= r.Instances || !slices.ContainsFunc(bars[i], func(b bar) bool { return !b.shared }) {
			continue
		}
		name := plaintext.Escape(r.Name)
		if r.Instances > 1 {
			name += fmt.Sprintf(" ×%d", r.Instances)
		}
		lanes = append(lanes, lane{name: name, bars: bars[i]})
	}
	return c.windowed(resourceLanes, lanes)
}
