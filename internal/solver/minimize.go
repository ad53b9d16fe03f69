package solver

import (
	"math"
	"slices"

	"github.com/myopic-sched/myopic/internal/analysis"
	"github.com/myopic-sched/myopic/internal/solver/effort"
	"github.com/myopic-sched/myopic/internal/solver/model"
	"github.com/myopic-sched/myopic/internal/solver/portfolio"
	"github.com/myopic-sched/myopic/internal/solver/words"
	"github.com/myopic-sched/myopic/kernel"
)

// minimize improves a feasible answer, and returns it with a lower bound, which is at
// least the one given. The bound holds for every schedule that the user would accept.
func (r run) minimize(a answer, floor int64) (answer, int64) {
	accepted := model.Question{Repeat: r.Repeat, Lateness: a.Lateness}
	if a.p.Lenient == nil && a.Question == accepted {
		return r.lower(a, floor)
	}
	a, _ = r.share(scheduleShare).lower(a, floor)
	looser := answer{p: a.p, Question: accepted, status: kernel.Feasible, schedule: a.schedule}
	if a.p.Lenient != nil {
		looser = r.decide(a.p.Lenient, accepted)
	}
	if looser.status != kernel.Feasible {
		return a, max(floor, quickFloor(lenient(a.p), a.Lateness))
	}
	_, floor = r.lower(looser, floor)
	return a, floor
}

// lower is like minimize, but its bound holds only for the answer's own problem and question.
func (r run) lower(a answer, floor int64) (answer, int64) {
	floor = max(floor, quickFloor(a.p, a.Lateness))
	if a.m == nil {
		a.m = model.New(a.p, a.Question, r.meter)
	}
	if a.m == nil {
		return a, floor
	}
	m := a.m
	from := portfolio.Outcome{Best: m.Import(a.schedule), Method: a.method}
	team := r.team()
	if m.Excess(from.Best) > 0 { // a job waits whole rounds for nothing, which the model does not allow
		from = team.Decide(m, portfolio.Unlimited)
		if !from.Solved {
			return a, floor
		}
	}
	from.Floor = max(0, floor-m.Base+m.Grain-1) / m.Grain
	if r.Report != nil {
		tell := func(best, floor int64) { r.Report(words.Standing(a.p, a.Lateness, m.Value(best), m.Value(floor))) }
		tell(m.Objective(from.Best), from.Floor)
		team.Watch = func(s portfolio.Standing) { tell(s.Goal.Limit+1, s.Goal.Floor) }
	}
	best := team.Minimize(m, from)
	a.schedule = m.Export(a.p, best.Best)
	a.method = best.Method
	return a, max(floor, m.Value(best.Floor))
}

// minimizeLateness first tries to meet the deadlines, which the methods do best, and
// which gives the conflict if they cannot be met.
func (r run) minimizeLateness(p *kernel.Problem, result *kernel.Result) {
	onTime := answer{p: p, status: kernel.Infeasible}
	floor := int64(-model.Far)
	if !Refute(p, result) {
		onTime = r.share(onTimeShare).meetDeadlines(p, result)
		r.share(asideShare).write(onTime, result)
	}
	a := answer{p: p, status: kernel.Feasible, method: onTime.method, schedule: onTime.schedule}
	a.Question = model.Question{Repeat: onTime.Repeat, Lateness: true}
	if onTime.status != kernel.Feasible {
		a = r.decide(p, model.Question{Repeat: r.Repeat, Lateness: true})
	}
	if a.status == kernel.Infeasible && onTime.status != kernel.Infeasible {
		r.write(r.confirm(a), result)
	}
	if a.status != kernel.Feasible {
		return // fixed starts or the like allow no schedule, however late
	}
	if onTime.status == kernel.Infeasible && onTime.method != "" {
		floor = 1 // a search has proved it, of this very round
	}
	a, floor = r.minimize(a, floor)
	lateness, _ := analysis.Lateness(p, a.schedule)
	switch {
	case onTime.status == kernel.Infeasible:
	case lateness <= 0:
		r.write(a, result)
	case floor > 0:
		r.blameAll(p, result)
	default:
		result.Reason = words.StillLate(r.ctx, p, lateness)
	}
	result.Schedule = a.schedule
	result.MinimizedLateness = true
	result.Lateness = lateness
	result.LowerBound = floor
}

// blameAll writes a conflict when all that is known is that the whole problem has one.
func (r run) blameAll(p *kernel.Problem, result *kernel.Result) {
	unhurried := r
	unhurried.meter = effort.Unhurried()
	a := unhurried.restate(lenient(p), model.Question{Repeat: r.Repeat})
	if a.m != nil {
		a.status = kernel.Infeasible
		a.method = portfolio.Probing
		a.conflict = a.m.EveryTask()
	}
	r.write(a, result)
}

func hasDeadline(p *kernel.Problem) bool {
	return slices.ContainsFunc(p.Tasks, func(t kernel.Task) bool { return !t.NoDeadline })
}

// quickFloor is a lower bound that one pass finds, so there is always time for it.
func quickFloor(p *kernel.Problem, lateness bool) int64 {
	floor := int64(-model.Far)
	first := int64(math.MaxInt64)
	var total int64
	onProcessor := make([]int64, len(p.Processors))
	onResource := make([]int64, len(p.Resources))
	for i := range p.Tasks {
		t := &p.Tasks[i]
		if lateness {
			if !t.NoDeadline {
				floor = max(floor, t.Arrival-t.Deadline+t.Duration)
			}
			continue
		}
		floor = max(floor, t.Arrival+t.Duration)
		first = min(first, t.Arrival)
		total += t.Duration
		if len(t.Processors) == 1 {
			onProcessor[t.Processors[0]] += t.Duration
		}
		for _, u := range t.Uses {
			if !u.IsShared() {
				onResource[u.Resource()] += t.Duration
			}
		}
	}
	if total == 0 {
		return floor
	}
	shared := func(work int64, among int) int64 { return (work + int64(among) - 1) / int64(among) }
	longest := max(shared(total, len(p.Processors)), slices.Max(onProcessor))
	for r, work := range onResource {
		longest = max(longest, shared(work, p.Resources[r].Instances))
	}
	return max(floor, first+longest)
}
