package learn

// propagate draws every consequence of the trail. If it returns false, e.conflict says why.
func (e *engine) propagate() bool {
	for next := 0; ; next++ {
		for ; e.head < len(e.trail); e.head++ {
			if l := e.trail[e.head]; !e.propagateClauses(l^1) || !e.activate(l) {
				return false
			}
		}
		if next == len(e.queue) {
			e.queue = e.queue[:0]
			return true
		}
		v := e.queue[next]
		e.queued[v] = false
		if !e.scan(v) {
			return false
		}
	}
}

func (e *engine) enqueue(v view) {
	if !e.queued[v] {
		e.queued[v] = true
		e.queue = append(e.queue, v)
	}
}

// activate applies the edge of a literal that has become true.
func (e *engine) activate(l lit) bool {
	d := e.edges[l]
	if d.from == noView {
		return true
	}
	if e.low[d.from]+d.weight > e.low[d.to] && !e.push(d.from, arc{d.to, l, d.weight}) {
		return false
	}
	return e.low[d.to^1]+d.weight <= e.low[d.from^1] || e.push(d.to^1, arc{d.from ^ 1, l, d.weight})
}

// scan follows the arcs from a view whose bound has risen. True ones pass the rise
// on, and open ones that no longer fit become false.
func (e *engine) scan(v view) bool {
	bound, low, value := e.low[v], e.low, e.value
	e.meter.Spend(len(e.arcs[v]) + 8)
	for _, a := range e.arcs[v] {
		reach := bound + a.weight
		if reach <= low[a.to] {
			continue
		}
		switch state := value[a.when]; {
		case state > 0:
			if !e.push(v, a) {
				return false
			}
		case state == 0 && reach+low[a.to^1] > 0:
			e.assign(a.when^1, byBounds)
			forced := &e.vars[a.when.variable()]
			d := e.edges[a.when]
			forced.fromBound, forced.toBound = low[d.from], low[d.to^1]
		}
	}
	return true
}

// push raises the bound at the far end of a true arc.
func (e *engine) push(from view, a arc) bool {
	reach := e.low[from] + a.weight
	if reach+e.low[a.to^1] > 0 {
		e.beginExplanation()
		e.conflict = e.explainClash(append(e.conflict[:0], a.when^1), edge{from, a.to, a.weight}, e.low[from], e.low[a.to^1])
		return false
	}
	ev := event{old: e.low[a.to], weight: a.weight, view: a.to, from: from, because: a.when, previous: e.lastEvent[a.to], parent: e.lastEvent[from]}
	if ev.parent != noEvent {
		ev.hops = e.events[ev.parent].hops + 1
	}
	e.low[a.to], e.lastEvent[a.to] = reach, int32(len(e.events))
	e.events = append(e.events, ev)
	e.enqueue(a.to)
	return ev.hops%cycleCheckEvery != cycleCheckEvery-1 || !e.closesCycle()
}

// Round a cycle of edges, bounds would creep up until they met a deadline, however
// far off. So a long chain of events is searched for a cycle now and then.
const cycleCheckEvery = 8

// closesCycle reports whether the last event follows from an earlier one on the
// same view, and if so makes the edges between them the conflict.
func (e *engine) closesCycle() bool {
	last := &e.events[len(e.events)-1]
	if last.previous == noEvent {
		return false
	}
	e.conflict = e.conflict[:0]
	for ev, length := last, int64(0); ; ev = &e.events[ev.parent] {
		e.conflict, length = append(e.conflict, ev.because^1), length+ev.weight
		if ev.from == last.view {
			return length > 0
		}
		if ev.parent == noEvent {
			return false
		}
	}
}

func (e *engine) beginExplanation() {
	if e.analysis.visit++; e.analysis.visit == 0 {
		for k := range e.events {
			e.events[k].visit = 0
		}
		e.analysis.visit++
	}
}

// explainClash appends the false literals behind two bounds that leave no room for
// an edge. It weakens the bounds as far as it can, which shortens the clause.
func (e *engine) explainClash(clause []lit, d edge, fromBound, toBound int64) []lit {
	spare := fromBound + d.weight + toBound - 1
	fromBound, spare = e.weaken(d.from, fromBound, spare)
	clause = e.explainBound(clause, d.from, fromBound)
	return e.explainBound(clause, d.to^1, toBound-spare)
}

// weaken lowers a bound of v to the oldest value that is within spare of it.
func (e *engine) weaken(v view, bound, spare int64) (weaker, left int64) {
	weaker = bound
	for at := e.lastEvent[v]; at != noEvent && e.events[at].old >= bound-spare; at = e.events[at].previous {
		weaker = min(weaker, e.events[at].old)
	}
	return weaker, spare - (bound - weaker)
}

// explainBound appends the negations of the edges that first took v up to bound.
func (e *engine) explainBound(clause []lit, v view, bound int64) []lit {
	for {
		at := e.lastEvent[v]
		for at != noEvent && e.events[at].old >= bound {
			at = e.events[at].previous
		}
		if at == noEvent {
			return clause
		}
		ev := &e.events[at]
		if ev.visit != e.analysis.visit {
			ev.visit = e.analysis.visit
			clause = append(clause, ev.because^1)
		}
		v, bound = ev.from, bound-ev.weight
	}
}

// reason returns the false literals that made l true. It may include l.
func (e *engine) reason(l lit) []lit {
	v := &e.vars[l.variable()]
	if v.clause >= 0 {
		return e.literals(v.clause)
	}
	if v.clause == byBounds {
		e.beginExplanation()
		v.clause, v.cause = byExplainedBounds, e.explainClash(v.cause[:0], e.edges[l^1], v.fromBound, v.toBound)
		e.meter.Spend(6 * len(v.cause))
	}
	return v.cause
}
