package portfolio

import (
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/myopic-sched/myopic/internal/solver/effort"
	"github.com/myopic-sched/myopic/internal/solver/method"
	"github.com/myopic-sched/myopic/internal/solver/model"
)

// A race sets the methods on one goal. It can be run again for more.
type race struct {
	Team
	m        *model.Model // as it was given; the goal's is tightened
	features model.Features
	groups   *groups
	accounts []account
	restarts struct{ asked, fits bool } // for fitsRestarts

	mu        sync.Mutex
	goal      method.Goal
	version   int // of the goal
	outcome   Outcome
	over      bool
	work      int64
	runners   int
	reported  int64  // the work at the last report
	interrupt func() // stops the other workers
}

// A runner is one copy of a method.
type runner struct {
	method.Method // nil until its first turn
	means         method.Means
	version       int // of the last goal that it was given
	busy          bool
}

const (
	// A turn is one part in turnParts of the work so far, within these limits.
	leastTurn, turnParts, longestTurn = 1 << 12, 32, 1 << 20

	soloWork   = 1 << 18 // until this, more cores are not worth waking
	reportWork = 1 << 24

	// maxTasksInFlight bounds workers × tasks, since each runner has its own memory.
	maxTasksInFlight = 4 << 20
	maxWorkers       = 32
)

func (t Team) newRace(m *model.Model, goal method.Goal, by string) *race {
	r := &race{Team: t, m: m, goal: goal, features: goal.Model.Features(), outcome: Outcome{Best: goal.Best, Method: by}}
	r.groups = &groups{m: goal.Model, thorough: goal.Minimizing}
	r.accounts = make([]account, 0, len(entrants))
	for k := range entrants {
		e := &entrants[k]
		if e.share > 0 && r.features&^e.supports == 0 && !slices.Contains(t.without, e.name) && (e.suits == nil || e.suits(r)) {
			r.accounts = append(r.accounts, account{entrant: e, clock: e.setUp * float64(len(m.Tasks)) / e.share})
		}
	}
	return r
}

// run goes on until the race is over, or about the allowance more has been spent.
func (r *race) run(allowance int64) {
	before := r.work
	r.serve(r.Meter, before+min(allowance, max(0, soloWork-before)))
	workers := max(1, min(r.Workers, maxWorkers, maxTasksInFlight/len(r.m.Tasks)))
	if workers == 1 || r.over || r.work >= before+allowance {
		r.serve(r.Meter, before+allowance)
	} else {
		meter, interrupt := r.Meter.Cancellable()
		r.interrupt = interrupt
		var helpers sync.WaitGroup
		for range workers - 1 {
			helpers.Go(func() { r.serve(meter, before+allowance) })
		}
		r.serve(meter, before+allowance)
		helpers.Wait()
		interrupt()
	}
	r.Meter.Absorb(r.work - before)
}

// serve gives turns to methods until the race is over or has done so much work.
func (r *race) serve(meter *effort.Meter, until int64) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for !r.over && r.work < until {
		a, runner := r.nextRunner()
		if a == nil {
			return
		}
		goal, version := r.goal, r.version
		length := min(max(r.work/turnParts, leastTurn), longestTurn)
		runner.busy = true
		runner.means.Meter.Follow(meter)
		before := runner.means.Meter.Work()
		booked := a.charge(length, r.work) // so that other workers see the turn coming
		r.mu.Unlock()
		report := r.turn(a.entrant, runner, goal, version, before+length)
		r.mu.Lock()
		work := runner.means.Meter.Work() - before
		runner.busy = false
		r.work += work
		a.clock -= booked
		a.charge(work, r.work)
		r.record(a, goal, report)
		r.over = r.over || runner.means.Meter.Stopped()
	}
	if r.over && r.interrupt != nil {
		r.interrupt()
	}
}

// nextRunner returns a free runner of the method that is furthest behind its share.
func (r *race) nextRunner() (next *account, free *runner) {
	idle := func(x *runner) bool { return !x.busy }
	for k := range r.accounts {
		a := &r.accounts[k]
		available := !a.single || len(a.runners) == 0 || idle(a.runners[0])
		if !a.retired && available && (next == nil || a.clock < next.clock) {
			next = a
		}
	}
	if next == nil {
		return nil, nil
	}
	if k := slices.IndexFunc(next.runners, idle); k >= 0 {
		return next, next.runners[k]
	}
	r.runners++
	free = &runner{means: method.Means{Random: rand.New(rand.NewPCG(r.Seed, uint64(r.runners))), Meter: new(effort.Meter)}}
	next.runners = append(next.runners, free)
	return next, free
}

// turn steps a method until it has something to tell, or has done so much work.
func (r *race) turn(e *entrant, x *runner, goal method.Goal, version int, until int64) (report method.Report) {
	meter := x.means.Meter
	if !meter.Spend(1) {
		return report
	}
	if x.Method == nil {
		x.Method = e.start(r, goal, x.means)
	} else if x.version != version {
		x.Aim(goal)
	}
	x.version = version
	for meter.Spend(1) {
		advanced := report.Advanced
		report = x.Step()
		report.Advanced = report.Advanced || advanced
		if report.HasNews() || meter.Work() >= until {
			break
		}
	}
	return report
}

// record takes in a report on a goal, which may since have been replaced.
func (r *race) record(a *account, goal method.Goal, report method.Report) {
	if r.outcome.Settled() {
		return
	}
	if report.Advanced {
		a.reward(forAdvance, r.work)
	}
	if report.Schedule != nil && r.takeSchedule(report.Schedule) {
		r.outcome.Method = a.name
		a.reward(forSchedule, r.work)
	}
	if report.Conflict != nil && goal.Minimizing {
		report.Floor = goal.Limit + 1
	} else if report.Conflict != nil {
		r.outcome.Conflict = r.m.WithChains(goal.Model, report.Conflict)
		r.outcome.Method = a.name
	}
	if report.Floor > r.goal.Floor {
		r.goal.Floor = min(report.Floor, r.goal.Limit+1)
		r.version++
		a.reward(forFloor, r.work)
	}
	if report.Retired {
		a.retired = true
		a.runners = nil
	}
	if r.goal.Minimizing {
		r.outcome.Solved = r.goal.Floor > r.goal.Limit
	}
	r.over = r.over || r.outcome.Settled()
	if r.Watch != nil && r.work-r.reported > reportWork {
		r.reported = r.work
		r.Watch(Standing{Tasks: len(r.m.Tasks), Work: r.work, Goal: r.goal})
	}
}

// takeSchedule makes s the best if it is better, and moves the goal on.
func (r *race) takeSchedule(s *model.Schedule) bool {
	excess := r.goal.Model.Excess(s)
	if excess >= r.goal.Excess || r.goal.Minimizing && excess > 0 {
		return false
	}
	r.outcome.Best = s
	r.version++
	if r.goal.Minimizing {
		r.goal = goalBeyond(r.m, s, r.goal.Floor)
		r.work += workPerTask * int64(len(r.m.Tasks))
	} else {
		r.goal.Best, r.goal.Excess = s, excess
		r.outcome.Solved = excess <= 0
	}
	return true
}
