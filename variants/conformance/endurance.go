package conformance

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/myopic-sched/myopic/kernel"
)

// deadEnd returns a chain of tasks that fit in only one order, and whose last two
// collide. A search descends to the end and backs up, level by level, to the root.
func deadEnd(n int, m model) *kernel.Problem {
	p := &kernel.Problem{Processors: kernel.Numbered(2), Resources: singleResources(2)}
	for i := range int64(n) {
		at := 10 + min(i, int64(n-2))
		t := kernel.Task{Arrival: at, Duration: 1, Deadline: at + 1, Uses: []kernel.Use{kernel.Exclusive(0)}}
		if m == pinned {
			t.Processors = []int{int(i % 2)}
		}
		p.Tasks = append(p.Tasks, t)
	}
	return p
}

// detour returns a chain that slips by one tick, which only its last task cannot
// bear, if the first two tasks go in deadline order. So with k = 2 a search backs up
// from the end to the root, and then finds a schedule.
func detour(n int) *kernel.Problem {
	p := &kernel.Problem{Processors: kernel.Numbered(1), Tasks: []kernel.Task{
		{Arrival: 1, Duration: 5, Deadline: 11},
		{Duration: 5, Deadline: 11},
	}}
	for i := range int64(n - 2) {
		p.Tasks = append(p.Tasks, kernel.Task{Duration: 5, Deadline: 16 + 5*i})
	}
	p.Tasks[n-1].Deadline--
	return p
}

// withInstances gives every task one of two instances of a further resource.
func withInstances(p *kernel.Problem) *kernel.Problem {
	for i := range p.Tasks {
		p.Tasks[i].Uses = append(p.Tasks[i].Uses, kernel.Exclusive(len(p.Resources)))
	}
	p.Resources = append(p.Resources, kernel.Resource{Instances: 2})
	return p
}

// deepBacktracking backs up further than a bounded stack is likely to reach.
func deepBacktracking(s *subject) error {
	for _, n := range []int{30, 63, 64, 65, 66, 130, 600, 1100, 2500} {
		for _, k := range []int{2, 3, 17} {
			problems := []*kernel.Problem{deadEnd(n, pinned), deadEnd(n, free), detour(n)}
			if n <= 600 {
				problems = append(problems, withInstances(deadEnd(n, free)), withInstances(detour(n)))
			}
			for _, p := range problems {
				o := kernel.Options{K: k, Heuristic: kernel.MinDeadline, Budget: 60_000, Backtracks: kernel.Unlimited}
				if err := s.agree(p, o); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// longSearches run past many checks for cancellation.
func longSearches(s *subject) error {
	d := newDice(6)
	for m := range models {
		for _, n := range []int{20, 40} {
			if err := s.agree(overloaded(n, m), kernel.Options{K: 12, Weight: 8, Budget: 150_000, Backtracks: kernel.Unlimited}); err != nil {
				return err
			}
		}
		const n = 20_000
		p := d.problem(shape{tasks: n, processors: 3, resources: 12, model: m})
		for i := range p.Tasks {
			p.Tasks[i].Deadline += 40 * n
		}
		if err := s.agree(p, kernel.DefaultOptions(n, 8)); err != nil {
			return err
		}
	}
	return nil
}

// overloaded returns a problem with one task too many, which no search can exhaust.
func overloaded(n int, m model) *kernel.Problem {
	p := &kernel.Problem{Processors: kernel.Numbered(2), Resources: singleResources(1)}
	for i := range n {
		t := kernel.Task{Duration: 2, Deadline: int64(2*n - 1), Uses: []kernel.Use{kernel.Exclusive(0)}}
		if m == pinned || m == mixed && i%2 == 0 {
			t.Processors = []int{i % 2}
		}
		p.Tasks = append(p.Tasks, t)
	}
	return p
}

// preparedSetsAreShared searches sets that one searcher prepared with others, at
// the same time and in another order.
func preparedSetsAreShared(s *subject) error {
	d := newDice(7)
	var sets []kernel.Prepared
	var wants []*kernel.Outcome
	for i := range 30 {
		n := pick(d, 20, 50)
		p, o := d.problem(shape{tasks: n, processors: 3, resources: 6, model: model(i) % models, pooled: i%5 == 0}), d.options(n, 9)
		o.Path = s.paths[i%len(s.paths)]
		sets, wants = append(sets, s.searcher.Prepare(p, o, nil)), append(wants, oracle(p, o))
	}
	failures := make([]error, 2)
	var running sync.WaitGroup
	for worker := range failures {
		running.Go(func() {
			failures[worker] = withoutPanic(func(s *subject) error {
				searcher, out := s.newSearcher(), new(kernel.Outcome)
				for i := len(sets) - 1; i >= 0; i-- {
					searcher.Search(context.Background(), sets[i], out)
					if err := compare(out, wants[i]); err != nil {
						return fmt.Errorf("set %d: %w", i, err)
					}
				}
				return nil
			}, s)
		})
	}
	running.Wait()
	return errors.Join(failures...)
}

// cancellation expects a search to notice an ended context within a few million
// evaluations. It counts rather than times, so it cannot fail by chance.
func cancellation(s *subject) error {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	for _, path := range s.paths {
		for m := range models {
			for _, p := range []*kernel.Problem{overloaded(20, m), overloaded(100, m), withInstances(overloaded(20, m))} {
				n := len(p.Tasks)
				o := kernel.Options{K: 12, Weight: 8, Budget: 4 << 20, Backtracks: kernel.Unlimited, Path: path}
				s.searcher.Search(ctx, s.searcher.Prepare(p, o, nil), &s.out)
				if s.out.Stop != kernel.Cancelled || len(s.out.Schedule.Placements) > 0 {
					return fmt.Errorf("%d tasks on %v: %v after %d evaluations", n, s.out.Path, s.out.Stop, s.out.Evaluations)
				}
			}
		}
	}
	return nil
}
