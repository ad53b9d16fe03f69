package draft

import (
	"fmt"

	"github.com/myopic-sched/myopic/kernel"
)

// A Cycle is the span over which periodic tasks were unrolled.
type Cycle struct {
	Length   int64
	obstacle string // why no schedule of these jobs can repeat
}

// Obstacle says why the valid schedule s cannot be run again every c.Length
// ticks, for ever. It returns "" if it can.
func (c *Cycle) Obstacle(p *kernel.Problem, s kernel.Schedule) string {
	if c.obstacle != "" || s.Makespan(p) <= c.Length {
		return c.obstacle
	}
	for _, t := range p.Tasks {
		if t.Duration > c.Length {
			return fmt.Sprintf("job %.80q is longer than the cycle", t.Name)
		}
	}
	if clashes := kernel.Check(c.fold(p, s)); clashes != nil {
		pair := clashes[0].Tasks
		a, b := p.Tasks[pair[0]/2].Name, p.Tasks[pair[len(pair)-1]/2].Name
		return fmt.Sprintf("jobs %.80q and %.80q, from different cycles, would collide", a, b)
	}
	return ""
}

// fold wraps a schedule around one cycle. Task i becomes 2i, the part before the
// cycle's end, and 2i+1, the part that wraps to its start, which may be empty.
func (c *Cycle) fold(p *kernel.Problem, s kernel.Schedule) (*kernel.Problem, kernel.Schedule) {
	folded := &kernel.Problem{Processors: p.Processors, Resources: p.Resources, Tasks: make([]kernel.Task, 2*len(p.Tasks))}
	var wrapped kernel.Schedule
	for _, at := range s.Placements {
		t, start := &p.Tasks[at.Task], at.Start%c.Length
		head := min(t.Duration, c.Length-start)
		folded.Tasks[2*at.Task] = kernel.Task{Duration: head, Deadline: c.Length, Uses: t.Uses}
		folded.Tasks[2*at.Task+1] = kernel.Task{Duration: t.Duration - head, Deadline: c.Length, Uses: t.Uses}
		wrapped.Placements = append(wrapped.Placements,
			kernel.Placement{Task: 2 * at.Task, Processor: at.Processor, Start: start},
			kernel.Placement{Task: 2*at.Task + 1, Processor: at.Processor})
	}
	for _, h := range s.Holdings {
		wrapped.Holdings = append(wrapped.Holdings,
			kernel.Holding{Task: 2 * h.Task, Resource: h.Resource, Instance: h.Instance},
			kernel.Holding{Task: 2*h.Task + 1, Resource: h.Resource, Instance: h.Instance})
	}
	return folded, wrapped
}
