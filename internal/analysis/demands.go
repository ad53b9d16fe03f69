package analysis

import (
	"cmp"
	"slices"

	"github.com/myopic-sched/myopic/kernel"
)

// Demands finds what a task asks for beyond the paper's model.
type Demands struct {
	widths []kernel.Width // these three are sorted by task
	needs  []kernel.Need
	fixed  []kernel.FixedStart
	order  []kernel.Precedence // sorted by the later task
}

// DemandsOf indexes p.
func DemandsOf(p *kernel.Problem) Demands {
	d := Demands{slices.Clone(p.Widths), slices.Clone(p.Needs), slices.Clone(p.FixedStarts), slices.Clone(p.Order)}
	slices.SortFunc(d.widths, func(a, b kernel.Width) int { return a.Task - b.Task })
	slices.SortFunc(d.needs, func(a, b kernel.Need) int { return cmp.Or(a.Task-b.Task, a.Pool-b.Pool) })
	slices.SortFunc(d.fixed, func(a, b kernel.FixedStart) int { return a.Task - b.Task })
	slices.SortStableFunc(d.order, func(a, b kernel.Precedence) int {
		return cmp.Or(a.After-b.After, a.Before-b.Before)
	})
	return d
}

// Width returns the number of processors that a task holds.
func (d *Demands) Width(task int) int {
	if own := ofTask(d.widths, task, func(w kernel.Width) int { return w.Task }); len(own) > 0 {
		return own[0].Processors
	}
	return 1
}

// Needs returns what a task takes from the pools.
func (d *Demands) Needs(task int) []kernel.Need {
	return ofTask(d.needs, task, func(n kernel.Need) int { return n.Task })
}

// FixedStart returns the time at which a task must start, if it has one.
func (d *Demands) FixedStart(task int) (start int64, fixed bool) {
	if own := ofTask(d.fixed, task, func(f kernel.FixedStart) int { return f.Task }); len(own) > 0 {
		return own[0].Start, true
	}
	return 0, false
}

// Predecessors returns the precedences that make a task wait.
func (d *Demands) Predecessors(task int) []kernel.Precedence {
	return ofTask(d.order, task, func(e kernel.Precedence) int { return e.After })
}
