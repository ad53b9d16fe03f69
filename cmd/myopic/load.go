package main

import (
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/myopic-sched/myopic/bench/load"
)

func loadCommand() *cobra.Command {
	study, dir := load.DefaultStudy(), ""
	command := &cobra.Command{
		Use:   "load",
		Short: "Simulate admission under random arrivals",
		Long: `Simulate admission under random arrivals, at a range of loads. It compares the
myopic search, the original algorithm, plain deadline order and gap-filling alone,
times every decision, and gives all that ran to the schedule checker. It also
measures what a larger budget gains, and what a journal costs.

The tables go to standard output. --out also saves them, with the plots and a CSV.`,
		Example: `  myopic load --out out/load
  myopic load --loads 0.8,1.2 --use-p 0.3 --processors 8 --arrivals 5000`,
		Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			bar := newProgressBar(int64(study.Steps()), "simulating")
			results, err := study.Run(command.Context(), func() { _ = bar.Add(1) })
			_ = bar.Clear()
			if err != nil {
				return err
			}
			if _, err := fmt.Fprint(command.OutOrStdout(), results.Tables()); err != nil || dir == "" {
				return err
			}
			return results.Save(dir, "myopic "+strings.Join(os.Args[1:], " "))
		},
	}
	flags, w := command.Flags(), &study.Workload
	flags.SortFlags = false
	flags.StringVar(&dir, "out", "", "save the plots and tables in `DIR`")
	flags.Float64SliceVar(&study.Loads, "loads", study.Loads, "the `LIST` of loads; at 1, the work offered would just fill the processors")
	flags.Lookup("loads").DefValue = "0.5 to 1.5"
	flags.IntVar(&w.Arrivals, "arrivals", w.Arrivals, "`N` tasks at each load")
	flags.Uint64Var(&w.Seed, "seed", w.Seed, "the seed `S`")
	flags.IntVar(&w.Processors, "processors", w.Processors, "`N` processors")
	flags.IntVar(&w.Resources, "resources", w.Resources, "`N` resources")
	flags.Float64Var(&w.UseP, "use-p", w.UseP, "the chance `P` that a task uses each resource")
	flags.Float64Var(&w.ShareP, "share-p", w.ShareP, "the chance `P` that a use is shared")
	flags.Int64Var(&w.Slack, "slack", w.Slack, "a task may wait for 0 to `T` ticks; durations are 10 to 40")
	return command
}
