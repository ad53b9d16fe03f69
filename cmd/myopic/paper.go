package main

import (
	"errors"
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/myopic-sched/myopic/bench/paper"
)

func paperCommand() *cobra.Command {
	o, dir := paper.Defaults(), ""
	cmd := &cobra.Command{
		Use:   "paper --out DIR",
		Short: "Repeat the paper's study, and judge its claims",
		Long: `Paper reruns section IV of Ramamritham, Stankovic and Shiah (1990), in both
memory models. It writes the eleven figures and two of our own as SVG, their data
as CSV, a verdict on each claim in the text, and index.html, which shows it all.`,
		Example: `  myopic paper --out study
  myopic paper --sets 2000 --auto-sets 1000 --auto-limit 100ms --out larger`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if dir == "" {
				return errors.New("--out: want the name of a folder")
			}
			bar, current := newProgressBar(1, ""), ""
			o.Progress = func(stage string, done, planned int64) {
				if stage != current {
					bar.Clear()
					bar, current = newProgressBar(planned, stage), stage
				}
				bar.Set64(done)
			}
			summary, err := paper.Write(cmd.Context(), dir, o)
			bar.Clear()
			if err != nil {
				return err
			}
			_, err = fmt.Fprintf(cmd.OutOrStdout(), "%s\nThe figures and claims are in %s\n", summary, filepath.Join(dir, "index.html"))
			return err
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&dir, "out", "", "the folder `DIR` to write into")
	flags.IntVar(&o.Runs, "runs", o.Runs, "runs for each point")
	flags.IntVar(&o.Sets, "sets", o.Sets, "task sets in each run")
	flags.Uint64Var(&o.Seed, "seed", o.Seed, "seed of the first run; the others follow it")
	flags.IntVar(&o.AutoSets, "auto-sets", o.AutoSets, "task sets for each point of the figure with auto")
	flags.DurationVar(&o.AutoLimit, "auto-limit", o.AutoLimit, "auto's time for each set")
	cmd.MarkFlagRequired("out")
	return cmd
}
