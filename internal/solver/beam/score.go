package beam

import "math"

// A scorer judges the children of one state by the slack that they leave.
type scorer struct {
	*problem
	left    []pending // the tasks not placed
	members []pending // the same, group after group
	ends    []int     // of each group in members
}

type pending struct {
	task     int32
	duration int64
	latest   int64 // in left, its latest start; in members, its deadline times the group's capacity
}

// wasteWeight sets the slack that is lost against the prices of the tasks placed.
const wasteWeight = 3

// focus lists the tasks that a parent has left, for scoring its children.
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

// score judges the child that has one task added. Its waste is a soft maximum of
// how tight the groups are. Children of the same shape have the same future.
func (s *scorer) score(c *state, added int) (waste float64, shape uint64, alive bool) {
	shape = c.tasks
	for _, t := range s.left {
		at := c.earliest[t.task]
		if at > t.latest && int(t.task) != added {
			return 0, 0, false
		}
		shape += uint64(at) * s.keys[t.task]
	}
	from, tightness := 0, math.SmallestNonzeroFloat64
	for g, end := range s.ends {
		head, room, work := int64(placed), int64(placed), int64(0)
		for _, t := range s.members[from:end] {
			if int(t.task) != added {
				work += t.duration
				head, room = min(head, c.earliest[t.task]), min(room, t.latest-work)
			}
		}
		if from = end; work == 0 {
			continue
		}
		capacity := s.groups[g].capacity
		slack := room - head*capacity
		if capacity > 1 {
			slack -= s.busyAfter(c, head, int(capacity))
		} else if slack < 0 {
			return 0, 0, false
		}
		tightness += float64(capacity) * math.Exp(-float64(slack)/float64(capacity)/s.typical)
	}
	return wasteWeight * s.typical * math.Log(tightness), shape, true
}

// busyAfter estimates for how long a group's units stay taken after a time. It takes
// the first set of the right size for theirs, which only ever affects a ranking.
func (s *scorer) busyAfter(c *state, time int64, units int) (busy int64) {
	for _, n := range s.needs {
		if len(n.units) == units {
			for _, u := range n.units {
				busy += max(0, c.free[2*u]-time)
			}
			break
		}
	}
	return busy
}
