package proof

// An edge says that to is at least from + weight. It implies the same of from^1 and to^1.
type edge struct {
	from, to view
	weight   int64
}

const noView view = -1

func (d edge) mirror() edge { return edge{d.to ^ 1, d.from ^ 1, d.weight} }

func (d edge) not() edge { return edge{d.to, d.from, 1 - d.weight} }

// An arc is an edge as seen from the view that it leaves. It applies when a Boolean is true.
type arc struct {
	to, when view
	weight   int64
}

type graph struct {
	arcs   [][]arc // by the view of a time
	edgeOf []edge  // by the view of a Boolean
}

// attach makes a Boolean imply an edge.
func (e *engine) attach(when view, d edge) {
	e.edgeOf[when] = d
	e.arcs[d.from] = append(e.arcs[d.from], arc{d.to, when, d.weight})
	e.arcs[d.to^1] = append(e.arcs[d.to^1], arc{d.from ^ 1, when, d.weight})
}

// followEdges draws the consequences of a rise in v. It returns false at a conflict.
func (e *engine) followEdges(v view) bool {
	const workPerEvent = 10
	if v > e.always {
		d := e.edgeOf[v]
		e.meter.Spend(workPerEvent)
		return d.from == noView || e.push(d, v) && e.push(d.mirror(), v)
	}
	low := e.low
	bound := low[v]
	e.meter.Spend(workPerEvent + len(e.arcs[v]))
	for _, a := range e.arcs[v] {
		reach := bound + a.weight
		switch {
		case reach <= low[a.to]:
		case low[a.when] > 0:
			if !e.push(edge{v, a.to, a.weight}, a.when) {
				return false
			}
		case reach+low[a.to^1] > 0 && low[a.when^1] < 0:
			e.raise(isTrue(a.when^1), reason{cause: byMisfit})
		}
	}
	return true
}

// Round a cycle of edges, bounds would creep up until they met a deadline, however
// far off. So a long chain of events is searched for a cycle now and then.
const cycleCheckEvery = 8

// push raises the bound at the far end of a true edge.
func (e *engine) push(d edge, when view) bool {
	reach := e.low[d.from] + d.weight
	if reach <= e.low[d.to] {
		return true
	}
	why := reason{cause: byEdge, from: d.from, when: when, weight: d.weight, parent: e.lastEvent[d.from]}
	if why.parent != noEvent {
		why.hops = e.trail[why.parent].hops + 1
	}
	return e.raise(literal{reach, d.to}, why) && (why.hops%cycleCheckEvery != cycleCheckEvery-1 || !e.closesCycle())
}

// closesCycle reports whether the last event follows from an earlier one on the
// same view and level, and if so makes the edges between them the conflict.
func (e *engine) closesCycle() bool {
	last := &e.trail[len(e.trail)-1]
	if last.previous == noEvent || e.trail[last.previous].level != last.level {
		return false
	}
	e.conflict = e.conflict[:0]
	var length int64
	for ev := last; ev.cause == byEdge && ev.level == last.level && e.meter.Spend(1); ev = &e.trail[ev.parent] {
		e.conflict = append(e.conflict, isTrue(ev.when))
		length += ev.weight
		if ev.from == last.view {
			return length > 0
		}
		if ev.parent == noEvent {
			break
		}
	}
	return false
}

// explainMisfit appends two bounds, from before the given event, that leave no room
// for an edge. It weakens them as far as it can, which makes the nogood more general.
func (e *engine) explainMisfit(list []literal, d edge, before int32) []literal {
	least := 1 - d.weight - e.boundBefore(d.to^1, before)
	from := literal{e.firstBoundFrom(literal{least, d.from}), d.from}
	return append(list, from, literal{1 - d.weight - from.bound, d.to ^ 1})
}

// boundBefore returns the bound that a view had just before an event.
func (e *engine) boundBefore(v view, event int32) int64 {
	bound := e.low[v]
	for at := e.lastEvent[v]; at >= event; at = e.trail[at].previous {
		bound = e.trail[at].old
	}
	return bound
}

// firstBoundFrom returns the bound that a view had when a true literal became so.
func (e *engine) firstBoundFrom(l literal) int64 {
	bound := e.low[l.view]
	for at := e.lastEvent[l.view]; at != noEvent && e.trail[at].old >= l.bound; at = e.trail[at].previous {
		bound = e.trail[at].old
	}
	return bound
}
