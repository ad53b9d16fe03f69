// Package learn is the complete search: it decides the order of tasks that compete,
// and learns a clause from every dead end.
//
// It is a SAT solver (first unique implication point, activity, restarts) whose
// literals stand for edges between start times, "b starts at least w after a".
// Bounds on start times are propagated along the edges, and are explained by the
// edges behind them, so no clause mentions a time and the size of a tick is of no
// account. The choice of units is left to a greedy pass, and enters the clauses
// only where that pass fails.
package learn

import "github.com/myopic-sched/myopic/internal/solver/effort"

// A lit is twice a variable, plus 1 if it is negated.
type lit int32

const (
	always lit = 0 // variable 0 is true
	never  lit = 1
	noLit  lit = -1
)

func (l lit) variable() int32 { return int32(l >> 1) }

// A view is a task's start (twice its index) or the negation of that (plus 1), so
// that an upper bound is a lower bound too, and one piece of code serves both.
type view int32

func startOf(task int) view { return view(2 * task) }

// An edge says that to is at least from + weight. It implies the same of from^1 and to^1.
type edge struct {
	from, to view
	weight   int64
}

const noView view = -1

// An arc is an edge as seen from the view that it leaves.
type arc struct {
	to     view
	when   lit
	weight int64
}

// An event is a rise in a bound.
type event struct {
	old, weight int64
	view, from  view
	because     lit
	previous    int32 // the view's last event, or noEvent
	parent      int32 // the event of from that caused this one, or noEvent
	hops        int32 // the length of the chain of parents
	visit       uint32
}

const noEvent = -1

// A variable records why it has its value.
type variable struct {
	level  int32
	clause int32 // its reason, or one of the constants below
	// If bounds forced it, they were these, on the ends of the opposite edge.
	fromBound, toBound int64
	cause              []lit // those bounds as false literals, once explained
}

const (
	byDecision = -1 - iota
	byBounds
	byExplainedBounds
)

type levelStart struct{ trail, events int }

// An engine is the state of the search.
type engine struct {
	meter *effort.Meter

	value  []int8 // by literal: 1 true, -1 false, 0 open
	edges  []edge // by literal
	vars   []variable
	trail  []lit
	head   int // the literals before this have been propagated
	levels []levelStart

	low       []int64 // by view
	lastEvent []int32
	arcs      [][]arc
	events    []event
	queue     []view
	queued    []bool

	clauses
	order    varOrder
	phase    []bool // by variable: try it true first
	analysis analysis
	conflict []lit // all false
	refuted  bool
}

func (e *engine) init(tasks int) {
	e.low, e.queued, e.arcs = make([]int64, 2*tasks), make([]bool, 2*tasks), make([][]arc, 2*tasks)
	e.lastEvent = make([]int32, 2*tasks)
	for v := range e.lastEvent {
		e.lastEvent[v] = noEvent
	}
	e.order.bump = 1
	e.assign(e.newVariable(true), byDecision)
}

// newVariable returns a variable's positive literal.
func (e *engine) newVariable(phase bool) lit {
	l := lit(len(e.value))
	e.value = append(e.value, 0, 0)
	e.edges = append(e.edges, edge{from: noView}, edge{from: noView})
	e.watches = append(e.watches, nil, nil)
	e.vars = append(e.vars, variable{})
	e.phase = append(e.phase, phase)
	e.analysis.marks = append(e.analysis.marks, 0)
	e.order.add()
	return l
}

// attach makes l imply an edge. It is for the root only.
func (e *engine) attach(l lit, d edge) {
	if l != always {
		e.edges[l] = d
	}
	e.arcs[d.from] = append(e.arcs[d.from], arc{d.to, l, d.weight})
	e.arcs[d.to^1] = append(e.arcs[d.to^1], arc{d.from ^ 1, l, d.weight})
	e.enqueue(d.from)
	e.enqueue(d.to ^ 1)
}

// restrict raises a bound at the root.
func (e *engine) restrict(v view, bound int64) {
	if bound > e.low[v] {
		e.low[v] = bound
		e.enqueue(v)
		e.refuted = e.refuted || bound+e.low[v^1] > 0
	}
}

func (e *engine) assign(l lit, reason int32) {
	e.value[l], e.value[l^1] = 1, -1
	v := &e.vars[l.variable()]
	v.level, v.clause = int32(len(e.levels)), reason
	e.trail = append(e.trail, l)
}

func (e *engine) decide(l lit) {
	e.levels = append(e.levels, levelStart{len(e.trail), len(e.events)})
	e.assign(l, byDecision)
}

// backtrack undoes every level above the given one.
func (e *engine) backtrack(level int) {
	if level >= len(e.levels) {
		return
	}
	keep := e.levels[level]
	e.meter.Spend(4*(len(e.trail)-keep.trail) + len(e.events) - keep.events)
	for _, l := range e.trail[keep.trail:] {
		e.value[l], e.value[l^1] = 0, 0
		e.phase[l.variable()] = l&1 == 0
		e.order.restore(l.variable())
	}
	for k := len(e.events) - 1; k >= keep.events; k-- {
		ev := &e.events[k]
		e.low[ev.view], e.lastEvent[ev.view] = ev.old, ev.previous
	}
	for _, v := range e.queue {
		e.queued[v] = false
	}
	e.trail, e.events, e.levels, e.queue = e.trail[:keep.trail], e.events[:keep.events], e.levels[:level], e.queue[:0]
	e.head = len(e.trail)
}

// forgetEvents makes the present bounds those of the root, which need no explaining.
func (e *engine) forgetEvents() {
	for k := range e.events {
		e.lastEvent[e.events[k].view] = noEvent
	}
	e.events = e.events[:0]
}
