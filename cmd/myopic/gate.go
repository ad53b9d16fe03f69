package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/myopic-sched/myopic/benchstat"
)

func gateCommand() *cobra.Command {
	gate := benchstat.DefaultGate()
	var base, filter string
	command := &cobra.Command{
		Use:   "gate OLD.txt NEW.txt | --base REV",
		Short: "Fail if a change made the search slower, or changed its answers",
		Long: `Compare two files of benchmark results, or a base revision with the working tree.

A change in answers or evaluations fails at once, and so does a rise in
allocations or instructions. A time fails if it is significantly slower, after
correcting for the number of comparisons, and by more than the threshold.

With --base, run it in a checkout of myopic. It builds both sides and runs them
in turns in fresh processes. A second copy of the base measures the noise, and a
second run must confirm a slowdown.

Exit status: 0 passed, 1 a regression, 2 bad input or a missing benchmark,
3 inconclusive.`,
		Example: `  myopic gate --base HEAD
  myopic gate --base main --filter variant=simd --threshold 5
  myopic gate old.txt new.txt`,
		Args: func(_ *cobra.Command, args []string) error {
			if base == "" && len(args) != 2 || base != "" && len(args) != 0 {
				return errors.New("gate takes two files of results, OLD.txt and NEW.txt, or else --base REV")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if gate.Filter, err = compileFilter(filter); err != nil {
				return err
			}
			var verdict benchstat.Verdict
			if base == "" {
				verdict, err = gate.Files(cmd.OutOrStdout(), args[0], args[1])
			} else {
				verdict, err = gateRevision(cmd, gate, base)
			}
			switch verdict {
			case benchstat.Fail:
				return exitFailed
			case benchstat.Inconclusive:
				return exitUnknown
			}
			return err
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVar(&base, "base", "", "build this git `revision` and the working tree, and compare them")
	flags.Float64Var(&gate.Threshold, "threshold", gate.Threshold, "the slowdown to allow, in `percent`")
	flags.StringVar(&filter, "filter", "", "judge only the benchmarks whose names match this `regexp`")
	flags.BoolVar(&gate.ExactOnly, "exact", false, "judge only what is exact, and no times")
	flags.IntVar(&gate.Rounds, "rounds", gate.Rounds, "with --base, the sets of fresh processes in a run")
	flags.BoolVar(&gate.Instructions, "instructions", gate.Instructions, "with --base, count instructions if valgrind is installed")
	flags.Float64Var(&gate.InstructionThreshold, "instruction-threshold", gate.InstructionThreshold, "the rise in instructions to allow, in `percent`")
	return command
}

func gateRevision(cmd *cobra.Command, gate benchstat.Gate, base string) (benchstat.Verdict, error) {
	spinner := newProgressBar(-1, "")
	defer spinner.Finish()
	gate.Progress = spinner.Describe
	return gate.Revision(cmd.Context(), afterClearing{spinner.Finish, cmd.OutOrStdout()}, ".", base)
}
