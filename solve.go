package myopic

import (
	"cmp"
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/myopic-sched/myopic/kernel"
)

// Solve looks for a schedule for p. It returns an error only if p or o is not
// valid: when time runs out or ctx ends, the result says how far it got.
func Solve(ctx context.Context, p *Problem, o Options) (Result, error) {
	if err := o.Validate(); err != nil {
		return Result{}, err
	}
	s := sessions.Get().(*session)
	defer sessions.Put(s)
	return s.solve(ctx, p, &o)
}

// A session keeps the search's memory from one problem to the next.
type session struct {
	variant  string
	searcher kernel.Searcher
	set      kernel.Prepared
}

var sessions = sync.Pool{New: func() any { return new(session) }}

func (s *session) solve(ctx context.Context, p *Problem, o *Options) (Result, error) {
	if v, _ := o.variant(); v.Name != s.variant {
		*s = session{variant: v.Name, searcher: v.New()}
	}
	began := time.Now()
	p, err := complete(p)
	if err != nil {
		return Result{}, err
	}
	if limit := cmp.Or(o.TimeLimit, DefaultTimeLimit); limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, began.Add(limit))
		defer cancel()
	}
	search := o.search(p)
	s.set = s.searcher.Prepare(p, search, s.set)
	var out kernel.Outcome
	s.searcher.Search(ctx, s.set, &out)
	r := Result{
		Method: string(Myopic), Variant: s.variant, Path: out.Path, K: min(search.K, len(p.Tasks)),
		Evaluations: out.Evaluations, Backtracks: out.Backtracks,
	}
	if o.Algorithm == Original {
		r.Method = string(Original)
	}
	if out.Stop == kernel.Found {
		r.Status, r.Schedule = Feasible, out.Schedule
		if broken := kernel.Check(p, r.Schedule); broken != nil {
			return Result{}, fmt.Errorf("a bug in myopic: method %s made an invalid schedule: %w", r.Method, broken[0])
		}
	} else {
		r.Reason = "the search stopped: " + out.Stop.String()
	}
	r.Elapsed = time.Since(began)
	return r, nil
}
