package generator

import (
	"fmt"
	"math/bits"
	"slices"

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

// layOutInRange lays tasks out until their number is in the size range.
func (g *Generator) layOutInRange() error {
	p := &g.params
	for tasks, draws := 0, 0; draws < maxDraws && tasks < 20*kernel.MaxTasks; draws++ {
		g.layOut()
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
		finish := start + random.between(p.MinDuration, p.MaxDuration)
		slots = append(slots, slot{start: start, finish: finish, processor: int32(q)})
		g.end = max(g.end, finish)
		first = uint64(finish)<<processorBits | uint64(q)
		for node := p.Processors + q; node > 1; node >>= 1 {
			tree[node] = first
			first = min(first, tree[node^1])
		}
	}
	g.random, g.slots = random, slots
}

// shuffle gives each slot its place in the set.
func (g *Generator) shuffle() {
	random, slots := g.random, g.slots
	for i := range slots {
		j := random.below(int64(i + 1))
		slots[i].task = slots[j].task
		slots[j].task = int32(i)
	}
	g.random = random
}

// request draws each task's requests, and keeps those that do not conflict.
func (g *Generator) request() {
	asks, shares := newCoin(g.params.UseP), newCoin(g.params.ShareP)
	clear(g.resourceFree)
	g.uses = g.uses[:0]
	for i := range g.slots {
		s := &g.slots[i]
		for first := 0; first < g.params.Resources; first += 64 {
			n := min(g.params.Resources-first, 64)
			g.grant(s, first, asks.toss(&g.random, n), shares.toss(&g.random, n))
		}
		s.endUse = len(g.uses)
	}
}

// grant settles a task's requests for up to 64 resources. Whether one is granted
// is random, so a branch on it would be mispredicted: arithmetic stands in.
func (g *Generator) grant(s *slot, firstResource int, asked, shared uint64) {
	count := len(g.uses)
	uses := slices.Grow(g.uses, 64)[:count+64]
	free, start, finish := g.resourceFree, s.start, s.finish
	for ; asked != 0; asked &= asked - 1 {
		bit := bits.TrailingZeros64(asked)
		isShared := int64(shared >> bit & 1)
		exclusive := kernel.Exclusive(firstResource + bit)
		use := exclusive + kernel.Use(isShared)
		granted := (free[use] - start - 1) >> 63 // all ones if it is free by the start
		uses[count] = use
		count -= int(granted)
		free[exclusive] = max(free[exclusive], finish&granted)
		free[exclusive+1] = max(free[exclusive+1], finish&granted&(isShared-1))
	}
	g.uses = uses[:count]
}
