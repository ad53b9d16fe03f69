package solver

import (
	"context"
	"fmt"
	"time"

	"github.com/myopic-sched/myopic/internal/solver/effort"
	"github.com/myopic-sched/myopic/internal/solver/model"
	"github.com/myopic-sched/myopic/internal/solver/portfolio"
	"github.com/myopic-sched/myopic/internal/solver/words"
	"github.com/myopic-sched/myopic/kernel"
)

// Options say how to solve.
type Options struct {
	Deadline  time.Time // zero means none
	Workers   int       // at least 1
	Seed      uint64
	Path      kernel.Path
	Objective Objective
	Repeat    bool // only a table that repeats will do; the problem has no RepeatObstacle

	// Report, if not nil, is told what is going on, by one goroutine at a time.
	Report func(message string)
}

// An Objective is what to minimise.
type Objective uint8

// The objectives.
const (
	None Objective = iota
	Makespan
	Lateness
)

// A run is one call of Solve, or a share of its time.
type run struct {
	*Options
	ctx   context.Context
	meter *effort.Meter
}

// An answer is what is known of one question about one problem.
type answer struct {
	p *kernel.Problem
	model.Question
	m *model.Model // nil if there was no time for it, or no need

	status   kernel.Status
	method   string
	schedule kernel.Schedule // if feasible
	conflict []int           // if infeasible: in the model, or in the problem if there is none
	reason   string          // if unknown, or infeasible with no model
}

// The shares of the time that is left.
const (
	repeatShare   = 0.5  // for a table that repeats, when a single round would do
	onTimeShare   = 0.5  // for meeting the deadlines, when a late schedule would do
	asideShare    = 0.25 // for cutting down a conflict that is not the whole answer
	scheduleShare = 0.7  // for the objective, when its floor must come from a looser problem
)

// Solve finishes result, which holds what the paper's search made of p, a valid
// problem with at least one task. The caller checks the schedule.
func Solve(ctx context.Context, p *kernel.Problem, o Options, result *kernel.Result) {
	r := run{&o, ctx, effort.NewMeter(ctx, o.Deadline)}
	if o.Objective == Lateness && hasDeadline(p) {
		r.minimizeLateness(p, result)
		return
	}
	a := r.meetDeadlines(p, result)
	r.write(a, result)
	if a.status == kernel.Feasible && o.Objective == Makespan {
		best, floor := r.minimize(a, -model.Far)
		r.write(best, result)
		result.Minimized = true
		result.Makespan = best.schedule.Makespan(p)
		result.LowerBound = floor
	}
}

func (r run) share(fraction float64) run {
	r.meter = r.meter.Share(fraction)
	return r
}

func (r run) say(format string, args ...any) {
	if r.Report != nil {
		r.Report(fmt.Sprintf(format, args...))
	}
}

func (r run) team() portfolio.Team {
	return portfolio.Team{Meter: r.meter, Workers: r.Workers, Seed: r.Seed, Path: r.Path}
}

// meetDeadlines says infeasible only if that also holds with times rounded the other way.
func (r run) meetDeadlines(p *kernel.Problem, known *kernel.Result) answer {
	a := r.preferRepeating(p, known)
	if a.status == kernel.Infeasible {
		return r.confirm(a)
	}
	return a
}

func (r run) confirm(a answer) answer {
	if a.p.Lenient == nil {
		return a
	}
	lenient := r.decide(a.p.Lenient, a.Question)
	if lenient.status == kernel.Feasible {
		return answer{p: a.p, Question: a.Question, method: a.method, reason: words.Rounding}
	}
	return lenient
}

// preferRepeating looks for a table that repeats if there could be one, and
// otherwise for a single round. It may set the RepeatObstacle of known.
func (r run) preferRepeating(p *kernel.Problem, known *kernel.Result) answer {
	found := answer{p: p, status: known.Status, method: known.Method, schedule: known.Schedule}
	found.Repeat = known.Repeats
	switch {
	case known.Repeats:
		return found
	case r.Repeat:
		return r.decide(p, model.Question{Repeat: true})
	case p.Cycle != nil && p.RepeatObstacle() == "":
		if table := r.tryRepeating(p, known); table.status == kernel.Feasible || !table.Repeat {
			return table
		}
	}
	if found.status == kernel.Feasible {
		return found
	}
	return r.decide(p, model.Question{})
}

// tryRepeating answers for a single round if every schedule of one repeats.
func (r run) tryRepeating(p *kernel.Problem, known *kernel.Result) answer {
	table := r.restate(p, model.Question{Repeat: true})
	if table.m != nil && !table.m.Wraps && len(table.m.Seams) == 0 {
		table.Repeat = false
		return r.search(table)
	}
	table = r.share(repeatShare).search(table)
	if table.status == kernel.Infeasible && p.Lenient == nil {
		var refuted kernel.Result
		r.share(asideShare).write(table, &refuted)
		known.RepeatObstacle = "no table of this length repeats: " + refuted.Reason
	}
	return table
}

func (r run) decide(p *kernel.Problem, q model.Question) answer { return r.search(r.restate(p, q)) }

// restate returns an answer with a model, unless a task is infeasible alone or time runs out.
func (r run) restate(p *kernel.Problem, q model.Question) answer {
	a := answer{p: p, Question: q, method: portfolio.Dispatch}
	if task, why := words.Misfit(p, q); why != "" {
		return answer{p: p, Question: q, status: kernel.Infeasible, method: portfolio.Bound, conflict: []int{task}, reason: why}
	}
	a.m = model.New(p, q, r.meter)
	if a.m == nil {
		a.reason = words.Unknown(r.ctx, nil, nil)
	}
	return a
}

func (r run) search(a answer) answer {
	if a.m == nil {
		return a
	}
	team := r.team()
	if r.Report != nil {
		r.Report("building a greedy schedule")
		team.Watch = func(s portfolio.Standing) { r.say("searching %d tasks: %d million steps", s.Tasks, s.Work/1e6) }
	}
	outcome := team.Decide(a.m, portfolio.Unlimited)
	a.method = outcome.Method
	switch {
	case outcome.Solved:
		a.status = kernel.Feasible
		a.schedule = a.m.Export(a.p, outcome.Best)
	case outcome.Conflict != nil:
		a.status = kernel.Infeasible
		a.conflict = outcome.Conflict
	default:
		a.reason = words.Unknown(r.ctx, a.m, outcome.Best)
	}
	return a
}

// write puts an answer in result. It cuts a conflict down first.
func (r run) write(a answer, result *kernel.Result) {
	result.Status = a.status
	result.Method = a.method
	result.Schedule = a.schedule
	result.Reason = a.reason
	result.Conflict = a.conflict
	result.Minimal = len(a.conflict) == 1
	if a.status == kernel.Infeasible && a.m != nil {
		conflict, minimal := r.shrink(a.m, a.conflict, a.method)
		result.Conflict = a.m.Indexes(conflict)
		result.Minimal = minimal
		result.Reason = words.Conflict(a.p, a.m, a.conflict, conflict, minimal)
	}
}
