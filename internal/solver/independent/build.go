package independent

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/effort"
	"github.com/myopic-sched/myopic/kernel"
)

// New restates p, a valid problem in which each task fits its own window. It
// returns nil if time runs out.
func New(p *kernel.Problem, meter *effort.Meter) *Model {
	b := builder{p: p, m: &Model{Origin: math.MaxInt64, Tasks: make([]Task, 0, len(p.Tasks))}, eligibleSet: map[string]int32{}}
	b.addPools()
	for i := range p.Tasks {
		b.m.Origin = min(b.m.Origin, p.Tasks[i].Arrival)
	}
	for i := range p.Tasks {
		t := &p.Tasks[i]
		if !meter.Spend(30 + 4*len(t.Uses) + 4*len(t.Processors)) {
			return nil
		}
		if t.Duration > 0 {
			b.addTask(i)
		}
	}
	b.m.sortProcessorsByDemand()
	return b.m.seal()
}

type builder struct {
	p           *kernel.Problem
	m           *Model
	poolOf      []int32 // by resource; 0 if it is left out
	wholeSet    []int32 // by pool
	eligibleSet map[string]int32

	task    Task // scratch
	units   []int32
	key     []byte
	holds   arena[Hold]
	choices arena[Choice]
}

// demand sums up the users of one resource.
type demand struct {
	exclusive, shared int
	processor         int // the one that they are all pinned to, or -1
}

// binds reports whether the resource can ever keep two tasks apart.
func (d demand) binds(instances int) bool {
	return d.processor < 0 && d.exclusive+min(d.shared, 1) > instances
}

func demands(p *kernel.Problem) []demand {
	all := make([]demand, len(p.Resources))
	for i := range p.Tasks {
		t, processor := &p.Tasks[i], -1
		if len(t.Processors) == 1 {
			processor = t.Processors[0]
		}
		for _, u := range t.Uses {
			d := &all[u.Resource()]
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
	}
	return all
}

func (b *builder) addPools() {
	b.addPool(Processors, len(b.p.Processors))
	b.poolOf = make([]int32, len(b.p.Resources))
	for r, d := range demands(b.p) {
		if instances := b.p.Resources[r].Instances; d.binds(instances) {
			b.poolOf[r] = b.addPool(r, instances)
		}
	}
}

func (b *builder) addPool(resource, size int) int32 {
	pool := b.m.addPool(resource, int32(size))
	b.wholeSet = append(b.wholeSet, int32(len(b.m.Sets)))
	if size > 1 {
		units := make([]int32, size)
		for k := range units {
			units[k] = b.m.Pools[pool].First + int32(k)
		}
		b.m.Sets = append(b.m.Sets, units)
	}
	return pool
}

func (b *builder) addTask(index int) {
	t := &b.p.Tasks[index]
	b.task.Holds, b.task.Choices = b.task.Holds[:0], b.task.Choices[:0]
	b.needProcessor(t.Processors)
	for _, u := range t.Uses {
		if pool := b.poolOf[u.Resource()]; pool != 0 {
			b.needAny(pool, u.IsShared())
		}
	}
	b.m.Tasks = append(b.m.Tasks, Task{
		Release: t.Arrival - b.m.Origin, Duration: t.Duration, Deadline: t.Deadline - b.m.Origin,
		Holds: b.holds.clone(b.task.Holds), Choices: b.choices.clone(b.task.Choices), Index: index,
	})
}

func (b *builder) needAny(pool int32, shared bool) {
	if b.m.Pools[pool].Size == 1 {
		b.task.Holds = append(b.task.Holds, HoldOf(b.m.Pools[pool].First, shared))
	} else {
		b.task.Choices = append(b.task.Choices, Choice{Pool: pool, Set: b.wholeSet[pool], Shared: shared})
	}
}

func (b *builder) needProcessor(eligible []int) {
	b.units = b.units[:0]
	for _, q := range eligible {
		b.units = append(b.units, int32(q))
	}
	slices.Sort(b.units)
	switch b.units = slices.Compact(b.units); len(b.units) {
	case 0, len(b.p.Processors):
		b.needAny(0, false)
	case 1:
		b.task.Holds = append(b.task.Holds, HoldOf(b.units[0], false))
	default:
		b.task.Choices = append(b.task.Choices, Choice{Set: b.intern(b.units)})
	}
}

func (b *builder) intern(processors []int32) int32 {
	b.key = b.key[:0]
	for _, q := range processors {
		b.key = binary.LittleEndian.AppendUint16(b.key, uint16(q))
	}
	set, known := b.eligibleSet[string(b.key)]
	if !known {
		set = int32(len(b.m.Sets))
		b.eligibleSet[string(b.key)] = set
		b.m.Sets = append(b.m.Sets, slices.Clone(processors))
	}
	return set
}

// sortProcessorsByDemand makes a task that takes the first free processor of its
// set leave alone those that others cannot do without.
func (m *Model) sortProcessorsByDemand() {
	wanted, work := make([]float64, m.Units()), make([]float64, len(m.Sets))
	for i := range m.Tasks {
		t := &m.Tasks[i]
		for _, h := range t.Holds {
			wanted[h.Unit()] += float64(t.Duration)
		}
		for _, c := range t.Choices {
			work[c.Set] += float64(t.Duration)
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
