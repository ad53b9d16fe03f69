package slice

import (
	"slices"

	"github.com/myopic-sched/myopic/kernel"
)

// eat holds the earliest available times. The paper's two matrices have a row
// for each resource and an entry for each instance; the rows lie end to end.
type eat struct {
	processor         []int64
	shared, exclusive []int64
	first             []int // where each row begins
}

func newEAT(processors int, first []int) eat {
	instances := first[len(first)-1]
	return eat{make([]int64, processors), make([]int64, instances), make([]int64, instances), first}
}

func (e *eat) clone() eat {
	return eat{slices.Clone(e.processor), slices.Clone(e.shared), slices.Clone(e.exclusive), e.first}
}

// row returns the EAT of each instance of a resource, for one mode of use.
func (e *eat) row(u kernel.Use) []int64 {
	from, to := e.first[u.Resource()], e.first[u.Resource()+1]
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

// place gives t a processor and instances until finish, and returns which.
func (e *eat) place(t *task, finish int64) (processor int, holdings []kernel.Holding) {
	processor = e.firstFreeProcessor(t)
	e.processor[processor] = finish
	for _, u := range t.uses {
		row := e.row(u)
		instance := slices.Index(row, slices.Min(row))
		i := e.first[u.Resource()] + instance
		if u.IsShared() {
			e.exclusive[i] = max(e.exclusive[i], finish)
		} else {
			e.shared[i], e.exclusive[i] = finish, finish
		}
		if len(row) > 1 {
			holdings = append(holdings, kernel.Holding{Task: t.index, Resource: u.Resource(), Instance: instance})
		}
	}
	return processor, holdings
}
