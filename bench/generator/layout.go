package generator

import (
	"fmt"
	"math"

	"github.com/myopic-sched/myopic/kernel"
)

// maxDraws is how often a set is drawn before its size range is given up on.
const maxDraws = 10_000

// A slot is a task's place in the hidden schedule.
type slot struct {
	start, finish int64
	processor     int32
	task          int32 // its index in the set
	endUse        int   // its uses follow those of the slot before, up to here
}

// place sets the fields one by one. Appending a whole slot builds it on the stack
// first, and the CPU then stalls to read it back.
func (s *slot) place(start, finish int64, processor int32) {
	s.start = start
	s.finish = finish
	s.processor = processor
}

// layOutInRange lays tasks out until their number is in the size range.
func (g *Generator) layOutInRange() error {
	p := &g.params
	for tasks, draws := 0, 0; draws < maxDraws && tasks < 20*kernel.MaxTasks; draws++ {
		switch {
		case g.hasWideTasks():
			g.layOutWide()
		case p.Processors <= fewProcessors:
			g.layOutFew()
		default:
			g.layOut()
		}
		n := len(g.slots)
		if n > kernel.MaxTasks {
			return fmt.Errorf("length %d gives more tasks than the limit of %d", p.Length, kernel.MaxTasks)
		}
		if n >= p.MinTasks && (p.MaxTasks == 0 || n <= p.MaxTasks) {
			return nil
		}
		tasks += n
	}
	return fmt.Errorf("length %d gives about %d tasks, and no draw fell in the size range: change the length or the range", p.Length, len(g.slots))
}

// processorBits holds any processor's index, and leaves room for any time.
const processorBits = 12

// layOut fills the processors with tasks, end to end, in order of start.
func (g *Generator) layOut() {
	p, random, slots := &g.params, g.random, g.slots[:0]
	// A tournament: the leaves are each processor's free time above its index,
	// and a node is the lesser of its children. So the root is the first free.
	tree := g.tournament
	for q := range p.Processors {
		tree[p.Processors+q] = uint64(q)
	}
	for node := p.Processors - 1; node > 0; node-- {
		tree[node] = min(tree[2*node], tree[2*node+1])
	}
	g.end = 0
	for first := tree[1]; len(slots) <= kernel.MaxTasks; {
		start, q := int64(first>>processorBits), int(first%(1<<processorBits))
		if p.Length-start < p.MinDuration {
			break
		}
		random = random.step()
		finish := start + random.between(p.MinDuration, p.MaxDuration)
		slots = append(slots, slot{})
		slots[len(slots)-1].place(start, finish, int32(q))
		g.end = max(g.end, finish)
		first = uint64(finish)<<processorBits | uint64(q)
		for node := p.Processors + q; node > 1; node >>= 1 {
			tree[node] = first
			first = min(first, tree[node^1])
		}
	}
	g.random, g.slots = random, slots
}

// fewProcessors is how many free times layOutFew keeps in registers.
const fewProcessors = 4

// layOutFew does what layOut does, with a sorted row of variables for a tournament.
func (g *Generator) layOutFew() {
	p, random, slots := &g.params, g.random, g.slots[:0]
	row := [fewProcessors]uint64{0, 1, 2, 3}
	for q := p.Processors; q < fewProcessors; q++ {
		row[q] = math.MaxUint64
	}
	first, second, third, fourth := row[0], row[1], row[2], row[3]
	for int64(first>>processorBits) <= p.Length-p.MinDuration && len(slots) <= kernel.MaxTasks {
		start, q := int64(first>>processorBits), first%(1<<processorBits)
		random = random.step()
		finish := start + random.between(p.MinDuration, p.MaxDuration)
		slots = append(slots, slot{})
		slots[len(slots)-1].place(start, finish, int32(q))
		next := uint64(finish)<<processorBits | q
		first, next = min(next, second), max(next, second)
		second, next = min(next, third), max(next, third)
		third, fourth = min(next, fourth), max(next, fourth)
	}
	row = [...]uint64{first, second, third, fourth}
	g.end = int64(row[p.Processors-1] >> processorBits)
	g.random, g.slots = random, slots
}

// shuffle gives each slot its place in the set.
func (g *Generator) shuffle() {
	random, slots := g.random, g.slots
	for i := range slots {
		random = random.step()
		j := random.between(0, int64(i))
		slots[i].task = slots[j].task
		slots[j].task = int32(i)
	}
	g.random = random
}
