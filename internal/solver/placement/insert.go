package placement

import (
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/effort"
	"github.com/myopic-sched/myopic/internal/solver/model"
)

// An Inserter takes tasks in order, and puts each in the first gap that fits it, so
// a processor can wait for an urgent task that has yet to arrive. The literature
// calls this the serial scheme. It takes every kind of constraint, though it may
// miss seams and bounds on jitter as it may miss deadlines.
type Inserter struct {
	// keepUnits leaves each task on the units that the schedule already gives it.
	keepUnits bool

	m        *model.Model
	meter    *effort.Meter
	busy     []timeline // by hold
	profiles []*profile
	draws    [][]draw // by task; nil if there are no pools
	offsets  []int64  // by series: the greatest so far
	steps    int      // for the present task

	sorter model.Sorter
	times  []int64 // scratch
}

const workPerStep, workPerTask = 3, 12

// NewInserter returns an inserter for m, or for any model that differs only in its windows.
func NewInserter(m *model.Model, meter *effort.Meter) *Inserter {
	in := &Inserter{m: m, meter: meter, busy: make([]timeline, 2*m.Units()), offsets: make([]int64, len(m.Series))}
	if len(m.Pools) > 0 {
		in.profiles, in.draws = packPools(m)
	}
	return in
}

// Build fills in s, or returns false if time runs out. In order, each task comes
// after its predecessors.
func (in *Inserter) Build(order []int, s *model.Schedule) bool {
	in.reset()
	for _, i := range order {
		t := &in.m.Tasks[i]
		from := t.Release
		for _, link := range in.m.Predecessors(i) {
			from = max(from, s.Start[link.Task]+link.Lag)
		}
		if t.Series != 0 {
			from = max(from, in.offsets[t.Series-1]-in.m.Series[t.Series-1].Jitter+t.Phase)
		}
		s.Start[i] = in.place(i, from, s)
		if t.Series != 0 && s.Start[i] < model.Far {
			in.offsets[t.Series-1] = max(in.offsets[t.Series-1], s.Start[i]-t.Phase)
		}
		if !in.meter.Spend(workPerTask + workPerStep*in.steps) {
			return false
		}
	}
	return true
}

// Justify closes the gaps in s: it packs the tasks backwards from their deadlines in
// m, last finish first, and then forwards in the order that results.
func (in *Inserter) Justify(m *model.Model, s *model.Schedule) bool {
	if m.Wraps {
		return true
	}
	in.times = slices.Grow(in.times[:0], len(m.Tasks))[:len(m.Tasks)]
	var end int64
	for i := range m.Tasks {
		end = max(end, m.Tasks[i].Deadline)
		in.times[i] = m.Finish(s, i)
		for _, link := range m.Predecessors(i) {
			in.times[i] = max(in.times[i], in.times[link.Task]) // after a short lag, a task may finish first
		}
	}
	in.reset()
	for _, i := range slices.Backward(in.sorter.Order(in.times)) {
		t := &m.Tasks[i]
		latest := t.LatestStart()
		for _, link := range m.Successors(i) {
			latest = min(latest, s.Start[link.Task]-link.Lag)
		}
		mirrored := in.place(i, end-latest-t.Duration, s)
		s.Start[i] = end - mirrored - t.Duration
		if !in.meter.Spend(3*workPerTask + workPerStep*in.steps) {
			return false
		}
	}
	return in.Build(in.sorter.Order(s.Start), s)
}

// LeftShift returns s with every task as early as the order of starts and its units
// allow, or s itself if that is no improvement.
func LeftShift(m *model.Model, s *model.Schedule, meter *effort.Meter) *model.Schedule {
	in := NewInserter(m, meter)
	in.keepUnits = true
	shifted := s.Clone()
	if !in.Build(s.ByStart(), shifted) || m.Excess(shifted) > max(0, m.Excess(s)) || m.Objective(shifted) > m.Objective(s) {
		return s
	}
	return shifted
}

func (in *Inserter) reset() {
	for h := range in.busy {
		in.busy[h] = in.busy[h][:0]
	}
	for _, p := range in.profiles {
		p.reset()
	}
	clear(in.offsets)
	in.meter.Spend(len(in.busy) / 2)
}

// place books the first gap for task i from the given time, and returns its start.
func (in *Inserter) place(i int, from int64, s *model.Schedule) int64 {
	in.steps = 0
	duration := in.m.Tasks[i].Duration
	if !in.m.Wraps {
		start := in.gap(i, from, duration, s)
		in.book(i, span{start, start + duration}, s)
		return start
	}
	// On a circle the timelines hold one round, and a job that wraps is booked in two pieces.
	round := in.m.Round
	for start := from; start < min(from+round, model.Far); {
		lap := start / round * round
		at := in.gap(i, start-lap, duration, s)
		overhang := at + duration - round
		if at < round && (overhang <= 0 || in.fitsAtZero(i, overhang, s)) {
			in.book(i, span{at, min(at+duration, round)}, s)
			if overhang > 0 {
				in.book(i, span{0, overhang}, s)
			}
			return lap + at
		}
		start = lap + round
	}
	return model.Far
}

// fitsAtZero reports whether task i can go on into the next round, on the same units.
func (in *Inserter) fitsAtZero(i int, overhang int64, s *model.Schedule) bool {
	keep := in.keepUnits
	in.keepUnits = true
	fits := in.gap(i, 0, overhang, s) == 0
	in.keepUnits = keep
	return fits
}

// gap asks each of task i's demands in turn for its first gap, until all agree.
func (in *Inserter) gap(i int, start, duration int64, s *model.Schedule) int64 {
	t := &in.m.Tasks[i]
	var draws []draw
	if in.draws != nil {
		draws = in.draws[i]
	}
	fixed := len(t.Holds) + len(draws)
	demands := fixed + len(t.Choices)
	for k, agreed := 0, 0; agreed < demands; k++ {
		if k == demands {
			k = 0
		}
		var fit int64
		switch {
		case k < len(t.Holds):
			fit = in.busy[t.Holds[k]].gap(start, duration, &in.steps)
		case k < fixed:
			fit = draws[k-len(t.Holds)].gap(start, duration, &in.steps)
		default:
			c := t.Choices[k-fixed]
			fit = in.gapInSet(c, start, duration, s.Chosen(c))
		}
		if fit > start {
			start = fit
			agreed = 0
		}
		agreed++
	}
	return start
}

// gapInSet returns the first start at which enough units of a choice have a gap, and chooses them.
func (in *Inserter) gapInSet(c model.Choice, start, duration int64, chosen []int32) int64 {
	set := in.m.Sets[c.Set]
	if in.keepUnits {
		set = chosen
	}
	for {
		found := 0
		next, nextUnit := int64(2*model.Far), int32(0)
		for k := range set {
			u := preferred(set, k, c.Shared)
			if at := in.busy[model.HoldOf(u, c.Shared)].gap(start, duration, &in.steps); at == start {
				if !in.keepUnits {
					chosen[found] = u
				}
				found++
			} else if at < next {
				next, nextUnit = at, u
			}
			if found == len(chosen) {
				return start
			}
		}
		if len(chosen) == 1 {
			chosen[0] = nextUnit
			return next
		}
		start = next
	}
}

func (in *Inserter) book(i int, busy span, s *model.Schedule) {
	t := &in.m.Tasks[i]
	for _, h := range t.Holds {
		in.bookHold(h, busy)
	}
	for _, c := range t.Choices {
		for _, u := range s.Chosen(c) {
			in.bookHold(model.HoldOf(u, c.Shared), busy)
		}
	}
	if in.draws != nil {
		for _, d := range in.draws[i] {
			in.steps += 10
			d.book(busy)
		}
	}
}

func (in *Inserter) bookHold(h model.Hold, busy span) {
	in.steps += 4
	if in.m.IsShared(h.Unit()) {
		in.busy[h^1].add(busy)
	}
	if !h.Shared() {
		in.busy[h].add(busy)
	}
}
