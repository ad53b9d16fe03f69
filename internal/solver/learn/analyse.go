package learn

// analysis is the scratch memory of learning.
type analysis struct {
	marks      []uint8 // by variable
	marked     []int32
	clause     []lit
	levelStamp []int
	conflicts  int
	visit      uint32
}

const (
	inClause = 1 + iota // or implied by those that are
	needed
)

const maxMinimiseDepth = 6

func (a *analysis) mark(v int32, mark uint8) {
	a.marks[v], a.marked = mark, append(a.marked, v)
}

// learn turns e.conflict into a clause, and jumps back to where that clause forces a literal.
func (e *engine) learn() {
	a := &e.analysis
	a.conflicts++
	level := 0
	for _, l := range e.conflict {
		level = max(level, int(e.vars[l.variable()].level))
	}
	if level == 0 {
		e.refuted = true
		return
	}
	e.backtrack(level) // an overload or a cycle may be noticed late
	e.resolve()
	e.minimise()
	for _, v := range a.marked {
		a.marks[v] = 0
	}
	e.meter.Spend(20 * len(a.marked))
	a.marked = a.marked[:0]
	e.order.decay()
	glue, back := e.arrange()
	e.backtrack(back)
	if len(a.clause) == 1 {
		e.assign(a.clause[0], byDecision)
	} else {
		e.assign(a.clause[0], e.add(a.clause, glue))
	}
}

// resolve replaces literals of the present level by their reasons until one is
// left, which it puts first in the clause.
func (e *engine) resolve() {
	a := &e.analysis
	a.clause = append(a.clause[:0], noLit)
	open, at := 0, len(e.trail)
	for literals := e.conflict; ; literals = e.reason(e.trail[at]) {
		for _, l := range literals {
			v := l.variable()
			if a.marks[v] != 0 || e.vars[v].level == 0 {
				continue
			}
			a.mark(v, inClause)
			e.order.reward(v)
			if int(e.vars[v].level) == len(e.levels) {
				open++
			} else {
				a.clause = append(a.clause, l)
			}
		}
		for at--; a.marks[e.trail[at].variable()] == 0; at-- {
		}
		if open--; open == 0 {
			a.clause[0] = e.trail[at] ^ 1
			return
		}
	}
}

// minimise drops the literals that the others imply.
func (e *engine) minimise() {
	a := &e.analysis
	kept := a.clause[:1]
	for _, l := range a.clause[1:] {
		if !e.implied(l, 0) {
			kept = append(kept, l)
		}
	}
	a.clause = kept
}

func (e *engine) implied(l lit, depth int) bool {
	a := &e.analysis
	if e.vars[l.variable()].clause == byDecision || depth == maxMinimiseDepth {
		return false
	}
	for _, cause := range e.reason(l ^ 1) {
		v := cause.variable()
		if v == l.variable() || a.marks[v] == inClause || e.vars[v].level == 0 {
			continue
		}
		if a.marks[v] == needed {
			return false
		}
		if !e.implied(cause, depth+1) {
			a.mark(v, needed)
			return false
		}
		a.mark(v, inClause)
	}
	return true
}

// arrange puts second the literal that turned false last, and returns the number
// of levels in the clause and the level of that literal.
func (e *engine) arrange() (glue, back int) {
	a := &e.analysis
	for len(a.levelStamp) <= len(e.levels) {
		a.levelStamp = append(a.levelStamp, 0)
	}
	for k, l := range a.clause {
		level := int(e.vars[l.variable()].level)
		if a.levelStamp[level] != a.conflicts {
			a.levelStamp[level] = a.conflicts
			glue++
		}
		if k > 0 && level > back {
			back = level
			a.clause[1], a.clause[k] = l, a.clause[1]
		}
	}
	return glue, back
}
