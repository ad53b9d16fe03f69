package solver

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/myopic-sched/myopic/internal/solver/bound"
	"github.com/myopic-sched/myopic/internal/solver/effort"
	model "github.com/myopic-sched/myopic/internal/solver/independent"
	"github.com/myopic-sched/myopic/kernel"
)

// A race sets several methods on one model. A worker always takes the free method
// that is furthest behind its share of the work.
type race struct {
	run
	m      *model.Model
	groups []bound.Group
	first  *model.Schedule // a starting point, which may miss deadlines

	// When minimising, a schedule does not end the race until it is down to floor.
	minimizing   bool
	floor, grain int64
	formatTime   func(int64) string

	shared *effort.Meter // the lanes' meters are forks of this
	stop   func()

	mu       sync.Mutex
	lanes    []*lane
	best     verdict
	makespan int64 // of best, when minimising
	over     bool
	work     int64
	reported int64 // the work at the last report
}

// A lane is a method in a race.
type lane struct {
	entrant
	method   method // nil until its first step
	random   *rand.Rand
	meter    *effort.Meter
	makespan int64 // the one that it is trying to beat
	busy     bool
}

const (
	turnWork   = 1 << 13 // the least that a method does before the next has a turn
	soloWork   = 1 << 19 // until this, more cores are not worth waking
	reportWork = 1 << 24

	// maxTasksInFlight bounds workers × tasks, since each method has its own memory.
	maxTasksInFlight = 4 << 20
	maxWorkers       = 32
)

// finish runs the race to its end, or until about the allowance is spent.
func (c *race) finish(allowance int64) verdict {
	c.shared, c.stop = c.meter.Cancellable()
	defer c.stop()
	entrants := c.entrants()
	for _, e := range entrants {
		c.enter(e)
	}
	if c.serve(min(allowance, soloWork)); !c.over {
		workers := max(1, min(c.workers, maxWorkers, maxTasksInFlight/len(c.m.Tasks)))
		for k := 0; len(c.lanes) < workers; k++ {
			c.enter(entrants[k%len(entrants)])
		}
		var helpers sync.WaitGroup
		for range workers - 1 {
			helpers.Go(func() { c.serve(allowance) })
		}
		c.serve(allowance)
		helpers.Wait()
	}
	c.meter.Absorb(c.work)
	return c.best
}

func (c *race) enter(e entrant) {
	l := &lane{entrant: e, random: rand.New(rand.NewPCG(c.seed, uint64(len(c.lanes))))}
	l.meter = c.shared.Fork()
	c.lanes = append(c.lanes, l)
}

// serve gives turns to methods until the race is over or the allowance is spent.
func (c *race) serve(allowance int64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for !c.over && c.work < allowance {
		l := c.furthestBehind()
		if l == nil {
			return
		}
		l.busy = true
		best, makespan, before := c.best.schedule, c.makespan, l.meter.Work()
		c.mu.Unlock()
		v := l.turn(best, makespan, c.grain)
		c.mu.Lock()
		l.busy, c.work = false, c.work+l.meter.Work()-before
		c.record(l, v)
	}
}

func (c *race) furthestBehind() (next *lane) {
	for _, l := range c.lanes {
		if !l.busy && (next == nil || l.meter.Work()/l.share < next.meter.Work()/next.share) {
			next = l
		}
	}
	return next
}

func (l *lane) turn(best *model.Schedule, makespan, grain int64) (v verdict) {
	until := l.meter.Work() + turnWork
	if l.method == nil {
		l.method = l.start(l.random, l.meter)
	}
	if l.makespan != makespan {
		l.makespan = makespan
		l.method.improve(best, (makespan-1)/grain*grain)
	}
	for v.status == kernel.Unknown && !v.retired && v.floor == 0 && l.meter.Spend(10) && l.meter.Work() < until {
		v = l.method.step()
	}
	v.method = cmp.Or(v.method, l.name)
	return v
}

// record takes in the outcome of a turn.
func (c *race) record(l *lane, v verdict) {
	switch {
	case c.over:
	case v.status == kernel.Feasible && c.minimizing:
		if makespan := c.m.Makespan(v.schedule); makespan < c.makespan {
			c.best, c.makespan, c.over = v, makespan, makespan <= c.floor
		}
	case v.status == kernel.Infeasible && c.minimizing:
		c.floor, c.over = l.makespan, true
	case v.status != kernel.Unknown:
		c.best, c.over = v, true
	case v.floor > c.floor:
		c.floor = (v.floor + c.grain - 1) / c.grain * c.grain
		c.over = c.makespan <= c.floor
	case l.meter.Stopped():
		c.over = true
	case v.retired:
		c.lanes = slices.DeleteFunc(c.lanes, func(other *lane) bool { return other == l })
	}
	if c.over {
		c.stop()
	} else if c.work-c.reported > reportWork {
		c.reported = c.work
		c.reportProgress()
	}
}

func (c *race) reportProgress() {
	if c.minimizing {
		c.say("makespan %s by %s; at least %s", c.formatTime(c.makespan), c.best.method, c.formatTime(c.floor))
	} else {
		c.say("searching %d tasks with %d methods: %d million steps", len(c.m.Tasks), len(c.lanes), c.work/1e6)
	}
}
