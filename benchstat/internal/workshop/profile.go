package workshop

import (
	"context"
	"errors"
	"path/filepath"
	"time"

	"github.com/myopic-sched/myopic/benchstat/internal/gate"
	"github.com/myopic-sched/myopic/benchstat/internal/record"
	"github.com/myopic-sched/myopic/benchstat/internal/rounds"
	"github.com/myopic-sched/myopic/internal/benchprofile"
	"github.com/myopic-sched/myopic/internal/checkout"
	"github.com/myopic-sched/myopic/internal/gobench"
)

// Profile profiles benchmarks in the report's base and in the working tree, each for about
// the given time. It writes their files in dir, and adds what grew to the report.
func (w *Workshop) Profile(
	ctx context.Context, r *gate.Report, benchmarks []record.ID, length time.Duration, dir string,
) error {
	p, err := w.pair(ctx, r.Base, checkout.WorkingTree)
	if err != nil {
		return err
	}
	layout := w.Plan.ScreeningLayouts()[0]
	label, names := record.Labeller(benchmarks), benchprofile.Names{}
	for _, id := range benchmarks {
		w.Plan.Progress("profiling " + label(id))
		programs := []gobench.Program{p[rounds.Old].program(id, layout), p[rounds.New].program(id, layout)}
		taken, err := benchprofile.Take(ctx, programs, "Benchmark"+id.Name, length, w.Dir)
		if fault, ok := errors.AsType[*gobench.Fault](err); ok {
			r.Faults = append(r.Faults, gate.Fault{ID: id, Why: "under the profiler " + fault.Why, Verdict: gate.Faulty})
			continue
		}
		if err != nil {
			return err
		}
		stem := filepath.Join(dir, names.For(label(id)))
		versions := [2]string{p[rounds.Old].Name, p[rounds.New].Name}
		difference, err := benchprofile.SaveDifference(stem, versions, taken[rounds.Old], taken[rounds.New])
		if err != nil {
			return err
		}
		r.Profiles = append(r.Profiles, gate.Profile{ID: id, Difference: difference})
	}
	return nil
}

// Shared returns the benchmarks that work both in the report's base and in the working tree, and reports the others.
func (w *Workshop) Shared(ctx context.Context, r *gate.Report) ([]record.ID, error) {
	_, shared, err := w.match(ctx, r.Base, checkout.WorkingTree, r)
	return shared, err
}
