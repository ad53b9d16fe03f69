package packing

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/method"
)

// A Balancer is a [method.Method] that takes two processors at a time, and splits their
// tasks afresh. It proves nothing.
type Balancer struct {
	bins
	loose []int // the tasks that are being split
}

const (
	maxLoose     = 10 // every split of these is tried
	workPerSplit = 2
)

// NewBalancer starts by giving each task, longest first, to the processor with the least load.
func NewBalancer(goal method.Goal, means method.Means) *Balancer {
	b := &Balancer{bins: newBins(goal, means)}
	for _, task := range b.longestFirst() {
		eligible := b.eligible(task)
		b.Meter.Spend(len(eligible))
		b.give(task, slices.MinFunc(eligible, func(p, q int32) int { return cmp.Compare(b.loads[p], b.loads[q]) }))
	}
	return b
}

// Aim keeps the present loads.
func (b *Balancer) Aim(goal method.Goal) { b.aim(goal) }

// Step splits once for each processor, and reports the schedule if that is a gain.
func (b *Balancer) Step() (report method.Report) {
	for _, from := range b.every {
		if len(b.tasks[from]) == 0 {
			continue
		}
		eligible := b.eligible(b.tasks[from][b.Random.IntN(len(b.tasks[from]))])
		if to := eligible[b.Random.IntN(len(eligible))]; to != from {
			b.split(from, to)
		}
		if !b.Meter.Spend(workPerTask) {
			return report
		}
	}
	if excess := slices.Max(b.loads) - b.room; excess < b.goal.Excess {
		report.Schedule = b.schedule()
		b.goal.Excess = excess
	}
	return report
}

// split shares some of the tasks of two processors between them afresh, so that least
// overflows. It draws lots among equals, so that spare room wanders to where it is wanted.
func (b *Balancer) split(p, q int32) {
	b.loose = b.loose[:0]
	b.loosen(p, q, maxLoose/2)
	b.loosen(q, p, maxLoose-len(b.loose))
	var durations [maxLoose]int64
	var total int64
	for k, task := range b.loose {
		durations[k] = b.duration(task)
		total += durations[k]
	}
	spare := 2*b.room - b.loads[p] - b.loads[q] - total
	// With few splits to choose from, the search stands still unless it may take a worse one.
	noise := int64(b.Random.ExpFloat64() * float64(total>>(2*len(b.loose))))
	leeway := max(spare, -spare) + noise

	// In the order of a Gray code, each split differs from the last by one task.
	difference := b.loads[p] - b.loads[q] - total
	best, bestGap, ties := uint(0), max(difference, -difference, leeway), 1
	var toP uint
	for step := uint(1); step < 1<<len(b.loose); step++ {
		k := bits.TrailingZeros(step)
		toP ^= 1 << k
		difference += 2 * durations[k]
		durations[k] = -durations[k]
		gap := max(difference, -difference, leeway)
		if gap < bestGap {
			bestGap, ties = gap, 0
		}
		if gap == bestGap {
			ties++
			if b.Random.IntN(ties) == 0 {
				best = toP
			}
		}
	}
	b.Meter.Spend(workPerSplit << len(b.loose))
	for k, task := range b.loose {
		if best>>k&1 != 0 {
			b.give(task, p)
		} else {
			b.give(task, q)
		}
	}
}

// loosen takes off a processor some random tasks that may also run on another.
func (b *Balancer) loosen(from, to int32, most int) {
	list := b.tasks[from]
	for untried := len(list); untried > 0 && most > 0; untried-- {
		k := b.Random.IntN(untried)
		task := list[k]
		list[k] = list[untried-1]
		list[untried-1] = task
		eligible := b.eligible(task)
		b.Meter.Spend(workPerTask)
		if len(eligible) < len(b.every) && !slices.Contains(eligible, to) {
			continue
		}
		list[untried-1] = list[len(list)-1]
		list = list[:len(list)-1]
		b.loads[from] -= b.duration(task)
		b.loose = append(b.loose, task)
		most--
	}
	b.tasks[from] = list
}
