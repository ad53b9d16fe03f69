package restarts

import (
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/model"
	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants/simd"
)

// Lanes is the number of descents in a round. It is the same on every path, so that
// a seed means the same on all: AVX-512 takes a row in one vector, and AVX2 in two.
const Lanes = 32

// A row has a value for each lane.
type row [Lanes]uint16

// A task's key is its earliest start plus its bias. Once it is placed, its earliest
// start is the complement of its start. These limits keep the key of a task that can be
// placed below that of any other.
const (
	lastTick = 0x5fff // times stop here
	maxBias  = 0x3fff // of a task whose predecessors are placed
	blocked  = 0xa000 // is added to the bias until they are
	allOnes  = 0xffff
)

// A task's record is a list of facts, of 16 bits each. These come first.
const (
	durationFact = iota
	reliefFact   // what placing the task adds to the bias of its rivals
	rivalsFact   // from here on, a bit for each task, the highest bit first
)

const (
	tasksPerFact  = 16 // among the bits of rivals
	factsPerFetch = 8  // a record is a whole number of 128-bit loads
)

// lanes are the state of all the descents. The assembly reads these fields by name.
type lanes struct {
	earliest, bias, urgency []row // by task

	order   []row    // by step: the task placed
	terms   []terms  // by task
	records []uint16 // by task, and then by fact
	facts   []row    // by fact: the record of the task just placed
	latest  *latest

	reach uint16 // how far the greatest urgency lowers a bias
	nudge uint16 // the most that a round adds to the urgency of a late task

	// Only models with pools, choices or order have these.
	claims    []claim
	clamps    []clamp
	freeTimes [][]row        // of pools and units
	successor [][]model.Link // by task, with lags in the lanes' ticks
	waitsFor  []uint16       // by task: the number of its predecessors
	waiting   []row          // by task: those of them that are not placed
}

// terms are what a task starts each descent with.
type terms struct {
	release, latestStart uint16
	bias, biasLimit      uint16 // before a lane adds its share of the deadline, and after
	deadline             uint16 // counted from the earliest
}

// latest holds what the kernels last worked out for each lane.
type latest struct {
	start, finish row // of the task just placed
	worst, total  row // the greatest lateness of a descent, and the sum of all
	dice          [Lanes / 2]uint32
}

// A clamp sets result to min(max(value, floor), ceiling). That is all it takes to keep
// free times in order, so pools and choices become a list of clamps, run after each step.
type clamp struct{ result, value, floor, ceiling *row }

var zeroRow, onesRow = row{}, rowOf(allOnes)

// kernels are the operations on lanes, on one path. See plain.go.
type kernels struct {
	choose func(l *lanes, task *row)
	place  func(l *lanes, task *row)
	claim  func(l *lanes)
	clamp  func(l *lanes)
	blame  func(l *lanes)
}

var widestPath = slices.Max(simd.Paths())

// kernelsUpTo returns the widest kernels that may run here and are no wider than path.
func kernelsUpTo(path kernel.Path) *kernels {
	if path == kernel.AnyPath || path > widestPath {
		path = widestPath
	}
	return kernelsByPath[path]
}

func newLanes(tasks, facts int) lanes {
	facts = (facts + factsPerFetch - 1) / factsPerFetch * factsPerFetch
	const rowsPerTask = 4
	rows := make([]row, rowsPerTask*tasks+facts)
	return lanes{
		earliest: rows[:tasks],
		bias:     rows[tasks : 2*tasks],
		urgency:  rows[2*tasks : 3*tasks],
		order:    rows[3*tasks : 4*tasks],
		facts:    rows[4*tasks:],
		terms:    make([]terms, tasks),
		records:  make([]uint16, tasks*facts),
		latest:   new(latest),
	}
}

func (l *lanes) record(task int) []uint16 { return l.records[task*len(l.facts):][:len(l.facts)] }

// waitFor keeps a task from starting before a time.
func (l *lanes) waitFor(task int, time *row) {
	l.clamps = append(l.clamps, clamp{&l.earliest[task], &l.earliest[task], time, &onesRow})
}

// descend places every task in every lane.
func (l *lanes) descend(k *kernels) {
	clear(l.facts)
	for _, rows := range l.freeTimes {
		clear(rows)
	}
	for task, count := range l.waitsFor {
		l.waiting[task] = rowOf(count)
	}
	for step := range l.order {
		task := &l.order[step]
		k.choose(l, task)
		k.place(l, task)
		if l.claims != nil {
			k.claim(l)
		}
		if l.clamps != nil {
			k.clamp(l)
		}
		if l.successor != nil {
			l.releaseSuccessors(task)
		}
	}
}

// addOrder makes tasks wait for their predecessors.
func (l *lanes) addOrder(m *model.Model, ticks scale) {
	l.successor = make([][]model.Link, len(m.Tasks))
	l.waitsFor = make([]uint16, len(m.Tasks))
	l.waiting = make([]row, len(m.Tasks))
	for i := range m.Tasks {
		l.successor[i] = slices.Clone(m.Successors(i))
		for k, link := range l.successor[i] {
			l.successor[i][k].Lag = int64(ticks.roundUp(link.Lag))
			l.waitsFor[link.Task]++
		}
	}
}

// releaseSuccessors is not a kernel: a task has few successors, and they differ by lane.
func (l *lanes) releaseSuccessors(task *row) {
	for lane, placed := range task {
		for _, link := range l.successor[placed] {
			earliest := &l.earliest[link.Task][lane]
			*earliest = max(*earliest, min(l.latest.start[lane]+uint16(link.Lag), lastTick))
			l.waiting[link.Task][lane]--
			if l.waiting[link.Task][lane] == 0 {
				l.bias[link.Task][lane] -= blocked
			}
		}
	}
}

func rowOf(value uint16) (r row) {
	for lane := range r {
		r[lane] = value
	}
	return r
}
