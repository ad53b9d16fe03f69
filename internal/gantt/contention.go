package gantt

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/plaintext"
	"github.com/myopic-sched/myopic/kernel"
)

// Without a schedule, a lane shows the tasks that ask for something. What could
// never make a task wait is left out, so that the cause of a conflict stands out.

// contendedProcessors has a lane for each set of eligible processors.
func (c *chart) contendedProcessors() section {
	var groups []*group
	groupOf := map[string]*group{}
	for i, j := range c.jobs {
		if j.Duration == 0 {
			continue
		}
		set := eligible(c.problem, j.Task)
		key := fmt.Sprint(set)
		if groupOf[key] == nil {
			groupOf[key] = &group{processors: set}
			groups = append(groups, groupOf[key])
		}
		g := groupOf[key]
		b := bar{job: i}
		width := c.demands.Width(j.index)
		if width > 1 {
			b.amount = int64(width)
		}
		g.bars = append(g.bars, b)
		g.width += width
	}
	if ownProcessorEach(groups, len(c.problem.Processors)) {
		groups = nil
	}
	slices.SortFunc(groups, func(a, b *group) int { return slices.Compare(a.processors, b.processors) })
	var lanes []lane
	for _, g := range groups {
		size := cmp.Or(len(g.processors), len(c.problem.Processors))
		name := EligibleName(c.problem, c.jobs[g.bars[0].job].Task)
		lanes = append(lanes, lane{name: name, bars: g.bars, load: c.demand(g.bars, int64(size))})
	}
	return c.windowed(processorLanes, lanes)
}

// A group is the jobs that may run on the same processors.
type group struct {
	processors []int // nil for all
	bars       []bar
	width      int // of all its jobs together
}

// ownProcessorEach reports whether taking the first free processor gives each
// job one to itself.
func ownProcessorEach(groups []*group, processors int) bool {
	taken := make([]bool, processors)
	for _, p := range groups {
		if processors -= p.width; processors < 0 {
			return false
		}
		if p.processors == nil {
			continue // these can take whichever are left
		}
		for range p.width {
			at := slices.IndexFunc(p.processors, func(q int) bool { return !taken[q] })
			if at < 0 {
				return false
			}
			taken[p.processors[at]] = true
		}
	}
	return true
}

// demand compares, for each deadline, the least time that the bars due by then
// need with the time that some processors, instances or a pool have since the first of
// those bars arrived. It returns the greatest share.
func (c *chart) demand(bars []bar, capacity int64) string {
	due := slices.DeleteFunc(slices.Clone(bars), func(b bar) bool { return c.jobs[b.job].NoDeadline })
	if len(due) == 0 {
		return ""
	}
	slices.SortStableFunc(due, func(a, b bar) int {
		return cmp.Compare(c.jobs[a.job].Deadline, c.jobs[b.job].Deadline)
	})
	var exclusive, longestShared float64
	first, peak := int64(math.MaxInt64), 0.0
	for _, b := range due {
		j := &c.jobs[b.job]
		if b.shared {
			longestShared = max(longestShared, float64(j.Duration))
		} else {
			exclusive += float64(j.Duration) * float64(max(b.amount, 1))
		}
		first = min(first, j.Arrival)
		available := float64(max(j.Deadline-first, 0)) * float64(capacity)
		peak = max(peak, (exclusive+longestShared)/available)
	}
	return plaintext.Percent(peak, 1)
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
	return someProcessors(p, set, " or ")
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
		lanes = append(lanes, lane{name: name, bars: bars[i], load: c.demand(bars[i], int64(r.Instances))})
	}
	return c.windowed(resourceLanes, lanes)
}

// ProcessorNames lists the processors that a task holds, and counts those beyond the first few.
func ProcessorNames(p *kernel.Problem, processors []int) string {
	return someProcessors(p, processors, "+")
}

func someProcessors(p *kernel.Problem, processors []int, separator string) string {
	const mostNamed = 4
	var names []string
	for _, q := range processors[:min(len(processors), mostNamed)] {
		names = append(names, plaintext.Escape(p.Processors[q]))
	}
	if len(processors) > mostNamed {
		names[mostNamed-1] = plaintext.Count(len(processors)-mostNamed+1, "other")
	}
	return strings.Join(names, separator)
}
