package kernel

import (
	"cmp"
	"fmt"
	"slices"
)

// A hold is a task's claim on a processor or on an instance of a resource.
type hold struct {
	place    int32 // a processor's index, or a resource's after all the processors
	instance int32
	task     int32
	shared   bool
}

// holds lists every claim, by start time, and reports faults in the holdings.
func (c *checker) holds(holdings []Holding) []hold {
	p := c.p
	instanceOf := c.instances(holdings)
	byStart := make([]*Placement, 0, len(c.placed))
	count := 0
	for _, at := range c.placed {
		if at != nil && p.Tasks[at.Task].Duration > 0 {
			byStart = append(byStart, at)
			count += 1 + len(p.Tasks[at.Task].Uses)
		}
	}
	slices.SortFunc(byStart, func(a, b *Placement) int {
		if a.Start != b.Start {
			return cmp.Compare(a.Start, b.Start)
		}
		return a.Task - b.Task
	})
	holds := make([]hold, 0, count)
	for _, at := range byStart {
		if at.Processor >= 0 && at.Processor < len(p.Processors) {
			holds = append(holds, hold{place: int32(at.Processor), task: int32(at.Task)})
		}
		for _, u := range p.Tasks[at.Task].Uses {
			r, instance := u.Resource(), 0
			if p.Resources[r].Instances > 1 {
				var named bool
				if instance, named = instanceOf[[2]int{at.Task, r}]; !named {
					c.report(RuleInstance, []int{at.Task}, "task %s holds no instance of resource %q", p.label(at.Task), p.Resources[r].Name)
					continue
				}
			}
			holds = append(holds, hold{int32(len(p.Processors) + r), int32(instance), int32(at.Task), u.IsShared()})
		}
	}
	return holds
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

// lastOut is, of the holders of one place so far, those that finish last.
type lastOut struct{ any, exclusive *Placement }

// overlaps reports each hold that begins while a conflicting one lasts.
func (c *checker) overlaps(holds []hold) {
	first := make([]lastOut, len(c.p.Processors)+len(c.p.Resources)) // instance 0 of each place
	var others map[[2]int32]*lastOut
	for _, h := range holds {
		last := &first[h.place]
		if h.instance > 0 {
			if others == nil {
				others = map[[2]int32]*lastOut{}
			}
			key := [2]int32{h.place, h.instance}
			if last = others[key]; last == nil {
				last = new(lastOut)
				others[key] = last
			}
		}
		at, rival := c.placed[h.task], last.any
		if h.shared {
			rival = last.exclusive
		}
		if rival != nil && c.finish(rival) > at.Start {
			c.reportOverlap(h, rival, at)
		}
		if last.any == nil || c.finish(at) > c.finish(last.any) {
			last.any = at
		}
		if !h.shared && (last.exclusive == nil || c.finish(at) > c.finish(last.exclusive)) {
			last.exclusive = at
		}
	}
}

func (c *checker) reportOverlap(h hold, first, second *Placement) {
	p := c.p
	var rule Rule
	var place string
	if r := int(h.place) - len(p.Processors); r < 0 {
		rule, place = RuleProcessorOverlap, fmt.Sprintf("processor %q", p.Processors[h.place])
	} else {
		rule, place = RuleResourceOverlap, fmt.Sprintf("resource %q", p.Resources[r].Name)
		if p.Resources[r].Instances > 1 {
			place = fmt.Sprintf("instance %d of %s", h.instance, place)
		}
	}
	c.report(rule, []int{first.Task, second.Task}, "tasks %s and %s overlap on %s from %s to %s",
		p.label(first.Task), p.label(second.Task), place,
		p.Unit.Format(second.Start), p.Unit.Format(min(c.finish(first), c.finish(second))))
}
