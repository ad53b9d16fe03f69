package myopic

import (
	"errors"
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

	Precedence = kernel.Precedence
	Width      = kernel.Width
	Pool       = kernel.Pool
	Need       = kernel.Need
	FixedStart = kernel.FixedStart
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
	first := 0
	for first < len(p.Tasks) && !p.Tasks[first].NoDeadline {
		first++
	}
	if first == len(p.Tasks) {
		return true
	}
	horizon := p.Horizon()
	for i := first; i < len(p.Tasks); i++ {
		if p.Tasks[i].NoDeadline && p.Tasks[i].Deadline != horizon {
			return false
		}
	}
	return true
}
