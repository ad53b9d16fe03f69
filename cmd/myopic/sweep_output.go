package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/myopic-sched/myopic/bench/sweep"
	"github.com/myopic-sched/myopic/internal/atomicfile"
	"github.com/myopic-sched/myopic/internal/plaintext"
)

// A sweepOutput is where sweep and merge write.
type sweepOutput struct{ csv, plot, x string }

func (o *sweepOutput) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&o.csv, "out", "", "the CSV `FILE` to write; - is standard output")
	cmd.Flags().StringVar(&o.plot, "plot", "", "the SVG `FILE` to write, or none (default beside the CSV)")
	cmd.Flags().StringVar(&o.x, "x", "", "the `PARAMETER` to plot against (default the one with the most values)")
	cmd.MarkFlagRequired("out")
}

// isFile reports whether the CSV goes to an ordinary file, which others may stand beside.
func (o *sweepOutput) isFile() bool {
	return o.csv != "-" && !atomicfile.IsStream(o.csv)
}

// check finds mistakes before the work is done.
func (o *sweepOutput) check() error {
	if info, err := os.Stat(o.csv); o.csv == "" || strings.HasSuffix(o.csv, "/") || err == nil && info.IsDir() {
		return fmt.Errorf("--out %q: want the name of a file", o.csv)
	}
	if o.plot != "" && o.plot != "none" && !strings.EqualFold(filepath.Ext(o.plot), ".svg") {
		return fmt.Errorf("--plot %q: want a name that ends in .svg, or none", o.plot)
	}
	if strings.EqualFold(filepath.Ext(o.csv), ".svg") {
		return fmt.Errorf("--out %q is the CSV: name the picture with --plot", o.csv)
	}
	return nil
}

func (o *sweepOutput) makeFolders() error {
	return errors.Join(os.MkdirAll(filepath.Dir(o.csv), 0o777), os.MkdirAll(filepath.Dir(o.plot), 0o777))
}

func (o *sweepOutput) write(cmd *cobra.Command, fill func(io.Writer) error) error {
	if o.csv == "-" {
		return fill(cmd.OutOrStdout())
	}
	return atomicfile.Write(o.csv, fill)
}

// finish draws the plot, and says what was written.
func (o *sweepOutput) finish(cmd *cobra.Command, table *sweep.Table) error {
	plot := o.plot
	if o.isFile() {
		cmd.PrintErrf("wrote %s to %s\n", plaintext.Count(len(table.Rows), "row"), o.csv)
		if plot == "" {
			plot = strings.TrimSuffix(o.csv, filepath.Ext(o.csv)) + ".svg"
		}
	}
	if plot == "" || plot == "none" {
		return nil
	}
	svg, err := table.SVG(o.x)
	if err != nil && o.plot == "" && o.x == "" { // nobody asked for it
		cmd.PrintErrln("no plot:", err)
		return nil
	} else if err != nil {
		return err
	}
	if err := atomicfile.WriteBytes(plot, svg); err != nil {
		return err
	}
	cmd.PrintErrln("drew", plot)
	return nil
}
