// Package proof is the complete search that learns a nogood from every dead end. The
// literature calls it lazy clause generation.
//
// Its variables are start times and Booleans, and each literal is a bound on one of
// them. A Boolean may stand for an edge, "b starts at least w after a", such as the
// order of two tasks that exclude each other. Each kind of constraint has a
// propagator that raises bounds and can give the reason: edges.go for order,
// timetable.go for pools, load.go for too much work in a span, and nogoods.go for
// what has been learnt. Units are dealt out greedily, and enter the search only where
// that fails (units.go).
package proof

import "github.com/myopic-sched/myopic/internal/solver/effort"

// A view is a variable (twice its number) or its negation (plus 1), so that an upper
// bound is a lower bound too, and one piece of code serves both. The times have the
// lowest numbers. A Boolean is -1 or 1.
type view int32

func startOf(task int) view { return view(2 * task) }

// A literal says that a view is at least a bound.
type literal struct {
	bound int64
	view  view
}

func isTrue(boolean view) literal { return literal{1, boolean} }

func (l literal) not() literal { return literal{1 - l.bound, l.view ^ 1} }

// An event is a rise in a bound.
type event struct {
	reason
	old      int64
	view     view
	previous int32 // the view's last event, or noEvent
	level    int32

	// During analysis: how much of the rise the conflict needs.
	mark mark
	need int64
}

const noEvent = -1

// A reason says why a bound rose.
type reason struct {
	cause cause

	first, count int32 // byNogood: where it is stored; byList: in lists

	// byEdge
	from, when   view
	weight       int64
	parent, hops int32 // the event of from that caused this one, and how long that chain is
}

type cause uint8

const (
	byDecision cause = iota
	byNogood
	byEdge   // a true edge passed a rise on
	byMisfit // a Boolean is false, since its edge does not fit the bounds
	byList
)

type levelStart struct{ trail, lists, popped int }

// An engine is the state of the search.
type engine struct {
	meter *effort.Meter

	low       []int64 // by view
	lastEvent []int32 // by view
	always    view    // the first Boolean, which is true

	trail  []event
	levels []levelStart
	lists  []literal // the reasons that propagators have written out

	// The events before these have been passed to the nogoods, and along the edges.
	nogoodsHead, edgesHead int

	graph
	nogoods
	branching
	analysis analysis
	conflict []literal // they are all true, and cannot be
	refuted  bool
}

// newVariable returns the view of a new variable, which the search tries at target first.
func (e *engine) newVariable(least, most, target int64) view {
	v := view(len(e.low))
	e.low = append(e.low, least, -most)
	e.lastEvent = append(e.lastEvent, noEvent, noEvent)
	e.watches = append(e.watches, nil, nil)
	e.edgeOf = append(e.edgeOf, edge{from: noView}, edge{from: noView})
	e.target = append(e.target, target)
	return v
}

func (e *engine) newBoolean(preferred bool) view {
	v := e.newVariable(-1, 1, sign(preferred))
	e.atomOf = append(e.atomOf, e.addAtom(isTrue(v)))
	return v
}

func sign(positive bool) int64 {
	if positive {
		return 1
	}
	return -1
}

func (e *engine) holds(l literal) bool { return e.low[l.view] >= l.bound }

func (e *engine) fails(l literal) bool { return e.low[l.view^1]+l.bound > 0 }

// raise makes a literal true that is not yet. If it is false, raise sets the
// conflict and returns false.
func (e *engine) raise(l literal, why reason) bool {
	if l.view >= e.always {
		l.bound = 1
	}
	if e.fails(l) {
		e.explainFailure(l, why)
		return false
	}
	e.trail = append(e.trail, event{
		reason: why, old: e.low[l.view], view: l.view, previous: e.lastEvent[l.view], level: int32(len(e.levels)),
	})
	e.low[l.view] = l.bound
	e.lastEvent[l.view] = int32(len(e.trail) - 1)
	return true
}

// restrict makes a literal true at the root.
func (e *engine) restrict(l literal) {
	if e.fails(l) {
		e.refuted = true
	} else if !e.holds(l) {
		e.raise(l, reason{})
	}
}

// openLevel begins a level. The next event must be its decision.
func (e *engine) openLevel() {
	e.levels = append(e.levels, levelStart{len(e.trail), len(e.lists), len(e.popped)})
}

func (e *engine) decide(l literal) {
	e.openLevel()
	e.raise(l, reason{})
}

// backtrack undoes every level above the given one.
func (e *engine) backtrack(level int) {
	const workPerEvent = 3
	if level >= len(e.levels) {
		return
	}
	keep := e.levels[level]
	e.meter.Spend(workPerEvent * (len(e.trail) - keep.trail))
	for k := len(e.trail) - 1; k >= keep.trail; k-- {
		ev := &e.trail[k]
		e.savePhase(literal{e.low[ev.view], ev.view})
		e.low[ev.view] = ev.old
		e.lastEvent[ev.view] = ev.previous
	}
	e.restoreAtoms(keep.popped)
	e.trail = e.trail[:keep.trail]
	e.lists = e.lists[:keep.lists]
	e.levels = e.levels[:level]
	e.nogoodsHead = min(e.nogoodsHead, keep.trail)
	e.edgesHead = min(e.edgesHead, keep.trail)
}

// forgetTrail drops the events of the root, which need no explaining. They must have been propagated.
func (e *engine) forgetTrail() {
	for k := range e.trail {
		e.lastEvent[e.trail[k].view] = noEvent
	}
	e.trail = e.trail[:0]
	e.lists = e.lists[:0]
	e.nogoodsHead = 0
	e.edgesHead = 0
}

// propagate runs the nogoods and the edges until they have no more to say. It returns
// false at a conflict.
func (e *engine) propagate() bool {
	for {
		for e.nogoodsHead < len(e.trail) {
			v, latest := e.viewAt(e.nogoodsHead)
			e.nogoodsHead++
			if latest && len(e.watches[v]) > 0 && !e.visitWatches(v) {
				return false
			}
		}
		if e.edgesHead == len(e.trail) || e.meter.Stopped() || len(e.trail) > maxEvents {
			return true
		}
		v, latest := e.viewAt(e.edgesHead)
		e.edgesHead++
		if latest && !e.followEdges(v) {
			return false
		}
	}
}

// viewAt returns the view of an event, and whether it has not risen again since.
func (e *engine) viewAt(at int) (v view, latest bool) {
	v = e.trail[at].view
	return v, e.lastEvent[v] == int32(at)
}
