package slice

import (
	"slices"

	"github.com/myopic-sched/myopic/kernel"
)

// eat holds the earliest available times. The paper's two matrices have a row
// for each resource and an entry for each instance; the rows lie end to end.
type eat struct {
	problem           *kernel.Problem
	processor         []int64
	shared, exclusive []int64
	rows              []int // where each row begins
}

func newEAT(p *kernel.Problem, rows []int) eat {
	instances := rows[len(rows)-1]
	return eat{p, make([]int64, len(p.Processors)), make([]int64, instances), make([]int64, instances), rows}
}

// row returns the EAT of each instance of a resource, for one mode of use.
func (e *eat) row(u kernel.Use) []int64 {
	from, to := e.rows[u.Resource()], e.rows[u.Resource()+1]
	if u.IsShared() {
		return e.shared[from:to]
	}
	return e.exclusive[from:to]
}

func (e *eat) firstFreeProcessor(t *task) int {
	best := t.processors[0]
	for _, q := range t.processors[1:] {
		if e.processor[q] < e.processor[best] || e.processor[q] == e.processor[best] && q < best {
			best = q
		}
	}
	return best
}

// earliestStart returns the paper's T_est.
func (e *eat) earliestStart(t *task) int64 {
	start := max(t.arrival, e.processor[e.firstFreeProcessor(t)])
	for _, u := range t.uses {
		start = max(start, slices.Min(e.row(u)))
	}
	return start
}

// A claim is what one task took, and the times that it overwrote.
type claim struct {
	processor   int
	holdings    []kernel.Holding
	overwritten []entry
}

type entry struct {
	at  *int64
	was int64
}

func (c *claim) set(at *int64, time int64) {
	c.overwritten = append(c.overwritten, entry{at, *at})
	*at = time
}

func (c *claim) release() {
	for _, e := range c.overwritten {
		*e.at = e.was
	}
}

// place gives t a processor and an instance of each resource, until finish.
func (e *eat) place(t *task, finish int64) claim {
	c := claim{processor: e.firstFreeProcessor(t), overwritten: make([]entry, 0, 1+2*len(t.uses))}
	c.set(&e.processor[c.processor], finish)
	for _, u := range t.uses {
		row := e.row(u)
		instance := slices.Index(row, slices.Min(row))
		i := e.rows[u.Resource()] + instance
		if u.IsShared() {
			c.set(&e.exclusive[i], max(e.exclusive[i], finish))
		} else {
			c.set(&e.shared[i], finish)
			c.set(&e.exclusive[i], finish)
		}
		if e.problem.Resources[u.Resource()].Instances > 1 {
			c.holdings = append(c.holdings, kernel.Holding{Task: t.index, Resource: u.Resource(), Instance: instance})
		}
	}
	return c
}
