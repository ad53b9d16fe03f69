package beam

import "math"

// A scorer judges the children of one state by the slack that they leave.
type scorer struct {
	*problem
	left    []pending // the tasks not placed
	members []pending // the same, group after group
	ends    []int     // of each group in members
	scale   float64
}

type pending struct {
	task             int32
	duration, latest int64
}

func newScorer(p *problem) scorer {
	return scorer{problem: p}
}

func (s *scorer) focus(parent *state) {
	s.left, s.members, s.ends = s.left[:0], s.members[:0], s.ends[:0]
	for i, at := range parent.earliest {
		if t := &s.tasks[i]; at != placed {
			s.left = append(s.left, pending{int32(i), t.Duration, t.Deadline - t.Duration})
		}
	}
	for _, g := range s.groups {
		for _, i := range g.tasks {
			if t := &s.tasks[i]; parent.earliest[i] != placed {
				s.members = append(s.members, pending{i, t.Duration, t.Deadline * g.capacity})
			}
		}
		s.ends = append(s.ends, len(s.members))
	}
}

func (s *scorer) score(c *state, added int) (waste float64, shape uint64, alive bool) {
	shape = c.tasks
	for _, t := range s.left {
		if at := c.earliest[t.task]; at > t.latest && int(t.task) != added {
			return 0, 0, false
		}
	}
	from := 0
	tau := s.typical
	var sum float64
	for g, end := range s.ends {
		head, room, work := int64(placed), int64(placed), int64(0)
		for _, t := range s.members[from:end] {
			if int(t.task) != added {
				work += t.duration
				head, room = min(head, c.earliest[t.task]), min(room, t.latest-work)
			}
		}
		from = end
		if work == 0 {
			continue
		}
		capacity := s.groups[g].capacity
		slack := room - head*capacity
		if capacity > 1 {
			for _, n := range s.needs {
				if len(n.units) == int(capacity) {
					for _, u := range n.units {
						slack -= max(0, c.free[2*u]-head)
					}
					break
				}
			}
		} else if slack < 0 {
			return 0, 0, false
		}
		sum += float64(capacity) * math.Exp(-float64(slack)/float64(capacity)/tau)
	}
	return 3 * tau * math.Log(sum+1e-300), shape + s.shapeOf(c), true
}

func (s *scorer) shapeOf(c *state) (h uint64) {
	for _, t := range s.left {
		h += uint64(c.earliest[t.task]) * s.keys[t.task]
	}
	return h
}
