package proof

import (
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/model"
)

// This file has the decisions that remain when every atom is settled, but starting
// each task as early as it can would take too much from a pool.

// decideForPools makes a decision or learns a nogood, unless the pools are content.
func (s *Search) decideForPools() bool {
	if s.onTimes {
		return s.fixFirstUser()
	}
	for k := range s.timetables {
		if crowd := s.firstCrowd(&s.timetables[k]); crowd != nil {
			s.thinOut(crowd)
			return true
		}
	}
	return false
}

// fixFirstUser starts at once the user of a pool that can start first and is not yet fixed.
func (s *Search) fixFirstUser() bool {
	first := -1
	for i := range s.m.Tasks {
		start := s.low[startOf(i)]
		if len(s.m.Tasks[i].Needs) == 0 || start == -s.low[startOf(i)^1] {
			continue
		}
		if first < 0 || start < s.low[startOf(first)] || start == s.low[startOf(first)] && s.target[i] < s.target[first] {
			first = i
		}
	}
	s.meter.Spend(2 * len(s.m.Tasks))
	if first >= 0 {
		s.decide(literal{-s.low[startOf(first)], startOf(first) ^ 1})
	}
	return first >= 0
}

// firstCrowd returns users that would all run at once and take too much, or nil.
func (s *Search) firstCrowd(t *timetable) (crowd []*user) {
	const workPerUser = 12
	start := func(u *user) int64 { return s.low[startOf(u.Task)] + u.Shift }
	s.meter.Spend(workPerUser * len(t.users))
	for _, k := range model.Order(len(t.users), func(k int) int64 { return start(&t.users[k]) }) {
		next := &t.users[k]
		crowd = slices.DeleteFunc(crowd, func(u *user) bool { return start(u)+u.duration <= start(next) })
		crowd = append(crowd, next)
		left := t.capacity
		for _, u := range crowd {
			left -= u.amount
		}
		s.meter.Spend(len(crowd))
		if left < 0 {
			return crowd
		}
	}
	return nil
}

// thinOut puts one of a crowd before another. Spans that overlap in pairs have a
// point in common, so if no two can be apart, that is a conflict. The decision is on
// an edge rather than a time, so the size of a tick is of no account.
func (s *Search) thinOut(crowd []*user) {
	var first, second *user
	var mostRoom int64
	s.conflict = s.conflict[:0]
	s.meter.Spend(4 * workPerLiteral * len(crowd) * len(crowd))
	for _, a := range crowd {
		for _, b := range crowd {
			d := s.finishesBefore(a.Run, b.Run)
			room := -(s.low[d.from] + d.weight + s.low[d.to^1])
			switch v, known := s.booleanOf[d]; {
			case a == b:
			case known:
				s.conflict = append(s.conflict, isTrue(v^1))
			case room < 0:
				s.conflict = s.explainMisfit(s.conflict, d, int32(len(s.trail)))
			case first == nil || room > mostRoom:
				first, second = a, b
				mostRoom = room
			}
		}
	}
	if first == nil {
		s.learn()
	} else {
		s.decide(isTrue(s.precedes(first.Run, second.Run)))
	}
}
