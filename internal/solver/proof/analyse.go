package proof

import "slices"

// analysis is the scratch memory of learning.
type analysis struct {
	// booleansOnly replaces each bound on a start by the Booleans behind it. The size of
	// a tick is then of no account, where nogoods on times could creep a tick at a time.
	booleansOnly bool

	marked    []int32 // events
	onLevel   []int32 // how many events of each level are in the nogood
	stack     []literal
	nogood    []literal
	conflicts int
}

type mark uint8

const (
	unmarked mark = iota
	inNogood
	implied // by those that are in the nogood, as far as its need
	notImplied
)

const (
	maxMinimiseDepth = 6
	workPerLiteral   = 5
)

// explain appends true literals that made a literal true at the given event.
func (e *engine) explain(list []literal, l literal, why *reason, event int32) []literal {
	switch why.cause {
	case byEdge:
		return append(list, isTrue(why.when), literal{l.bound - why.weight, why.from})
	case byMisfit:
		return e.explainMisfit(list, e.edgeOf[l.view^1], event)
	case byList:
		return append(list, e.lists[why.first:why.first+why.count]...)
	}
	for _, other := range e.literals(why.first) {
		if other.view != l.view^1 {
			list = append(list, other)
		}
	}
	return list
}

// explainFailure sets the conflict for a literal that has a reason, but is false.
func (e *engine) explainFailure(l literal, why reason) {
	opposite := l.not()
	opposite.bound = e.firstBoundFrom(opposite)
	if why.cause != byEdge {
		opposite = l.not() // only an edge's reason is any weaker for a weaker bound
	}
	e.conflict = e.explain(append(e.conflict[:0], opposite), opposite.not(), &why, int32(len(e.trail)))
}

// eventOf returns the event that made a literal true, or noEvent if it is true at the root.
func (e *engine) eventOf(l literal) int32 {
	at := e.lastEvent[l.view]
	for at != noEvent && e.trail[at].old >= l.bound {
		at = e.trail[at].previous
	}
	if at != noEvent && e.trail[at].level == 0 {
		return noEvent
	}
	return at
}

// learn turns the conflict into a nogood, and jumps back to where that forces a literal.
func (e *engine) learn() {
	a := &e.analysis
	a.conflicts++
	a.onLevel = slices.Grow(a.onLevel[:0], len(e.levels)+1)[:len(e.levels)+1]
	clear(a.onLevel)
	e.include(e.conflict)
	if !e.resolve() {
		e.refuted = true
		return
	}
	events := e.minimise()
	glue, back := e.writeNogood(events)
	e.meter.Spend(4 * workPerLiteral * len(a.marked))
	for _, at := range a.marked {
		e.trail[at].mark = unmarked
	}
	a.marked = a.marked[:0]
	e.order.decay()
	e.backtrack(back)
	var why reason
	if len(a.nogood) > 1 {
		why = reason{cause: byNogood, first: e.add(a.nogood, glue)}
	}
	e.raise(a.nogood[0].not(), why)
}

// include puts the events behind some true literals into the nogood.
func (e *engine) include(literals []literal) {
	e.meter.Spend(workPerLiteral * len(literals))
	for _, l := range literals {
		e.includeOne(l)
	}
}

func (e *engine) includeOne(l literal) {
	a := &e.analysis
	for at := e.eventOf(l); at != noEvent; at = e.eventOf(l) {
		ev := &e.trail[at]
		if ev.mark != unmarked && ev.need >= l.bound {
			return
		}
		ev.need = l.bound
		switch {
		case a.booleansOnly && ev.cause == byEdge:
			e.setMark(at, implied)
			e.includeOne(isTrue(ev.when))
			l = literal{l.bound - ev.weight, ev.from}
			continue
		case ev.mark != unmarked:
		case a.booleansOnly && ev.cause == byList:
			e.setMark(at, implied)
			e.include(e.lists[ev.first : ev.first+ev.count])
		default:
			e.setMark(at, inNogood)
			a.onLevel[ev.level]++
			e.reward(l)
		}
		return
	}
}

func (e *engine) setMark(at int32, m mark) {
	if e.trail[at].mark == unmarked {
		e.analysis.marked = append(e.analysis.marked, at)
	}
	e.trail[at].mark = m
}

// resolve replaces the latest event by its reason until it is alone on its level,
// which makes it the first unique implication point. It returns false if the
// conflict needs no decision at all.
func (e *engine) resolve() bool {
	a := &e.analysis
	for at := int32(len(e.trail) - 1); at >= 0; at-- {
		ev := &e.trail[at]
		if ev.mark != inNogood {
			continue
		}
		if a.onLevel[ev.level] == 1 {
			return true
		}
		ev.mark = implied
		a.onLevel[ev.level]--
		a.stack = e.explain(a.stack[:0], literal{ev.need, ev.view}, &ev.reason, at)
		e.include(a.stack)
	}
	return false
}

// minimise returns the events of the nogood that the others do not imply, latest first.
func (e *engine) minimise() []int32 {
	a := &e.analysis
	// Partition in place, so that every marked event is still listed.
	count := 0
	for k, at := range a.marked {
		if e.trail[at].mark == inNogood {
			a.marked[count], a.marked[k] = at, a.marked[count]
			count++
		}
	}
	events := slices.Clone(a.marked[:count])
	slices.Sort(events)
	slices.Reverse(events)
	a.stack = a.stack[:0]
	rest := slices.DeleteFunc(events[1:], func(at int32) bool {
		needless := e.outdone(at) || e.follows(at, e.trail[at].need, 0)
		if needless {
			e.trail[at].mark = implied
		}
		return needless
	})
	return events[:1+len(rest)]
}

// outdone reports whether the nogood has a later event on the same view.
func (e *engine) outdone(event int32) bool {
	for at := e.lastEvent[e.trail[event].view]; at != event; at = e.trail[at].previous {
		if e.trail[at].mark == inNogood {
			return true
		}
	}
	return false
}

// follows reports whether the earlier events of the nogood imply an event, as far as need.
func (e *engine) follows(event int32, need int64, depth int) bool {
	a := &e.analysis
	ev := &e.trail[event]
	if ev.cause == byDecision || depth == maxMinimiseDepth || a.onLevel[ev.level] == 0 {
		return false
	}
	first := len(a.stack)
	a.stack = e.explain(a.stack, literal{need, ev.view}, &ev.reason, event)
	if ev.cause != byEdge {
		depth++
	}
	follows := true
	for k := first; k < len(a.stack) && follows; k++ {
		follows = e.covered(a.stack[k], depth)
	}
	a.stack = a.stack[:first]
	return follows
}

// covered reports whether a true literal is in the nogood, or follows from it.
func (e *engine) covered(l literal, depth int) bool {
	at := e.eventOf(l)
	if at == noEvent {
		return true
	}
	ev := &e.trail[at]
	if ev.mark != unmarked {
		return ev.mark != notImplied && ev.need >= l.bound
	}
	if !e.follows(at, l.bound, depth) {
		e.setMark(at, notImplied)
		return false
	}
	e.setMark(at, implied)
	ev.need = l.bound
	return true
}

// writeNogood returns the number of levels among the events, and the level of the second.
func (e *engine) writeNogood(events []int32) (glue int64, back int) {
	a := &e.analysis
	a.nogood = a.nogood[:0]
	for k, at := range events {
		ev := &e.trail[at]
		a.nogood = append(a.nogood, literal{ev.need, ev.view})
		if k == 0 || ev.level != e.trail[events[k-1]].level {
			glue++
		}
	}
	if len(events) > 1 {
		back = int(e.trail[events[1]].level)
	}
	return glue, back
}
