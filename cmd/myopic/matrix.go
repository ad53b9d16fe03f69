package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/myopic-sched/myopic/bench"
	"github.com/myopic-sched/myopic/internal/format"
	"github.com/myopic-sched/myopic/kernel"
)

// cellFlags describe cells of the benchmark matrix. Each is a list.
type cellFlags struct {
	input                           string
	reading                         format.Options
	sets                            int
	sizes                           []int
	laxities, uses                  []float64
	ks, budgets, models, heuristics []string
	shapes                          []string
}

var (
	paperCellFlags     = []string{"laxity", "use-p", "model"}
	generatedCellFlags = append([]string{"n", "sets", "shape"}, paperCellFlags...)
	allCellFlags       = append([]string{"input", "k", "budget", "heuristic"}, generatedCellFlags...)
)

func (f *cellFlags) register(flags *pflag.FlagSet) {
	paper := bench.Paper()
	flags.StringVar(&f.input, "input", "", "use the task sets in this `file`, such as JSON Lines, and generate none")
	flags.StringSliceVar(&f.shapes, "shape", nil, "draw sets like a real problem's: engine, rig, instances, sparse or fine (default the paper's)")
	flags.IntSliceVarP(&f.sizes, "n", "n", []int{paper.N}, "about how many tasks a set has")
	flags.StringSliceVarP(&f.ks, "k", "k", []string{strconv.Itoa(paper.K)}, "the window: a number, or all")
	flags.StringSliceVar(&f.budgets, "budget", []string{string(bench.DefaultBudget)}, "evaluations of H: such as 400 or 20n, none, or default (a descent plus 20n)")
	flags.Float64SliceVar(&f.laxities, "laxity", []float64{paper.Laxity}, "the paper's R")
	flags.Float64SliceVar(&f.uses, "use-p", []float64{paper.UseP}, "contention: the chance that a task asks for a resource")
	flags.Lookup("laxity").DefValue, flags.Lookup("use-p").DefValue = fmt.Sprint(f.laxities), fmt.Sprint(f.uses)
	flags.StringSliceVar(&f.models, "model", []string{"local"}, "local (tasks are pinned) or shared (they run on any processor)")
	flags.StringSliceVar(&f.heuristics, "heuristic", []string{paper.Heuristic.String()}, "the function H")
	flags.IntVar(&f.sets, "sets", 0, "how many sets to draw (default 1000, and fewer as they grow)")
}

// registerReading adds solve's flags for reading a file, which mean nothing without --input.
func (f *cellFlags) registerReading(command *cobra.Command) {
	reading := new(cobra.Command)
	addReadFlags(reading, &f.reading)
	reading.Flags().VisitAll(func(flag *pflag.Flag) { flag.Usage = "with --input: " + flag.Usage })
	command.Flags().AddFlagSet(reading.Flags())
	command.PreRunE = func(*cobra.Command, []string) (err error) {
		reading.Flags().VisitAll(func(flag *pflag.Flag) {
			if flag.Changed && f.input == "" {
				err = fmt.Errorf("--%s says how to read --input, which is not given (\"myopic gen\" makes sets of other shapes)", flag.Name)
			}
		})
		return err
	}
}

func anyChanged(cmd *cobra.Command, names []string) bool {
	return slices.ContainsFunc(names, cmd.Flags().Changed)
}

// cells returns every combination of the flags' values.
func (f *cellFlags) cells(cmd *cobra.Command) ([]bench.Cell, error) {
	ks, kError := parseEach(f.ks, parseBenchK)
	models, modelError := parseEach(f.models, parseSharedMemory)
	heuristics, heuristicError := parseEach(f.heuristics, kernel.ParseHeuristic)
	if err := errors.Join(kError, modelError, heuristicError); err != nil {
		return nil, err
	}
	cells := []bench.Cell{{Sets: f.sets}}
	switch {
	case f.input == "" && f.shapes != nil:
		if anyChanged(cmd, paperCellFlags) {
			return nil, errors.New("--laxity, --use-p and --model describe the paper's sets, so they cannot go with --shape")
		}
		cells = acrossCells(cells, f.shapes, func(c *bench.Cell, shape string) { c.Shape = shape })
		if cmd.Flags().Changed("n") {
			cells = acrossCells(cells, f.sizes, func(c *bench.Cell, n int) { c.N = n })
		}
	case f.input == "":
		cells = acrossCells(cells, f.sizes, func(c *bench.Cell, n int) { c.N = n })
		cells = acrossCells(cells, f.laxities, func(c *bench.Cell, r float64) { c.Laxity = r })
		cells = acrossCells(cells, f.uses, func(c *bench.Cell, p float64) { c.UseP = p })
		cells = acrossCells(cells, models, func(c *bench.Cell, shared bool) { c.SharedMemory = shared })
	case anyChanged(cmd, generatedCellFlags):
		return nil, errors.New("--shape, --n, --laxity, --use-p, --model and --sets describe generated sets, so they cannot go with --input")
	default:
		var err error
		if cells[0], err = unlessInterrupted(cmd.Context(), f.inputCell); err != nil {
			return nil, err
		}
	}
	cells = acrossCells(cells, ks, func(c *bench.Cell, k int) { c.K = k })
	cells = acrossCells(cells, f.budgets, func(c *bench.Cell, budget string) { c.Budget = bench.Budget(budget) })
	return acrossCells(cells, heuristics, func(c *bench.Cell, h kernel.Heuristic) { c.Heuristic = h }), nil
}

func acrossCells[T any](cells []bench.Cell, values []T, set func(*bench.Cell, T)) []bench.Cell {
	var product []bench.Cell
	for _, c := range cells {
		for _, v := range values {
			set(&c, v)
			product = append(product, c)
		}
	}
	return product
}

func parseEach[T any](words []string, parse func(string) (T, error)) ([]T, error) {
	values := make([]T, len(words))
	for i, word := range words {
		var err error
		if values[i], err = parse(word); err != nil {
			return nil, err
		}
	}
	return values, nil
}

func parseBenchK(word string) (int, error) {
	if word == "all" {
		return kernel.All, nil
	}
	k, err := strconv.Atoi(word)
	if err != nil {
		return 0, fmt.Errorf("k is %q: give a number, or all", word)
	}
	return k, nil
}

func parseSharedMemory(word string) (bool, error) {
	if word != "local" && word != "shared" {
		return false, fmt.Errorf("unknown model %q: choose from local, shared", word)
	}
	return word == "shared", nil
}

func parseOp(word string) (bench.Op, error) {
	for _, op := range []bench.Op{bench.Search, bench.Solve, bench.Batch} {
		if strings.EqualFold(word, string(op)) {
			return op, nil
		}
	}
	return "", fmt.Errorf("unknown operation %q: choose from search, solve, batch", word)
}

func (f *cellFlags) inputCell() (bench.Cell, error) {
	file, err := format.Open(f.input, f.reading)
	if err != nil {
		return bench.Cell{}, err
	}
	defer file.Close()
	input, tasks := &bench.Input{Name: filepath.Base(f.input)}, 0
	if f.input == "-" {
		input.Name = "stdin"
	}
	for read, err := range file.Problems() {
		if err != nil {
			return bench.Cell{}, err
		}
		read.Problem.FillDeadlines()
		input.Sets, tasks = append(input.Sets, read.Problem), tasks+len(read.Problem.Tasks)
	}
	sets := max(len(input.Sets), 1)
	return bench.Cell{N: (tasks + sets/2) / sets, Input: input}, nil
}

// matrixFlags say what to time on which cells.
type matrixFlags struct {
	cellFlags
	suite                string
	variants, ops, paths []string
	cores                []int
}

func (f *matrixFlags) register(flags *pflag.FlagSet) {
	flags.StringVar(&f.suite, "suite", "quick", "a ready list of cells: quick, standard, full or gate")
	f.cellFlags.register(flags)
	flags.StringSliceVar(&f.variants, "variant", nil, "variants, and the yardsticks c-plain and c-avx512 (default all)")
	flags.StringSliceVar(&f.ops, "op", nil, "search, solve (ordering and packing too) or batch (default search,solve)")
	flags.StringSliceVar(&f.paths, "path", nil, "hold vector code to auto, avx512, avx2 or scalar")
	flags.IntSliceVar(&f.cores, "cores", nil, "numbers of cores for a batch (default 1, 2, 4 … and all)")
}

func (f *matrixFlags) jobs(cmd *cobra.Command) ([]bench.Job, error) {
	ops, opError := parseEach(f.ops, parseOp)
	paths, pathError := parseEach(f.paths, kernel.ParsePath)
	if err := errors.Join(opError, pathError); err != nil {
		return nil, err
	}
	if len(f.cores) > 0 && !slices.Contains(ops, bench.Batch) {
		ops = append(ops, bench.Batch)
	}
	if slices.Equal(f.variants, []string{"all"}) {
		f.variants = nil
	}
	jobs, err := f.suiteOrCells(cmd)
	for i := range jobs {
		j := &jobs[i]
		j.Ops, j.Paths, j.Variants, j.Cores = givenOr(ops, j.Ops), givenOr(paths, j.Paths), givenOr(f.variants, j.Variants), f.cores
	}
	return jobs, err
}

func (f *matrixFlags) suiteOrCells(cmd *cobra.Command) ([]bench.Job, error) {
	if !anyChanged(cmd, allCellFlags) {
		return bench.Suite(f.suite)
	}
	if cmd.Flags().Changed("suite") {
		return nil, errors.New("a suite has its own cells: narrow it with --filter, or leave out --suite")
	}
	cells, err := f.cells(cmd)
	var jobs []bench.Job
	for _, c := range cells {
		jobs = append(jobs, bench.Job{Cell: c, Ops: []bench.Op{bench.Search, bench.Solve}})
	}
	return jobs, err
}

func givenOr[T any](given, otherwise []T) []T {
	if len(given) > 0 {
		return given
	}
	return otherwise
}
