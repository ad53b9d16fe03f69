package proof

import (
	"cmp"
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/model"
)

// A timetable propagates a pool. Between its latest start and its earliest finish a
// task is sure to run: that is its compulsory part. Other tasks are pushed clear of
// the times at which the compulsory parts leave them too little.
type timetable struct {
	capacity int64
	users    []user // the largest amounts first
	stale    bool

	running      []*user // those with a compulsory part
	starts, ends []step
	profile      []segment // by time, where it could block some user
}

// A user is a run that needs some of a pool.
type user struct {
	model.Run
	duration, amount int64
	from, to         int64 // its compulsory part, if from < to
}

type step struct{ time, amount int64 }

// A segment is a span in which the same compulsory parts run.
type segment struct{ from, to, used int64 }

func (u *user) startsFrom(time int64) literal { return literal{time - u.Shift, startOf(u.Task)} }

func (u *user) startsBy(time int64) literal { return u.startsFrom(time + 1).not() }

func (u *user) covers(s segment) bool { return u.from <= s.from && s.to <= u.to }

func (s *Search) addTimetables() {
	s.timetables = make([]timetable, len(s.m.Pools))
	for i := range s.m.Tasks {
		t := &s.m.Tasks[i]
		for _, need := range t.Needs {
			table := &s.timetables[need.Pool]
			for run := range s.m.Runs(i) {
				table.users = append(table.users, user{Run: run, duration: t.Duration, amount: need.Amount})
			}
		}
	}
	for k := range s.timetables {
		table := &s.timetables[k]
		table.capacity = s.m.Pools[k].Capacity
		table.stale = true
		slices.SortStableFunc(table.users, func(a, b user) int { return cmp.Compare(b.amount, a.amount) })
	}
}

// A timetable and an edge can raise each other's bounds a tick at a time. With fine
// ticks the timetables therefore stop early, and leave the rest to decisions on crowds.
const maxPoolRounds = 16

// runTimetables runs those whose users' bounds have moved, until one raises a bound.
// It returns false at a conflict.
func (s *Search) runTimetables() bool {
	s.poolRounds++
	if len(s.timetables) == 0 || !s.onTimes && s.poolRounds > maxPoolRounds {
		return true
	}
	for ; s.poolsHead < len(s.trail); s.poolsHead++ {
		if task := int(s.trail[s.poolsHead].view / 2); task < len(s.m.Tasks) {
			for _, need := range s.m.Tasks[task].Needs {
				s.timetables[need.Pool].stale = true
			}
		}
	}
	for k := 0; k < len(s.timetables) && s.poolsHead == len(s.trail); k++ {
		s.lastTimetable = (s.lastTimetable + 1) % len(s.timetables)
		if table := &s.timetables[s.lastTimetable]; table.stale {
			table.stale = false
			if !s.buildProfile(table) || !s.pushUsers(table) {
				return false
			}
		}
	}
	return true
}

// buildProfile returns false if the compulsory parts alone are too much.
func (e *engine) buildProfile(t *timetable) bool {
	const workPerUser, workPerPart = 2, 12
	t.running, t.starts, t.ends = t.running[:0], t.starts[:0], t.ends[:0]
	for k := range t.users {
		u := &t.users[k]
		u.from = u.Shift - e.low[startOf(u.Task)^1]
		u.to = u.Shift + e.low[startOf(u.Task)] + u.duration
		if u.from < u.to {
			t.running = append(t.running, u)
			t.starts = append(t.starts, step{u.from, u.amount})
			t.ends = append(t.ends, step{u.to, u.amount})
		}
	}
	e.meter.Spend(workPerUser*len(t.users) + workPerPart*len(t.running))
	sortSteps(t.starts)
	sortSteps(t.ends)
	t.profile = t.profile[:0]
	var now segment
	for starts, ends := t.starts, t.ends; len(ends) > 0; now.from = now.to {
		now.to = ends[0].time
		if len(starts) > 0 {
			now.to = min(now.to, starts[0].time)
		}
		if now.used > t.capacity {
			middle := now.from + (now.to-now.from)/2
			e.conflict = t.explain(e.conflict[:0], segment{from: middle, to: middle + 1}, t.capacity)
			return false
		}
		if now.used > t.capacity-t.users[0].amount {
			t.profile = append(t.profile, now)
		}
		for ; len(ends) > 0 && ends[0].time == now.to; ends = ends[1:] {
			now.used -= ends[0].amount
		}
		for ; len(starts) > 0 && starts[0].time == now.to; starts = starts[1:] {
			now.used = min(now.used+starts[0].amount, model.Far)
		}
	}
	return true
}

func sortSteps(steps []step) {
	const mostForInsertion = 48
	if len(steps) > mostForInsertion {
		slices.SortFunc(steps, func(a, b step) int { return cmp.Compare(a.time, b.time) })
		return
	}
	for k, s := range steps {
		for ; k > 0 && steps[k-1].time > s.time; k-- {
			steps[k] = steps[k-1]
		}
		steps[k] = s
	}
}

// explain appends the bounds that make users take more than an amount throughout a span.
func (t *timetable) explain(list []literal, span segment, amount int64) []literal {
	for _, u := range t.running {
		if u.covers(span) && amount >= 0 {
			list = append(list, u.startsBy(span.from), u.startsFrom(span.to-u.duration))
			amount -= u.amount
		}
	}
	return list
}

// pushUsers moves each user's window clear of the profile, from both ends.
func (e *engine) pushUsers(t *timetable) bool {
	if len(t.profile) == 0 {
		return true
	}
	e.meter.Spend(len(t.users) * (2 + min(len(t.profile), 16)/2))
	for k := range t.users {
		u := &t.users[k]
		if u.to-u.from < u.duration && !(e.pushLater(t, u) && e.pushEarlier(t, u)) {
			return false
		}
		// Pushes only prune, so the rest can be left when time or room for their reasons runs out.
		if e.meter.Stopped() || len(e.lists) > maxLiterals {
			break
		}
	}
	return true
}

// firstEndingAfter returns the position of the first segment that ends after a time.
func (t *timetable) firstEndingAfter(time int64) int {
	low, high := 0, len(t.profile)
	for low < high {
		if middle := (low + high) / 2; t.profile[middle].to <= time {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

func (t *timetable) blocks(s segment, u *user) bool {
	return s.used > t.capacity-u.amount && !u.covers(s)
}

func (e *engine) pushLater(t *timetable, u *user) bool {
	finish := u.to
	for k := t.firstEndingAfter(finish - u.duration); k < len(t.profile) && t.profile[k].from < finish; k++ {
		s := t.profile[k]
		if !t.blocks(s, u) {
			continue
		}
		s.from = min(s.to, finish) - 1
		if !e.pushPast(t, u, s, u.startsFrom(s.from+1-u.duration), u.startsFrom(s.to)) {
			return false
		}
		finish = s.to + u.duration
	}
	return true
}

func (e *engine) pushEarlier(t *timetable, u *user) bool {
	start := u.from
	for k := min(t.firstEndingAfter(start+u.duration), len(t.profile)-1); k >= 0 && t.profile[k].to > start; k-- {
		s := t.profile[k]
		if s.from >= start+u.duration || !t.blocks(s, u) {
			continue
		}
		s.to = max(s.from, start) + 1
		if !e.pushPast(t, u, s, u.startsBy(s.to-1), u.startsBy(s.from-u.duration)) {
			return false
		}
		start = s.from - u.duration
	}
	return true
}

// pushPast says that a user that cannot stay on one side of a span must be on the other.
func (e *engine) pushPast(t *timetable, u *user, span segment, given, past literal) bool {
	if e.holds(past) {
		return true // another run of the same task has pushed it
	}
	first := len(e.lists)
	e.lists = t.explain(append(e.lists, given), span, t.capacity-u.amount)
	e.meter.Spend(workPerLiteral + len(t.running))
	return e.raise(past, reason{cause: byList, first: int32(first), count: int32(len(e.lists) - first)})
}
