package model

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/effort"
	"github.com/myopic-sched/myopic/kernel"
)

// A demand sums up the users of the processors or of one resource, and says what
// that becomes in the model.
type demand struct {
	exclusive, shared int
	named             bool // some user takes only certain units
	processor         int  // the one that they are all pinned to, or -1

	form  form
	index int32 // of its resource or its pool
	set   int32 // all its units
}

type form uint8

const (
	leftOut form = iota
	asUnits
	asPool
)

// A demander turns what tasks use into holds, choices and needs.
type demander struct {
	p          *kernel.Problem
	m          *Model
	processors demand
	resources  []demand
	widths     []int32  // by task in the problem; nil if none is wide
	given      [][]Need // likewise, of the problem's own pools
	setOf      map[string]int32

	task    Task // scratch
	units   []int32
	key     []byte
	holds   arena[Hold]
	choices arena[Choice]
	needs   arena[Need]
}

// restateDemands returns false if time runs out.
func (m *Model) restateDemands(p *kernel.Problem, meter *effort.Meter) bool {
	d := demander{p: p, m: m, resources: make([]demand, len(p.Resources)), widths: Widths(p)}
	d.sumUp()
	d.addResources()
	d.addPools()
	for i := range m.Tasks {
		t := &m.Tasks[i]
		given := &p.Tasks[t.Index]
		if !meter.Spend(workPerUse * (1 + len(given.Uses) + len(given.Processors))) {
			return false
		}
		if t.Duration > 0 {
			d.restate(t, given)
		}
	}
	m.sortSetsByDemand()
	return true
}

// Widths returns how many processors each task of p holds, or nil if all hold one.
func Widths(p *kernel.Problem) []int32 {
	if len(p.Widths) == 0 {
		return nil
	}
	widths := slices.Repeat([]int32{1}, len(p.Tasks))
	for _, w := range p.Widths {
		widths[w.Task] = int32(min(w.Processors, kernel.MaxProcessors+1))
	}
	return widths
}

// WidthOf returns the width of a task, given what Widths returned.
func WidthOf(widths []int32, task int) int32 {
	if widths == nil {
		return 1
	}
	return widths[task]
}

func (d *demander) sumUp() {
	d.processors.processor = -1
	for i := range d.p.Tasks {
		t := &d.p.Tasks[i]
		if t.Duration == 0 {
			continue
		}
		d.processors.exclusive += int(WidthOf(d.widths, i))
		if !d.processors.named && len(t.Processors) > 0 {
			d.processors.named = len(d.eligible(t)) < len(d.p.Processors)
		}
		processor := -1
		if len(t.Processors) == 1 {
			processor = t.Processors[0]
		}
		for _, u := range t.Uses {
			d.resources[u.Resource()].add(u, processor)
		}
	}
}

func (d *demand) add(u kernel.Use, processor int) {
	if d.exclusive+d.shared == 0 {
		d.processor = processor
	} else if d.processor != processor {
		d.processor = -1
	}
	if u.IsShared() {
		d.shared++
	} else {
		d.exclusive++
	}
}

// eligible returns the processors that t lists, in order and once each.
func (d *demander) eligible(t *kernel.Task) []int32 {
	d.units = d.units[:0]
	for _, q := range t.Processors {
		d.units = append(d.units, int32(q))
	}
	slices.Sort(d.units)
	return slices.Compact(d.units)
}

func (d *demander) addResources() {
	d.m.Resources = make([]Resource, 0, 1+len(d.p.Resources))
	d.m.ResourceOf = make([]int32, 0, len(d.p.Processors)+len(d.p.Resources))
	d.settle(&d.processors, Processors, len(d.p.Processors))
	if d.processors.form != asUnits {
		d.m.addResource(Processors, 0)
	}
	for r := range d.resources {
		d.settle(&d.resources[r], r, d.p.Resources[r].Instances)
	}
}

// settle chooses the form of a demand for so many units, and adds it to the model.
func (d *demander) settle(all *demand, source, size int) {
	switch {
	case !all.named && (all.processor >= 0 || all.exclusive+min(all.shared, 1) <= size):
		all.form = leftOut
	case !all.named && all.shared == 0 && size > 1 && !d.m.Wraps:
		// On a line, tasks can be dealt units whenever few enough run at once. On a circle they cannot.
		all.form = asPool
		all.index = int32(len(d.m.Pools))
		d.m.Pools = append(d.m.Pools, Pool{Capacity: int64(size), Source: source, OfUnits: true})
	default:
		all.form = asUnits
		all.index = d.m.addResource(source, int32(size))
		all.set = -1
	}
}

// addPools adds those of the problem's pools that could run short.
func (d *demander) addPools() {
	if len(d.p.Needs) == 0 {
		return
	}
	takes := func(need kernel.Need) bool { return need.Amount > 0 && d.p.Tasks[need.Task].Duration > 0 }
	wanted := make([]int64, len(d.p.Pools))
	for _, need := range d.p.Needs {
		if takes(need) {
			wanted[need.Pool] = min(wanted[need.Pool]+need.Amount, Far)
		}
	}
	number := make([]int32, len(d.p.Pools))
	for k, pool := range d.p.Pools {
		if wanted[k] > pool.Capacity {
			number[k] = int32(len(d.m.Pools))
			d.m.Pools = append(d.m.Pools, Pool{Capacity: pool.Capacity, Source: k})
		}
	}
	d.given = make([][]Need, len(d.p.Tasks))
	for _, need := range d.p.Needs {
		if takes(need) && wanted[need.Pool] > d.p.Pools[need.Pool].Capacity {
			d.given[need.Task] = append(d.given[need.Task], Need{number[need.Pool], need.Amount})
		}
	}
}

func (d *demander) restate(t *Task, given *kernel.Task) {
	d.task.Holds = d.task.Holds[:0]
	d.task.Choices = d.task.Choices[:0]
	d.task.Needs = d.task.Needs[:0]
	width := WidthOf(d.widths, int(t.Index))
	if eligible := d.eligible(given); len(eligible) == 0 || len(eligible) == len(d.p.Processors) {
		d.takeAny(&d.processors, width, false)
	} else {
		d.takeAmong(eligible, width)
	}
	for _, u := range given.Uses {
		d.takeAny(&d.resources[u.Resource()], 1, u.IsShared())
	}
	if d.given != nil {
		d.task.Needs = append(d.task.Needs, d.given[t.Index]...)
	}
	t.Holds = d.holds.clone(d.task.Holds)
	t.Choices = d.choices.clone(d.task.Choices)
	t.Needs = d.needs.clone(d.task.Needs)
}

// takeAny gives the task any count units of the processors or of a resource.
func (d *demander) takeAny(all *demand, count int32, shared bool) {
	if all.form == asPool {
		d.task.Needs = append(d.task.Needs, Need{all.index, int64(count)})
	}
	if all.form != asUnits {
		return
	}
	r := &d.m.Resources[all.index]
	if count == r.Size {
		for k := range count {
			d.task.Holds = append(d.task.Holds, HoldOf(r.First+k, shared))
		}
		return
	}
	if all.set < 0 {
		units := make([]int32, r.Size)
		for k := range r.Size {
			units[k] = r.First + k
		}
		all.set = int32(len(d.m.Sets))
		d.m.Sets = append(d.m.Sets, units)
	}
	d.task.Choices = append(d.task.Choices, Choice{Resource: all.index, Set: all.set, Count: count, Shared: shared})
}

// takeAmong gives the task count of the given processors.
func (d *demander) takeAmong(processors []int32, count int32) {
	if int(count) == len(processors) {
		for _, q := range processors {
			d.task.Holds = append(d.task.Holds, HoldOf(q, false))
		}
		return
	}
	d.key = d.key[:0]
	for _, q := range processors {
		d.key = binary.LittleEndian.AppendUint16(d.key, uint16(q))
	}
	set, known := d.setOf[string(d.key)]
	if !known {
		if d.setOf == nil {
			d.setOf = map[string]int32{}
		}
		set = int32(len(d.m.Sets))
		d.setOf[string(d.key)] = set
		d.m.Sets = append(d.m.Sets, slices.Clone(processors))
	}
	d.task.Choices = append(d.task.Choices, Choice{Set: set, Count: count})
}

// sortSetsByDemand makes a task that takes the first free unit of its set leave
// alone those that others cannot do without.
func (m *Model) sortSetsByDemand() {
	if len(m.Sets) == 0 {
		return
	}
	wanted := make([]float64, m.Units())
	work := make([]float64, len(m.Sets))
	for i := range m.Tasks {
		t := &m.Tasks[i]
		for _, h := range t.Holds {
			wanted[h.Unit()] += float64(t.Duration)
		}
		for _, c := range t.Choices {
			work[c.Set] += float64(t.Duration) * float64(c.Count)
		}
	}
	for set, units := range m.Sets {
		for _, u := range units {
			wanted[u] += work[set] / float64(len(units))
		}
	}
	for _, units := range m.Sets {
		slices.SortStableFunc(units, func(a, b int32) int { return cmp.Compare(wanted[a], wanted[b]) })
	}
}
