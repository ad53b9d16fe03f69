package myopic

import (
	"slices"
	"sync"

	"github.com/myopic-sched/myopic/internal/admission"
	"github.com/myopic-sched/myopic/internal/admission/journal"
)

// The errors of an [Admission] that a caller may want to test for with errors.Is.
var (
	// ErrTimeWentBack says that now is before that of an earlier call. Callers
	// that race may see it, and should read their clock and try again.
	ErrTimeWentBack = admission.ErrTimeWentBack

	// ErrNotPlanned says that no task of that name is in the plan: it was never
	// admitted, or it has ended.
	ErrNotPlanned = admission.ErrNotPlanned

	// ErrJournalInUse says that another Admission, in any process, has the journal open.
	ErrJournalInUse = journal.ErrInUse

	// ErrJournalDamaged says that the file was altered, or is no journal at all.
	ErrJournalDamaged = journal.ErrDamaged

	// ErrJournalOfOtherSystem says that the journal was written for other processors,
	// other resources or another unit of time.
	ErrJournalOfOtherSystem = journal.ErrOtherSystem
)

// An Admission guarantees tasks as they arrive. It accepts a task only if that
// task and all that it has accepted can meet their deadlines, and it never
// withdraws a guarantee.
//
// It has no clock: each call says what the time is, and that must not go back. A
// task whose planned start is before now has started, and never moves. Any other
// may move at any call but Plan, and never to before now.
//
// It is safe for concurrent use, and a call that returns an error has changed
// nothing. It does not allocate in a steady state, except for a journal and for
// the restarts that a large budget brings in.
type Admission struct {
	mutex      sync.Mutex
	controller *admission.Controller
}

// AdmissionOptions say how an [Admission] decides. The zero value asks for every
// default.
type AdmissionOptions struct {
	// Overhead is the ticks that an answer takes. Nothing is planned to start
	// before now + Overhead, and a task that was already planned to stays put.
	Overhead int64

	K             int     // the size of the search's window; 0 means 7
	Budget        int64   // the most evaluations for a decision; 0 scales it to the plan
	BudgetPerTask float64 // if above 0, the budget is this many for each task that is replanned
	GapsOnly      bool    // never replan: refuse a task that fits in no gap
}

// A Decision is the answer to a request for admission.
type Decision struct {
	Admitted bool

	// Where an admitted task stands for now. Until it starts, it may move.
	Start     int64
	Processor int

	Reason string // of a refusal, in words
	Proved bool   // the refusal is certain, so more effort would not help

	Replanned   bool // no gap fitted, and the search ran
	Evaluations int64
}

// A Slot is a task's place in the plan.
type Slot struct {
	Name          string
	Start, Finish int64
	Processor     int
	Uses          []Use // the task's own
	Instances     []int // the instance that it holds, for each of Uses
}

// NewAdmission returns an Admission with an empty plan, for the processors and
// resources of a problem that has no tasks. Admission keeps to the paper's model,
// so a problem with order, widths, pools, fixed starts or start jitter is an error.
func NewAdmission(platform *Problem, o AdmissionOptions) (*Admission, error) {
	controller, err := admission.New(platform, admission.Options(o))
	if err != nil {
		return nil, err
	}
	return &Admission{controller: controller}, nil
}

// OpenAdmission is like [NewAdmission], but keeps its guarantees in a journal: a
// file, which it starts if there is none. Opened again for the same platform, even
// after a crash, it carries on with every guarantee that it gave.
//
// A call returns only when its change is on disk. Callers that wait at the same
// time share one sync. If the disk is full the call returns an error, and later
// ones succeed once there is room.
func OpenAdmission(path string, platform *Problem, o AdmissionOptions) (*Admission, error) {
	controller, err := admission.Open(path, platform, admission.Options(o))
	if err != nil {
		return nil, err
	}
	return &Admission{controller: controller}, nil
}

// Close releases the journal, after which calls fail. Without a journal it does nothing.
func (a *Admission) Close() error {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	return a.controller.Close()
}

// Now returns the time of the latest call. After [OpenAdmission], the caller's clock must go on from there.
func (a *Admission) Now() int64 {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	_, _ = a.controller.Recover() // the next call reports a failure
	return a.controller.Now()
}

// durably makes a call of the controller, and then waits for the journal. It
// waits without the lock, so that other callers can join the same sync.
func (a *Admission) durably(call func() error) error {
	pending, err := a.locked(call)
	if failure := pending.Wait(); failure != nil {
		return failure
	}
	return err
}

func (a *Admission) locked(call func() error) (*journal.Batch, error) {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	if _, err := a.controller.Recover(); err != nil {
		return nil, err
	}
	err := call()
	return a.controller.Pending(), err
}

// Admit guarantees t or refuses it. It never refuses a task that fits in a gap
// of the plan; for any other it searches for a new plan, within the budget. A
// refusal leaves the plan as it was, and is not an error.
//
// An arrival in the past means now. No other task in the plan may have t's name,
// unless that is empty, in which case t can be neither finished early nor
// cancelled. Admit keeps none of t's lists.
func (a *Admission) Admit(now int64, t Task) (Decision, error) { return a.AdmitWithin(now, t, 0) }

// AdmitWithin is like [Admission.Admit], with a budget of evaluations for this
// decision alone. A budget of 0 means that of the options. From about 10,000 more
// than the default, half of it goes to many randomised descents, which admit far
// more in a tight plan than backtracking does.
func (a *Admission) AdmitWithin(now int64, t Task, budget int64) (Decision, error) {
	var d admission.Decision
	err := a.durably(func() (err error) {
		d, err = a.controller.Admit(now, &t, budget)
		return err
	})
	if err != nil {
		return Decision{}, err
	}
	return Decision(d), nil
}

// Finish says that a running task has ended. Waiting tasks move up into the time
// that it frees, and none moves later. A task that runs for its whole duration
// ends by itself, and needs no call.
func (a *Admission) Finish(now int64, name string) error {
	return a.durably(func() error { return a.controller.Finish(now, name) })
}

// Cancel withdraws a task that has not started. The others move up, as for
// [Admission.Finish].
func (a *Admission) Cancel(now int64, name string) error {
	return a.durably(func() error { return a.controller.Cancel(now, name) })
}

// Plan returns every admitted task that finishes after now, by start. If reuse is
// not nil it is an earlier result, whose memory is taken over.
func (a *Admission) Plan(now int64, reuse []Slot) ([]Slot, error) {
	plan := reuse[:0]
	add := func(s admission.Slot) {
		plan = slices.Grow(plan, 1)[:len(plan)+1]
		last := &plan[len(plan)-1]
		s.Uses = append(last.Uses[:0], s.Uses...)
		s.Instances = append(last.Instances[:0], s.Instances...)
		*last = Slot(s)
	}
	if err := a.durably(func() error { return a.controller.Plan(now, add) }); err != nil {
		return plan[:0], err
	}
	return plan, nil
}
