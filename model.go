package myopic

import (
	"errors"
	"math"
	"slices"

	"github.com/myopic-sched/myopic/kernel"
)

// The model and the answers are those of package [kernel], which documents them.
type (
	Problem   = kernel.Problem
	Resource  = kernel.Resource
	Task      = kernel.Task
	Use       = kernel.Use
	Result    = kernel.Result
	Schedule  = kernel.Schedule
	Placement = kernel.Placement
	Violation = kernel.Violation
)

// The verdicts.
const (
	Unknown    = kernel.Unknown
	Feasible   = kernel.Feasible
	Infeasible = kernel.Infeasible
)

// Exclusive is the use of a resource, by index, that overlaps no other holder.
func Exclusive(resource int) Use { return kernel.Exclusive(resource) }

// Shared is the use of a resource, by index, that may overlap other shared holders.
func Shared(resource int) Use { return kernel.Shared(resource) }

// Verify returns the ways in which s breaks p, or an error if p is not valid.
func Verify(p *Problem, s Schedule) ([]Violation, error) {
	p, err := complete(p)
	if err != nil {
		return nil, err
	}
	return kernel.Check(p, s), nil
}

// complete validates p, and returns it with every deadline filled in. It works on
// a copy where it must, since the caller may be sharing p.
func complete(p *Problem) (*Problem, error) {
	if p == nil {
		return nil, errors.New("the problem is nil")
	}
	if !filled(p) {
		copied := *p
		copied.Tasks = slices.Clone(p.Tasks)
		copied.FillDeadlines()
		p = &copied
	}
	return p, p.Validate()
}

// filled reports whether each task with no deadline has the horizon already, as
// those from a file do.
func filled(p *Problem) bool {
	var latest, work int64
	least, most := int64(math.MaxInt64), int64(math.MinInt64) // of those tasks' deadlines
	for i := range p.Tasks {
		t := &p.Tasks[i]
		if latest, work = max(latest, t.Arrival), work+t.Duration; t.NoDeadline {
			least, most = min(least, t.Deadline), max(most, t.Deadline)
		}
	}
	return least > most || least == most && least >= 0 && least == latest+work
}
