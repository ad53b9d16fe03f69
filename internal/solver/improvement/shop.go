package improvement

import (
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/model"
)

// A shop is a schedule as a graph. Each task follows its predecessors and the task
// before it on its machine, and starts as soon as they allow.
//
// The graph is kept from two sides, so that one piece of code serves both. Seen
// forwards, a task's reach is its finish. Seen backwards, it is the longest path from
// its start, less the deadline at the end of that path.
type shop struct {
	sides    [2][]node // by task, and then one that stands for no task
	duration []int64
	least    []int64 // by task: the least time from its start to that of a task that follows it
	order    []int32 // the tasks, each after all that it follows
	position []int32 // in order
	none     int32

	moving []int32 // scratch
	moved  []bool
}

const forwards, backwards = 0, 1

type node struct {
	reach, base int64 // the base is the release, or minus the deadline
	before      int32 // on its machine
	first       link  // most tasks have just one
	others      []link
}

// A link leads to a task that must end a gap before this one begins.
type link struct {
	task int32
	gap  int64
}

func newShop(m *model.Model) *shop {
	n := len(m.Tasks)
	s := &shop{none: int32(n), duration: make([]int64, n), least: make([]int64, n)}
	s.order = make([]int32, n)
	s.position = make([]int32, n)
	s.moved = make([]bool, n+1)
	for side := range s.sides {
		s.sides[side] = slices.Repeat([]node{{reach: -model.Far, first: link{task: s.none}}}, n+1)
	}
	for i := range m.Tasks {
		s.duration[i] = m.Tasks[i].Duration
		s.least[i] = s.duration[i]
		for _, next := range m.Successors(i) {
			s.least[i] = min(s.least[i], next.Lag)
			s.sides[forwards][next.Task].add(link{int32(i), next.Lag - s.duration[i]}, s.none)
			s.sides[backwards][i].add(link{next.Task, next.Lag - s.duration[i]}, s.none)
		}
	}
	s.setWindows(m)
	return s
}

func (n *node) add(l link, none int32) {
	if n.first.task == none {
		n.first = l
	} else {
		n.others = append(n.others, l)
	}
}

func (s *shop) setWindows(m *model.Model) {
	for i := range m.Tasks {
		s.sides[forwards][i].base = m.Tasks[i].Release
		s.sides[backwards][i].base = -m.Tasks[i].Deadline
	}
}

// arrange puts the tasks on their machines in the given order.
func (s *shop) arrange(m *model.Model, order []int) {
	last := slices.Repeat([]int32{s.none}, m.Units())
	for at, i := range order {
		task := int32(i)
		s.order[at] = task
		s.position[task] = int32(at)
		s.join(forwards, s.none, task)
		s.join(forwards, task, s.none)
		for _, h := range m.Tasks[i].Holds {
			s.join(forwards, last[h.Unit()], task)
			last[h.Unit()] = task
		}
	}
	s.update(0, len(order)-1)
}

// join makes one task come just before another on their machine, as seen from a side.
func (s *shop) join(side int, first, second int32) {
	s.sides[side][second].before = first
	s.sides[side^1][first].before = second
}

// ready returns the reach at which a task could begin if its machine were free.
func ready(nodes []node, task int32) int64 {
	n := &nodes[task]
	at := max(n.base, nodes[n.first.task].reach+n.first.gap)
	for _, l := range n.others {
		at = max(at, nodes[l.task].reach+l.gap)
	}
	return at
}

// update works out the reaches that a change between two positions can affect.
func (s *shop) update(from, to int) {
	nodes := s.sides[forwards]
	for _, task := range s.order[from:] {
		nodes[task].reach = max(ready(nodes, task), nodes[nodes[task].before].reach) + s.duration[task]
	}
	nodes = s.sides[backwards]
	for _, task := range slices.Backward(s.order[:to+1]) {
		nodes[task].reach = max(ready(nodes, task), nodes[nodes[task].before].reach) + s.duration[task]
	}
}

func (s *shop) start(task int32) int64 { return s.sides[forwards][task].reach - s.duration[task] }

// mayLead is false if there is surely no path from one task to another.
func (s *shop) mayLead(from, to int32) bool {
	tails := s.sides[backwards]
	return from == to || s.position[from] < s.position[to] &&
		s.start(from)+s.least[from] <= s.start(to) && tails[to].reach+s.least[from] <= tails[from].reach
}

// canPass reports whether a task can surely move to just beyond a later one on its
// machine, as seen from a side, without making a cycle.
func (s *shop) canPass(side int, task, target int32) bool {
	leads := func(l link) bool {
		if side == backwards {
			return s.mayLead(target, l.task)
		}
		return s.mayLead(l.task, target)
	}
	n := &s.sides[side^1][task]
	return n.first.task == s.none || !leads(n.first) && !slices.ContainsFunc(n.others, leads)
}

// pass moves a task to just beyond a later one on its machine, as seen from a side.
func (s *shop) pass(side int, task, target int32) {
	nodes, opposite := s.sides[side], s.sides[side^1]
	s.join(side, nodes[task].before, opposite[task].before)
	s.join(side, task, opposite[target].before)
	s.join(side, target, task)

	// In the order, the task takes with it all that follows it up to the target.
	from, to := s.position[task], s.position[target]
	step := int32(1 - 2*side)
	hasMoved := func(l link) bool { return s.moved[l.task] }
	s.moving = s.moving[:0]
	free := from
	for at := from; at != to+step; at += step {
		other := s.order[at]
		n := &nodes[other]
		if other == task || s.moved[n.before] || hasMoved(n.first) || slices.ContainsFunc(n.others, hasMoved) {
			s.moved[other] = true
			s.moving = append(s.moving, other)
		} else {
			s.put(other, free)
			free += step
		}
	}
	for _, other := range s.moving {
		s.moved[other] = false
		s.put(other, free)
		free += step
	}
	s.update(int(min(from, to)), int(max(from, to)))
}

func (s *shop) put(task, at int32) {
	s.order[at] = task
	s.position[task] = at
}
