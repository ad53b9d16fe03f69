package kernel

import (
	"cmp"
	"fmt"
	"slices"
)

// A tenancy is an interval in which a task holds an instance of a resource that has several.
type tenancy struct {
	interval
	use      Use
	instance int32
}

// instances checks the resources that have several instances: that each use
// holds one, and that the holders of an instance do not clash.
func (c *checker) instances(table timetable, holdings []Holding) {
	p := c.p
	sorted := zeroed(new([few]Holding)[:], len(holdings))[:0]
	for _, h := range holdings {
		if !p.hasTask(h.Task) || h.Resource < 0 || h.Resource >= len(p.Resources) {
			c.report(RuleInstance, nil, "task %d holds resource %d, and one of them does not exist", h.Task, h.Resource)
			continue
		}
		sorted = append(sorted, h)
	}
	slices.SortFunc(sorted, func(a, b Holding) int { return a.Task - b.Task })

	tenancies := zeroed(new([few]tenancy)[:], len(sorted))[:0]
	wants := zeroed(new([few]want)[:], len(p.Resources))
	for task := range p.Tasks {
		var runs []interval
		if at := table.of(task); at != nil {
			runs = c.appendRun(make([]interval, 0, 2), at, nowhere)
		}
		for _, u := range p.Tasks[task].Uses {
			wants[u.Resource()] = want{user: int32(task + 1), use: u}
		}
		for ; len(sorted) > 0 && sorted[0].Task == task; sorted = sorted[1:] {
			h := sorted[0]
			if !c.grant(h, &wants[h.Resource]) || p.Resources[h.Resource].Instances == 1 {
				continue
			}
			for _, run := range runs {
				tenancies = append(tenancies, tenancy{run, wants[h.Resource].use, int32(h.Instance)})
			}
		}
		for _, u := range p.Tasks[task].Uses {
			if r := &p.Resources[u.Resource()]; len(runs) > 0 && r.Instances > 1 && !wants[u.Resource()].granted {
				c.blame(RuleInstance, task, "holds no instance of resource %q", r.Name)
			}
		}
	}
	c.instanceOverlaps(tenancies)
}

// A want is the latest task's use of a resource.
type want struct {
	user    int32 // counting from 1
	use     Use
	granted bool
}

// grant reports whether h gives its task an instance that it wants.
func (c *checker) grant(h Holding, w *want) bool {
	r := &c.p.Resources[h.Resource]
	switch {
	case int(w.user) != h.Task+1:
		c.blame(RuleInstance, h.Task, "holds resource %q, which it does not use", r.Name)
	case h.Instance < 0 || h.Instance >= r.Instances:
		c.blame(RuleInstance, h.Task, "holds instance %d of resource %q, which has %d", h.Instance, r.Name, r.Instances)
	case w.granted:
		c.blame(RuleInstance, h.Task, "holds resource %q more than once", r.Name)
	default:
		w.granted = true
		return true
	}
	return false
}

// place numbers the instances of all resources.
func (t *tenancy) place() int64 { return int64(t.use.Resource())*MaxInstances + int64(t.instance) }

func (c *checker) instanceOverlaps(tenancies []tenancy) {
	slices.SortFunc(tenancies, func(a, b tenancy) int {
		if a.place() != b.place() {
			return cmp.Compare(a.place(), b.place())
		}
		return byStart(a.interval, b.interval)
	})
	var instance lock
	for i := range tenancies {
		t := &tenancies[i]
		if i == 0 || t.place() != tenancies[i-1].place() {
			instance = lock{noBlocker, noBlocker}
		}
		if b := instance.take(&t.interval, t.use); b.finish > t.start {
			place := fmt.Sprintf("instance %d of resource %q", t.instance, c.p.Resources[t.use.Resource()].Name)
			c.reportOverlap(RuleResourceOverlap, place, b, &t.interval)
		}
	}
}
