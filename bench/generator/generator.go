// Package generator makes the paper's task sets. It lays tasks end to end on
// every processor and then hides the order, so each set is known to be feasible.
//
// Set number i of a seed is the same on every machine, whatever else is drawn.
// Sets that differ only in laxity have the same tasks.
package generator

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/myopic-sched/myopic/kernel"
)

// maxDraws is how often a set is drawn before its size range is given up on.
const maxDraws = 10_000

// A Generator draws sets. It owns scratch memory, so each goroutine needs its own.
type Generator struct {
	params Params
	source rand.PCG
	random *rand.Rand

	// All sets share these.
	processors []string
	resources  []kernel.Resource
	indexes    []int // 0, 1, 2 …: a pinned task's list is one element of it
	names      []string

	processorFree []int64
	resourceFree  []int64 // by kernel.Use
	drafts        []draft
	uses          []kernel.Use

	scratch     kernel.Problem
	scratchUses []kernel.Use
}

// A draft is a task in the hidden schedule.
type draft struct {
	duration, finish int64
	processor        int
	firstUse, endUse int
}

// New returns a generator, or an error that names a parameter out of range.
func New(p Params) (*Generator, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	g := &Generator{
		params:        p,
		processors:    kernel.Numbered(p.Processors),
		resources:     make([]kernel.Resource, p.Resources),
		indexes:       make([]int, p.Processors),
		processorFree: make([]int64, p.Processors),
		resourceFree:  make([]int64, 2*p.Resources),
	}
	g.random = rand.New(&g.source)
	for r := range g.resources {
		g.resources[r] = kernel.Resource{Name: "r" + strconv.Itoa(r), Instances: 1}
	}
	for q := range g.indexes {
		g.indexes[q] = q
	}
	return g, nil
}

// Sets returns sets 0 to count-1 of a seed.
func Sets(p Params, seed uint64, count int) ([]*kernel.Problem, error) {
	g, err := New(p)
	if err != nil {
		return nil, err
	}
	sets := make([]*kernel.Problem, count)
	for i := range sets {
		if sets[i], err = g.Set(seed, i); err != nil {
			return nil, err
		}
	}
	return sets, nil
}

// Set returns set number i of a seed. It fails only if the size range is out of
// reach. Sets share their lists of processors and resources: do not change those.
func (g *Generator) Set(seed uint64, i int) (*kernel.Problem, error) {
	p, uses := new(kernel.Problem), []kernel.Use(nil)
	return p, g.fill(p, &uses, seed, i)
}

// Borrow is like Set, but does not allocate: the set lasts until the next Borrow.
func (g *Generator) Borrow(seed uint64, i int) (*kernel.Problem, error) {
	return &g.scratch, g.fill(&g.scratch, &g.scratchUses, seed, i)
}

func (g *Generator) fill(p *kernel.Problem, uses *[]kernel.Use, seed uint64, i int) error {
	g.source.Seed(scramble(seed), scramble(uint64(i)^scramble(seed)))
	if err := g.drawInRange(); err != nil {
		return err
	}
	n := len(g.drafts)
	g.random.Shuffle(n, func(a, b int) { g.drafts[a], g.drafts[b] = g.drafts[b], g.drafts[a] })
	for len(g.names) < n {
		g.names = append(g.names, "t"+strconv.Itoa(len(g.names)))
	}
	shortest := slices.Max(g.processorFree) // the paper's SC
	p.Processors, p.Resources, p.Tasks = g.processors, g.resources, slices.Grow(p.Tasks[:0], n)[:n]
	list := slices.Grow((*uses)[:0], len(g.uses))
	for j, d := range g.drafts {
		from := len(list)
		list = append(list, g.uses[d.firstUse:d.endUse]...)
		t := &p.Tasks[j]
		*t = kernel.Task{Name: g.names[j], Duration: d.duration, Deadline: g.deadline(d.finish, shortest), Uses: slices.Clip(list[from:])}
		if !g.params.SharedMemory {
			t.Processors = slices.Clip(g.indexes[d.processor : d.processor+1])
		}
	}
	*uses = list
	return nil
}

func (g *Generator) drawInRange() error {
	p := &g.params
	for tasks, draws := 0, 0; draws < maxDraws && tasks < 20*kernel.MaxTasks; draws++ {
		g.layOut()
		n := len(g.drafts)
		if n > kernel.MaxTasks {
			return fmt.Errorf("length %d gives more tasks than the limit of %d", p.Length, kernel.MaxTasks)
		}
		if n >= p.MinTasks && (p.MaxTasks == 0 || n <= p.MaxTasks) {
			return nil
		}
		tasks += n
	}
	return fmt.Errorf("length %d gives about %d tasks, and no draw fell in the size range: change the length or the range", p.Length, len(g.drafts))
}

// layOut fills the processors with tasks that neither idle nor conflict.
func (g *Generator) layOut() {
	p := &g.params
	clear(g.processorFree)
	clear(g.resourceFree)
	g.drafts, g.uses = g.drafts[:0], g.uses[:0]
	useBelow, shareBelow := uint64(p.UseP*(1<<32)), uint64(p.ShareP*(1<<32))
	for len(g.drafts) <= kernel.MaxTasks {
		start := slices.Min(g.processorFree)
		if p.Length-start < p.MinDuration {
			return
		}
		d := draft{duration: g.between(p.MinDuration, p.MaxDuration), processor: slices.Index(g.processorFree, start), firstUse: len(g.uses)}
		d.finish = start + d.duration
		g.processorFree[d.processor] = d.finish
		for r := range p.Resources {
			// One draw decides both: its halves are independent.
			x := g.source.Uint64()
			use := kernel.Exclusive(r)
			if x&math.MaxUint32 < shareBelow {
				use = kernel.Shared(r)
			}
			if x>>32 >= useBelow || g.resourceFree[use] > start {
				continue
			}
			g.uses = append(g.uses, use)
			g.resourceFree[kernel.Exclusive(r)] = max(g.resourceFree[kernel.Exclusive(r)], d.finish)
			if !use.IsShared() {
				g.resourceFree[kernel.Shared(r)] = d.finish
			}
		}
		d.endUse = len(g.uses)
		g.drafts = append(g.drafts, d)
	}
}

func (g *Generator) deadline(finish, shortest int64) int64 {
	if g.params.Staggered {
		return g.params.relax(g.between(finish, shortest))
	}
	return g.between(shortest, g.params.relax(shortest))
}

func (g *Generator) between(low, high int64) int64 { return low + g.random.Int64N(high-low+1) }

// scramble is the SplitMix64 finaliser, so that neighbouring seeds are unrelated.
func scramble(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
