package kernel

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// An interval is the time for which a task runs.
type interval struct {
	start, finish   int64
	task, processor int32 // -1 for a processor that does not exist
}

// A blocker is, of the tasks so far that stand in some claim's way, the last to finish.
type blocker struct {
	finish int64
	task   int32
}

func (b *blocker) add(run *interval) {
	if run.finish >= b.finish {
		*b = blocker{run.finish, run.task}
	}
}

// overlaps sweeps over the tasks by start, and reports each claim on a processor or
// an instance that begins while a conflicting one lasts.
func (c *checker) overlaps(runs []interval, holdings []Holding) {
	p := c.p
	instanceOf := c.instances(holdings)
	sortByStart(runs)
	blockers := zeroed(new([few]blocker)[:], len(p.Processors)+2*len(p.Resources))
	for i := range blockers {
		blockers[i].finish = math.MinInt64
	}
	// A resource with one instance is indexed by the use, so by its mode.
	processors, single := blockers[:len(p.Processors)], blockers[len(p.Processors):]
	var pooled map[[2]int][]blocker
	for i := range runs {
		run := &runs[i]
		if run.processor >= 0 {
			if b := processors[run.processor]; b.finish > run.start {
				c.reportOverlap(RuleProcessorOverlap, fmt.Sprintf("processor %q", p.Processors[run.processor]), b, run)
			}
			processors[run.processor].add(run)
		}
		for _, u := range p.Tasks[run.task].Uses {
			r, instance, modes := u.Resource(), 0, single[u&^1:]
			if p.Resources[r].Instances > 1 {
				var named bool
				if instance, named = instanceOf[[2]int{int(run.task), r}]; !named {
					c.report(RuleInstance, []int{int(run.task)}, "task %s holds no instance of resource %q", p.label(int(run.task)), p.Resources[r].Name)
					continue
				}
				if pooled == nil {
					pooled = map[[2]int][]blocker{}
				}
				key := [2]int{r, instance}
				if pooled[key] == nil {
					pooled[key] = []blocker{{finish: math.MinInt64}, {finish: math.MinInt64}}
				}
				modes = pooled[key]
			}
			if b := modes[u&1]; b.finish > run.start {
				c.reportOverlap(RuleResourceOverlap, p.instanceLabel(r, instance), b, run)
			}
			// Any holder blocks exclusive use, and an exclusive one blocks shared use too.
			modes[0].add(run)
			modes[1-u&1].add(run)
		}
	}
}

// sortByStart sorts a small schedule by insertion, since a search lists it nearly in
// order already.
func sortByStart(runs []interval) {
	if len(runs) > 64 {
		slices.SortFunc(runs, func(a, b interval) int {
			if a.start != b.start {
				return cmp.Compare(a.start, b.start)
			}
			return int(a.task - b.task)
		})
		return
	}
	for i, run := range runs {
		for ; i > 0 && runs[i-1].start > run.start; i-- {
			runs[i] = runs[i-1]
		}
		runs[i] = run
	}
}

// instances maps a task and a resource to the instance held.
func (c *checker) instances(holdings []Holding) map[[2]int]int {
	if len(holdings) == 0 {
		return nil
	}
	p := c.p
	instanceOf := make(map[[2]int]int, len(holdings))
	for _, h := range holdings {
		if h.Task < 0 || h.Task >= len(p.Tasks) || h.Resource < 0 || h.Resource >= len(p.Resources) {
			c.report(RuleInstance, nil, "task %d holds resource %d, and one of them does not exist", h.Task, h.Resource)
			continue
		}
		key, resource := [2]int{h.Task, h.Resource}, p.Resources[h.Resource]
		_, twice := instanceOf[key]
		switch {
		case !slices.ContainsFunc(p.Tasks[h.Task].Uses, func(u Use) bool { return u.Resource() == h.Resource }):
			c.report(RuleInstance, []int{h.Task}, "task %s holds resource %q, which it does not use", p.label(h.Task), resource.Name)
		case h.Instance < 0 || h.Instance >= resource.Instances:
			c.report(RuleInstance, []int{h.Task}, "task %s holds instance %d of resource %q, which has %d", p.label(h.Task), h.Instance, resource.Name, resource.Instances)
		case twice:
			c.report(RuleInstance, []int{h.Task}, "task %s holds resource %q more than once", p.label(h.Task), resource.Name)
		default:
			instanceOf[key] = h.Instance
		}
	}
	return instanceOf
}

func (p *Problem) instanceLabel(resource, instance int) string {
	r := p.Resources[resource]
	if r.Instances > 1 {
		return fmt.Sprintf("instance %d of resource %q", instance, r.Name)
	}
	return fmt.Sprintf("resource %q", r.Name)
}

func (c *checker) reportOverlap(rule Rule, place string, first blocker, second *interval) {
	p := c.p
	c.report(rule, []int{int(first.task), int(second.task)}, "tasks %s and %s overlap on %s from %s to %s",
		p.label(int(first.task)), p.label(int(second.task)), place,
		p.Unit.Format(second.start), p.Unit.Format(min(first.finish, second.finish)))
}
