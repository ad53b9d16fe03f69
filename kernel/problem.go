package kernel

import "strconv"

// A Problem is a set of tasks that are not preempted, and the processors and
// resources that they compete for. Everything refers to those by index.
type Problem struct {
	Processors []string // their names
	Resources  []Resource
	Tasks      []Task
	Unit       Unit // how to print a time; it does not affect scheduling

	// These go beyond the paper's model, in which tasks are independent and take
	// one processor each. They may be in any order. See [Problem.Beyond].
	Order       []Precedence
	Widths      []Width
	Pools       []Pool
	Needs       []Need
	FixedStarts []FixedStart

	// Cycle is nil unless some tasks are the jobs of periodic tasks.
	Cycle *Cycle

	// Lenient is nil unless some times were rounded to whole ticks, against the
	// schedule. It then has the same tasks, rounded the other way. Only what is
	// impossible for it is impossible for the times that the user wrote.
	Lenient *Problem
}

// A Resource has one or more identical instances. A task holds one of them.
type Resource struct {
	Name      string
	Instances int
}

// A Task runs for Duration ticks on one processor, between Arrival and Deadline.
// A task of duration 0 conflicts with nothing. It stands on its lowest eligible
// processor, at its arrival unless its predecessors or a fixed start move it.
type Task struct {
	Arrival    int64
	Duration   int64
	Deadline   int64 // absolute
	Processors []int // the eligible ones, in any order; empty means all
	Uses       []Use // held from start to finish; one for each resource at most
	Name       string

	// NoDeadline says that the task has no deadline of its own, and takes the
	// horizon. See [Problem.FillDeadlines].
	NoDeadline bool

	// Series is 0 for a task that runs once. For a job of a periodic task it is
	// that task's number in [Cycle.Series], counting from 1.
	Series int32
}

// A Use is a resource and the mode in which a task holds it. Its value is twice
// the resource's index, plus 1 if it is shared, so that it can index a table.
type Use uint32

// Exclusive is the use of a resource that overlaps no other holder.
func Exclusive(resource int) Use { return Use(resource) << 1 }

// Shared is the use of a resource that may overlap other shared holders.
func Shared(resource int) Use { return Use(resource)<<1 | 1 }

// Resource returns the index in [Problem.Resources].
func (u Use) Resource() int { return int(u >> 1) }

// IsShared reports whether the mode is shared rather than exclusive.
func (u Use) IsShared() bool { return u&1 != 0 }

// Numbered returns the names "0", "1" and so on, for n processors.
func Numbered(n int) []string {
	names := make([]string, max(n, 0))
	for i := range names {
		names[i] = strconv.Itoa(i)
	}
	return names
}
