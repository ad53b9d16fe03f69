package proof

import (
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/model"
)

// These bound the memory of one search to about 300 MB.
const (
	maxVariables = 400_000
	maxEvents    = 1 << 20
	maxLiterals  = 4 << 20
	maxOverlaps  = 8 << 20 // pairs of tasks whose windows overlap
)

// addTimes makes a variable for each start, then one for the objective, and then an
// anchor for each series, which is the least offset of its jobs.
func (s *Search) addTimes() {
	m := s.m
	for i := range m.Tasks {
		s.newVariable(m.Tasks[i].Release, m.Tasks[i].LatestStart(), s.guide.Start[i])
	}
	s.objective = s.newVariable(0, model.Far, 0)
	for k := range m.Series {
		earliest, latest := m.Offsets(&m.Series[k])
		s.newVariable(earliest, latest, earliest)
	}
	s.arcs = make([][]arc, len(s.low))
	s.always = s.newVariable(1, 1, 1)
}

// addFixedEdges states the order, the seams and the series.
func (s *Search) addFixedEdges() {
	m := s.m
	for i := range m.Tasks {
		for _, link := range m.Successors(i) {
			s.attach(s.always, edge{startOf(i), startOf(int(link.Task)), link.Lag})
		}
		if t := &m.Tasks[i]; t.Series != 0 {
			anchor := s.objective + 2*view(t.Series)
			s.attach(s.always, edge{anchor, startOf(i), t.Phase})
			s.attach(s.always, edge{startOf(i), anchor, -t.Phase - m.Series[t.Series-1].Jitter})
		}
	}
	for _, e := range m.Seams {
		s.attach(s.always, edge{startOf(int(e.From)), startOf(int(e.To)), e.Lag})
	}
}

// finishesBefore returns the edge that puts all of run a before run b.
func (s *Search) finishesBefore(a, b model.Run) edge {
	return edge{startOf(a.Task), startOf(b.Task), a.Shift + s.m.Tasks[a.Task].Duration - b.Shift}
}

// findRivals returns the pairs of runs that exclude each other and could meet, unless there are too many.
func (s *Search) findRivals() (pairs [][2]model.Run, few bool) {
	const workPerOverlap = 3
	m := s.m
	var runs []model.Run
	for i := range m.Tasks {
		for run := range m.Runs(i) {
			runs = append(runs, run)
		}
	}
	release := func(k int) int64 { return m.Tasks[runs[k].Task].Release + runs[k].Shift }
	byRelease := model.Order(len(runs), release)
	overlaps := 0
	for rank, first := range byRelease {
		a := runs[first]
		for _, second := range byRelease[rank+1:] {
			if release(second) >= m.Tasks[a.Task].Deadline+a.Shift {
				break
			}
			overlaps++
			if overlaps > maxOverlaps || len(pairs) > maxVariables || !s.meter.Spend(workPerOverlap) {
				return nil, false
			}
			// On a circle, two runs that are both released before 0 meet again in a later round.
			if b := runs[second]; release(second) >= 0 && a.Task != b.Task && m.Exclude(a.Task, b.Task) {
				pairs = append(pairs, [2]model.Run{a, b})
			}
		}
	}
	return pairs, true
}

// orderRivals makes a Boolean for each pair: one goes first if it is true, and the other if it is false.
func (s *Search) orderRivals(pairs [][2]model.Run) {
	const workPerPair = 60
	s.reserve(pairs)
	for _, pair := range pairs {
		a, b := pair[0], pair[1]
		first := s.newBoolean(s.guide.Start[a.Task]+a.Shift < s.guide.Start[b.Task]+b.Shift)
		s.attach(first, s.finishesBefore(a, b))
		s.attach(first^1, s.finishesBefore(b, a))
		s.order.favour(s.atomOf[len(s.atomOf)-1], s.urgency(&s.m.Tasks[a.Task], &s.m.Tasks[b.Task]))
		if !s.meter.Spend(workPerPair) {
			return
		}
	}
}

// reserve allocates at once what would otherwise grow step by step.
func (e *engine) reserve(pairs [][2]model.Run) {
	e.low = slices.Grow(e.low, 2*len(pairs))
	e.edgeOf = slices.Grow(e.edgeOf, 2*len(pairs))
	e.watches = slices.Grow(e.watches, 2*len(pairs))
	e.trail = slices.Grow(e.trail, len(pairs))
	degree := make([]int, e.always/2)
	for _, pair := range pairs {
		degree[pair[0].Task]++
		degree[pair[1].Task]++
	}
	arcs := make([]arc, 4*len(pairs))
	for v := range e.arcs {
		e.arcs[v] = arcs[:0:degree[v/2]]
		arcs = arcs[degree[v/2]:]
	}
}

// urgency ranks pairs until conflicts do: long tasks in narrow windows come first.
func (s *Search) urgency(a, b *model.Task) float64 {
	const noise, belowOneBump = 1.0 / 8, 1.0 / 16
	fill := float64(a.Duration+b.Duration) / float64(a.Deadline-a.Release+b.Deadline-b.Release)
	return fill * (1 + noise*s.random.Float64()) * belowOneBump
}

// precedes returns a Boolean that is true just when run a finishes by the time run b starts.
func (s *Search) precedes(a, b model.Run) view {
	const workPerBoolean = 100
	d := s.finishesBefore(a, b)
	if _, known := s.booleanOf[d]; !known {
		v := s.newBoolean(s.guided(d))
		s.attach(v, d)
		s.attach(v^1, d.not())
		s.booleanOf[d] = v
		s.meter.Spend(workPerBoolean)
	}
	return s.booleanOf[d]
}

// guided reports whether the guide obeys an edge between two starts.
func (s *Search) guided(d edge) bool {
	return s.guide.Start[d.from/2]+d.weight <= s.guide.Start[d.to/2]
}

// orderTwins fixes the order of tasks that any schedule could swap.
func (s *Search) orderTwins() {
	twins := s.m.Twins()
	for i, twin := range twins {
		if twin < 0 {
			continue
		}
		s.attach(s.always, edge{startOf(twin), startOf(i), 0})
		for gap := s.mostAtOnce(&s.m.Tasks[i]); gap > 1 && twin >= 0; gap-- {
			twin = twins[twin]
			s.meter.Spend(1)
		}
		if twin >= 0 {
			s.attach(s.always, s.finishesBefore(model.Run{Task: twin}, model.Run{Task: i}))
		}
	}
}

// mostAtOnce returns how many tasks with the demands of t can run together.
func (s *Search) mostAtOnce(t *model.Task) int64 {
	if slices.ContainsFunc(t.Holds, func(h model.Hold) bool { return !h.Shared() }) {
		return 1
	}
	most := int64(len(s.m.Tasks))
	for _, c := range t.Choices {
		if !c.Shared {
			most = min(most, int64(len(s.m.Sets[c.Set])/int(c.Count)))
		}
	}
	for _, need := range t.Needs {
		most = min(most, s.m.Pools[need.Pool].Capacity/need.Amount)
	}
	return most
}
