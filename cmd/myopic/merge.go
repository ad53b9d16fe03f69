package main

import (
	"cmp"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/myopic-sched/myopic/bench/sweep"
)

func mergeCommand() *cobra.Command {
	var output sweepOutput
	cmd := &cobra.Command{
		Use:   "merge SHARD.csv... --out FILE.csv",
		Short: "Join the shards of a sweep",
		Long: `Merge joins the files that sweep --shard wrote into the very file that one sweep
would have written. It refuses shards that are missing, doubled, unfinished, cut
off, altered or from another grid.`,
		Example: "  myopic merge shard-*.csv --out all.csv",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, shards []string) error {
			table, err := sweep.Merge(shards...)
			if err != nil {
				return err
			}
			if err := cmp.Or(output.check(), table.CheckX(output.x)); err != nil {
				return err
			}
			out, _ := os.Stat(output.csv)
			for _, shard := range shards {
				if in, _ := os.Stat(shard); os.SameFile(in, out) {
					return fmt.Errorf("--out would replace the shard %s", shard)
				}
			}
			if err := output.makeFolders(); err != nil {
				return err
			}
			if err := output.write(cmd, table.WriteCSV); err != nil {
				return err
			}
			return output.finish(cmd, table)
		},
	}
	output.register(cmd)
	return cmd
}
