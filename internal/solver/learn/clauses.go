package learn

import (
	"cmp"
	"slices"
)

// clauses holds every clause in one slice: its length, its glue, its literals.
// The glue is the number of levels in a learnt clause, and 0 in a permanent one.
type clauses struct {
	store   []lit
	watches [][]watch // by literal: the clauses to visit when it turns false
	learnt  int
}

const header = 2

type watch struct {
	clause  int32
	blocker lit // if this is true, so is the clause
}

func (c *clauses) literals(at int32) []lit {
	return c.store[at+header : at+header+int32(c.store[at])]
}

// add stores a clause of two literals or more, and watches the first two.
func (c *clauses) add(literals []lit, glue int) int32 {
	at := int32(len(c.store))
	c.store = append(append(c.store, lit(len(literals)), lit(glue)), literals...)
	c.watches[literals[0]] = append(c.watches[literals[0]], watch{at, literals[1]})
	c.watches[literals[1]] = append(c.watches[literals[1]], watch{at, literals[0]})
	if glue > 0 {
		c.learnt++
	}
	return at
}

// addAtRoot adds a clause, less what is already settled. It reorders the literals.
func (e *engine) addAtRoot(literals []lit, glue int) {
	if slices.ContainsFunc(literals, func(l lit) bool { return e.value[l] > 0 }) {
		return
	}
	switch literals = slices.DeleteFunc(literals, func(l lit) bool { return e.value[l] < 0 }); len(literals) {
	case 0:
		e.refuted = true
	case 1:
		e.assign(literals[0], byDecision)
	default:
		e.add(literals, glue)
	}
}

func (e *engine) require(literals ...lit) { e.addAtRoot(literals, 0) }

// propagateClauses visits the clauses that watch a literal that has turned false.
func (e *engine) propagateClauses(falsified lit) bool {
	watches, value, kept := e.watches[falsified], e.value, 0
	work := 4 + len(watches)
	for k, w := range watches {
		if value[w.blocker] <= 0 {
			literals := e.literals(w.clause)
			other := literals[0] ^ literals[1] ^ falsified
			literals[0], literals[1], w.blocker = other, falsified, other
			if work += 5; value[other] <= 0 && e.rewatch(literals, w) {
				continue
			}
			if value[other] < 0 {
				e.watches[falsified] = append(watches[:kept], watches[k:]...)
				e.conflict = append(e.conflict[:0], literals...)
				return false
			}
			if value[other] == 0 {
				e.assign(other, w.clause)
			}
		}
		watches[kept] = w
		kept++
	}
	e.watches[falsified] = watches[:kept]
	e.meter.Spend(work)
	return true
}

// rewatch moves a clause's second watch to a literal that is not false, if it has one.
func (e *engine) rewatch(literals []lit, w watch) bool {
	for k := 2; k < len(literals); k++ {
		if l := literals[k]; e.value[l] >= 0 {
			literals[1], literals[k] = l, literals[1]
			e.watches[l] = append(e.watches[l], w)
			return true
		}
	}
	return false
}

// forgetClauses drops the worse half of the learnt clauses. It is for the root only.
func (e *engine) forgetClauses() {
	old := clauses{store: slices.Clone(e.store)}
	e.store, e.learnt = e.store[:0], 0
	for l := range e.watches {
		e.watches[l] = e.watches[l][:0]
	}
	var learnt []int32
	for at := int32(0); int(at) < len(old.store); at += header + int32(old.store[at]) {
		if old.store[at+1] == 0 {
			e.addAtRoot(old.literals(at), 0)
		} else {
			learnt = append(learnt, at)
		}
	}
	slices.SortFunc(learnt, func(a, b int32) int { return cmp.Or(cmp.Compare(old.store[a+1], old.store[b+1]), cmp.Compare(b, a)) })
	for _, at := range learnt[:len(learnt)/2] {
		e.addAtRoot(old.literals(at), int(old.store[at+1]))
	}
	e.meter.Spend(2*len(old.store) + len(e.watches))
}
