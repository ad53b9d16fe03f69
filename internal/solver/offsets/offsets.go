// Package offsets searches for one offset for each strictly periodic task, rather
// than one start for each job. It proves nothing.
//
// Each attempt places the series one by one, short periods first, and a series that
// finds no room goes earlier in the next. A series that may jitter is tried as if it
// could not. The jobs that are left are then solved around the others.
package offsets

import (
	"cmp"
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/effort"
	"github.com/myopic-sched/myopic/internal/solver/method"
	"github.com/myopic-sched/myopic/internal/solver/model"
	"github.com/myopic-sched/myopic/internal/solver/placement"
)

// Supports is the kinds of constraint that the search obeys.
const Supports = model.Everything

const (
	attemptsUnit     = 30 // before the order starts afresh, times a term of Luby's sequence
	allowancePerTask = 1 << 12
	workPerJob       = 4
)

// A Search is a [method.Method]. Each step is one attempt.
type Search struct {
	method.Means
	m      *model.Model
	decide method.Decider
	table  *placement.Table

	order    []*model.Series
	seams    map[int][]model.Edge // by task
	schedule *model.Schedule
	placed   []bool
	rule     rule

	attempts, starts, rests int
	fewestLeft              int
}

// A rule says which of the offsets that fit a series takes.
type rule int

const (
	earliest rule = iota
	column        // the earliest within the shortest period, which keeps the gaps long
	anywhere      // spreading out leaves short gaps often, as jobs with short windows need
	rules
)

const columnCandidates = 32

// New returns a search that solves the jobs that are left with decide.
func New(goal method.Goal, means method.Means, decide method.Decider) *Search {
	m := goal.Model
	s := &Search{Means: means, m: m, decide: decide, table: placement.NewTable(m, means.Meter), schedule: m.NewSchedule()}
	s.placed = make([]bool, len(m.Tasks))
	s.fewestLeft = len(m.Series)
	s.seams = map[int][]model.Edge{}
	for _, e := range m.Seams {
		s.seams[int(e.From)] = append(s.seams[int(e.From)], e)
		s.seams[int(e.To)] = append(s.seams[int(e.To)], e)
	}
	for k := range m.Series {
		if series := &m.Series[k]; m.Regular(series) && m.Tasks[series.Jobs[0]].Duration <= series.Period {
			s.order = append(s.order, series)
		}
	}
	s.startAfresh()
	return s
}

// Aim keeps the order.
func (s *Search) Aim(goal method.Goal) { s.m = goal.Model }

// startAfresh takes the next rule, and puts short periods and then long tasks first.
func (s *Search) startAfresh() {
	s.rule = rule(s.starts) % rules
	s.starts++
	s.attempts = attemptsUnit * effort.Luby(1+s.starts/int(rules))
	s.Random.Shuffle(len(s.order), func(a, b int) { s.order[a], s.order[b] = s.order[b], s.order[a] })
	slices.SortStableFunc(s.order, func(a, b *model.Series) int {
		return cmp.Or(cmp.Compare(a.Period, b.Period), cmp.Compare(s.m.Tasks[b.Jobs[0]].Duration, s.m.Tasks[a.Jobs[0]].Duration))
	})
}

// Step makes one attempt.
func (s *Search) Step() (report method.Report) {
	if len(s.order) == 0 {
		return method.Report{Retired: true}
	}
	s.attempts--
	if s.attempts < 0 {
		s.startAfresh()
	}
	s.table.Reset()
	clear(s.placed)
	left, strictLeft := 0, 0
	for k, series := range s.order {
		if s.place(series) {
			continue
		}
		left++
		if series.Jitter == 0 {
			strictLeft++
		}
		to := k - s.Random.IntN(k/2+1) - min(k, 1)*s.Random.IntN(2)
		copy(s.order[max(to, 0)+1:], s.order[max(to, 0):k])
		s.order[max(to, 0)] = series
	}
	report.Advanced = left < s.fewestLeft
	s.fewestLeft = min(s.fewestLeft, left)
	if strictLeft == 0 && s.solveRest() {
		report.Schedule = s.schedule.Clone()
	}
	return report
}

// place gives a series an offset, if one fits.
func (s *Search) place(series *model.Series) bool {
	first, last := s.bounds(series)
	last = min(last, first+series.Period-1)
	if first > last {
		return false
	}
	job := &s.m.Tasks[series.Jobs[0]]
	position := 0
	if s.rule == anywhere {
		position = s.Random.IntN(1 + s.m.Units())
	}
	from := func(offset int64) (int64, bool) {
		return s.table.Earliest(job, placement.Periodic{Offset: offset, Duration: job.Duration, Period: series.Period}, last, position)
	}
	offset, found := from(first)
	if !found {
		return false
	}
	switch shortest := s.order[0].Period; s.rule {
	case anywhere:
		if other, found := from(offset + s.Random.Int64N(last-offset+1)); found {
			offset = other
		}
	case column:
		other := offset
		for k := 0; k < columnCandidates && found; k++ {
			if other%shortest < offset%shortest {
				offset = other
			}
			other, found = from((other/shortest + 1) * shortest)
		}
	}
	s.table.Place(series.Jobs, placement.Periodic{Offset: offset, Duration: job.Duration, Period: series.Period}, position, s.schedule)
	for _, i := range series.Jobs {
		s.placed[i] = true
	}
	return true
}

// bounds returns the offsets that keep a series' jobs in their windows, and in order
// with those that are placed.
func (s *Search) bounds(series *model.Series) (first, last int64) {
	first, last = -model.Far, model.Far
	for _, i := range series.Jobs {
		t := &s.m.Tasks[i]
		from, to := t.Release, t.LatestStart()
		tie := func(before, after int, lag int64) {
			switch {
			case after == i && s.placed[before]:
				from = max(from, s.schedule.Start[before]+lag)
			case before == i && s.placed[after]:
				to = min(to, s.schedule.Start[after]-lag)
			}
		}
		for _, link := range s.m.Predecessors(i) {
			tie(int(link.Task), i, link.Lag)
		}
		for _, link := range s.m.Successors(i) {
			tie(i, int(link.Task), link.Lag)
		}
		for _, e := range s.seams[i] {
			tie(int(e.From), int(e.To), e.Lag)
		}
		first = max(first, from-t.Phase)
		last = min(last, to-t.Phase)
	}
	s.Meter.Spend(workPerJob * len(series.Jobs))
	return first, last
}

// solveRest places the other jobs, and reports whether the schedule is then complete.
func (s *Search) solveRest() bool {
	var free, pinned []int
	for i, placed := range s.placed {
		if placed {
			pinned = append(pinned, i)
		} else {
			free = append(free, i)
		}
	}
	if len(free) > 0 {
		rest := s.m.Around(free, pinned, s.schedule)
		s.m.Confine(rest, free, s.schedule, s.placed)
		s.rests++
		solved := s.decide(rest, int64(len(rest.Tasks)*effort.Luby(s.rests))*allowancePerTask).Schedule
		if solved == nil {
			s.startAfresh()
			return false
		}
		s.m.Merge(s.schedule, free, rest, solved)
	}
	return s.m.Excess(s.schedule) <= 0 && s.keepsOrder()
}

// keepsOrder is false if one offset cannot satisfy the order among a series' own jobs.
func (s *Search) keepsOrder() bool {
	for i, start := range s.schedule.Start {
		for _, link := range s.m.Successors(i) {
			if start+link.Lag > s.schedule.Start[link.Task] {
				return false
			}
		}
	}
	return true
}
