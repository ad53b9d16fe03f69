package benchstat

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"time"

	"github.com/myopic-sched/myopic/benchstat/internal/gate"
	"github.com/myopic-sched/myopic/benchstat/internal/record"
	"github.com/myopic-sched/myopic/benchstat/internal/workshop"
	"github.com/myopic-sched/myopic/internal/benchprofile"
	"github.com/myopic-sched/myopic/internal/child"
	"github.com/myopic-sched/myopic/internal/gobench"
)

// Profile profiles ordinary benchmarks of the module that holds dir, each for about the given time.
// It draws their flame graphs in g.ProfileDir, and writes a summary to w. Given a revision, it
// profiles that too, draws the differences, and names the functions that grew.
func (g Gate) Profile(ctx context.Context, w io.Writer, dir, revision string, b Benchmarks, length time.Duration) error {
	if length <= 0 {
		return fmt.Errorf("the duration is %v: it must be above 0", length)
	}
	b.Timeout = cmp.Or(b.Timeout, time.Minute+length)
	if revision == "" {
		return g.profileInPlace(ctx, w, dir, b, length)
	}
	report := &gate.Report{}
	err := g.inWorkshop(ctx, dir, b, func(ctx context.Context, shop *workshop.Workshop) (err error) {
		if report.Base, err = shop.Checkout.Resolve(ctx, revision); err != nil {
			return err
		}
		shop.Plan.Limits.Exceptions = nil // a benchmark that the gate skips may still be profiled
		shared, err := shop.Shared(ctx, report)
		if err != nil {
			return err
		}
		return shop.Profile(ctx, report, shared, length, g.ProfileDir)
	})
	if err != nil {
		return err
	}
	if _, err = io.WriteString(w, report.Remarks()); len(report.Profiles) == 0 {
		return cmp.Or(report.Err(), errors.New("no benchmark works on both sides"))
	}
	return cmp.Or(err, report.Err())
}

// profileInPlace needs no git: it runs the benchmarks where they are, as go test does.
func (g Gate) profileInPlace(ctx context.Context, w io.Writer, dir string, b Benchmarks, length time.Duration) (err error) {
	selection, err := b.selection(0)
	if err != nil {
		return err
	}
	scratch, err := child.NewScratch(ctx)
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, scratch.Remove()) }()
	g.progress("building")
	packages, unknown, err := gobench.List(ctx, child.Place{Dir: dir, Env: scratch.Env}, scratch.Dir, selection)
	if err != nil {
		return err
	}
	if len(unknown) > 0 {
		return gobench.NoPackage(unknown[0])
	}
	benchmarks, programs, faults, err := survey(ctx, packages)
	if err != nil {
		return err
	}
	if len(benchmarks)+len(faults) == 0 {
		return fmt.Errorf("no benchmark in %s matches %q", strings.Join(selection.Packages, " "), selection.Bench)
	}
	label, names := record.Labeller(benchmarks), benchprofile.Names{}
	for _, id := range benchmarks {
		g.progress("profiling " + label(id))
		taken, err := benchprofile.Take(ctx, []gobench.Program{programs[id.Package]}, "Benchmark"+id.Name, length, scratch.Dir)
		if _, ok := errors.AsType[*gobench.Fault](err); ok {
			faults = append(faults, fmt.Errorf("%s: %w", id.Package, err))
			continue
		}
		if err != nil {
			return err
		}
		if err := taken[0].Save(filepath.Join(g.ProfileDir, names.For(label(id)))); err != nil {
			return err
		}
		if _, err := fmt.Fprintf(w, "%s: %s\n", label(id), taken[0].Summary()); err != nil {
			return err
		}
	}
	return errors.Join(faults...)
}

// survey returns the benchmarks that work, the program of each package, and the faults of the other benchmarks.
func survey(
	ctx context.Context, packages []*gobench.Package,
) (benchmarks []record.ID, programs map[string]gobench.Program, faults []error, err error) {
	programs = map[string]gobench.Program{}
	for _, p := range packages {
		program := gobench.Program{Package: p}
		programs[p.ImportPath] = program
		if err := gobench.Link(ctx, []gobench.Program{program}); err != nil {
			return nil, nil, nil, err
		}
		names, failed, err := program.Survey(ctx, nil)
		if err != nil {
			return nil, nil, nil, err
		}
		for _, name := range names {
			benchmarks = append(benchmarks, record.ID{Package: p.ImportPath, Name: strings.TrimPrefix(name, "Benchmark")})
		}
		for _, fault := range failed {
			faults = append(faults, fmt.Errorf("%s: %w", p.ImportPath, fault))
		}
	}
	return benchmarks, programs, faults, nil
}
