package load

import (
	"context"
	"slices"
	"time"

	"github.com/myopic-sched/myopic"
	"github.com/myopic-sched/myopic/bench/generator"
	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants"
)

// A setting is a size of plan and a search, at which a decision is compared with
// solving one of the paper's sets.
type setting struct {
	name    string
	waiting int   // the tasks that wait when the new one comes
	tasks   int   // in a set
	slack   int64 // keeps about that many waiting, under the default workload
	options myopic.AdmissionOptions
	solve   kernel.Options // for the sets
}

var (
	// Its sets are solved as in BenchmarkSolve at the paper's usual setting.
	usual = setting{"25 tasks waiting", 25, 25, 500, myopic.AdmissionOptions{}, search(12, 400)}
	// The paper's prototype took about 40 ms for this, on a 68020.
	prototype = setting{"12 tasks, k = 5, 100 evaluations", 11, 12, 250, myopic.AdmissionOptions{K: 5, Budget: 100}, search(5, 100)}
)

func search(k int, budget int64) kernel.Options {
	return kernel.Options{K: k, Weight: kernel.DefaultWeight, Budget: budget, Backtracks: kernel.Unlimited}
}

// A Speed is the cost of a decision beside that of a search, from one run.
type Speed struct {
	Setting   string
	Pinned    bool
	Solve     time.Duration // to order, pack and search a set of that size
	All       Latency
	Replanned Latency // of the decisions for which the search ran
}

// measure takes turns at timing sets and decisions, so that both meet the same noise.
// The sets are always pinned: they solve fastest, so they are the harder yardstick.
func (s setting) measure(ctx context.Context, pinned bool, arrivals int) (Speed, error) {
	const turns, setCount = 5, 1000
	params := generator.Defaults()
	params.Length, params.MinTasks, params.MaxTasks = 8*int64(s.tasks), s.tasks, s.tasks
	sets, err := generator.Sets(params, 1, setCount)
	if err != nil {
		return Speed{}, err
	}
	w := Defaults()
	w.Arrivals, w.Slack, w.Pinned = arrivals, s.slack, pinned
	var solves []time.Duration
	var samples []Sample
	for w.Seed = range uint64(turns) {
		solves = append(solves, s.timeSolves(ctx, sets, 1+arrivals/setCount/4)...)
		run, err := Simulate(ctx, w, Policy{s.name, s.options})
		if err != nil {
			return Speed{}, err
		}
		samples = append(samples, slices.DeleteFunc(run.Samples, func(d Sample) bool { return d.Waiting != s.waiting })...)
	}
	slices.Sort(solves)
	replanned := slices.DeleteFunc(slices.Clone(samples), func(d Sample) bool { return !d.Replanned })
	return Speed{s.name, pinned, solves[len(solves)/2], latencyOf(samples), latencyOf(replanned)}, nil
}

// timeSolves returns the mean time of what BenchmarkSolve measures, for each of many
// short batches. Their median, like a decision's, leaves out interruptions.
func (s setting) timeSolves(ctx context.Context, sets []*kernel.Problem, passes int) (means []time.Duration) {
	const batchSize = 50
	searcher := variants.Fastest().New()
	var prepared kernel.Prepared
	var out kernel.Outcome
	for range passes {
		for batch := range slices.Chunk(sets, batchSize) {
			began := time.Now()
			for _, p := range batch {
				prepared = searcher.Prepare(p, s.solve, prepared)
				searcher.Search(ctx, prepared, &out)
			}
			means = append(means, time.Since(began)/time.Duration(len(batch)))
		}
	}
	return means
}

// Latency sums up the times of some decisions.
type Latency struct {
	Count           int
	P50, P99, Worst time.Duration
}

func latencyOf(samples []Sample) Latency {
	if len(samples) == 0 {
		return Latency{}
	}
	times := make([]time.Duration, len(samples))
	for i, s := range samples {
		times[i] = s.Took
	}
	slices.Sort(times)
	rank := func(percent int) time.Duration { return times[(len(times)*percent+99)/100-1] }
	return Latency{len(times), rank(50), rank(99), rank(100)}
}

func ratio(a, b time.Duration) float64 { return float64(a) / float64(max(b, 1)) }
