package proof

import (
	"cmp"
	"slices"
)

// nogoods holds sets of literals that cannot all be true. Two literals of each that
// are not true are watched. When only one is left, it is made false.
type nogoods struct {
	store   []literal // each nogood follows a header
	watches [][]watch // by view
	learnt  int
}

// A header is stored as a literal: its view is the length of the nogood, and its bound
// is the glue, which is the number of levels in a learnt one and 0 in a permanent one.

type watch struct {
	bound   int64   // of the watched literal
	blocker literal // while this is false, the nogood needs no visit
	nogood  int32
}

func (n *nogoods) literals(at int32) []literal { return n.store[at+1 : at+1+int32(n.store[at].view)] }

func (n *nogoods) glue(at int32) int64 { return n.store[at].bound }

// add stores a nogood of two literals or more, and watches the first two.
func (n *nogoods) add(literals []literal, glue int64) int32 {
	at := int32(len(n.store))
	n.store = append(n.store, literal{glue, view(len(literals))})
	n.store = append(n.store, literals...)
	n.watch(at, literals[0], literals[1])
	n.watch(at, literals[1], literals[0])
	if glue > 0 {
		n.learnt++
	}
	return at
}

func (n *nogoods) watch(at int32, l, blocker literal) {
	n.watches[l.view] = append(n.watches[l.view], watch{l.bound, blocker, at})
}

// addAtRoot adds a nogood, less what is already settled. It overwrites the literals.
func (e *engine) addAtRoot(literals []literal, glue int64) {
	if slices.ContainsFunc(literals, e.fails) {
		return
	}
	switch literals = slices.DeleteFunc(literals, e.holds); len(literals) {
	case 0:
		e.refuted = true
	case 1:
		e.restrict(literals[0].not())
	default:
		e.add(literals, glue)
	}
}

// forbid says for good that some Booleans cannot all be true. It is for the root only.
func (e *engine) forbid(booleans ...view) {
	literals := make([]literal, len(booleans))
	for k, v := range booleans {
		literals[k] = isTrue(v)
	}
	e.addAtRoot(literals, 0)
}

// visitWatches looks at the nogoods whose watched literal on v has become true. It
// returns false at a conflict.
func (e *engine) visitWatches(v view) bool {
	const workPerVisit = 8
	watches := e.watches[v]
	bound := e.low[v]
	work := len(watches)
	kept := 0
	for k := range watches {
		w := &watches[k]
		if w.bound <= bound && !e.fails(w.blocker) {
			work += workPerVisit
			literals := e.literals(w.nogood)
			if literals[0].view == v {
				literals[0], literals[1] = literals[1], literals[0]
			}
			w.blocker = literals[0]
			if !e.fails(w.blocker) {
				if e.rewatch(w.nogood, literals) {
					continue
				}
				if !e.raise(w.blocker.not(), reason{cause: byNogood, first: w.nogood}) {
					e.watches[v] = append(watches[:kept], watches[k:]...)
					return false
				}
			}
		}
		if kept != k {
			watches[kept] = *w
		}
		kept++
	}
	e.watches[v] = watches[:kept]
	e.meter.Spend(work)
	return true
}

// rewatch moves a nogood's second watch to a literal that is not true, if it has one.
func (e *engine) rewatch(at int32, literals []literal) bool {
	for k := 2; k < len(literals); k++ {
		if l := literals[k]; !e.holds(l) {
			literals[1], literals[k] = l, literals[1]
			e.watch(at, l, literals[0])
			return true
		}
	}
	return false
}

// forgetNogoods drops the worse half of the learnt nogoods. It is for the root only.
func (e *engine) forgetNogoods() {
	old := nogoods{store: slices.Clone(e.store)}
	e.store = e.store[:0]
	e.learnt = 0
	for v := range e.watches {
		e.watches[v] = e.watches[v][:0]
	}
	var learnt []int32
	for at := int32(0); int(at) < len(old.store); at += 1 + int32(len(old.literals(at))) {
		if old.glue(at) == 0 {
			e.addAtRoot(old.literals(at), 0)
		} else {
			learnt = append(learnt, at)
		}
	}
	slices.SortFunc(learnt, func(a, b int32) int { return cmp.Or(cmp.Compare(old.glue(a), old.glue(b)), cmp.Compare(b, a)) })
	for _, at := range learnt[:len(learnt)/2] {
		e.addAtRoot(old.literals(at), old.glue(at))
	}
	e.meter.Spend(2*len(old.store) + len(e.watches))
}
