package improvement

import (
	"math"
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/method"
	"github.com/myopic-sched/myopic/internal/solver/model"
)

// A tabu breeder improves each child by tabu search. A critical path is a longest one
// in the shop, and a block is a run of its tasks on one machine. Only a change at the
// end of a block can shorten the path, so each move takes a task to an end of its
// block, or from an end inwards. A move may not soon put two tasks back in the order
// that they had, unless it promises the best schedule yet.
type tabu struct {
	method.Means
	*shop
	m      *model.Model
	sorter model.Sorter

	// until[row[a]+column[b]] is the move until which a may not go before b again.
	until       []int32
	row, column []int32
	moves       int32

	best      member
	lastGain  int32
	block     []int32 // scratch
	begins    []int64
	chosen    move
	fallback  move // one of the tabu moves
	ties, ban int  // how many moves were as good as the chosen one, and how many were tabu
}

// A move takes a task to just beyond a target, as seen from a side.
type move struct {
	side         int
	task, target int32
	estimate     int64
}

// TabuSupports is the kinds of constraint that [NewTabu] obeys.
const TabuSupports = model.Precedences

const (
	// A move stays tabu for leastTenure moves, and up to tenureRange more.
	leastTenure = 4
	tenureRange = 6

	patience = 2000 // moves without a gain

	maxPairs      = 1 << 24
	tabuStepWork  = 20_000
	workPerUpdate = 2 // for each task
)

// TabuFits reports whether the pairs of tasks that share a machine are few enough.
func TabuFits(m *model.Model) bool {
	_, pairs := machineSizes(m)
	return pairs <= maxPairs
}

func machineSizes(m *model.Model) (sizes []int32, pairs int) {
	sizes = make([]int32, m.Units())
	for i := range m.Tasks {
		for _, h := range m.Tasks[i].Holds {
			pairs += 2*int(sizes[h.Unit()]) + 1
			sizes[h.Unit()]++
		}
	}
	return sizes, pairs
}

// NewTabu returns an evolution by tabu search.
func NewTabu(goal method.Goal, means method.Means) *Evolution {
	m := goal.Model
	sizes, pairs := machineSizes(m)
	t := &tabu{Means: means, shop: newShop(m), m: m, until: make([]int32, pairs)}
	t.best.schedule = m.NewSchedule()
	t.row = make([]int32, len(m.Tasks))
	t.column = make([]int32, len(m.Tasks))
	seen := make([]int32, len(sizes))
	var next int32
	for i := range m.Tasks {
		for _, h := range m.Tasks[i].Holds {
			t.row[i] = next
			t.column[i] = seen[h.Unit()]
			next += sizes[h.Unit()]
			seen[h.Unit()]++
		}
	}
	return newEvolution(goal, means, t, plan{size: 4, births: 40, closeness: 0.4})
}

func (t *tabu) aim(m *model.Model) {
	t.m = m
	t.setWindows(m)
	t.update(0, len(m.Tasks)-1)
	t.best.excess = m.Excess(t.best.schedule)
}

// cross takes a point between the parents' starts. It keeps every order on which they agree.
func (t *tabu) cross(keys []int64, mother, father *model.Schedule) {
	share := 0.3 + 0.4*t.Random.Float64()
	for i, start := range mother.Start {
		keys[i] = start + int64(share*float64(father.Start[i]-start))
	}
}

func (t *tabu) conceive(keys []int64) {
	t.arrange(t.m, t.m.InOrder(keys, &t.sorter))
	clear(t.until)
	t.moves, t.lastGain = 0, 0
	t.best.excess = math.MaxInt64
	t.Meter.Spend(20*len(keys) + len(t.until)/16)
}

func (t *tabu) rear() (child member, grown bool) {
	for until := t.Meter.Work() + tabuStepWork; t.Meter.Work() < until; t.moves++ {
		t.Meter.Spend(workPerUpdate * len(t.order))
		last, excess := t.latest()
		if excess < t.best.excess {
			t.keep(excess)
		}
		if t.moves-t.lastGain > patience || !t.choose(last) {
			return t.best, true
		}
		t.forbidReturn(t.chosen)
		t.pass(t.chosen.side, t.chosen.task, t.chosen.target)
	}
	return t.best, false
}

// latest returns one of the tasks that are latest for their deadlines, and by how much.
func (t *tabu) latest() (last int32, excess int64) {
	excess = math.MinInt64
	ties := 0
	finishes, deadlines := t.sides[forwards], t.sides[backwards]
	for task := range t.none {
		switch late := finishes[task].reach + deadlines[task].base; {
		case late > excess:
			last, excess, ties = task, late, 1
		case late == excess && t.drawn(&ties):
			last = task
		}
	}
	return last, excess
}

// drawn counts one more candidate, and reports whether a fair draw among them all takes it.
func (t *tabu) drawn(count *int) bool {
	*count++
	return t.Random.IntN(*count) == 0
}

func (t *tabu) keep(excess int64) {
	t.best.excess = excess
	t.lastGain = t.moves
	for task := range t.none {
		t.best.schedule.Start[task] = t.start(task)
	}
}

// choose walks back along a critical path, and reports whether its blocks allow any move.
func (t *tabu) choose(last int32) bool {
	t.chosen.estimate = math.MaxInt64
	t.ties, t.ban = 0, 0
	t.block = t.block[:0]
	for task := last; task != t.none; {
		t.block = append(t.block, task)
		cause := t.cause(task)
		if cause == t.none || cause != t.sides[forwards][task].before {
			t.weighBlock()
			t.block = t.block[:0]
		}
		task = cause
	}
	if t.ties == 0 {
		t.chosen = t.fallback
	}
	return t.ties+t.ban > 0
}

// cause returns one of the tasks that keep a task from starting sooner, or none.
func (t *tabu) cause(task int32) int32 {
	nodes := t.sides[forwards]
	n := &nodes[task]
	start := t.start(task)
	cause, ties := t.none, 0
	consider := func(l link) {
		if nodes[l.task].reach+l.gap == start && (ties == 0 || t.Random.IntN(ties+1) == 0) {
			cause = l.task
			ties++
		}
	}
	consider(link{task: n.before})
	consider(n.first)
	for _, l := range n.others {
		consider(l)
	}
	return cause
}

// weighBlock weighs the moves in a block, which lists its tasks from the last.
func (t *tabu) weighBlock() {
	block := t.block
	end := len(block) - 1
	for _, side := range [...]int{backwards, forwards} {
		// A swap of neighbours is the same from both sides, so one side leaves it out.
		shortest := 1 + side
		for k := shortest; k <= end; k++ {
			t.weigh(side, block[:k+1])
		}
		for k := 1; k+shortest <= end; k++ {
			t.weigh(side, block[k:])
		}
		slices.Reverse(block)
	}
}

// weigh considers moving the first task of a run to beyond the last. It estimates the
// longest path through the run from the reaches around it, as Balas and Vazacopoulos do.
func (t *tabu) weigh(side int, run []int32) {
	task, passed := run[0], run[1:]
	target := passed[len(passed)-1]
	t.Meter.Spend(8 + 3*len(run))
	if !t.canPass(side, task, target) {
		return
	}
	nodes, opposite := t.sides[side], t.sides[side^1]
	t.begins = t.begins[:0]
	reach := nodes[nodes[task].before].reach
	forbidden := false
	for _, other := range passed {
		reach = max(reach, ready(nodes, other))
		t.begins = append(t.begins, reach)
		reach += t.duration[other]
		forbidden = forbidden || *t.untilFor(side, other, task) > t.moves
	}
	tail := max(opposite[opposite[target].before].reach, ready(opposite, task)) + t.duration[task]
	estimate := max(reach, ready(nodes, task)) + tail
	for k, other := range slices.Backward(passed) {
		tail = max(tail, ready(opposite, other)) + t.duration[other]
		estimate = max(estimate, t.begins[k]+tail)
	}
	switch candidate := (move{side, task, target, estimate}); {
	case forbidden && estimate >= t.best.excess:
		if t.ties == 0 && t.drawn(&t.ban) {
			t.fallback = candidate
		}
	case estimate < t.chosen.estimate:
		t.chosen, t.ties = candidate, 1
	case estimate == t.chosen.estimate && t.drawn(&t.ties):
		t.chosen = candidate
	}
}

// untilFor returns the ban on putting one task before another, as seen from a side.
func (t *tabu) untilFor(side int, first, second int32) *int32 {
	if side == backwards {
		first, second = second, first
	}
	return &t.until[t.row[first]+t.column[second]]
}

func (t *tabu) forbidReturn(m move) {
	until := t.moves + leastTenure + t.Random.Int32N(tenureRange)
	for other := m.task; other != m.target; {
		other = t.sides[m.side^1][other].before
		*t.untilFor(m.side, m.task, other) = until
	}
}
