package bound

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/effort"
	"github.com/myopic-sched/myopic/internal/solver/model"
)

const (
	maxGraphTasks = 2000 // beyond this the graph of exclusions costs too much
	maxSeeds      = 64   // of each kind
)

// Cliques returns groups of tasks that exclude one another, though no one unit is
// the reason. It grows them from the loads and from single tasks, and then spends
// the given number of moves in search of the one with the most work.
func Cliques(m *model.Model, loads []Group, moves int, meter *effort.Meter) []Group {
	n := len(m.Tasks)
	if n > maxGraphTasks {
		return nil
	}
	g := newGraph(m, meter)
	if g == nil {
		return nil
	}
	found := cliqueSet{seen: map[uint64]bool{}}
	var seeds [][]int
	for _, load := range loads {
		if load.Capacity == 1 {
			tasks := load.Tasks()
			found.seen[g.setOf(tasks).hash()] = true
			seeds = append(seeds, tasks)
		}
	}
	slices.SortStableFunc(seeds, func(a, b []int) int { return len(b) - len(a) })
	seeds = seeds[:min(len(seeds), maxSeeds)]
	for k := range min(n, maxSeeds) {
		seeds = append(seeds, g.task[k:k+1])
	}
	heaviest := g.setOf(nil)
	for _, seed := range seeds {
		clique := g.setOf(seed)
		g.grow(clique, meter)
		found.add(g, clique)
		if g.work(clique) > g.work(heaviest) {
			heaviest = clique
		}
	}
	found.add(g, g.improve(heaviest, moves, meter))
	return found.groups
}

type cliqueSet struct {
	seen   map[uint64]bool
	groups []Group
}

func (c *cliqueSet) add(g *graph, clique bitset) {
	if c.seen[clique.hash()] {
		return
	}
	c.seen[clique.hash()] = true
	var members []Member
	for v := range clique.members {
		members = append(members, Member{g.task[v], 1})
	}
	if len(members) > 1 {
		c.groups = append(c.groups, Group{Members: members, Capacity: 1})
	}
}

// A graph joins the tasks that exclude each other. Its vertices are numbered from
// the longest task to the shortest.
type graph struct {
	m            *model.Model
	task, vertex []int
	rivals       []bitset
	candidates   bitset // scratch
}

// newGraph returns nil if time runs out.
func newGraph(m *model.Model, meter *effort.Meter) *graph {
	n := len(m.Tasks)
	g := &graph{m: m, task: model.Order(n, func(i int) int64 { return -m.Tasks[i].Duration }), vertex: make([]int, n)}
	g.candidates = g.setOf(nil)
	for v, i := range g.task {
		if !meter.Spend(n) {
			return nil
		}
		g.vertex[i] = v
		g.rivals = append(g.rivals, g.setOf(nil))
		for w, j := range g.task[:v] {
			if m.Exclude(i, j) {
				g.rivals[v].add(w)
				g.rivals[w].add(v)
			}
		}
	}
	return g
}

func (g *graph) setOf(tasks []int) bitset {
	set := make(bitset, (len(g.task)+63)/64)
	for _, i := range tasks {
		set.add(g.vertex[i])
	}
	return set
}

func (g *graph) work(set bitset) (work int64) {
	for v := range set.members {
		work += g.m.Tasks[g.task[v]].Duration
	}
	return work
}

// grow adds the longest tasks that it can to a clique that is not empty.
func (g *graph) grow(clique bitset, meter *effort.Meter) {
	for k := range g.candidates {
		g.candidates[k] = ^uint64(0)
	}
	for v := range clique.members {
		g.candidates.keep(g.rivals[v])
		meter.Spend(len(clique) + 2)
	}
	for k := range g.candidates {
		for g.candidates[k] != 0 {
			v := 64*k + bits.TrailingZeros64(g.candidates[k])
			clique.add(v)
			g.candidates.keep(g.rivals[v])
		}
	}
}

// improve forces random tasks into a clique, and returns the heaviest that it meets.
func (g *graph) improve(clique bitset, moves int, meter *effort.Meter) bitset {
	random := rand.New(rand.NewPCG(1, 1))
	best, current, trial := slices.Clone(clique), slices.Clone(clique), slices.Clone(clique)
	bestWork, work := g.work(best), g.work(best)
	for move := 0; move < moves && meter.Spend(10); move++ {
		v := random.IntN(len(g.task))
		copy(trial, current)
		trial.keep(g.rivals[v])
		trial.add(v)
		g.grow(trial, meter)
		tolerance := random.ExpFloat64() * float64(g.m.Tasks[g.task[len(g.task)/2]].Duration) / 2
		if trialWork := g.work(trial); float64(work-trialWork) <= tolerance {
			current, trial = trial, current
			work = trialWork
		}
		if work > bestWork {
			bestWork = work
			copy(best, current)
		}
	}
	return best
}

type bitset []uint64

func (s bitset) add(v int) { s[v/64] |= 1 << (v % 64) }

func (s bitset) keep(other bitset) {
	for k := range s {
		s[k] &= other[k]
	}
}

func (s bitset) members(yield func(int) bool) {
	for k, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(64*k + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}

func (s bitset) hash() (hash uint64) {
	for _, word := range s {
		hash = bits.RotateLeft64((hash^word)*0x9e3779b97f4a7c15, 29)
	}
	return hash
}
