package kernel

import "time"

// Status is a verdict on a problem.
type Status uint8

// The verdicts.
const (
	Unknown    Status = iota // neither a schedule nor a proof was found
	Feasible                 // there is a schedule
	Infeasible               // there is a proof that no schedule exists
)

var statusNames = []string{"unknown", "feasible", "infeasible"}

func (s Status) String() string { return nameOf("status", statusNames, s) }

// A Result is the answer to a problem.
type Result struct {
	Status   Status
	Schedule Schedule // if feasible, or if lateness was minimised; it has passed the checker
	Reason   string   // in words, unless feasible

	// Conflict, if infeasible, indexes tasks that cannot all be scheduled
	// together. If Minimal is set, any one of them fewer can.
	Conflict []int
	Minimal  bool

	// Minimized says that the makespan was minimised. The best schedule finishes
	// at Makespan and none can before LowerBound, so it is optimal if they are equal.
	Minimized  bool
	Makespan   int64
	LowerBound int64

	// MinimizedLateness says that the greatest finish less deadline was minimised.
	// It is Lateness in Schedule, which may then be late, and LowerBound or more in
	// any other. Tasks with no deadline do not count.
	MinimizedLateness bool
	Lateness          int64

	// Repeats says that Schedule can run again every [Cycle.Length] ticks, for
	// ever. If the problem has a cycle and it cannot, RepeatObstacle says why.
	Repeats        bool
	RepeatObstacle string

	Method string // the method that answered

	// The paper's search, which runs first whatever answers.
	Variant     string
	Path        Path
	K           int
	Evaluations int64
	Backtracks  int64

	Elapsed time.Duration // from the problem to this result
}

// HasSchedule reports whether Schedule places every task: on time if the result
// is feasible, and otherwise as little late as the search could manage.
func (r *Result) HasSchedule() bool {
	return r.Status == Feasible || r.MinimizedLateness && len(r.Schedule.Placements) > 0
}
