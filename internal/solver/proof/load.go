package proof

import "github.com/myopic-sched/myopic/internal/solver/bound"

// A load watches a group for more work than fits between its tasks' present bounds.
// Edges alone would need exponentially many nogoods to see that.
type load struct {
	capacity          int64
	byStart, byFinish []member // latest first; earliest first
	rest, resting     int      // a load that finds nothing is looked at less often
}

type member struct {
	key, finish    int64
	duration, work int64
	start          view
}

const (
	maxLoadTasks  = 400
	maxRest       = 16 // for each task
	restPerSkip   = 4
	workPerMember = 6
)

func (s *Search) addLoads(groups []bound.Group) {
	for _, g := range groups {
		if len(g.Members) <= 2 || len(g.Members) > maxLoadTasks {
			continue
		}
		l := load{capacity: g.Capacity}
		for _, given := range g.Members {
			t := member{start: startOf(given.Task), duration: s.m.Tasks[given.Task].Duration, work: given.Work(s.m)}
			l.byStart = append(l.byStart, t)
			l.byFinish = append(l.byFinish, t)
		}
		s.loads = append(s.loads, l)
	}
}

// checkLoads returns false, and sets the conflict, if it finds an overload.
func (s *Search) checkLoads() bool {
	s.meter.Spend(len(s.loads))
	for k := range s.loads {
		l := &s.loads[k]
		l.resting--
		if l.resting >= 0 {
			continue
		}
		if from, to, found := s.overload(l); found {
			s.explainOverload(l, from, to)
			l.rest /= restPerSkip
			return false
		}
		l.rest = min(l.rest+1, maxRest*len(l.byStart))
		l.resting = l.rest / restPerSkip
	}
	return true
}

func (e *engine) overload(l *load) (from, to int64, found bool) {
	for k := range l.byStart {
		a, b := &l.byStart[k], &l.byFinish[k]
		a.key = -e.low[a.start]
		a.finish = a.duration - e.low[a.start^1]
		b.key = b.duration - e.low[b.start^1]
	}
	resort(l.byStart)
	resort(l.byFinish)
	e.meter.Spend(workPerMember * len(l.byStart))
	// From the latest finish down: leaving tasks out only helps, so the room found
	// at one finish rules out those that are less than that much earlier.
	for k := len(l.byFinish) - 1; k > 0; {
		to = l.byFinish[k].key
		room := l.capacity * to
		var work int64
		for _, t := range l.byStart {
			if t.finish > to {
				continue
			}
			work += t.work
			room = min(room, l.capacity*(to+t.key)-work)
			if room < 0 {
				return -t.key, to, true
			}
		}
		e.meter.Spend(len(l.byStart))
		for k > 0 && l.capacity*(to-l.byFinish[k].key) <= room {
			k--
		}
	}
	return 0, 0, false
}

// resort is an insertion sort, since the order changes little between calls.
func resort(members []member) {
	for k := 1; k < len(members); k++ {
		for at := k; at > 0 && members[at-1].key > members[at].key; at-- {
			members[at-1], members[at] = members[at], members[at-1]
		}
	}
}

// explainOverload blames the bounds that keep tasks inside a span, made as wide as
// it can be and still be overloaded.
func (e *engine) explainOverload(l *load, from, to int64) {
	inside := func(t member) bool { return -t.key >= from && t.finish <= to }
	var work int64
	for _, t := range l.byStart {
		if inside(t) {
			work += t.work
		}
	}
	spare := (work-1)/l.capacity - (to - from)
	e.conflict = e.conflict[:0]
	for _, t := range l.byStart {
		if inside(t) {
			startsFrom := literal{from - spare/2, t.start}
			finishesBy := literal{t.duration - (to + spare - spare/2), t.start ^ 1}
			e.conflict = append(e.conflict, startsFrom, finishesBy)
		}
	}
}
