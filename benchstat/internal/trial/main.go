// Command trial measures the gate itself on a sample module, beside benchstat: how often each fails
// a change to unrelated code, catches a planted slowdown, and finds two steps in a history.
// It puts the counts in a page, between <!-- trial --> and <!-- /trial -->.
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"os/signal"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/klauspost/cpuid/v2"

	"github.com/myopic-sched/myopic/benchstat/internal/block"
	"github.com/myopic-sched/myopic/benchstat/internal/gate"
	"github.com/myopic-sched/myopic/benchstat/internal/rounds"
	"github.com/myopic-sched/myopic/benchstat/internal/workshop"
	"github.com/myopic-sched/myopic/internal/chart"
	"github.com/myopic-sched/myopic/internal/child"
	"github.com/myopic-sched/myopic/internal/gobench"
)

func main() {
	runs := flag.Int("runs", 20, "runs of the gate of each kind; history gets half as many")
	limit := flag.Duration("limit", time.Hour, "stop after this long, and report the runs that were made")
	page := flag.String("page", "docs/gate-reference.md", "the `file` to rewrite")
	flag.Parse()
	log.SetFlags(0)
	if *runs < 1 {
		log.Fatalf("runs is %d: it must be at least 1", *runs)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	ctx, cancel := context.WithTimeout(ctx, *limit)
	defer cancel()
	text, err := try(ctx, *runs)
	if err == nil {
		fmt.Print(text)
		err = block.Replace(*page, "trial", text)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func try(ctx context.Context, runs int) (string, error) {
	dir, err := os.MkdirTemp("", "myopic-trial-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(dir)
	t := &trial{planted: map[plant]string{}}
	if t.sample, err = newSample(ctx, dir); err != nil {
		return "", err
	}
	if t.shop, err = openWorkshop(ctx, dir); err != nil {
		return "", err
	}
	defer t.shop.Remove()
	benchstat, err := child.Place{}.Output(ctx, "go", "tool", "-n", "benchstat")
	if err := cmp.Or(err, t.makeHistory(ctx)); err != nil {
		return "", err
	}
	t.peer = &peer{shop: t.shop, benchstat: benchstat, programs: map[string]string{}}

	gates := []*tally{
		{kind: "Unrelated change: false alarms"},
		{kind: "20% slower: caught", slowdown: 20},
		{kind: "10% slower: caught", slowdown: 10},
	}
	histories := &tally{kind: "`history`: just the two steps"}
	// The kinds take turns, so that all meet the same machine.
	for run := 0; run < runs && err == nil; run++ {
		t.peer.results = map[string]string{}
		for _, count := range gates {
			if err == nil {
				err = t.gate(ctx, count, run)
			}
		}
		if err == nil && run%2 == 0 {
			t.peer.results = map[string]string{}
			err = t.history(ctx, histories)
		}
	}
	if err != nil && (!errors.Is(err, context.DeadlineExceeded) || histories.runs == 0) {
		return "", err
	}
	return table(gates, histories), nil
}

func openWorkshop(ctx context.Context, dir string) (*workshop.Workshop, error) {
	all, err := gobench.ParsePattern(".")
	if err != nil {
		return nil, err
	}
	return workshop.Open(ctx, dir, gobench.Selection{Bench: all, Timeout: time.Minute}, rounds.Plan{
		Limits: gate.DefaultLimits, Rounds: gate.DefaultRounds, Length: rounds.DefaultLength,
		Seed: 1 + rand.IntN(1<<30), Progress: func(string) {},
	})
}

func table(gates []*tally, histories *tally) string {
	t := chart.Table{Header: []string{"Trial", "Runs", "myopic", "Inconclusive", "Mean time", "benchstat", "With a 10% bar"}}
	for _, count := range append(gates, histories) {
		peer := strconv.Itoa(count.peer)
		if count == histories {
			peer = ""
		}
		t.Rows = append(t.Rows, []string{
			count.kind, strconv.Itoa(count.runs), strconv.Itoa(count.hits), strconv.Itoa(count.unsure),
			fmt.Sprintf("%.0f s", count.elapsed.Seconds()/float64(count.runs)), peer, strconv.Itoa(count.peerBar),
		})
	}
	return fmt.Sprintf("%s\nWritten by `scripts/remake-gate-trial` on %s: %s, %d cores, %s.\n", t.Markdown(),
		time.Now().UTC().Format(time.DateOnly), strings.TrimSpace(cpuid.CPU.BrandName), runtime.NumCPU(), runtime.Version())
}
