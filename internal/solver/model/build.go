package model

import (
	"math"

	"github.com/myopic-sched/myopic/internal/solver/effort"
	"github.com/myopic-sched/myopic/kernel"
)

// A Question says what is asked of a problem. The zero value asks for a schedule
// that meets every deadline, and takes the makespan as the objective.
type Question struct {
	Repeat   bool // the table must repeat
	Lateness bool // the deadlines may be missed, and set the objective instead
}

// maxHorizon bounds the time that is allowed for tasks that may be late.
const maxHorizon = 1 << 56

// New restates p, a valid problem with at least one task, none of which is wider
// than its processors or needs more than a pool has. It returns nil if time runs out.
func New(p *kernel.Problem, q Question, meter *effort.Meter) *Model {
	m := &Model{Tasks: make([]Task, len(p.Tasks))}
	if q.Repeat {
		m.Round = p.Cycle.Length
	}
	edges := m.restateOrder(p)
	number := topologicalNumbers(len(p.Tasks), edges)
	for i := range p.Tasks {
		m.Tasks[renumber(number, int32(i))].Index = int32(i)
	}
	renumberEdges(number, edges)
	renumberEdges(number, m.Seams)
	if !meter.Spend(workPerTask*len(p.Tasks) + workPerEdge*len(edges)) {
		return nil
	}
	m.restateWindows(p, q, number)
	m.restateSeries(p)
	m.divideByGrain(p, q, edges)
	m.setOrder(edges)
	if q.Repeat {
		m.capWindows()
		m.noteWrapping()
		m.dropLooseSeams()
	}
	if !m.restateDemands(p, meter) {
		return nil
	}
	return m.seal()
}

// The work of restating, or of copying, a model.
const workPerTask, workPerEdge, workPerUse = 20, 10, 4

func renumber(number []int32, task int32) int32 {
	if number == nil {
		return task
	}
	return number[task]
}

func renumberEdges(number []int32, edges []Edge) {
	for k := range edges {
		edges[k].From = renumber(number, edges[k].From)
		edges[k].To = renumber(number, edges[k].To)
	}
}

// restateOrder sets the seams, and returns the edges within a round.
func (m *Model) restateOrder(p *kernel.Problem) []Edge {
	edges := make([]Edge, 0, len(p.Order))
	for _, order := range p.Order {
		e := Edge{From: int32(order.Before), To: int32(order.After), Lag: order.Delay}
		if !order.FromStart {
			e.Lag += p.Tasks[order.Before].Duration
		}
		switch {
		case order.Rounds == 0:
			edges = append(edges, e)
		case m.Round > 0:
			most := Far / m.Round
			e.Lag -= min(max(int64(order.Rounds), -most), most) * m.Round
			m.Seams = append(m.Seams, e)
		}
	}
	return edges
}

// dropLooseSeams leaves out the seams that the windows already imply.
func (m *Model) dropLooseSeams() {
	kept := m.Seams[:0]
	for _, e := range m.Seams {
		if m.Tasks[e.From].LatestStart()+e.Lag > m.Tasks[e.To].Release {
			kept = append(kept, e)
		}
	}
	m.Seams = kept
}

func (m *Model) restateWindows(p *kernel.Problem, q Question, number []int32) {
	m.Origin = math.MaxInt64
	for i := range p.Tasks {
		m.Origin = min(m.Origin, p.Tasks[i].Arrival)
	}
	m.Base = m.Origin
	for i := range m.Tasks {
		t := &m.Tasks[i]
		given := &p.Tasks[t.Index]
		t.Release = given.Arrival - m.Origin
		t.Duration = given.Duration
		t.Deadline = max(given.Deadline-m.Origin, -Far)
	}
	if q.Lateness {
		m.softenDeadlines(p)
	}
	for _, fixed := range p.FixedStarts {
		t := &m.Tasks[renumber(number, int32(fixed.Task))]
		start := max(fixed.Start-m.Origin, -Far)
		t.Release = max(t.Release, start)
		t.Deadline = min(t.Deadline, start+t.Duration)
	}
}

// softenDeadlines makes the deadlines the objective, counted from the earliest, and
// allows every task as long as any schedule can need.
func (m *Model) softenDeadlines(p *kernel.Problem) {
	horizon := p.Horizon() - m.Origin
	if p.Cycle != nil {
		horizon = maxHorizon // series and seams can push each other on, round after round
		if float64(p.Cycle.Length)*float64(len(p.Tasks)+len(p.Order)) < maxHorizon/4 {
			horizon = p.Horizon() - m.Origin + 2*p.Cycle.Length*int64(len(p.Tasks)+len(p.Order))
		}
	}
	firstDue := int64(math.MaxInt64)
	for i := range p.Tasks {
		if !p.Tasks[i].NoDeadline {
			firstDue = min(firstDue, p.Tasks[i].Deadline)
		}
	}
	m.Base = m.Origin - firstDue
	for i := range m.Tasks {
		t := &m.Tasks[i]
		t.Deadline = horizon
		t.Due = Far
		if given := &p.Tasks[t.Index]; !given.NoDeadline {
			t.Due = min(given.Deadline-firstDue, Far)
		}
	}
}

// restateSeries keeps the periodic tasks that bound their start jitter, and those
// whose fixed starts make them strictly periodic.
func (m *Model) restateSeries(p *kernel.Problem) {
	if p.Cycle == nil || p.Beyond() == "" {
		return
	}
	type summary struct {
		firstArrival, earliest, latest int64
		seen                           bool
		number                         int32
	}
	all := make([]summary, len(p.Cycle.Series)+1)
	for i := range m.Tasks {
		t := &m.Tasks[i]
		given := &p.Tasks[t.Index]
		s := &all[given.Series]
		if !s.seen {
			*s = summary{firstArrival: given.Arrival, earliest: Far, latest: -Far, seen: true}
		}
		t.Phase = given.Arrival - s.firstArrival
		s.earliest = min(s.earliest, t.Release-t.Phase)
		s.latest = max(s.latest, t.LatestStart()-t.Phase)
	}
	for k, given := range p.Cycle.Series {
		s := &all[k+1]
		switch {
		case s.seen && s.earliest == s.latest:
			m.Series = append(m.Series, Series{Period: given.Period})
		case s.seen && given.BoundsStartJitter:
			m.Series = append(m.Series, Series{Period: given.Period, Jitter: min(given.StartJitter, Far)})
		default:
			continue
		}
		s.number = int32(len(m.Series))
	}
	for i := range m.Tasks {
		t := &m.Tasks[i]
		t.Series = all[p.Tasks[t.Index].Series].number
	}
}

// divideByGrain counts time in the longest tick that holds every given time exactly.
func (m *Model) divideByGrain(p *kernel.Problem, q Question, edges []Edge) {
	m.Grain = 0
	m.visitTimes(edges, func(time *int64, exact bool) bool {
		if exact {
			m.Grain = GCD(m.Grain, *time)
		}
		return m.Grain != 1
	}, func(t *Task) bool { return !q.Lateness && !p.Tasks[t.Index].NoDeadline })
	m.Grain = max(m.Grain, 1)
	m.visitTimes(edges, func(time *int64, _ bool) bool {
		*time /= m.Grain
		return m.Grain != 1
	}, func(*Task) bool { return false })
}

// visitTimes calls visit on each time until it returns false. A deadline that is only
// a horizon need not be exact.
func (m *Model) visitTimes(edges []Edge, visit func(time *int64, exact bool) bool, hasDeadline func(*Task) bool) {
	for i := range m.Tasks {
		t := &m.Tasks[i]
		visit(&t.Release, true)
		visit(&t.Phase, true)
		visit(&t.Deadline, hasDeadline(t) || t.LatestStart() < t.Release)
		if t.Due != Far {
			visit(&t.Due, true)
		}
		if !visit(&t.Duration, true) {
			return
		}
	}
	for _, list := range [][]Edge{edges, m.Seams} {
		for k := range list {
			visit(&list[k].Lag, true)
		}
	}
	for k := range m.Series {
		visit(&m.Series[k].Period, true)
		visit(&m.Series[k].Jitter, true)
	}
	visit(&m.Round, true)
}

// GCD returns the greatest common divisor of a and b, which is never negative.
func GCD(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}
