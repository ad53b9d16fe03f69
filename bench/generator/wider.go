package generator

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/myopic-sched/myopic/kernel"
)

// Wider adds constraints beyond the paper's model. The hidden schedule obeys each
// of them, so a set stays feasible. Unless WideP is set, it also keeps the tasks,
// resources and deadlines that it has without them.
type Wider struct {
	Predecessors float64 // their mean number, chosen among the tasks that finished last
	MaxDelay     int64   // after a predecessor

	WideP    float64 // the chance that a task holds several processors
	MaxWidth int     // the most that it holds; 0 means all

	Pools int     // each of [PoolCapacity]
	NeedP float64 // the chance that a task asks for some of each pool

	FixedP float64 // the chance that a task's start is fixed
}

// PoolCapacity is the size of every generated pool.
const PoolCapacity = 100

// mostEachTask bounds a task's predecessors and pools, and so the memory of a set.
const mostEachTask = 16

// Widen makes g draw sets with the constraints of w, or returns an error that names
// a parameter out of range. [Generator.Borrow] then allocates.
func (g *Generator) Widen(w Wider) error {
	for _, chance := range []struct {
		name  string
		value float64
	}{{"wide-p", w.WideP}, {"need-p", w.NeedP}, {"fixed-p", w.FixedP}} {
		if !(chance.value >= 0 && chance.value <= 1) {
			return fmt.Errorf("%s is %v: a probability is 0 to 1", chance.name, chance.value)
		}
	}
	processors := g.params.Processors
	switch {
	case !(w.Predecessors >= 0 && w.Predecessors <= mostEachTask):
		return fmt.Errorf("%v predecessors: the limit is 0 to %d", w.Predecessors, mostEachTask)
	case w.MaxDelay < 0:
		return fmt.Errorf("the greatest delay is %d: it must not be negative", w.MaxDelay)
	case w.Pools < 0 || w.Pools > mostEachTask:
		return fmt.Errorf("%d pools: the limit is 0 to %d", w.Pools, mostEachTask)
	case w.WideP > 0 && processors == 1:
		return fmt.Errorf("wide-p is %v: a wide task needs at least 2 processors", w.WideP)
	case w.MaxWidth != 0 && (w.MaxWidth < 2 || w.MaxWidth > processors):
		return fmt.Errorf("the greatest width is %d: it must be from 2 to the %d processors", w.MaxWidth, processors)
	}
	w.MaxWidth = cmp.Or(w.MaxWidth, processors)
	g.wider = nil
	if w.Predecessors > 0 || w.WideP > 0 || w.Pools > 0 || w.FixedP > 0 {
		g.wider = &w
	}
	return nil
}

func (g *Generator) hasWideTasks() bool { return g.wider != nil && g.wider.WideP > 0 }

func (s *stream) draw(low, high int64) int64 {
	*s = s.step()
	return s.between(low, high)
}

func (s *stream) chance(probability float64) bool {
	const fractionBits = 53
	return float64(s.next()>>(64-fractionBits)) < probability*(1<<fractionBits)
}

// layOutWide is like layOut, but a wide task takes the processors that are free
// first, and starts when the last of them is. The others idle until then.
func (g *Generator) layOutWide() {
	p := &g.params
	free := make([]uint64, p.Processors) // each time above its processor, in order
	for q := range free {
		free[q] = uint64(q)
	}
	timeOf := func(entry uint64) int64 { return int64(entry >> processorBits) }
	fits := func(entry uint64) bool { return p.Length-timeOf(entry) >= p.MinDuration }
	g.slots = g.slots[:0]
	g.held = g.held[:0]
	g.end = 0
	for fits(free[0]) && len(g.slots) <= kernel.MaxTasks {
		width := 1
		if g.random.chance(g.wider.WideP) {
			width = int(g.random.draw(2, int64(g.wider.MaxWidth)))
		}
		for !fits(free[width-1]) {
			width--
		}
		start := timeOf(free[width-1])
		finish := start + g.random.draw(p.MinDuration, p.MaxDuration)
		held := make([]int, width)
		for i := range held {
			held[i] = int(free[i] % (1 << processorBits))
			free[i] = uint64(finish)<<processorBits | uint64(held[i])
		}
		slices.Sort(held)
		slices.Sort(free)
		g.slots = append(g.slots, slot{start: start, finish: finish, processor: int32(held[0])})
		g.held = append(g.held, held)
		g.end = max(g.end, finish)
	}
}

// A planter goes through the hidden schedule in order of start, and adds to a set
// what each task can obey there.
type planter struct {
	*Generator
	set      *kernel.Problem
	own      stream // apart from the deadlines', which are then the same with or without it
	byFinish []slot
	finished int       // how many of byFinish have
	left     []int64   // by pool
	taken    [][]int64 // by task, then pool
}

func (g *Generator) plant(set *kernel.Problem, pinned bool) {
	p := planter{Generator: g, set: set, own: stream(g.random.number()), taken: make([][]int64, len(g.slots))}
	p.byFinish = slices.Clone(g.slots)
	slices.SortStableFunc(p.byFinish, func(a, b slot) int { return cmp.Compare(a.finish, b.finish) })
	for pool := range g.wider.Pools {
		set.Pools = append(set.Pools, kernel.Pool{Name: "pool" + strconv.Itoa(pool), Capacity: PoolCapacity})
		p.left = append(p.left, PoolCapacity)
	}
	for i, s := range g.slots {
		p.advance(s.start)
		p.follow(s)
		p.need(int(s.task))
		if p.own.chance(g.wider.FixedP) {
			set.FixedStarts = append(set.FixedStarts, kernel.FixedStart{Task: int(s.task), Start: s.start})
		}
		if g.hasWideTasks() && len(g.held[i]) > 1 {
			set.Widths = append(set.Widths, kernel.Width{Task: int(s.task), Processors: len(g.held[i])})
			if pinned {
				set.Tasks[s.task].Processors = g.held[i]
			}
		}
	}
}

// advance ends the tasks that have finished by now.
func (p *planter) advance(now int64) {
	for ; p.byFinish[p.finished].finish <= now; p.finished++ {
		for pool, amount := range p.taken[p.byFinish[p.finished].task] {
			p.left[pool] += amount
		}
	}
}

// follow chooses predecessors that finished lately, since an early one would hardly constrain.
func (p *planter) follow(s slot) {
	wanted := int(p.wider.Predecessors)
	if p.own.chance(p.wider.Predecessors - float64(wanted)) {
		wanted++
	}
	recent := min(2*max(p.params.Processors, wanted), p.finished)
	first := len(p.set.Order)
	for len(p.set.Order)-first < min(wanted, recent) {
		before := p.byFinish[p.finished-int(p.own.draw(1, int64(recent)))]
		same := func(e kernel.Precedence) bool { return e.Before == int(before.task) }
		if slices.ContainsFunc(p.set.Order[first:], same) {
			continue
		}
		delay := p.own.draw(0, min(p.wider.MaxDelay, s.start-before.finish))
		p.set.Order = append(p.set.Order, kernel.Precedence{Before: int(before.task), After: int(s.task), Delay: delay})
	}
}

// need asks for up to twice a processor's share of each pool, and takes no more than is left.
func (p *planter) need(task int) {
	most := min(max(2*PoolCapacity/int64(p.params.Processors), 1), PoolCapacity)
	p.taken[task] = make([]int64, len(p.left))
	for pool := range p.left {
		if !p.own.chance(p.wider.NeedP) || p.left[pool] == 0 {
			continue
		}
		amount := min(p.own.draw(1, most), p.left[pool])
		p.left[pool] -= amount
		p.taken[task][pool] = amount
		p.set.Needs = append(p.set.Needs, kernel.Need{Task: task, Pool: pool, Amount: amount})
	}
}
