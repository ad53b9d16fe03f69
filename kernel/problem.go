package kernel

import (
	"math"
	"strconv"
	"strings"
)

// A Problem is a set of independent tasks that are not preempted, and the
// processors and resources that they compete for. Tasks refer to both by index.
type Problem struct {
	Processors []string // their names
	Resources  []Resource
	Tasks      []Task
	Unit       Unit // how to print a time; it does not affect scheduling
}

// A Resource has one or more identical instances. A task holds one of them.
type Resource struct {
	Name      string
	Instances int
}

// A Task runs for Duration ticks on one processor, between Arrival and Deadline.
// A task of duration 0 conflicts with nothing, and stands at its arrival on its
// lowest eligible processor.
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

// FillDeadlines sets the Deadline of each task marked NoDeadline to the horizon:
// the latest arrival plus the sum of all durations. Searches and [Check] read
// only Deadline, so call this first.
func (p *Problem) FillDeadlines() {
	var latest, work int64
	for i := range p.Tasks {
		latest = max(latest, p.Tasks[i].Arrival)
		work = saturatingAdd(work, max(p.Tasks[i].Duration, 0))
	}
	for i := range p.Tasks {
		if p.Tasks[i].NoDeadline {
			p.Tasks[i].Deadline = saturatingAdd(latest, work)
		}
	}
}

// saturatingAdd adds two numbers that are not negative.
func saturatingAdd(a, b int64) int64 { return a + min(b, math.MaxInt64-a) }

// A Unit relates ticks to the times that the user wrote. The zero Unit is plain
// ticks.
type Unit struct {
	Decimals int    // one of the user's units is 10^Decimals ticks
	Name     string // such as "ms"; empty if the input named none
}

// Format prints ticks exactly in the user's unit, without the unit's name.
func (u Unit) Format(ticks int64) string {
	text := strconv.FormatInt(ticks, 10)
	if u.Decimals <= 0 {
		return text
	}
	digits, negative := strings.CutPrefix(text, "-")
	digits = strings.Repeat("0", max(0, u.Decimals+1-len(digits))) + digits
	point := len(digits) - u.Decimals
	text = strings.TrimSuffix(digits[:point]+"."+strings.TrimRight(digits[point:], "0"), ".")
	if negative {
		return "-" + text
	}
	return text
}
