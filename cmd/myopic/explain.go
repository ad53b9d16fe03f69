package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/myopic-sched/myopic/internal/format"
	"github.com/myopic-sched/myopic/internal/plaintext"
	"github.com/myopic-sched/myopic/kernel"
)

// addExplainFlag adds --explain, which takes the place of the command's own work.
func addExplainFlag(command *cobra.Command, o *format.Options) {
	wanted := command.Flags().Bool("explain", false, "show how each column or field is read, and do not solve")
	work := command.RunE
	command.RunE = func(command *cobra.Command, args []string) error {
		if *wanted {
			return explain(command.Context(), command.OutOrStdout(), args[0], *o)
		}
		return work(command, args)
	}
}

// explain prints how each column or field of a file is read, and what comes of them.
// A file that is refused is explained as far as it was read.
func explain(ctx context.Context, w io.Writer, path string, o format.Options) error {
	out := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	seen := make(map[[2]string]bool) // the lines of JSON Lines have the same fields
	o.Explain = func(name, meaning string) {
		if line := [2]string{name, meaning}; !seen[line] {
			seen[line] = true
			fmt.Fprintf(out, "%s\t%s\n", plaintext.Escape(name), plaintext.Escape(meaning))
		}
	}
	total, err := unlessInterrupted(ctx, func() (string, error) { return readToExplain(path, o) })
	if ctx.Err() != nil {
		return err
	}
	if err == nil {
		fmt.Fprintf(out, "\n%s\n", total)
	}
	return cmp.Or(err, out.Flush())
}

// readToExplain reads the whole file, and counts what is in it.
func readToExplain(path string, o format.Options) (total string, err error) {
	file, err := format.Open(path, o)
	if err != nil {
		return "", err
	}
	defer file.Close()
	problems := 0
	for input, err := range file.Problems() {
		if err != nil {
			return "", err
		}
		problems++
		total = countParts(input.Problem)
	}
	if problems > 1 {
		total = fmt.Sprintf("problems: %d", problems)
	}
	return total, nil
}

func countParts(p *kernel.Problem) string {
	text := fmt.Sprintf("tasks: %d, processors: %d", len(p.Tasks), len(p.Processors))
	if p.Cycle != nil {
		text = fmt.Sprintf("periodic tasks: %d, jobs: %d, processors: %d", len(p.Cycle.Series), len(p.Tasks), len(p.Processors))
	}
	for _, part := range []struct {
		name  string
		count int
	}{{"resources", len(p.Resources)}, {"pools", len(p.Pools)}, {"links of order", len(p.Order)}} {
		if part.count > 0 {
			text += fmt.Sprintf(", %s: %d", part.name, part.count)
		}
	}
	return text
}
