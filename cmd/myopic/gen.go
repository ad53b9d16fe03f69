package main

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/myopic-sched/myopic/bench/generator"
	"github.com/myopic-sched/myopic/internal/atomicfile"
	"github.com/myopic-sched/myopic/internal/format/jsonfile"
)

type genRun struct {
	params            generator.Params
	wider             generator.Wider
	seed              uint64
	first, sets       int
	memory, deadlines string
	out               string
}

// dependentFlags pairs each flag that only refines another with that other.
var dependentFlags = [][2]string{{"max-delay", "predecessors"}, {"max-width", "wide-p"}, {"need-p", "pools"}}

func genCommand() *cobra.Command {
	run := genRun{params: generator.Defaults()}
	command := &cobra.Command{
		Use:   "gen",
		Short: "Generate the paper's task sets, as JSON Lines",
		Long: `Generate the paper's task sets, one on each line. Every set is feasible: it is
cut from a hidden schedule that keeps all the processors busy.

--predecessors, --wide-p, --pools and --fixed-p go beyond the paper's model. The
hidden schedule obeys what they add, though processors may idle before a wide task.

Set number i of a seed is the same on every machine. With the paper's processors
and durations, a set has 20 to 30 tasks at length 200, and 45 to 55 at length 400.`,
		Example: `  myopic gen --sets 1000 --seed 7 --out sets.jsonl
  myopic gen --length 400 --use-p 0.3 --laxity 0.5 --memory shared
  myopic gen --processors 8 --memory shared --predecessors 1.5 --wide-p 0.2 --pools 2
  myopic gen --sets 100 | myopic solve - --algorithm myopic`,
		Args: wantFiles(),
		RunE: func(command *cobra.Command, _ []string) error {
			changed := command.Flags().Changed
			if !changed("min-tasks") && !changed("max-tasks") && run.wider.WideP == 0 {
				run.params = run.params.WithPaperSizes()
			}
			for _, pair := range dependentFlags {
				if changed(pair[0]) && !changed(pair[1]) {
					return fmt.Errorf("--%s has no effect without --%s", pair[0], pair[1])
				}
			}
			return run.generate(command.Context())
		},
	}
	run.addFlags(command)
	run.addWiderFlags(command)
	return command
}

func (g *genRun) addFlags(command *cobra.Command) {
	flags, p := command.Flags(), &g.params
	flags.SortFlags = false
	flags.IntVar(&g.sets, "sets", 1, "make `N` sets")
	flags.Uint64Var(&g.seed, "seed", 1, "the seed `S`")
	flags.IntVar(&g.first, "first", 0, "begin at set number `I`, counting from 0")
	flags.StringVar(&g.out, "out", "", "write to `FILE` (default standard output)")
	flags.Int64Var(&p.Length, "length", p.Length, "the length `L` of the hidden schedule")
	flags.Float64Var(&p.Laxity, "laxity", p.Laxity, "deadlines reach 1 + `R` times the hidden schedule's end")
	flags.Float64Var(&p.UseP, "use-p", p.UseP, "the chance `P` that a task asks for each resource")
	flags.Float64Var(&p.ShareP, "share-p", p.ShareP, "the chance `P` that a request is for shared use")
	flags.IntVar(&p.Processors, "processors", p.Processors, "`N` processors")
	flags.IntVar(&p.Resources, "resources", p.Resources, "`N` resources")
	flags.Int64Var(&p.MinDuration, "min-duration", p.MinDuration, "the least duration `T`")
	flags.Int64Var(&p.MaxDuration, "max-duration", p.MaxDuration, "the greatest duration `T`")
	flags.IntVar(&p.MinTasks, "min-tasks", 0, "draw a set again if it has fewer than `N` tasks; 0 sets no bound")
	flags.IntVar(&p.MaxTasks, "max-tasks", 0, "draw a set again if it has more than `N` tasks; 0 sets no bound")
	flags.StringVar(&g.memory, "memory", "local",
		"the `MODEL`: local pins each task, and shared lets it use any processor")
	flags.StringVar(&g.deadlines, "deadlines", "paper",
		"the `RULE`: paper, or staggered, which follows each task's own finish")
	offerChoices(command, "memory", "local", "shared")
	offerChoices(command, "deadlines", "paper", "staggered")
}

func (g *genRun) addWiderFlags(command *cobra.Command) {
	flags, w := command.Flags(), &g.wider
	flags.Float64Var(&w.Predecessors, "predecessors", 0, "a task follows this `MEAN` number of others")
	flags.Int64Var(&w.MaxDelay, "max-delay", 0, "the greatest delay `T` after a predecessor")
	flags.Float64Var(&w.WideP, "wide-p", 0, "the chance `P` that a task holds several processors")
	flags.IntVar(&w.MaxWidth, "max-width", 0, "a wide task holds at most `N` processors (default all)")
	flags.IntVar(&w.Pools, "pools", 0, fmt.Sprintf("`N` pools of %d each", generator.PoolCapacity))
	flags.Float64Var(&w.NeedP, "need-p", 0.7, "the chance `P` that a task asks for some of each pool")
	flags.Float64Var(&w.FixedP, "fixed-p", 0, "the chance `P` that a task's start is fixed")
}

func (g *genRun) generate(ctx context.Context) error {
	switch {
	case g.sets < 1:
		return fmt.Errorf("--sets is %d: it must be at least 1", g.sets)
	case g.first < 0:
		return fmt.Errorf("--first is %d: it must not be negative", g.first)
	case g.memory != "local" && g.memory != "shared":
		return fmt.Errorf("unknown memory model %q: choose from local, shared", g.memory)
	case g.deadlines != "paper" && g.deadlines != "staggered":
		return fmt.Errorf("unknown rule for deadlines %q: choose from paper, staggered", g.deadlines)
	}
	g.params.SharedMemory, g.params.Staggered = g.memory == "shared", g.deadlines == "staggered"
	source, err := generator.New(g.params)
	if err != nil {
		return err
	}
	if err := source.Widen(g.wider); err != nil {
		return err
	}
	write := func(w io.Writer) error { return g.write(ctx, w, source) }
	if g.out != "" && g.out != "-" {
		return atomicfile.Write(g.out, write)
	}
	stdout := bufio.NewWriterSize(os.Stdout, 1<<16)
	err = write(stdout)
	return cmp.Or(stdout.Flush(), err)
}

func (g *genRun) write(ctx context.Context, w io.Writer, source *generator.Generator) error {
	var line []byte
	for i := 0; i < g.sets && ctx.Err() == nil; i++ {
		set, err := source.Borrow(g.seed, g.first+i)
		if err != nil {
			return err
		}
		line = jsonfile.Append(line[:0], set)
		if _, err := w.Write(line); err != nil {
			return err
		}
	}
	return ctx.Err()
}
