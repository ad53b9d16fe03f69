package variants_test

import (
	"context"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/myopic-sched/myopic/bench/generator"
	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants"
	"github.com/myopic-sched/myopic/variants/conformance"
)

func TestConformance(t *testing.T) {
	t.Logf("paths on this CPU: %v", variants.Paths())
	for _, v := range variants.All() {
		t.Run(v.Name, func(t *testing.T) {
			t.Parallel()
			if err := conformance.Check(v.New, variants.Paths()...); err != nil {
				t.Error(err)
			}
			if err := conformance.CheckRefusal(v.New, variants.Paths()...); err != nil {
				t.Error(err)
			}
		})
	}
}

// from returns the named variant and those after it.
func from(name string) []variants.Variant {
	all := variants.All()
	return all[slices.IndexFunc(all, func(v variants.Variant) bool { return v.Name == name }):]
}

func draw(t *testing.T, count int, change func(*generator.Params)) []*kernel.Problem {
	t.Helper()
	params := generator.Defaults()
	change(&params)
	sets, err := generator.Sets(params, 1, count)
	if err != nil {
		t.Fatal(err)
	}
	return sets
}

func TestWarmSearchersAllocateNothing(t *testing.T) {
	sets := slices.Concat(
		draw(t, 20, func(*generator.Params) {}),
		draw(t, 20, func(p *generator.Params) { p.SharedMemory = true }),
		draw(t, 5, func(p *generator.Params) { p.Length, p.Laxity = 3000, 1 }),
		draw(t, 5, func(p *generator.Params) { p.Resources = 100 }))
	for _, v := range from("zeroalloc") {
		for _, path := range variants.Paths() {
			searcher, set, out := v.New(), kernel.Prepared(nil), new(kernel.Outcome)
			allocations := testing.AllocsPerRun(3, func() {
				for _, p := range sets {
					o := kernel.DefaultOptions(len(p.Tasks), 12)
					o.Path = path
					set = searcher.Prepare(p, o, set)
					searcher.Search(context.Background(), set, out)
				}
			})
			if allocations != 0 {
				t.Errorf("%s on %v: %v allocations", v.Name, path, allocations)
			}
		}
	}
}

// solve returns the bytes allocated in scheduling p, which must succeed.
func solve(t *testing.T, v variants.Variant, p *kernel.Problem, k int) uint64 {
	t.Helper()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	searcher, out := v.New(), new(kernel.Outcome)
	searcher.Search(context.Background(), searcher.Prepare(p, kernel.DefaultOptions(len(p.Tasks), k), nil), out)
	runtime.ReadMemStats(&after)
	if out.Stop != kernel.Found || len(out.Schedule.Placements) != len(p.Tasks) {
		t.Errorf("%s: %v with %d of %d tasks placed", v.Name, out.Stop, len(out.Schedule.Placements), len(p.Tasks))
	}
	return after.TotalAlloc - before.TotalAlloc
}

func TestMemoryIsLinear(t *testing.T) {
	const bytesPerTask = 1000 // a table of n × k or n × resources would need far more
	for _, c := range []struct{ k, resources int }{{64, 64}, {1000, 12}, {12, 2000}} {
		p := draw(t, 1, func(p *generator.Params) {
			p.Length, p.Laxity, p.Resources, p.UseP = 83_000, 10, c.resources, 2/float64(c.resources)
		})[0]
		for _, v := range from("incremental") {
			if got := solve(t, v, p, c.k) / uint64(len(p.Tasks)); got > bytesPerTask {
				t.Errorf("%s with k = %d and %d resources: %d bytes a task", v.Name, c.k, c.resources, got)
			}
		}
	}
}

func TestAMillionTasksNeedLittleStack(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds")
	}
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 20))
	p := draw(t, 1, func(p *generator.Params) { p.Length, p.Laxity, p.Resources = 8_400_000, 3, 2 })[0]
	for _, v := range variants.All() {
		solve(t, v, p, 3)
	}
}

func TestLookup(t *testing.T) {
	if v, err := variants.Lookup("soa"); err != nil || v.Name != "soa" {
		t.Errorf("got %q, %v", v.Name, err)
	}
	if _, err := variants.Lookup("SOA"); err == nil || !strings.Contains(err.Error(), "slice, bitset, soa") {
		t.Errorf("got %v, want the list of names", err)
	}
}
