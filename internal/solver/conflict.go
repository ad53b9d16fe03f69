package solver

import (
	"slices"

	model "github.com/myopic-sched/myopic/internal/solver/independent"
	"github.com/myopic-sched/myopic/kernel"
)

const (
	// A conflict of more tasks than this is a load to be cut, not a list to be read.
	// The answer waits for it to be minimal only if, in a trial that takes this
	// share of the time left, as large a share of its tasks is settled.
	readableConflict = 100
	trialShare       = 0.05

	narrowEnough       = 8 // tasks
	firstTestAllowance = 1 << 20
	testWorkPerTask    = 1 << 13
)

// A shrinker drops tasks from a conflict for as long as the rest stay infeasible.
type shrinker struct {
	run
	m     *model.Model
	proof verdict // of the conflict as it stands

	// The conflict is these three together.
	needed    []int // without one of these, the rest are feasible
	undecided []int // the test ran out of allowance
	untried   []int
}

// shrink returns a proof of a conflict within that of v, and whether it is minimal.
func (r run) shrink(m *model.Model, v verdict) (smaller verdict, minimal bool) {
	s := shrinker{run: r, m: m, proof: v}
	s.narrow(func(t *model.Task) int64 { return t.Deadline })
	s.narrow(func(t *model.Task) int64 { return -t.Release })
	s.narrow(looseness)
	s.untried = s.sorted(func(t *model.Task) int64 { return -looseness(t) })
	if size := len(s.untried); size > readableConflict {
		s.meter = r.meter.Share(trialShare)
		s.settle()
		if s.meter = r.meter; float64(len(s.untried)+len(s.undecided)) <= (1-trialShare)*float64(size) {
			s.settle()
		}
	} else {
		s.settle()
	}
	return s.proof, len(s.needed) == len(s.proof.conflict)
}

// looseness is a task's window in 256ths of its duration.
func looseness(t *model.Task) int64 { return (t.Deadline - t.Release) << 8 / t.Duration }

func (s *shrinker) sorted(key func(*model.Task) int64) []int {
	tasks := s.proof.conflict
	return pick(tasks, model.Order(len(tasks), func(k int) int64 { return key(&s.m.Tasks[tasks[k]]) }))
}

// test decides some tasks of the conflict, which become the conflict if they are infeasible.
func (s *shrinker) test(tasks []int, allowance int64) kernel.Status {
	s.say("infeasible; cutting down a conflict of %d tasks", len(s.proof.conflict))
	if !s.meter.Spend(100 * len(tasks)) {
		return kernel.Unknown
	}
	silent := s.run
	silent.report = nil
	v := silent.decide(s.m.Subset(tasks), allowance)
	if v.status == kernel.Infeasible {
		s.proof = v.within(tasks)
	}
	return v.status
}

// narrow looks for a short infeasible run at the front of the conflict, in order of
// key. A search often blames thousands of tasks for a fault in one place. An
// overload has no such slack.
func (s *shrinker) narrow(key func(*model.Task) int64) {
	if s.proof.overload != nil || !s.meter.Spend(20*len(s.proof.conflict)) {
		return
	}
	order := s.sorted(key)
	for passed, failed := 0, len(order); failed-passed > narrowEnough && s.proof.overload == nil && !s.meter.Stopped(); {
		size := min(2*passed+narrowEnough, (passed+failed)/2)
		if s.test(order[:size], firstTestAllowance+int64(size)*testWorkPerTask) == kernel.Infeasible {
			failed = size
		} else {
			passed = size
		}
	}
}

// settle finds out of each task whether the conflict needs it, until time is up.
func (s *shrinker) settle() {
	allowance := firstTestAllowance + int64(len(s.untried))*testWorkPerTask
	for drop := 1; len(s.untried)+len(s.undecided) > 0 && s.meter.Spend(1); {
		if len(s.untried) == 0 {
			s.untried, s.undecided, allowance = s.undecided, nil, min(4*allowance, unlimited)
		}
		drop = s.tryWithout(min(drop, len(s.untried)), allowance)
	}
}

// tryWithout tests the conflict without the next few tasks, and returns how many to try next.
func (s *shrinker) tryWithout(drop int, allowance int64) int {
	switch status := s.test(slices.Concat(s.needed, s.undecided, s.untried[drop:]), allowance); {
	case status == kernel.Infeasible:
		gone := func(i int) bool { _, found := slices.BinarySearch(s.proof.conflict, i); return !found }
		s.undecided, s.untried = slices.DeleteFunc(s.undecided, gone), slices.DeleteFunc(s.untried, gone)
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
