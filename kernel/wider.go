package kernel

// A Precedence makes task After start at least Delay ticks after task Before
// finishes, or after it starts if FromStart is set.
type Precedence struct {
	Before, After int
	Delay         int64 // 0 or more
	FromStart     bool

	// Rounds, unless it is 0, says that the job meant is the run of Before so many
	// rounds earlier, or later if negative. Only a table that repeats obeys it.
	Rounds int32
}

// A Width makes a task hold several of its eligible processors at once.
// A task has one Width at most.
type Width struct {
	Task       int
	Processors int // 1 or more
}

// A Pool is an amount, such as memory, that the running tasks share.
type Pool struct {
	Name     string
	Capacity int64
}

// A Need is what a task takes from a pool while it runs. A task has one Need of
// each pool at most. A task of duration 0 takes nothing.
type Need struct {
	Task, Pool int
	Amount     int64
}

// A FixedStart makes a task start at exactly one time. A task has one at most.
type FixedStart struct {
	Task  int
	Start int64
}

// Beyond names a field, as problem files spell it, by which p goes beyond the
// paper's model. It returns "" if there is none. Otherwise a [Searcher] refuses p.
func (p *Problem) Beyond() string {
	switch {
	case len(p.Order) > 0:
		return "after"
	case len(p.Widths) > 0:
		return "width"
	case len(p.Needs) > 0:
		return "needs"
	case len(p.FixedStarts) > 0:
		return "fixed_start"
	case p.Cycle.boundsJitter():
		return "start_jitter"
	}
	return ""
}
