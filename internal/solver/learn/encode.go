package learn

import (
	"slices"

	model "github.com/myopic-sched/myopic/internal/solver/independent"
)

// These bound the memory of one search to about 200 MB.
const (
	maxVariables = 400_000
	maxLiterals  = 8 << 20
	maxOverlaps  = 8 << 20 // pairs of tasks whose windows overlap
)

// orderRivals makes a variable for each pair of tasks that exclude each other and
// could meet: one goes first if it is true, and the other if it is false.
func (s *Search) orderRivals() bool {
	var pairs [][2]int32
	degree := make([]int, len(s.m.Tasks))
	byRelease, overlaps := s.m.ByRelease(), 0
	for k, i := range byRelease {
		for _, j := range byRelease[k+1:] {
			if s.m.Tasks[j].Release >= s.m.Tasks[i].Deadline {
				break
			}
			if overlaps++; overlaps > maxOverlaps || len(pairs) > maxVariables || !s.meter.Spend(2) {
				return false
			}
			if s.m.Exclude(i, j) {
				pairs = append(pairs, [2]int32{int32(i), int32(j)})
				degree[i]++
				degree[j]++
			}
		}
	}
	s.reserve(len(pairs), degree)
	for _, pair := range pairs {
		i, j := int(pair[0]), int(pair[1])
		first := s.newVariable(s.guide.Start[i] < s.guide.Start[j])
		s.attach(first, s.finishesBefore(i, j))
		s.attach(first^1, s.finishesBefore(j, i))
		s.order.favour(first.variable(), s.urgency(i, j))
		if !s.meter.Spend(40) {
			return false
		}
	}
	return true
}

// reserve allocates at once what would otherwise grow step by step.
func (e *engine) reserve(variables int, degree []int) {
	e.value, e.edges, e.watches = slices.Grow(e.value, 2*variables), slices.Grow(e.edges, 2*variables), slices.Grow(e.watches, 2*variables)
	e.vars = slices.Grow(e.vars, variables)
	arcs := make([]arc, 4*variables)
	for v := range e.arcs {
		e.arcs[v], arcs = arcs[:0:degree[v/2]], arcs[degree[v/2]:]
	}
}

func (s *Search) finishesBefore(i, j int) edge {
	return edge{startOf(i), startOf(j), s.m.Tasks[i].Duration}
}

// urgency ranks pairs until conflicts do: long tasks in narrow windows come first.
func (s *Search) urgency(i, j int) float64 {
	a, b := &s.m.Tasks[i], &s.m.Tasks[j]
	return float64(a.Duration+b.Duration) / float64(a.Deadline-a.Release+b.Deadline-b.Release) * (1 + s.random.Float64()/8) / 16
}

// before returns a literal that is true just when i finishes by the time j starts.
func (s *Search) before(i, j int) lit {
	pair := [2]int{i, j}
	if l, known := s.precedes[pair]; known {
		return l
	}
	d := s.finishesBefore(i, j)
	if s.low[d.from]+d.weight+s.low[d.to^1] > 0 {
		return never
	}
	l := s.newVariable(s.m.Finish(s.guide, i) <= s.guide.Start[j])
	s.attach(l, d)
	s.attach(l^1, edge{d.to, d.from, 1 - d.weight})
	s.precedes[pair] = l
	s.meter.Spend(100)
	return l
}

// orderTwins fixes the order of tasks that any schedule could swap.
func (s *Search) orderTwins() {
	twins := s.m.Twins()
	for i, twin := range twins {
		if twin < 0 {
			continue
		}
		s.attach(always, edge{startOf(twin), startOf(i), 0})
		for gap := s.mostAtOnce(&s.m.Tasks[i]); gap > 1 && twin >= 0; gap-- {
			twin = twins[twin]
		}
		if twin >= 0 {
			s.attach(always, s.finishesBefore(twin, i))
		}
	}
}

// mostAtOnce returns how many tasks with the needs of t can run together.
func (s *Search) mostAtOnce(t *model.Task) int {
	if slices.ContainsFunc(t.Holds, func(h model.Hold) bool { return !h.Shared() }) {
		return 1
	}
	most := int(s.m.Pools[0].Size)
	for _, c := range t.Choices {
		if !c.Shared {
			most = min(most, len(s.m.Sets[c.Set]))
		}
	}
	return most
}
