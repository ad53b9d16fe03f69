// Command cpsat sets algorithm auto beside Google's CP-SAT, each on one worker, and
// writes the tables that docs/auto.md links to.
//
//	go run ./bench/cpsat [-data DIR] [-cpsat=false] [-out FILE.md]
//
// CP-SAT is a WebAssembly build, which npm installs in the user's cache on first use
// (about 500 MB). The command fails if the two solvers contradict each other.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/signal"

	"github.com/myopic-sched/myopic/internal/atomicfile"
)

func main() {
	data := flag.String("data", "", "the `folder` of public data sets that docs/auto.md describes; without it, only generated sets")
	withPeer := flag.Bool("cpsat", true, "run CP-SAT too")
	out := flag.String("out", "", "the Markdown `file` to write (default standard output)")
	if flag.Parse(); flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	if err := run(*data, *withPeer, *out); err != nil {
		fmt.Fprintln(os.Stderr, "cpsat:", err)
		os.Exit(1)
	}
}

func run(data string, withPeer bool, out string) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	families, err := loadFamilies(data)
	if err != nil {
		return err
	}
	var rival solver
	if withPeer {
		p, err := startPeer(ctx)
		if err != nil {
			return err
		}
		defer p.stop()
		rival = p.solve
	}
	var rows []row
	for k, f := range families {
		fmt.Fprintf(os.Stderr, "%d/%d %s\n", k+1, len(families), f.name)
		r, err := measure(f, auto(ctx), rival)
		if err != nil {
			return err
		}
		rows = append(rows, r)
	}
	if out == "" {
		_, err = fmt.Print(report(rows))
		return err
	}
	return atomicfile.WriteBytes(out, []byte(report(rows)))
}
