package restarts

import (
	"context"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/myopic-sched/myopic/internal/solver/effort"
	"github.com/myopic-sched/myopic/internal/solver/method"
	"github.com/myopic-sched/myopic/internal/solver/model"
	"github.com/myopic-sched/myopic/kernel"
)

// A shape says what a random problem has.
type shape struct {
	tasks                 int
	tick                  int64 // times and amounts are about so many times as fine
	choices, pools, order bool
}

// shapes has every mix of constraints, at sizes on both sides of the ends of a fact
// (16 tasks), of a word of rivals (64) and of the first fetch (96).
func shapes(sizes ...int) (all []shape) {
	for k, tasks := range sizes {
		for mix := range 8 {
			tick := []int64{1, 1, 1 << 30}[(k+mix)%3]
			all = append(all, shape{tasks, tick, mix&1 != 0, mix&2 != 0, mix&4 != 0})
		}
	}
	return all
}

// draw returns a valid problem whose windows are tight enough to leave some tasks late.
func (s shape) draw(seed uint64) *kernel.Problem {
	random := rand.New(rand.NewPCG(seed, uint64(s.tasks)))
	upTo := func(most int) int64 { return random.Int64N(int64(most)*s.tick + 1) }
	p := &kernel.Problem{Processors: kernel.Numbered(2 + random.IntN(7))}
	for r := range 1 + random.IntN(6) {
		p.Resources = append(p.Resources, kernel.Resource{Name: fmt.Sprint("r", r), Instances: 1})
		if s.choices {
			p.Resources[r].Instances += random.IntN(3)
		}
	}
	for i := range s.tasks {
		t := kernel.Task{Name: fmt.Sprint("t", i), Arrival: upTo(2 * s.tasks), Duration: upTo(12)}
		t.Deadline = t.Arrival + t.Duration + upTo(4*s.tasks)
		t.Processors = random.Perm(len(p.Processors))[:1]
		if s.choices {
			t.Processors = random.Perm(len(p.Processors))[:1+random.IntN(len(p.Processors))]
			if width := 1 + random.IntN(len(t.Processors)); width > 1 && random.IntN(3) == 0 {
				p.Widths = append(p.Widths, kernel.Width{Task: i, Processors: width})
			}
		}
		for r := range p.Resources {
			if mode := random.IntN(5); mode < 2 {
				t.Uses = append(t.Uses, []kernel.Use{kernel.Exclusive(r), kernel.Shared(r)}[mode])
			}
		}
		p.Tasks = append(p.Tasks, t)
		for s.order && i > 0 && random.IntN(2) == 0 {
			edge := kernel.Precedence{Before: random.IntN(i), After: i, Delay: upTo(5), FromStart: random.IntN(3) == 0}
			p.Order = append(p.Order, edge)
		}
	}
	if s.pools {
		addPools(p, random, upTo)
	}
	return p
}

func addPools(p *kernel.Problem, random *rand.Rand, upTo func(int) int64) {
	for pool := range 1 + random.IntN(3) {
		capacity := 1 + upTo(40)
		p.Pools = append(p.Pools, kernel.Pool{Name: fmt.Sprint("p", pool), Capacity: capacity})
		for i := range p.Tasks {
			if random.IntN(2) == 0 {
				p.Needs = append(p.Needs, kernel.Need{Task: i, Pool: pool, Amount: 1 + random.Int64N(capacity)})
			}
		}
	}
}

func newMeans(seed uint64) method.Means {
	meter := effort.NewMeter(context.Background(), time.Time{})
	return method.Means{Random: rand.New(rand.NewPCG(seed, 0)), Meter: meter}
}

func modelOf(p *kernel.Problem) *model.Model {
	return model.New(p, model.Question{}, newMeans(0).Meter).Tightened()
}

// searchOf returns a search that any schedule of m would please at first.
func searchOf(m *model.Model, seed uint64, path kernel.Path) *Search {
	return New(method.Goal{Model: m, Excess: model.Far}, newMeans(seed), path)
}
