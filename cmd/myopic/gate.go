package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/myopic-sched/myopic/benchstat"
	"github.com/myopic-sched/myopic/internal/plaintext"
)

// gateFlags are those that gate and history share.
type gateFlags struct {
	gate       benchstat.Gate
	benchmarks benchstat.Benchmarks
	filter     string
}

func (f *gateFlags) register(command *cobra.Command, budget time.Duration) {
	f.gate = benchstat.DefaultGate()
	g, b := &f.gate, &f.benchmarks
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVar(&b.Pattern, "bench", "", "run the go test benchmarks that match this `regexp`, as go test -bench does")
	flags.Float64Var(&g.Threshold, "threshold", g.Threshold, "the slowdown to allow, in `percent`")
	flags.StringVar(&g.Format, "format", "text", "text, markdown or json")
	flags.StringVar(&g.Rules, "rules", "", "the `file` of thresholds and skips (default the nearest .myopic-gate.yaml)")
	flags.StringVar(&f.filter, "filter", "", "judge only the benchmarks whose names match this `regexp`")
	flags.StringVar(&b.Tags, "tags", "", "build `tags`, separated by commas")
	flags.DurationVar(&g.Budget, "budget", budget, "the time for the whole run, building included; 0 for no limit")
	flags.DurationVar(&b.Timeout, "timeout", 0, "a benchmark that takes longer has hung (default 1m, or less in a small budget)")
	flags.DurationVar(&b.Sample, "benchtime", 0, "the length of one sample (default 1ms)")
	flags.IntVar(&g.Rounds, "rounds", g.Rounds, "the sets of fresh processes in a run")
	offerChoices(command, "format", "text", "markdown", "json")
}

func gateCommand() *cobra.Command {
	var f gateFlags
	var base string
	command := &cobra.Command{
		Use:   "gate --base REV [--bench REGEXP] [PACKAGE...] | OLD.txt NEW.txt",
		Short: "Fail if a change made a Go project's benchmarks slower",
		Long: `Compare a base revision with the working tree, or two files of benchmark results.

With --base, it builds both sides of the module that it is started in, and runs their
go test benchmarks in turns, in fresh processes. A second copy of the base measures
the noise, and a second run must confirm a slowdown. The checkout is left as it was.
In a checkout of myopic, with no --bench and no package, it gates myopic's search.

A time fails if it is significantly slower, and by more than the threshold. A count
that does not vary, as of allocations, fails on any rise.

Exit status: 0 passed, 1 a regression, 2 bad input or a benchmark that is missing or
does not work, 3 inconclusive.`,
		Example: `  myopic gate --base main --bench . ./...
  myopic gate --base origin/main... --bench Parse --format markdown --profile out ./parser
  myopic gate old.txt new.txt`,
		Args: func(cmd *cobra.Command, args []string) error {
			if base != "" {
				return nil
			}
			if anyChanged(cmd, moduleFlags) {
				return errors.New("to run benchmarks, gate needs a revision to compare with: give --base REV")
			}
			if len(args) != 2 {
				return errors.New("gate takes two files of results, OLD.txt and NEW.txt, or else --base REV")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			return f.run(cmd, func(w io.Writer) (benchstat.Verdict, error) {
				if base == "" {
					return f.gate.Files(w, args[0], args[1])
				}
				if len(args) == 0 && !anyChanged(cmd, moduleFlags) {
					if verdict, err := f.gate.Revision(cmd.Context(), w, ".", base); !errors.Is(err, benchstat.ErrNotMyopic) {
						return verdict, err
					}
				}
				f.benchmarks.Packages = args
				return f.gate.Module(cmd.Context(), w, ".", base, f.benchmarks)
			})
		},
	}
	flags := command.Flags()
	flags.StringVar(&base, "base", "", "build this git `revision` and the working tree, and compare them")
	f.register(command, 10*time.Minute)
	g := &f.gate
	flags.StringVar(&g.ProfileDir, "profile", "", "profile both sides of a regression, and draw the differences in `DIR`")
	flags.BoolVar(&g.ExactOnly, "exact", false, "judge only what is exact, and no times")
	flags.BoolVar(&g.Instructions, "instructions", g.Instructions, "for myopic's search, count instructions if valgrind is installed")
	flags.Float64Var(&g.InstructionThreshold, "instruction-threshold", g.InstructionThreshold,
		"the rise in instructions to allow, in `percent`")
	return command
}

// moduleFlags have a meaning only when go test benchmarks are run.
var moduleFlags = []string{"bench", "tags", "timeout", "benchtime", "profile"}

// run shows the progress of judge, and turns its verdict into an exit status.
func (f *gateFlags) run(cmd *cobra.Command, judge func(io.Writer) (benchstat.Verdict, error)) (err error) {
	if f.gate.Filter, err = compileFilter(f.filter); err != nil {
		return err
	}
	out, finish := showStages(cmd, &f.gate)
	defer finish()
	verdict, err := judge(out)
	switch verdict {
	case benchstat.Fail:
		return exitFailed
	case benchstat.Inconclusive:
		return exitUnknown
	}
	return err
}

// showStages reports a gate's progress: on a terminal with a spinner, and in a log with a line now and then.
// It returns the writer for results.
func showStages(cmd *cobra.Command, gate *benchstat.Gate) (out io.Writer, finish func()) {
	const logInterval = 10 * time.Second
	began := time.Now()
	if !term.IsTerminal(int(os.Stderr.Fd())) {
		logged := began
		gate.Progress = func(stage string) {
			if time.Since(logged) >= logInterval {
				logged = time.Now()
				fmt.Fprintf(cmd.ErrOrStderr(), "myopic: %v: %s\n", logged.Sub(began).Round(time.Second), plaintext.Escape(stage))
			}
		}
		return cmd.OutOrStdout(), func() {}
	}
	const widest = 60 // a line that wraps cannot be drawn over
	spinner := newProgressBar(-1, "")
	gate.Progress = func(stage string) { spinner.Describe(plaintext.Shorten(plaintext.Escape(stage), widest)) }
	return afterClearing{spinner.Finish, cmd.OutOrStdout()}, func() { _ = spinner.Finish() }
}
