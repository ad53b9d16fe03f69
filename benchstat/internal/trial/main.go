// Command trial measures the gate itself: how often it fails code that has not
// changed, and how often it catches a planted slowdown of 20%. It puts the
// counts in a page, between <!-- trial --> and <!-- /trial -->.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"os/signal"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/klauspost/cpuid/v2"

	"github.com/myopic-sched/myopic/benchstat/internal/block"
	"github.com/myopic-sched/myopic/benchstat/internal/gate"
	"github.com/myopic-sched/myopic/internal/chart"
)

func main() {
	base := flag.String("base", "HEAD", "a `revision` with the same code as the working tree")
	runs := flag.Int("runs", 20, "runs of each kind")
	page := flag.String("page", "docs/gate.md", "the `file` to rewrite")
	flag.Parse()
	log.SetFlags(0)
	if *runs < 1 {
		log.Fatalf("runs is %d: it must be at least 1", *runs)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	text, err := try(ctx, *base, *runs)
	if err == nil {
		fmt.Print(text)
		err = block.Replace(*page, "trial", text)
	}
	if err != nil {
		log.Fatal(err)
	}
}

// A tally counts the verdicts on one kind of run.
type tally struct {
	kind     string
	verdicts [gate.Fail + 1]int
	elapsed  time.Duration
}

func try(ctx context.Context, base string, runs int) (string, error) {
	pair, err := gate.Build(ctx, ".", base)
	if err != nil {
		return "", err
	}
	defer pair.Remove()
	same, planted := tally{kind: "Same code"}, tally{kind: "One benchmark 20% slower"}
	for run := range runs {
		o := gate.Options{Limits: gate.DefaultLimits, Rounds: gate.DefaultRounds, Instructions: true, Progress: func(string) {}}
		report, err := same.add(ctx, pair, o)
		if err != nil {
			return "", err
		}
		if len(report.Timings) > 0 {
			// The plant is in the timed turns alone, so counting instructions again would tell nothing.
			o.Instructions, o.Slowed = false, report.Timings[run%len(report.Timings)].Name
			if _, err := planted.add(ctx, pair, o); err != nil {
				return "", err
			}
		}
	}
	t := chart.Table{
		Header: []string{"Trial", "Runs", "Failed", "Inconclusive", "Passed", "Mean time"},
		Rows:   [][]string{same.row(), planted.row()},
	}
	return fmt.Sprintf("%s\n%s\n", t.Markdown(), setting()), nil
}

func (t *tally) add(ctx context.Context, pair *gate.Pair, o gate.Options) (*gate.Report, error) {
	began := time.Now()
	report, err := pair.Run(ctx, o)
	if err != nil {
		return nil, err
	}
	t.elapsed += time.Since(began)
	t.verdicts[report.Verdict()]++
	log.Printf("%s %s\n%s", t.kind, o.Slowed, report.Conclusion())
	return report, nil
}

func (t *tally) row() []string {
	failed, unsure, passed := t.verdicts[gate.Fail], t.verdicts[gate.Inconclusive], t.verdicts[gate.Pass]
	runs := failed + unsure + passed
	return []string{
		t.kind, strconv.Itoa(runs), strconv.Itoa(failed), strconv.Itoa(unsure), strconv.Itoa(passed),
		fmt.Sprintf("%.0f s", t.elapsed.Seconds()/float64(max(runs, 1))),
	}
}

func setting() string {
	valgrind := "with"
	if _, err := exec.LookPath("valgrind"); err != nil {
		valgrind = "without"
	}
	return fmt.Sprintf("Written by `scripts/remake-gate-trial` on %s: %s, %d cores, %s, %s valgrind. Times leave out building.",
		time.Now().UTC().Format(time.DateOnly), strings.TrimSpace(cpuid.CPU.BrandName), runtime.NumCPU(), runtime.Version(), valgrind)
}
