package improvement

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/method"
	"github.com/myopic-sched/myopic/internal/solver/model"
)

// A Balancer is a [method.Method] for independent tasks that share one window and each
// take one processor, as a suite of tests does. Order then does not matter, so this is
// bin packing: it takes two processors at a time, and splits their tasks afresh.
type Balancer struct {
	method.Means
	goal  method.Goal
	room  int64   // in the window
	tasks [][]int // by processor
	loads []int64 // by processor
	every []int32 // all the processors

	loose []int // the tasks that are being split
}

// BalanceSupports is what a [Balancer] takes, if [BalanceFits] agrees.
const BalanceSupports = model.Choices | model.Pools

const (
	maxLoose     = 10      // every split of these is tried
	maxDealing   = 1 << 26 // tasks × processors, which is the work of setting up
	workPerSplit = 2
)

// BalanceFits reports whether m is a problem of bin packing.
func BalanceFits(m *model.Model) bool {
	first := &m.Tasks[0]
	for i := range m.Tasks {
		t := &m.Tasks[i]
		takesOne := len(t.Holds)+len(t.Choices) == 1 && len(m.Pools) == 0 ||
			len(t.Holds)+len(t.Choices) == 0 && len(m.Pools) == 1 && len(t.Needs) == 1 && t.Needs[0].Amount == 1
		if !takesOne || t.Release != first.Release || t.Deadline != first.Deadline || t.Due != first.Due {
			return false
		}
	}
	return processorCount(m) <= maxDealing/int64(len(m.Tasks))
}

// processorCount allows for processors that are all alike, which the model makes a pool.
func processorCount(m *model.Model) int64 {
	if len(m.Pools) == 1 {
		return m.Pools[0].Capacity
	}
	return int64(m.Units())
}

// NewBalancer starts by giving each task, longest first, to the processor with the least load.
func NewBalancer(goal method.Goal, means method.Means) *Balancer {
	m := goal.Model
	count := processorCount(m)
	b := &Balancer{Means: means, tasks: make([][]int, count), loads: make([]int64, count)}
	b.Aim(goal)
	for q := range int32(count) {
		b.every = append(b.every, q)
	}
	keys := make([]int64, len(m.Tasks))
	for i := range keys {
		keys[i] = b.room - m.Tasks[i].Duration
	}
	for _, i := range m.InOrder(keys, new(model.Sorter)) {
		eligible := b.eligible(i)
		b.Meter.Spend(len(eligible))
		b.give(i, slices.MinFunc(eligible, func(p, q int32) int { return cmp.Compare(b.loads[p], b.loads[q]) }))
	}
	return b
}

// Aim keeps the present loads.
func (b *Balancer) Aim(goal method.Goal) {
	b.goal = goal
	b.room = goal.Model.Tasks[0].Deadline - goal.Model.Tasks[0].Release
}

func (b *Balancer) eligible(task int) []int32 {
	switch t := &b.goal.Model.Tasks[task]; {
	case len(t.Choices) == 1:
		return b.goal.Model.Sets[t.Choices[0].Set]
	case len(t.Holds) == 1:
		return b.every[t.Holds[0].Unit():][:1]
	}
	return b.every
}

func (b *Balancer) give(task int, processor int32) {
	b.tasks[processor] = append(b.tasks[processor], task)
	b.loads[processor] += b.goal.Model.Tasks[task].Duration
}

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
		durations[k] = b.goal.Model.Tasks[task].Duration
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
		b.loads[from] -= b.goal.Model.Tasks[task].Duration
		b.loose = append(b.loose, task)
		most--
	}
	b.tasks[from] = list
}

func (b *Balancer) schedule() *model.Schedule {
	m := b.goal.Model
	b.Meter.Spend(workPerTask * len(m.Tasks))
	s := m.NewSchedule()
	for processor, tasks := range b.tasks {
		free := m.Tasks[0].Release
		for _, i := range tasks {
			s.Start[i] = free
			free += m.Tasks[i].Duration
			for _, c := range m.Tasks[i].Choices {
				s.Unit[c.Slot] = int32(processor)
			}
		}
	}
	return s
}
