package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"

	"github.com/spf13/cobra"

	"github.com/myopic-sched/myopic/bench"
	"github.com/myopic-sched/myopic/benchstat"
	"github.com/myopic-sched/myopic/internal/atomicfile"
)

func benchCommand() *cobra.Command {
	var (
		matrix matrixFlags
		runner = bench.DefaultRunner()
		filter string
		out    string
		table  bool
	)
	command := &cobra.Command{
		Use:   "bench",
		Short: "Time the variants of the search side by side",
		Long: `Time the variants of the search, and the C yardsticks, side by side.

The variants take turns on the same sets, and every timed run checks its answers.
Results are in Go's benchmark format, for "myopic report", "myopic gate" and benchstat.

With no flags it runs the quick suite. Flags that describe cells take lists, and
every combination runs. Exit status 1 means that a variant gave a wrong answer.`,
		Example: `  myopic bench --table
  myopic bench --variant simd,c-plain --n 25 --budget 400 --path avx2,scalar --table
  myopic bench --n 100,1000,10000 -k 12,all --laxity 1 --op search --out scaling.txt
  myopic bench --input sets.jsonl --variant simd -k 12 --budget 400
  myopic bench --op batch --variant simd --cores 1,2 --table`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			jobs, err := matrix.jobs(cmd)
			if err != nil {
				return err
			}
			if runner.Filter, err = compileFilter(filter); err != nil {
				return err
			}
			var results bytes.Buffer
			switch {
			case out != "":
				err = atomicfile.Write(out, func(file io.Writer) error { return measure(cmd, runner, jobs, io.MultiWriter(file, &results)) })
			case table:
				err = measure(cmd, runner, jobs, &results)
			default:
				err = measure(cmd, runner, jobs, cmd.OutOrStdout())
			}
			if err != nil || !table {
				return err
			}
			return benchstat.WriteTables(cmd.OutOrStdout(), results.Bytes())
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	matrix.register(flags)
	flags.StringVar(&filter, "filter", "", "run only the benchmarks whose names match this `regexp`")
	flags.IntVar(&runner.Count, "count", runner.Count, "samples of each benchmark")
	flags.DurationVar(&runner.Sample, "sample", runner.Sample, "the least length of a sample")
	flags.Int64Var(&runner.MaxWork, "max-work", runner.MaxWork, "skip a cell where one descent takes more `evaluations`")
	flags.StringVar(&out, "out", "", "write the results to this `file`")
	flags.BoolVar(&table, "table", false, "print tables for a person to read")
	matrix.registerReading(command)
	return command
}

func compileFilter(pattern string) (*regexp.Regexp, error) {
	filter, err := regexp.Compile(pattern)
	if err != nil {
		return nil, fmt.Errorf("--filter: %w", err)
	}
	return filter, nil
}

// measure runs the jobs under a progress bar.
func measure(cmd *cobra.Command, runner bench.Runner, jobs []bench.Job, results io.Writer) error {
	// The bar is drawn only from here: a spinner's goroutine would spoil the counts of allocations.
	bar := newProgressBar(1, "")
	defer bar.Clear()
	runner.Command = "myopic " + strings.Join(os.Args[1:], " ")
	runner.Progress = func(done, total int, cell bench.Cell) {
		bar.ChangeMax(total)
		bar.Describe(cell.String())
		_ = bar.Set(done)
	}
	runner.Skipped = func(note string) {
		_ = bar.Clear()
		fmt.Fprintln(cmd.ErrOrStderr(), "myopic: skipped", note)
	}
	return failOnWrongAnswer(cmd, runner.Run(cmd.Context(), jobs, afterClearing{bar.Clear, results}))
}

// afterClearing keeps results from landing on the progress bar's line.
type afterClearing struct {
	clear func() error
	w     io.Writer
}

func (a afterClearing) Write(text []byte) (int, error) {
	_ = a.clear()
	return a.w.Write(text)
}

func failOnWrongAnswer(cmd *cobra.Command, err error) error {
	if !errors.Is(err, bench.ErrWrongAnswer) {
		return err
	}
	fmt.Fprintln(cmd.ErrOrStderr(), "myopic:", err)
	return exitFailed
}
