package variants_test

import (
	"fmt"
	"os"
	"slices"
	"sync"
	"testing"

	"github.com/myopic-sched/myopic/bench"
	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants"
)

// BenchmarkSearch times the search alone, on sets that were prepared beforehand.
func BenchmarkSearch(b *testing.B) { benchmarkAll(b, bench.Search) }

// BenchmarkSolve times ordering and packing a set, and then the search.
func BenchmarkSolve(b *testing.B) { benchmarkAll(b, bench.Solve) }

var describeMachine = sync.OnceFunc(func() { fmt.Fprint(os.Stdout, bench.Machine()) })

func benchmarkAll(b *testing.B, op bench.Op) {
	describeMachine()
	jobs, err := bench.Suite("standard")
	if err != nil {
		b.Fatal(err)
	}
	for _, job := range jobs {
		if !slices.Contains(job.Ops, op) {
			continue
		}
		// Loaded on first use, so that a filter spares the cells that it leaves out.
		load := sync.OnceValues(func() (*bench.Workload, error) { return bench.Load(b.Context(), job.Cell) })
		for _, v := range variants.All() {
			b.Run(fmt.Sprintf("variant=%s/%v", v.Name, job.Cell), func(b *testing.B) {
				workload, err := load()
				if err == nil {
					err = benchmarkOne(b, workload, op, v)
				}
				if err != nil {
					b.Fatal(err)
				}
			})
		}
	}
}

func benchmarkOne(b *testing.B, workload *bench.Workload, op bench.Op, v variants.Variant) error {
	ctx := b.Context()
	loop, err := workload.Loop(ctx, op, v, kernel.AnyPath)
	if err != nil {
		return err
	}
	allocations, err := loop.Allocations(ctx)
	if err != nil {
		return err
	}
	b.ReportAllocs()
	for b.Loop() {
		if err := loop.Step(ctx); err != nil {
			return err
		}
	}
	// These are means over all the sets, so they do not depend on where the loop stopped.
	for _, m := range append(workload.Facts(), allocations...) {
		b.ReportMetric(m.Value, m.Unit)
	}
	return loop.Verify(ctx)
}
