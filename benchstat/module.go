package benchstat

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"time"

	"github.com/myopic-sched/myopic/benchstat/internal/gate"
	"github.com/myopic-sched/myopic/benchstat/internal/rounds"
	"github.com/myopic-sched/myopic/benchstat/internal/workshop"
	"github.com/myopic-sched/myopic/internal/checkout"
	"github.com/myopic-sched/myopic/internal/gobench"
)

// Benchmarks selects ordinary "go test" benchmarks of any module. The zero value selects all below a folder.
type Benchmarks struct {
	Pattern  string        // as for go test -bench
	Packages []string      // as for go test; none means ./...
	Tags     string        // build tags, separated by commas
	Sample   time.Duration // the length of one sample; 0 means 1 ms
	Timeout  time.Duration // a benchmark that takes longer has hung; 0 means a minute, or less in a small budget
}

func (b Benchmarks) selection(budget time.Duration) (s gobench.Selection, err error) {
	if min(b.Sample, b.Timeout) < 0 {
		return s, fmt.Errorf("a length of time is %v: it cannot be negative", min(b.Sample, b.Timeout))
	}
	s = gobench.Selection{Packages: b.Packages, Tags: b.Tags, Timeout: cmp.Or(b.Timeout, time.Minute)}
	if b.Timeout == 0 && budget > 0 {
		// A hang should be named before it has eaten the budget.
		const shortest, share = 10 * time.Second, 3
		s.Timeout = min(s.Timeout, max(shortest, budget/share))
	}
	if len(s.Packages) == 0 {
		s.Packages = []string{"./..."}
	}
	s.Bench, err = gobench.ParsePattern(cmp.Or(b.Pattern, "."))
	return s, err
}

// inWorkshop calls work with a workshop, and a context that ends with the budget. Then it cleans up.
func (g Gate) inWorkshop(
	ctx context.Context, dir string, b Benchmarks, work func(context.Context, *workshop.Workshop) error,
) (err error) {
	limits, err := g.limits(dir)
	if err != nil {
		return err
	}
	selection, err := b.selection(g.Budget)
	if err := cmp.Or(err, g.checkEffort()); err != nil {
		return err
	}
	const seeds = 1 << 30
	plan := rounds.Plan{
		Limits: limits, Rounds: g.Rounds, Length: cmp.Or(b.Sample, rounds.DefaultLength),
		Seed: 1 + rand.IntN(seeds), Progress: g.progress,
	}
	w, err := workshop.Open(ctx, dir, selection, plan)
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, w.Remove()) }()
	ctx, cancel := g.withBudget(ctx)
	defer cancel()
	return work(ctx, w)
}

// Module builds a revision and the working tree of the checkout that holds dir, measures their
// ordinary benchmarks in turns, and writes its findings to w. A benchmark that the working tree has lost,
// or that does not work there, is an error, unless another has regressed. The rest are still judged.
func (g Gate) Module(ctx context.Context, w io.Writer, dir, revision string, b Benchmarks) (Verdict, error) {
	report := &gate.Report{}
	err := g.inWorkshop(ctx, dir, b, func(budget context.Context, shop *workshop.Workshop) error {
		base, err := shop.Checkout.Resolve(ctx, revision)
		if err != nil {
			return err
		}
		report, err = shop.Gate(budget, base, checkout.WorkingTree)
		if err == nil && g.ProfileDir != "" {
			const mostProfiles, length = 5, 3 * time.Second
			failed := report.Benchmarks(gate.Fail)
			err = shop.Profile(budget, report, failed[:min(len(failed), mostProfiles)], length, g.ProfileDir)
			if err != nil && budget.Err() == nil {
				report.Note("the profiles could not be saved: %v", err)
				return nil // the verdict stands without them
			}
		}
		return err
	})
	if outOfTime(ctx, err) {
		report.Note("%s", g.overBudget())
	} else if err != nil {
		return 0, err
	}
	return g.conclude(w, report)
}
