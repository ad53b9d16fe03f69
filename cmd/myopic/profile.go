package main

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/myopic-sched/myopic/bench"
	"github.com/myopic-sched/myopic/benchstat"
	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/profiles"
	"github.com/myopic-sched/myopic/variants"
)

type profileFlags struct {
	cellFlags
	variants      []string
	dir, op, path string
	length        time.Duration
	maxWork       int64

	benchmarks benchstat.Benchmarks
	base       string
}

func profileCommand() *cobra.Command {
	var f profileFlags
	command := &cobra.Command{
		Use:   "profile --out DIR --bench REGEXP [PACKAGE...] | --out DIR --variant NAME",
		Short: "Draw flame graphs of a benchmark's or a variant's CPU time and allocations",
		Long: `Profile the CPU time and allocations of any module's go test benchmarks, or of a
variant on one cell, by default the paper's.

It writes NAME.cpu and NAME.alloc, each as a pprof file, a flame graph in SVG, and
pprof's interactive flame graph as a page that needs no server. Given several
variants, it also writes the difference of each from the one before it, as
NEW-vs-OLD.cpu. Given --bench and --base, it profiles that revision too, writes the
difference as NAME.diff.cpu and NAME.diff.alloc, and names the functions that grew.`,
		Example: `  myopic profile --bench Parse --out out/profile ./parser
  myopic profile --bench Parse --base main --out out/profile ./parser
  myopic profile --variant zeroalloc --out out/profile
  myopic profile --variant incremental,zeroalloc --n 1000 --laxity 1 --budget 20000 --out out/profile
  myopic profile --variant simd --input sets.jsonl -k 64 --op search --out out/profile`,
		RunE: func(cmd *cobra.Command, args []string) error {
			switch {
			case f.dir == "":
				return errors.New("profile needs a folder to write in: give --out DIR")
			case f.benchmarks.Pattern != "":
				return f.runBenchmarks(cmd, args)
			case len(args) > 0 || anyChanged(cmd, []string{"base", "tags", "timeout"}):
				return errors.New("packages, --base, --tags and --timeout are for go test benchmarks: give --bench REGEXP")
			}
			return failOnWrongAnswer(cmd, f.run(cmd))
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringSliceVar(&f.variants, "variant", []string{variants.Fastest().Name}, "the variants to profile, or all")
	flags.StringVar(&f.dir, "out", "", "write the files in `DIR`")
	flags.DurationVar(&f.length, "duration", 3*time.Second, "how long to sample each one's CPU time, 100 times a second")
	flags.StringVar(&f.benchmarks.Pattern, "bench", "", "profile the go test benchmarks that match this `regexp`")
	flags.StringVar(&f.base, "base", "", "with --bench, compare with this git `revision`")
	flags.StringVar(&f.benchmarks.Tags, "tags", "", "with --bench, build `tags`, separated by commas")
	flags.DurationVar(&f.benchmarks.Timeout, "timeout", 0, "with --bench, a benchmark that takes longer has hung (default 1m)")
	flags.StringVar(&f.op, "op", "solve", "solve (ordering, packing and the search) or search")
	flags.StringVar(&f.path, "path", "auto", "hold vector code to avx512, avx2 or scalar")
	f.cellFlags.register(flags)
	flags.Int64Var(&f.maxWork, "max-work", bench.DefaultRunner().MaxWork, "refuse a cell where one descent takes more `evaluations`")
	f.registerReading(command)
	return command
}

func (f *profileFlags) runBenchmarks(cmd *cobra.Command, packages []string) error {
	if anyChanged(cmd, append([]string{"variant", "op", "path", "max-work"}, allCellFlags...)) {
		return errors.New("profile takes --bench, or a variant and its cell, but not both")
	}
	gate := benchstat.DefaultGate()
	gate.ProfileDir, f.benchmarks.Packages = f.dir, packages
	out, finish := showStages(cmd, &gate)
	defer finish()
	if err := gate.Profile(cmd.Context(), out, ".", f.base, f.benchmarks, f.length); err != nil {
		return err
	}
	_, err := fmt.Fprintln(out, "The profiles and flame graphs are in", f.dir)
	return err
}

func (f *profileFlags) run(cmd *cobra.Command) error {
	chosen, err := variants.All(), error(nil)
	if len(f.variants) > 0 && !slices.Equal(f.variants, []string{"all"}) {
		if chosen, err = parseEach(f.variants, variants.Lookup); err != nil {
			return err
		}
	}
	subject, err := f.subject(cmd)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(f.dir, 0o777); err != nil {
		return err
	}
	var previous *profiles.Profile
	for _, subject.Variant = range chosen {
		p, err := profiles.Take(cmd.Context(), subject, f.length)
		if err == nil {
			err = p.Save(f.dir)
		}
		if err == nil && previous != nil {
			err = profiles.SaveDifference(f.dir, previous, p)
		}
		if err != nil {
			return err
		}
		fmt.Fprintln(cmd.OutOrStdout(), p.Summary())
		previous = p
	}
	_, err = fmt.Fprintln(cmd.OutOrStdout(), "The profiles and flame graphs are in", f.dir)
	return err
}

func (f *profileFlags) subject(cmd *cobra.Command) (s profiles.Subject, err error) {
	if s.Op, err = parseOp(f.op); err != nil || s.Op == bench.Batch {
		return s, fmt.Errorf("cannot profile the operation %q: choose from search, solve", f.op)
	}
	if s.Path, err = kernel.ParsePath(f.path); err != nil {
		return s, err
	}
	cells := []bench.Cell{bench.Paper()}
	if anyChanged(cmd, allCellFlags) {
		if cells, err = f.cells(cmd); err != nil {
			return s, err
		}
	}
	if len(cells) != 1 {
		return s, fmt.Errorf("the flags describe %d cells: profile takes one, so give each flag one value", len(cells))
	}
	if err := cells[0].Within(f.maxWork); err != nil {
		return s, fmt.Errorf("%v: %w", cells[0], err)
	}
	s.Workload, err = bench.Load(cmd.Context(), cells[0])
	return s, err
}
