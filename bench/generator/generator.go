// Package generator makes the paper's task sets. It lays tasks end to end on
// every processor and then hides the order, so each set is known to be feasible.
//
// Set number i of a seed is the same on every machine, whatever else is drawn.
// Sets that differ only in their deadlines or memory model have the same tasks,
// and those that differ in their use of resources have the same durations.
package generator

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/myopic-sched/myopic/kernel"
)

// A Generator draws sets. It owns scratch memory, so each goroutine needs its own.
type Generator struct {
	params Params
	wider  *Wider // nil in the paper's model
	random stream

	// All sets share these.
	processors []string
	resources  []kernel.Resource
	pins       [][1]int      // by processor: the list of a task that is pinned to it
	named      []kernel.Task // these have only their names

	// The hidden schedule.
	slots []slot
	uses  []kernel.Use
	end   int64   // the paper's SC
	held  [][]int // each slot's processors, if tasks may be wide

	tournament   []uint64
	resourceFree []int64 // by kernel.Use
	masks        []uint32

	borrowed   kernel.Problem
	lent       bool // it is the set last drawn
	lentShared bool // its memory model
}

// New returns a generator, or an error that names a parameter out of range.
func New(p Params) (*Generator, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	g := &Generator{
		params:       p,
		processors:   kernel.Numbered(p.Processors),
		resources:    make([]kernel.Resource, p.Resources),
		pins:         make([][1]int, p.Processors),
		tournament:   make([]uint64, 2*p.Processors),
		resourceFree: make([]int64, 2*p.Resources),
	}
	for r := range g.resources {
		g.resources[r] = kernel.Resource{Name: "r" + strconv.Itoa(r), Instances: 1}
	}
	for q := range g.pins {
		g.pins[q][0] = q
	}
	return g, nil
}

// Sets returns sets 0 to count-1 of a seed.
func Sets(p Params, seed uint64, count int) ([]*kernel.Problem, error) {
	g, err := New(p)
	if err != nil {
		return nil, err
	}
	if count < 0 {
		return nil, fmt.Errorf("%d sets: the count must not be negative", count)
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
	if err := g.draw(seed, i); err != nil {
		return nil, err
	}
	return g.fill(new(kernel.Problem), &g.params, slices.Clone(g.uses)), nil
}

// Borrow is like Set, but does not allocate: the set lasts until the next call
// of either.
func (g *Generator) Borrow(seed uint64, i int) (*kernel.Problem, error) {
	if err := g.draw(seed, i); err != nil {
		return nil, err
	}
	return g.Vary(&g.params), nil
}

// Vary returns the set last drawn as a generator of p would have drawn it, at a
// fraction of the cost. It replaces the borrowed set. p must be valid, and have the
// same [Params.TasksOnly] as the generator's own parameters.
func (g *Generator) Vary(p *Params) *kernel.Problem {
	g.lent = true
	g.lentShared = p.SharedMemory
	return g.fill(&g.borrowed, p, g.uses)
}

// Redate is like Vary, for a caller that has not changed the borrowed set. Where
// that is enough, it draws only the deadlines again.
func (g *Generator) Redate(p *Params) *kernel.Problem {
	if !g.lent || g.lentShared != p.SharedMemory || g.wider != nil {
		return g.Vary(p)
	}
	g.drawDeadlines(g.borrowed.Tasks, p)
	return &g.borrowed
}

func (g *Generator) draw(seed uint64, i int) error {
	g.lent = false
	g.random = newStream(seed, i)
	if err := g.layOutInRange(); err != nil {
		return err
	}
	g.shuffle()
	g.request()
	return nil
}

// fill writes the hidden schedule's tasks into set, and draws their deadlines.
func (g *Generator) fill(set *kernel.Problem, p *Params, uses []kernel.Use) *kernel.Problem {
	n := len(g.slots)
	for len(g.named) < n {
		g.named = append(g.named, kernel.Task{Name: "t" + strconv.Itoa(len(g.named))})
	}
	tasks := append(set.Tasks[:0], g.named[:n]...)
	*set = kernel.Problem{Processors: g.processors, Resources: g.resources, Tasks: tasks}
	// Short loops keep their variables in registers, which one long loop does not.
	// That is also why they are not inlined.
	setWork(tasks, g.slots, uses)
	if !p.SharedMemory {
		pin(tasks, g.slots, g.pins)
	}
	g.drawDeadlines(tasks, p)
	if g.wider != nil {
		g.plant(set, !p.SharedMemory)
	}
	return set
}

//go:noinline
func setWork(tasks []kernel.Task, slots []slot, uses []kernel.Use) {
	firstUse := 0
	for i := range slots {
		s := &slots[i]
		t := &tasks[s.task]
		t.Duration = s.finish - s.start
		t.Uses = uses[firstUse:s.endUse:s.endUse]
		firstUse = s.endUse
	}
}

//go:noinline
func pin(tasks []kernel.Task, slots []slot, pins [][1]int) {
	for i := range slots {
		s := &slots[i]
		tasks[s.task].Processors = pins[s.processor][:]
	}
}

// drawDeadlines leaves the generator's stream as it is, so that each variation starts from the same place.
func (g *Generator) drawDeadlines(tasks []kernel.Task, p *Params) {
	random, slots, end := g.random, g.slots, g.end
	if p.Staggered {
		for i := range slots {
			random = random.step()
			tasks[slots[i].task].Deadline = p.relax(random.between(slots[i].finish, end))
		}
		return
	}
	latest := p.relax(end)
	for i := range slots {
		random = random.step()
		tasks[slots[i].task].Deadline = random.between(end, latest)
	}
}
