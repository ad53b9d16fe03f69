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
	Schedule Schedule // if feasible; it has passed Check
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

	Method string // the method that answered

	// The paper's search, which runs first whatever answers.
	Variant     string
	Path        Path
	K           int
	Evaluations int64
	Backtracks  int64

	Elapsed time.Duration // from the problem to this result
}
