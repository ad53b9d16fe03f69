package solver

import (
	"github.com/myopic-sched/myopic/internal/solver/bound"
	"github.com/myopic-sched/myopic/internal/solver/model"
	"github.com/myopic-sched/myopic/internal/solver/portfolio"
	"github.com/myopic-sched/myopic/internal/solver/words"
	"github.com/myopic-sched/myopic/kernel"
)

// Refute reports whether p is infeasible for a reason that needs no search, and if
// so makes result say so: a task cannot run even alone, or periodic tasks ask for
// more than there is in the long run.
func Refute(p *kernel.Problem, result *kernel.Result) bool {
	p = lenient(p)
	var conflict []int
	task, reason := words.Misfit(p, model.Question{})
	if reason != "" {
		conflict = []int{task}
	} else if overload := bound.FindLongRun(p); overload != nil {
		conflict = overload.Jobs
		reason = words.LongRun(p, overload)
	} else {
		return false
	}
	result.Status = kernel.Infeasible
	result.Method = portfolio.Bound
	result.Schedule = kernel.Schedule{}
	result.Conflict = conflict
	result.Minimal = len(conflict) == 1
	result.Reason = reason
	return true
}

// lenient returns the problem of which a proof must hold.
func lenient(p *kernel.Problem) *kernel.Problem {
	if p.Lenient != nil {
		return p.Lenient
	}
	return p
}
