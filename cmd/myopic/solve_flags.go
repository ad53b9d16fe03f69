package main

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/myopic-sched/myopic"
	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants"
)

// addSolveFlags adds the flags that say how to solve. Options.Validate checks ranges.
func addSolveFlags(command *cobra.Command, o *myopic.Options) {
	flags := command.Flags()
	flags.StringVar((*string)(&o.Algorithm), "algorithm", "auto",
		"`NAME`: myopic or original, the paper's searches, or auto, which goes on to stronger methods")
	flags.Func("time-limit", "give each problem this `TIME`, or none (default 10s)", func(text string) (err error) {
		o.TimeLimit, err = parseSolveTime(text)
		return err
	})
	flags.Func("minimize", "minimise an `OBJECTIVE`: makespan, or lateness, which accepts a late schedule",
		func(text string) error { return setObjective(o, text) })
	flags.BoolVar(&o.Repeat, "repeat", false, "accept only a table of periodic tasks that can run round after round")
	flags.IntVar(&o.Workers, "workers", 0, "use at most `N` cores (default all)")
	flags.Uint64Var(&o.Seed, "seed", 0, "the seed `S` of auto's random choices")
	offerChoices(command, "algorithm", "auto", "myopic", "original")
	offerChoices(command, "time-limit", "1s", "10s", "1m", "none")
	offerChoices(command, "minimize", "makespan", "lateness")
	addPaperSearchFlags(command, o)
}

func setObjective(o *myopic.Options, objective string) error {
	o.MinimizeMakespan = objective == "makespan"
	o.MinimizeLateness = objective == "lateness"
	if !o.MinimizeMakespan && !o.MinimizeLateness {
		return errors.New("choose from makespan, lateness")
	}
	return nil
}

func addPaperSearchFlags(command *cobra.Command, o *myopic.Options) {
	var heuristics, variantNames []string
	for _, h := range kernel.Heuristics() {
		heuristics = append(heuristics, h.String())
	}
	for _, v := range variants.All() {
		variantNames = append(variantNames, v.Name)
	}
	flags := command.Flags()
	usage := "`NAME`: " + strings.Join(heuristics, ", ") + " (default the first)"
	flags.Func("heuristic", usage, func(text string) (err error) {
		o.Heuristic, err = kernel.ParseHeuristic(text)
		return err
	})
	o.Weight = flags.Int64("weight", kernel.DefaultWeight, "the heuristic's weight `W`, 0 to 1024")
	usage = "look at `N` tasks at each step, or adaptive (default adaptive)"
	flags.FuncP("window", "k", usage, func(text string) (err error) {
		o.K, err = parseSolveWindow(text)
		return err
	})
	usage = "the weights `W1,W2,W3` of adaptive k (default 7,10,10)"
	flags.Func("adaptive-weights", usage, func(text string) (err error) {
		o.Adaptive, err = parseAdaptiveWeights(text)
		return err
	})
	usage = "at most `N` evaluations; 20n is 20 a task; or none (default one descent plus 20n)"
	flags.Func("budget", usage, func(text string) (err error) {
		o.Budget, o.BudgetPerTask, err = parseSolveBudget(text)
		return err
	})
	usage = "at most `N` backtracks, or none for no limit (default none)"
	flags.Func("backtracks", usage, func(text string) (err error) {
		o.Backtracks, err = parseCountOrNone(text)
		return err
	})
	usage = "`NAME`: " + strings.Join(variantNames, ", ") + " (default the fastest that fits)"
	flags.StringVar(&o.Variant, "variant", "", usage)
	usage = "the widest `CODE` that may run: auto, scalar, avx2 or avx512 (default auto)"
	flags.Func("path", usage, func(text string) (err error) {
		o.Path, err = kernel.ParsePath(text)
		return err
	})
	offerChoices(command, "window", "adaptive")
	offerChoices(command, "budget", "20n", "none")
	offerChoices(command, "backtracks", "none")
	offerChoices(command, "heuristic", heuristics...)
	offerChoices(command, "variant", variantNames...)
	offerChoices(command, "path", "auto", "scalar", "avx2", "avx512")
}

func parseSolveTime(text string) (time.Duration, error) {
	if text == "none" {
		return -1, nil
	}
	limit, err := time.ParseDuration(text)
	if err != nil {
		limit, err = time.ParseDuration(text + "s")
	}
	if err != nil || limit <= 0 {
		return 0, errors.New("it must be a time above 0, such as 10s or 500ms, or none")
	}
	return limit, nil
}

func parseSolveWindow(text string) (int, error) {
	if text == "adaptive" {
		return 0, nil
	}
	k, err := strconv.Atoi(text)
	if err != nil || k < 1 {
		return 0, errors.New("it must be a count of at least 1, or adaptive")
	}
	return k, nil
}

func parseAdaptiveWeights(text string) (*kernel.Adaptive, error) {
	var weights []float64
	for part := range strings.SplitSeq(text, ",") {
		w, err := strconv.ParseFloat(strings.TrimSpace(part), 64)
		if err != nil || !(w >= 0 && w <= kernel.MaxTasks) || strings.Count(text, ",") != 2 {
			return nil, errors.New("it must be three numbers that are not negative, such as 7,10,10")
		}
		weights = append(weights, w)
	}
	return &kernel.Adaptive{W1: weights[0], W2: weights[1], W3: weights[2]}, nil
}

func parseSolveBudget(text string) (total *int64, perTask float64, err error) {
	if factor, each := strings.CutSuffix(text, "n"); each {
		perTask, err = strconv.ParseFloat(factor, 64)
		total = new(int64) // counts only for 0n
	} else {
		total, err = parseCountOrNone(text)
	}
	if err != nil || !(perTask >= 0) || math.IsInf(perTask, 0) {
		return nil, 0, errors.New("it must be a count such as 400, a count for each task such as 20n, or none")
	}
	return total, perTask, nil
}

func parseCountOrNone(text string) (*int64, error) {
	if text == "none" {
		return new(int64(kernel.Unlimited)), nil
	}
	n, err := strconv.ParseInt(text, 10, 64)
	if err != nil || n < 0 {
		return nil, errors.New("it must be a count of 0 or more, or none")
	}
	return &n, nil
}
