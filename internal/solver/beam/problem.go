package beam

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/bound"
	model "github.com/myopic-sched/myopic/internal/solver/independent"
)

// A problem is a model with its tasks numbered in order of deadline.
type problem struct {
	m        *model.Model
	tasks    []model.Task
	original []int    // each task's number in m
	rivals   [][]int8 // -1 where two tasks exclude each other, to serve as a mask
	keys     []uint64 // random, for hashing sets of tasks
	awkward  []float64
	typical  float64 // the mean duration

	groups []group
	needs  []need
	chosen []int32 // by slot
}

// A group is tasks of which only so many can run at once.
type group struct {
	tasks    []int32
	capacity int64
}

// A need is a set of units, and the tasks that want one of them.
type need struct {
	units  []int32
	shared bool
	tasks  []int
}

func newProblem(m *model.Model, groups []bound.Group, random *rand.Rand) *problem {
	n := len(m.Tasks)
	p := &problem{m: m, original: m.ByDeadline(), chosen: make([]int32, m.Slots)}
	masks := make([]int8, n*n)
	for k, i := range p.original {
		p.tasks, p.keys = append(p.tasks, m.Tasks[i]), append(p.keys, random.Uint64())
		p.typical += float64(m.Tasks[i].Duration) / float64(n)
		row, rivals := masks[k*n:][:n], 0
		for l, j := range p.original {
			if m.Exclude(i, j) {
				row[l] = -1
				rivals++
			}
		}
		p.rivals = append(p.rivals, row)
		p.awkward = append(p.awkward, float64(rivals)/float64(n))
	}
	var mean float64
	for _, a := range p.awkward {
		mean += a / float64(n)
	}
	for i := range p.awkward {
		p.awkward[i] = (p.awkward[i] - mean) * float64(p.tasks[i].Duration)
	}
	p.chooseGroups(groups)
	p.listNeeds()
	return p
}

// chooseGroups keeps the busiest groups, up to a few for each task.
func (p *problem) chooseGroups(groups []bound.Group) {
	number := make([]int32, len(p.tasks))
	for k, i := range p.original {
		number[i] = int32(k)
	}
	busy := func(g bound.Group) (work int64) {
		for _, i := range g.Tasks {
			work += p.m.Tasks[i].Duration
		}
		return work / g.Capacity
	}
	room := groupsPerTask * len(p.tasks)
	for _, k := range model.Order(len(groups), func(k int) int64 { return -busy(groups[k]) }) {
		g := group{capacity: groups[k].Capacity}
		if groups[k].Units == nil || p.m.PoolOf[groups[k].Units[0]] != 0 {
			if room -= len(groups[k].Tasks); room < 0 {
				continue
			}
		}
		for _, i := range groups[k].Tasks {
			g.tasks = append(g.tasks, number[i])
		}
		slices.SortFunc(g.tasks, cmp.Compare)
		p.groups = append(p.groups, g)
	}
}

// listNeeds groups the tasks by what they want from pools in which some task has a choice.
func (p *problem) listNeeds() {
	number, chosen := map[model.Hold]int{}, map[int32]bool{}
	add := func(key model.Hold, units []int32, task int) {
		if _, known := number[key]; !known {
			number[key] = len(p.needs)
			p.needs = append(p.needs, need{units: units, shared: key.Shared()})
		}
		n := &p.needs[number[key]]
		n.tasks = append(n.tasks, task)
	}
	for i := range p.tasks {
		for _, c := range p.tasks[i].Choices {
			chosen[c.Pool] = true
			add(model.HoldOf(int32(p.m.Units())+c.Set, c.Shared), p.m.Sets[c.Set], i)
		}
	}
	for i := range p.tasks {
		for _, h := range p.tasks[i].Holds {
			if chosen[p.m.PoolOf[h.Unit()]] {
				add(h, []int32{h.Unit()}, i)
			}
		}
	}
}

func (p *problem) newState() state {
	s := state{earliest: make([]int64, len(p.tasks))}
	if len(p.needs) > 0 {
		s.free = p.m.NewFreeTimes()
	}
	return s
}
