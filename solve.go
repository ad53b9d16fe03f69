package myopic

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/myopic-sched/myopic/internal/solver"
	"github.com/myopic-sched/myopic/kernel"
)

// Solve looks for a schedule for p. It returns an error only if p or o is not valid,
// or o does not suit p: when time runs out or ctx ends, the result says how far it got.
// It only reads p, and may be called from many goroutines at once.
func Solve(ctx context.Context, p *Problem, o Options) (Result, error) {
	if err := o.Validate(); err != nil {
		return Result{}, err
	}
	s := sessions.Get().(*session)
	defer sessions.Put(s)
	return s.solve(ctx, p, &o)
}

// A session keeps the memory of the paper's search from one problem to the next.
type session struct {
	variant  string
	searcher kernel.Searcher
	set      kernel.Prepared
	outcome  kernel.Outcome
}

var sessions = sync.Pool{New: func() any { return new(session) }}

const (
	// A search with no more evaluations than this is over too soon to need a timer.
	briefBudget = 1 << 16
	// In auto, the paper's search gets one part in this many of the time limit,
	autoTimeParts = 2
	// and at most this many evaluations beyond the default budget.
	autoExtraBudget = 1 << 24
	// A session does not keep the memory of a problem with more tasks than this.
	maxKeptTasks = 1 << 16

	// Packing a problem and checking its schedule cannot be interrupted. They take
	// about this long for each task, for each use of a resource, and for each choice
	// of an instance.
	overheadPerTask, overheadPerUse, overheadPerHolding = 350 * time.Nanosecond, 30 * time.Nanosecond, time.Microsecond
	// A run may pass its limit by this much, or by one part in so many.
	grace, graceParts = 25 * time.Millisecond, 20
)

func (s *session) solve(ctx context.Context, p *Problem, o *Options) (Result, error) {
	began := time.Now()
	p, err := complete(p)
	if err != nil {
		return Result{}, err
	}
	if err := o.suit(p); err != nil {
		return Result{}, err
	}
	limit, news := o.searchTime(p), newReporter(o.Progress, began)
	defer news.stop()
	var r Result
	stop := s.search(ctx, p, o, began, limit, news, &r)
	if err := check(p, &r); err != nil {
		return Result{}, err
	}
	found := r.Status == Feasible
	minimizing := o.MinimizeMakespan || o.MinimizeLateness
	switch {
	case len(p.Tasks) == 0:
		r.Status = Feasible
		r.Minimized = o.MinimizeMakespan
	case found && !minimizing && (p.Cycle == nil || r.Repeats):
	case !o.MinimizeLateness && solver.Refute(p, &r):
		r.RepeatObstacle = ""
	case o.auto():
		r.RepeatObstacle = ""
		solver.Solve(ctx, p, o.stronger(began, limit, news), &r)
		err = check(p, &r)
	case !found:
		r.Reason = gaveUp(ctx, stop, &r)
	}
	if err == nil && o.Repeat && r.HasSchedule() && !r.Repeats {
		err = bug(&r, errors.New(r.RepeatObstacle))
	}
	if err != nil {
		return Result{}, err
	}
	r.Elapsed = time.Since(began)
	return r, nil
}

// check gives any schedule in r to the independent checker, and says whether it repeats.
func check(p *Problem, r *Result) error {
	r.Repeats = false
	if !r.HasSchedule() {
		r.RepeatObstacle = ""
		return nil
	}
	once, repeating := kernel.Check, kernel.CheckRepeating
	if r.Status != Feasible {
		once, repeating = kernel.CheckLate, kernel.CheckRepeatingLate
	}
	if p.Cycle != nil {
		obstacle := p.RepeatObstacle()
		if obstacle == "" {
			broken := repeating(p, r.Schedule)
			if broken == nil {
				r.Repeats = true
				r.RepeatObstacle = ""
				return nil
			}
			obstacle = broken[0].Message
		}
		r.RepeatObstacle = cmp.Or(r.RepeatObstacle, obstacle)
	}
	if broken := once(p, r.Schedule); broken != nil {
		return bug(r, broken[0])
	}
	return nil
}

func bug(r *Result, fault error) error {
	return fmt.Errorf("a bug in myopic: method %s made an invalid schedule: %w", r.Method, fault)
}

// searchTime is the time limit, less what a huge problem needs outside the searches.
// It is negative if there is no limit.
func (o *Options) searchTime(p *Problem) time.Duration {
	limit := cmp.Or(o.TimeLimit, DefaultTimeLimit)
	if limit < 0 {
		return limit
	}
	return max(0, limit-max(0, overhead(p)-max(grace, limit/graceParts)))
}

func overhead(p *Problem) time.Duration {
	choices := slices.ContainsFunc(p.Resources, func(r Resource) bool { return r.Instances > 1 })
	uses, holdings := 0, 0
	for i := range p.Tasks {
		if uses += len(p.Tasks[i].Uses); choices {
			for _, u := range p.Tasks[i].Uses {
				holdings += min(1, p.Resources[u.Resource()].Instances-1)
			}
		}
	}
	return time.Duration(len(p.Tasks))*overheadPerTask + time.Duration(uses)*overheadPerUse + time.Duration(holdings)*overheadPerHolding
}

// search runs the paper's search, and writes its counts and any schedule to r.
func (s *session) search(ctx context.Context, p *Problem, o *Options, began time.Time, limit time.Duration, news *reporter, r *Result) kernel.Stop {
	if v, _ := o.variant(); v.Name != s.variant {
		*s = session{variant: v.Name, searcher: v.New()}
	}
	r.Method, r.Variant, r.Path = string(Myopic), s.variant, kernel.Scalar
	if o.Algorithm == Original {
		r.Method = string(Original)
	}
	if limit == 0 {
		return kernel.Cancelled
	}
	if p.Beyond() != "" {
		return kernel.Refused
	}
	options := o.search(p)
	if o.auto() {
		limit /= autoTimeParts
		options.Budget = min(options.Budget, kernel.DefaultOptions(len(p.Tasks), options.K).Budget+autoExtraBudget)
	}
	if options.Budget > briefBudget {
		news.say("running the paper's search")
		if o.TimeLimit >= 0 {
			var cancel context.CancelFunc
			ctx, cancel = context.WithDeadline(ctx, began.Add(limit))
			defer cancel()
		}
	}
	s.set = s.searcher.Prepare(p, options, s.set)
	out := &s.outcome
	s.searcher.Search(ctx, s.set, out)
	r.Path, r.K, r.Evaluations, r.Backtracks = out.Path, min(options.K, len(p.Tasks)), out.Evaluations, out.Backtracks
	stop := out.Stop
	if stop == kernel.Found {
		r.Status = Feasible
		r.Schedule = Schedule{Placements: slices.Clone(out.Schedule.Placements), Holdings: append([]kernel.Holding(nil), out.Schedule.Holdings...)}
	}
	if len(p.Tasks) > maxKeptTasks {
		*s = session{}
	}
	return stop
}

// stronger returns the options of the methods that follow the paper's search.
func (o *Options) stronger(began time.Time, limit time.Duration, news *reporter) solver.Options {
	stronger := solver.Options{Workers: o.cores(), Seed: o.Seed, Path: o.Path, Repeat: o.Repeat}
	if o.MinimizeMakespan {
		stronger.Objective = solver.Makespan
	}
	if o.MinimizeLateness {
		stronger.Objective = solver.Lateness
	}
	if limit >= 0 {
		stronger.Deadline = began.Add(limit)
	}
	if news != nil {
		stronger.Report = news.say
	}
	return stronger
}

func (o *Options) cores() int {
	if o.Workers == 1 {
		return 1
	}
	all := runtime.GOMAXPROCS(0)
	return min(cmp.Or(o.Workers, all), all)
}

// gaveUp says why the paper's search found nothing, and what to try.
func gaveUp(ctx context.Context, stop kernel.Stop, r *Result) string {
	why, try := "tried every order that its window allows", "a larger k"
	switch {
	case stop == kernel.OutOfBudget:
		why, try = "used up its budget", "a larger budget or k"
	case stop == kernel.OutOfBacktracks:
		why, try = "reached its limit on backtracks", "more backtracks"
	case stop == kernel.Cancelled && errors.Is(ctx.Err(), context.Canceled):
		why, try = "was interrupted", "a longer run"
	case stop == kernel.Cancelled:
		why, try = "ran out of time", "a longer time limit"
	case r.Method == string(Original):
		why, try = "found no order that stays strongly feasible", "later deadlines"
	}
	// Sprintf would take as long as the search did.
	var evaluations, backtracks [20]byte
	return "the " + r.Method + " search " + why +
		" (evaluations " + string(strconv.AppendInt(evaluations[:0], r.Evaluations, 10)) +
		", backtracks " + string(strconv.AppendInt(backtracks[:0], r.Backtracks, 10)) +
		"), which proves nothing; try algorithm auto, or " + try
}
