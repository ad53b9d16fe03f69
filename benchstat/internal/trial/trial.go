package main

import (
	"context"
	"log"
	"slices"
	"time"

	"github.com/myopic-sched/myopic/benchstat/internal/gate"
	"github.com/myopic-sched/myopic/benchstat/internal/history"
	"github.com/myopic-sched/myopic/benchstat/internal/record"
	"github.com/myopic-sched/myopic/benchstat/internal/workshop"
	"github.com/myopic-sched/myopic/internal/checkout"
)

// A tally counts the outcomes of one kind of run.
type tally struct {
	kind          string
	slowdown      int // in percent
	runs          int
	hits, unsure  int // the gate's
	peer, peerBar int // benchstat's hits: by significance alone, and with the gate's threshold too
	elapsed       time.Duration
}

// A trial holds the sample's commits, and what has been built from them.
type trial struct {
	sample *sample
	shop   *workshop.Workshop
	peer   *peer

	commits []checkout.Commit // for history; the first is the base of the other runs
	steps   []string
	planted map[plant]string
}

type plant struct {
	benchmark string
	slowdown  int
}

// makeHistory makes a base, and 30 commits with two steps of 20%.
func (t *trial) makeHistory(ctx context.Context) error {
	const length = 30
	steps := map[int]string{9: "Sort", 22: "Format"}
	slower := map[string]int{}
	var first, last string
	for place := range length + 1 {
		name, planted := steps[place]
		if planted {
			slower[name] = 20
		}
		var err error
		if last, err = t.sample.commit(ctx, slower); err != nil {
			return err
		}
		if place == 0 {
			first = last
		}
		if planted {
			t.steps = append(t.steps, last)
		}
	}
	var err error
	t.commits, err = t.shop.Checkout.Range(ctx, first+".."+last)
	return err
}

// gate makes one run against the base. With no slowdown a hit is any failure. Otherwise it is a failure of
// the planted benchmark's time, so that allocations, which are easier to judge, give the gate no help.
func (t *trial) gate(ctx context.Context, count *tally, run int) (err error) {
	base, p := t.commits[0].Hash, plant{benchmarks[run%len(benchmarks)], count.slowdown}
	if t.planted[p] == "" || p.slowdown == 0 {
		if t.planted[p], err = t.sample.commit(ctx, map[string]int{p.benchmark: p.slowdown}); err != nil {
			return err
		}
	}
	began := time.Now()
	t.shop.Plan.BothWays = false
	report, err := t.shop.Gate(ctx, base, t.planted[p])
	if err != nil {
		return err
	}
	elapsed := time.Since(began)
	changes, err := t.peer.changes(ctx, base, t.planted[p])
	if err != nil {
		return err
	}
	verdict, peerChange := report.Verdict(), changes[p.benchmark]
	if p.slowdown == 0 {
		for _, change := range changes {
			peerChange = max(peerChange, change)
		}
	} else {
		isPlanted := func(c gate.Comparison) bool { return c.Name == p.benchmark && c.Unit == record.Time }
		if i := slices.IndexFunc(report.Comparisons, isPlanted); i >= 0 {
			verdict = report.Comparisons[i].Verdict
		}
	}
	log.Printf("%s, run %d, %s, %.1f s:\n%s", count.kind, run+1, p.benchmark, elapsed.Seconds(), report.Text())
	count.add(verdict == gate.Fail, verdict == gate.Inconclusive, elapsed)
	count.peer += oneIf(peerChange > 0)
	count.peerBar += oneIf(peerChange > gate.DefaultLimits.Time)
	return nil
}

// history makes one search, which reuses no measurement.
func (t *trial) history(ctx context.Context, count *tally) error {
	began := time.Now()
	found, err := history.Search(ctx, history.NewLab(t.shop, history.NewStore()), t.commits, 0, func(string) {})
	if err != nil {
		return err
	}
	elapsed := time.Since(began)
	var steps []string
	for _, step := range found.Steps() {
		steps = append(steps, step.Hash)
	}
	peerSteps, err := t.peer.bisect(ctx, t.commits, benchmarks)
	if err != nil {
		return err
	}
	log.Printf("%s, %.1f s:\n%s", count.kind, elapsed.Seconds(), found.Text())
	count.add(slices.Equal(steps, t.steps), found.Verdict() == gate.Inconclusive, elapsed)
	count.peerBar += oneIf(slices.Equal(peerSteps, t.steps))
	return nil
}

func (t *tally) add(hit, unsure bool, elapsed time.Duration) {
	t.runs++
	t.hits += oneIf(hit)
	t.unsure += oneIf(unsure)
	t.elapsed += elapsed
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
