package restarts

import (
	"math/bits"

	"github.com/myopic-sched/myopic/internal/solver/model"
)

// maxShares is the most that a pool is cut into. It has many divisors.
const maxShares = 120

// A pool is cut into equal shares. Its facts are the binary digits of the number that
// a task needs, each as all ones or 0.
type pool struct {
	grain  int64 // divides every need
	grains int64 // in the capacity
	fact   int
	digits int   // those that any task has
	free   []row // when each share is free, in rising order
}

// cutPools returns the pools, and the fact that follows theirs.
func cutPools(m *model.Model, fact int) ([]pool, int) {
	pools := make([]pool, len(m.Pools))
	for i := range m.Tasks {
		for _, need := range m.Tasks[i].Needs {
			pools[need.Pool].grain = model.GCD(pools[need.Pool].grain, need.Amount)
		}
	}
	for k := range pools {
		p := &pools[k]
		p.grains = m.Pools[k].Capacity / max(p.grain, 1)
		p.free = make([]row, min(p.grains, maxShares))
		p.fact = fact
		fact += bits.Len(uint(len(p.free)))
	}
	return pools, fact
}

// cover returns the number of shares that hold an amount.
func (p *pool) cover(amount int64) int {
	high, low := bits.Mul64(uint64(amount/p.grain), uint64(len(p.free)))
	quotient, remainder := bits.Div64(high, low, uint64(p.grains))
	return int(quotient + min(remainder, 1))
}

// addPools makes a task that needs k shares wait for the kth to be free. Placing it
// drops the first k free times, and merges in k of its finish:
//
//	free[i] = min(max(free[i], finish), free[i+k])
//
// Since k differs by lane, that is done for each of its binary digits, with a finish
// of 0 in the lanes that lack the digit.
func (l *lanes) addPools(m *model.Model, pools []pool) {
	for i := range m.Tasks {
		for _, need := range m.Tasks[i].Needs {
			p := &pools[need.Pool]
			shares := p.cover(need.Amount)
			p.digits |= shares
			for digit := range bits.Len(uint(shares)) {
				l.record(i)[p.fact+digit] = -uint16(shares >> digit & 1)
			}
			l.waitFor(i, &p.free[shares-1])
		}
	}
	var updates []clamp
	for _, p := range pools {
		l.freeTimes = append(l.freeTimes, p.free)
		for rest := uint(p.digits); rest != 0; rest &= rest - 1 {
			digit := bits.TrailingZeros(rest)
			finish := &l.facts[p.fact+digit]
			updates = append(updates, clamp{finish, &l.latest.finish, &zeroRow, finish})
			for i := range p.free {
				c := clamp{&p.free[i], &p.free[i], finish, &onesRow}
				if i+1<<digit < len(p.free) {
					c.ceiling = &p.free[i+1<<digit]
				}
				updates = append(updates, c)
			}
		}
	}
	l.clamps = append(updates, l.clamps...)
}
