package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/myopic-sched/myopic"
	"github.com/myopic-sched/myopic/internal/atomicfile"
	"github.com/myopic-sched/myopic/internal/format"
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

FILE is JSON, YAML, a table (CSV, TSV or Excel), an nptest job set, a job shop or
a PSPLIB project, and - is standard input. JSON Lines holds a problem on each
line, and gets a result on each line.

Exit status: 0 feasible, 1 infeasible, 2 bad input, 3 unknown. For several
problems it is the first of 2, 1, 3 and 0 that occurs.`,
		Example: `  myopic solve docs/examples/robot.json
  myopic solve docs/examples/robot.json --minimize makespan --gantt robot.svg
  myopic solve docs/examples/test-rig.csv --processors 2 --format csv
  myopic solve docs/examples/firmware/drive.csv --format c > table.h
  myopic gen --sets 100 | myopic solve - --algorithm myopic -k 12 --budget 20n`,
		Args: wantFiles("one FILE"),
		RunE: func(command *cobra.Command, args []string) error { return run.solve(command.Context(), args[0]) },
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVar(&run.format, "format", "text",
		"the result's `FORMAT`: text, json, csv, or c for a table that repeats")
	flags.StringVar(&run.gantt, "gantt", "",
		"draw the result in `FILE`: .svg for a picture, .html for a page with zoom")
	offerChoices(command, "format", resultFormats...)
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
	if !slices.Contains(resultFormats, s.format) {
		return fmt.Errorf("unknown format %q: choose from %s", s.format, strings.Join(resultFormats, ", "))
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

// needsOne says what makes the run take a single problem. It is empty if nothing does.
func (s *solveRun) needsOne() string {
	switch {
	case s.gantt != "":
		return "--gantt draws one"
	case s.format == "c":
		return "--format c writes one"
	}
	return ""
}

func (s *solveRun) solve(ctx context.Context, path string) error {
	if s.format == "c" && s.solving.Algorithm == myopic.Auto {
		s.solving.Repeat = true
	}
	if err := s.check(); err != nil {
		return err
	}
	collectSeldom()
	s.reading.Workers = min(cmp.Or(s.solving.Workers, runtime.GOMAXPROCS(0)), runtime.GOMAXPROCS(0))
	s.reading.Prompt = s.format == "json" && s.needsOne() == ""
	file, err := unlessInterrupted(ctx, func() (*format.File, error) { return format.Open(path, s.reading) })
	if err != nil {
		return err
	}
	defer file.Close()
	out := newResultPrinter(file.IsLines() && s.needsOne() == "")
	s.solving.Progress = out.progress
	if out.several {
		err = s.solveEach(ctx, file, out)
	} else {
		err = s.solveOne(ctx, file, out)
	}
	return cmp.Or(out.flush(), err, out.exitStatus())
}

func (s *solveRun) solveOne(ctx context.Context, file *format.File, out *resultPrinter) error {
	input, err := unlessInterrupted(ctx, file.Problem)
	if errors.Is(err, format.ErrSeveral) {
		return fmt.Errorf("%w, and %s", err, s.needsOne())
	} else if err != nil {
		return err
	}
	p := input.Problem
	if s.format == "c" && p.RepeatObstacle() != "" {
		return fmt.Errorf("--format c writes a table that repeats, and %s", p.RepeatObstacle())
	}
	result, err := myopic.Solve(ctx, p, s.solving)
	if err != nil {
		return err
	}
	err = out.printOnly(result.Status, func(w *bufio.Writer) error { return writeOnly(w, s.format, input, result) })
	if err != nil || s.gantt == "" {
		return err
	}
	return atomicfile.Write(s.gantt, func(w io.Writer) error { return s.ganttWriter()(w, p, result) })
}
