package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"

	"github.com/myopic-sched/myopic/bench/sweep"
	"github.com/myopic-sched/myopic/internal/plaintext"
)

type sweepFlags struct {
	lists          map[string]*[]string
	sets           int64
	shard, variant string
	workers        int
	dryRun         bool
	output         sweepOutput
}

func sweepCommand() *cobra.Command {
	f := sweepFlags{lists: map[string]*[]string{}}
	cmd := &cobra.Command{
		Use:   "sweep --out FILE.csv",
		Short: "Measure the success ratio over a grid of parameters",
		Long: `Sweep draws feasible task sets, and counts how many each search schedules, for
every combination of the values given. Every search sees the same sets.

A LIST has commas between its items. An item is a value, or a range FROM:TO:STEP.
If a sweep is interrupted, the same command resumes it.`,
		Example: `  myopic sweep --laxity 0:0.5:0.1 -k 3,7,adaptive,all --budget 400 --out k.csv
  myopic sweep --budget 200,2000,20000 --memory local,shared --sets 10000 --out budget.csv
  myopic sweep --laxity 0:0.5:0.1 --sets 1000000 --shard 3/8 --out shard-3.csv`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return f.run(cmd) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	f.output.register(cmd)
	flags.Int64Var(&f.sets, "sets", 1000, "task sets for each combination")
	flags.StringVar(&f.shard, "shard", "", "run only part `I/N` of the sweep, counting from 0, for merge")
	flags.IntVar(&f.workers, "workers", 0, "cores to use (default all)")
	flags.StringVar(&f.variant, "variant", "", "variant of the search; all give the same counts (default the fastest)")
	flags.BoolVar(&f.dryRun, "dry-run", false, "check the flags and print the size of the sweep, but do not run it")
	for _, p := range sweep.Parameters() {
		short := ""
		if len(p.Name) == 1 {
			short = p.Name
		}
		f.lists[p.Name] = flags.StringArrayP(p.Name, short, nil, fmt.Sprintf("%s (a `LIST`; default %s)", p.Meaning, p.Default))
	}
	return cmd
}

func (f *sweepFlags) plan(cmd *cobra.Command) (*sweep.Sweep, error) {
	grid := sweep.Grid{}
	for name, lists := range f.lists {
		if cmd.Flags().Changed(name) {
			grid[name] = strings.Join(*lists, ",")
		}
	}
	s, err := sweep.New(f.sets, grid)
	if err != nil {
		return nil, err
	}
	s.Workers, s.Variant = f.workers, f.variant
	if cmd.Flags().Changed("shard") {
		if s.Shard, err = sweep.ParseShard(f.shard); err != nil {
			return nil, err
		}
		if f.output.plot != "" && f.output.plot != "none" {
			return nil, errors.New("a shard has no plot: give --plot to merge")
		}
		f.output.plot = "none"
	}
	return s, cmp.Or(s.Validate(), s.CheckX(f.output.x), f.output.check())
}

func (f *sweepFlags) run(cmd *cobra.Command) error {
	s, err := f.plan(cmd)
	if err != nil {
		return err
	}
	if f.dryRun {
		_, err := fmt.Fprintln(cmd.OutOrStdout(), s)
		return err
	}
	if err := f.output.makeFolders(); err != nil {
		return err
	}
	table, err := f.measure(cmd, s)
	if err != nil {
		return err
	}
	return f.output.finish(cmd, table)
}

// measure runs the sweep into its CSV, and says how far it has got.
func (f *sweepFlags) measure(cmd *cobra.Command, s *sweep.Sweep) (table *sweep.Table, err error) {
	var bar *progressbar.ProgressBar
	var before, latest int64
	s.Progress = func(done, planned int64) {
		if bar == nil {
			if before = done; done > 0 {
				cmd.PrintErrf("resuming: %s of %s searches are done\n", plaintext.Number(done), plaintext.Number(planned))
			}
			bar = newProgressBar(max(planned-done, 1), "searches")
		}
		latest = done
		bar.Set64(done - before)
	}
	if f.output.isFile() {
		table, err = s.RunToFile(cmd.Context(), f.output.csv)
	} else {
		err = f.output.write(cmd, func(w io.Writer) (err error) {
			table, err = s.RunTo(cmd.Context(), w)
			return err
		})
	}
	if bar != nil {
		bar.Clear()
	}
	if errors.Is(err, context.Canceled) && f.output.isFile() && latest > 0 {
		cmd.PrintErrf("%s searches are kept in %s: run the same command to resume\n", plaintext.Number(latest), f.output.csv+sweep.ResumeSuffix)
	}
	return table, err
}
