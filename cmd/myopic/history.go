package main

import (
	"errors"
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/myopic-sched/myopic/benchstat"
)

func historyCommand() *cobra.Command {
	var f gateFlags
	var h benchstat.History
	command := &cobra.Command{
		Use:   "history OLD..NEW [--bench REGEXP] [PACKAGE...]",
		Short: "Find the commits at which a Go project's benchmarks moved",
		Long: `Find the commits at which a go test benchmark became slower or faster, or changed its
allocations, and give the size of each step. It bisects with the gate's own test,
skips commits that do not build, and keeps its measurements in the git folder for
the next run. A merged branch counts as one commit.

Exit status: 0 the whole range was judged, whatever moved in it, 2 bad input,
3 a part could not be judged.`,
		Example: `  myopic history v1.2.0..HEAD --bench Parse ./parser
  myopic history HEAD~50..HEAD --bench . --plot history.svg ./...`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				return errors.New("history takes a range of commits, as in v1.2.0..HEAD")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			h.Range, f.benchmarks.Packages = args[0], args[1:]
			return f.run(cmd, func(w io.Writer) (benchstat.Verdict, error) {
				return f.gate.History(cmd.Context(), w, ".", h, f.benchmarks)
			})
		},
	}
	f.register(command, time.Hour)
	flags := command.Flags()
	flags.StringVar(&h.Plot, "plot", "", "draw the series in this SVG `file`")
	flags.IntVar(&h.Stride, "every", 0, "measure at least one commit in `N` (default about a quarter of the range)")
	flags.BoolVar(&h.Fresh, "fresh", false, "measure again what an earlier run has kept")
	return command
}
