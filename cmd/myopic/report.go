package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/myopic-sched/myopic/bench"
	"github.com/myopic-sched/myopic/benchstat"
	"github.com/myopic-sched/myopic/internal/atomicfile"
)

func reportCommand() *cobra.Command {
	var dir, suite, headline string
	var html bool
	command := &cobra.Command{
		Use:   "report [RESULTS.txt] --out DIR",
		Short: "Make a page of tables and plots from benchmark results",
		Long: `Make a page from the output of any go test -bench: for each package a table with
intervals, bars of the times, and plots against the sizes in sub-benchmarks' names.
A run of myopic bench gets a headline, the gain of each idea, time against
n, k and H, scaling over cores, and the C yardsticks.

It writes results.html, which needs no other file, and results.md with its pictures.
Given no file, it first runs a suite, and saves that run as results.txt. The full
suite takes a few minutes.`,
		Example: `  go test -bench . -count 6 ./... > run.txt && myopic report run.txt --out out/report
  myopic report --out out/report
  myopic report --suite quick --out out/report
  myopic report benchstat/current.txt --out out/report`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			switch {
			case dir == "":
				return errors.New("report needs a folder to write in: give --out DIR")
			case len(args) == 1 && cmd.Flags().Changed("suite"):
				return errors.New("report takes a file of results or runs a --suite, not both")
			case len(args) == 0:
				args = []string{filepath.Join(dir, "results.txt")}
				if err := recordSuite(cmd, suite, args[0]); err != nil {
					return err
				}
			}
			return writeReport(cmd.OutOrStdout(), args[0], dir, html, headline)
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVar(&dir, "out", "", "write the report in `DIR`")
	flags.StringVar(&suite, "suite", "full", "with no file, the suite to run: quick, standard or full")
	flags.BoolVar(&html, "html", true, "write results.html as well as the Markdown")
	flags.StringVar(&headline, "headline", "", "also put the leading table in this Markdown `file`, between <!-- headline --> and <!-- /headline -->")
	return command
}

func recordSuite(cmd *cobra.Command, suite, path string) error {
	jobs, err := bench.Suite(suite)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return atomicfile.Write(path, func(file io.Writer) error { return measure(cmd, bench.DefaultRunner(), jobs, file) })
}

func writeReport(w io.Writer, results, dir string, html bool, headline string) error {
	report, err := benchstat.OpenReport(results)
	if err != nil {
		return err
	}
	if err := report.WriteMarkdown(dir); err != nil {
		return err
	}
	fmt.Fprintln(w, filepath.Join(dir, "results.md"))
	if html {
		if err := report.WriteHTML(dir); err != nil {
			return err
		}
		fmt.Fprintln(w, filepath.Join(dir, "results.html"))
	}
	if headline == "" {
		return nil
	}
	return report.WriteHeadline(headline)
}
