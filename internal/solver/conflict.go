package solver

import (
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/model"
	"github.com/myopic-sched/myopic/internal/solver/portfolio"
	"github.com/myopic-sched/myopic/kernel"
)

const (
	// A conflict of more tasks than this is a load to be cut, not a list to be read.
	// The answer waits for it to be minimal only if, in a trial that takes this
	// share of the time left, as large a share of its tasks is settled.
	readableConflict = 100
	trialShare       = 0.05

	narrowEnough         = 8 // tasks
	firstAllowance       = 1 << 20
	allowancePerTask     = 1 << 13
	allowanceGrowth      = 4
	workToCopyEachTask   = 100
	loosenessPerDuration = 256
)

// A shrinker drops tasks from a conflict for as long as the rest stay infeasible.
// Dropping a task drops its order with the others too, so it never adds a constraint.
type shrinker struct {
	run
	m        *model.Model
	conflict []int // in rising order
	counted  bool  // counting work proved it

	// The conflict is these three together.
	needed    []int // without one of these, the rest are feasible
	undecided []int // the test ran out of allowance
	untried   []int
}

// shrink returns a conflict within the one given, and whether it is minimal.
func (r run) shrink(m *model.Model, conflict []int, by string) (smaller []int, minimal bool) {
	s := shrinker{run: r, m: m, conflict: conflict, counted: by == portfolio.Bound}
	s.narrow(func(t *model.Task) int64 { return t.Deadline })
	s.narrow(func(t *model.Task) int64 { return -t.Release })
	s.narrow(looseness)
	s.untried = s.sorted(func(t *model.Task) int64 { return -looseness(t) })
	if size := len(s.untried); size > readableConflict {
		s.run = r.share(trialShare)
		s.settle()
		if float64(len(s.untried)+len(s.undecided)) > (1-trialShare)*float64(size) {
			return s.conflict, false
		}
		s.run = r
	}
	s.settle()
	return s.conflict, len(s.needed) == len(s.conflict) || len(s.conflict) == 1
}

// looseness compares a task's window with its duration.
func looseness(t *model.Task) int64 {
	return int64(min(loosenessPerDuration*float64(t.Deadline-t.Release)/float64(max(t.Duration, 1)), model.Far))
}

func (s *shrinker) sorted(key func(*model.Task) int64) []int {
	return model.Pick(s.conflict, model.Order(len(s.conflict), func(k int) int64 { return key(&s.m.Tasks[s.conflict[k]]) }))
}

// test decides some tasks of the conflict, which become the conflict if they are infeasible.
func (s *shrinker) test(tasks []int, allowance int64) kernel.Status {
	if len(tasks) == 0 {
		return kernel.Feasible
	}
	s.say("infeasible; cutting down a conflict of %d tasks", len(s.conflict))
	if !s.meter.Spend(workToCopyEachTask * len(tasks)) {
		return kernel.Unknown
	}
	tasks = slices.Sorted(slices.Values(tasks))
	switch outcome := s.team().Decide(s.m.Subset(tasks), allowance); {
	case outcome.Solved:
		return kernel.Feasible
	case outcome.Conflict != nil:
		s.conflict = model.Pick(tasks, outcome.Conflict)
		s.counted = outcome.Method == portfolio.Bound
		return kernel.Infeasible
	}
	return kernel.Unknown
}

// narrow looks for a short infeasible run at the front of the conflict, in order of
// key. A search often blames thousands of tasks for a fault in one place. Counting
// has no such slack.
func (s *shrinker) narrow(key func(*model.Task) int64) {
	if s.counted || !s.meter.Spend(len(s.conflict)) {
		return
	}
	order := s.sorted(key)
	for passed, failed := 0, len(order); failed-passed > narrowEnough && !s.counted && !s.meter.Stopped(); {
		size := min(2*passed+narrowEnough, (passed+failed)/2)
		if s.test(order[:size], firstAllowance+int64(size)*allowancePerTask) == kernel.Infeasible {
			failed = size
		} else {
			passed = size
		}
	}
}

// settle finds out of each task whether the conflict needs it, until time is up.
func (s *shrinker) settle() {
	allowance := firstAllowance + int64(len(s.untried))*allowancePerTask
	for drop := 1; len(s.untried)+len(s.undecided) > 0 && s.meter.Spend(1); {
		if len(s.untried) == 0 {
			s.untried, s.undecided = s.undecided, nil
			allowance = min(allowanceGrowth*allowance, portfolio.Unlimited)
		}
		drop = s.tryWithout(min(drop, len(s.untried)), allowance)
	}
}

// tryWithout tests the conflict without the next few tasks, and returns how many to try next.
func (s *shrinker) tryWithout(drop int, allowance int64) int {
	switch status := s.test(slices.Concat(s.needed, s.undecided, s.untried[drop:]), allowance); {
	case status == kernel.Infeasible:
		s.undecided = slices.DeleteFunc(s.undecided, s.dropped)
		s.untried = slices.DeleteFunc(s.untried, s.dropped)
		return 2 * drop
	case drop > 1:
		return drop / 2
	case status == kernel.Feasible:
		s.needed = append(s.needed, s.untried[0])
	default:
		s.undecided = append(s.undecided, s.untried[0])
	}
	s.untried = s.untried[1:]
	return 1
}

func (s *shrinker) dropped(task int) bool {
	_, found := slices.BinarySearch(s.conflict, task)
	return !found
}
