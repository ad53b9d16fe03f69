package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"github.com/myopic-sched/myopic"
	"github.com/myopic-sched/myopic/internal/atomicfile"
	"github.com/myopic-sched/myopic/internal/format"
	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/gantt"
	"github.com/myopic-sched/myopic/kernel"
)

type solveRun struct {
	reading format.Options
	solving myopic.Options
	format  string
	gantt   string
}

func solveCommand() *cobra.Command {
	var run solveRun
	command := &cobra.Command{
		Use:   "solve FILE",
		Short: "Find a schedule, or prove that there is none",
		Long: `Find a schedule for the problem in FILE, or prove that there is none.

FILE is JSON, YAML, a table (CSV or TSV) or an nptest job set, and - is standard
input. JSON Lines holds a problem on each line, and gets a result on each line.

Exit status: 0 feasible, 1 infeasible, 2 bad input, 3 unknown. For several
problems it is the first of 2, 1, 3 and 0 that occurs.`,
		Example: `  myopic solve docs/examples/robot.json
  myopic solve docs/examples/robot.json --minimize makespan --gantt robot.svg
  myopic solve docs/examples/test-rig.csv --processors 2 --format csv
  myopic gen --sets 100 | myopic solve - --algorithm myopic -k 12 --budget 20n`,
		Args: wantFiles("one FILE"),
		RunE: func(command *cobra.Command, args []string) error { return run.solve(command.Context(), args[0]) },
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVar(&run.format, "format", "text", "the result's `FORMAT`: text, json or csv")
	flags.StringVar(&run.gantt, "gantt", "", "draw the result in `FILE`: .svg for a picture, .html for a page with zoom")
	offerChoices(command, "format", "text", "json", "csv")
	cobra.CheckErr(command.MarkFlagFilename("gantt", "svg", "html"))
	addSolveFlags(command, &run.solving)
	addReadFlags(command, &run.reading)
	addExplainFlag(command, &run.reading)
	return command
}

var ganttWriters = map[string]func(io.Writer, *kernel.Problem, kernel.Result) error{
	".svg": gantt.WriteSVG, ".html": gantt.WritePage, ".htm": gantt.WritePage,
}

func (s *solveRun) ganttWriter() func(io.Writer, *kernel.Problem, kernel.Result) error {
	return ganttWriters[strings.ToLower(filepath.Ext(s.gantt))]
}

// check finds what it can before the work is done.
func (s *solveRun) check() error {
	if s.format != "text" && s.format != "json" && s.format != "csv" {
		return fmt.Errorf("unknown format %q: choose from text, json, csv", s.format)
	}
	if s.gantt != "" {
		if s.ganttWriter() == nil {
			return fmt.Errorf("--gantt %s: the name must end in .svg or .html", s.gantt)
		}
		if _, err := os.Stat(filepath.Dir(s.gantt)); err != nil {
			return fmt.Errorf("--gantt %s: cannot use its folder: %w", s.gantt, errors.Unwrap(err))
		}
	}
	return s.solving.Validate()
}

func (s *solveRun) solve(ctx context.Context, path string) error {
	if err := s.check(); err != nil {
		return err
	}
	s.reading.Workers = min(cmp.Or(s.solving.Workers, runtime.GOMAXPROCS(0)), runtime.GOMAXPROCS(0))
	s.reading.Prompt = s.format == "json" && s.gantt == ""
	file, err := unlessInterrupted(ctx, func() (*format.File, error) { return format.Open(path, s.reading) })
	if err != nil {
		return err
	}
	defer file.Close()
	out := newResultPrinter(s.format, file.IsLines())
	s.solving.Progress = out.progress
	if file.IsLines() && s.gantt == "" {
		err = s.solveEach(ctx, file, out)
	} else {
		err = s.solveOne(ctx, file, out)
	}
	return cmp.Or(out.finish(), err, out.exitStatus())
}

func (s *solveRun) solveOne(ctx context.Context, file *format.File, out *resultPrinter) error {
	input, err := unlessInterrupted(ctx, file.Problem)
	if errors.Is(err, format.ErrSeveral) {
		return fmt.Errorf("%w, and --gantt draws one", err)
	} else if err != nil {
		return err
	}
	result, err := myopic.Solve(ctx, input.Problem, s.solving)
	if err != nil {
		return err
	}
	if err := out.print(input, result, nil); err != nil || s.gantt == "" {
		return err
	}
	return atomicfile.Write(s.gantt, func(w io.Writer) error { return s.ganttWriter()(w, input.Problem, result) })
}

func (s *solveRun) solveEach(ctx context.Context, file *format.File, out *resultPrinter) error {
	var cycles sync.Map // by problem, on its way through the solver
	problems := func(yield func(*myopic.Problem, error) bool) {
		for input, err := range file.Problems() {
			if input.Cycle != nil {
				cycles.Store(input.Problem, input.Cycle)
			}
			if !yield(input.Problem, err) {
				return
			}
		}
	}
	for answer, err := range myopic.SolveAll(ctx, problems, s.solving) {
		if errors.Is(err, context.Canceled) {
			return err
		}
		input := draft.Input{Problem: answer.Problem}
		if cycle, periodic := cycles.LoadAndDelete(answer.Problem); periodic {
			input.Cycle = cycle.(*draft.Cycle)
		}
		if err := out.print(input, answer.Result, err); err != nil {
			return err
		}
	}
	return nil
}
