package lanes_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/myopic-sched/myopic/bench/generator"
	"github.com/myopic-sched/myopic/internal/solver/effort"
	"github.com/myopic-sched/myopic/internal/solver/method"
	"github.com/myopic-sched/myopic/internal/solver/model"
	"github.com/myopic-sched/myopic/internal/solver/restarts"
	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants"
)

// A family is sets from the paper's generator that its search seldom solves.
type family struct {
	length       int64
	laxity       float64
	anyProcessor bool // which the yardstick does not take
}

var families = []family{{200, 0, false}, {400, 0.1, false}, {800, 0.05, false}, {400, 0.1, true}}

func (f family) String() string {
	memory := "local"
	if f.anyProcessor {
		memory = "shared"
	}
	return fmt.Sprintf("length=%d/laxity=%g/memory=%s", f.length, f.laxity, memory)
}

func (f family) sets(tb testing.TB, count int) []*kernel.Problem {
	params := generator.Defaults()
	params.Length = f.length
	params.Laxity = f.laxity
	params.SharedMemory = f.anyProcessor
	sets, err := generator.Sets(params.WithPaperSizes(), 1, count)
	if err != nil {
		tb.Fatal(err)
	}
	return sets
}

// BenchmarkDescents times rounds of descents, whether or not they meet the deadlines.
func BenchmarkDescents(b *testing.B) {
	yardstick, noYardstick := compileYardstick(b.TempDir())
	for _, f := range families {
		p := f.sets(b, 1)[0]
		for _, path := range variants.Paths() {
			b.Run(fmt.Sprintf("%v/path=%v", f, path), func(b *testing.B) { timeRounds(b, p, path) })
		}
		if !f.anyProcessor {
			b.Run(fmt.Sprintf("%v/path=c", f), func(b *testing.B) {
				skipOrFail(b, noYardstick)
				each := runYardstick(b, yardstick, p, b.N*restarts.Lanes)
				b.ReportMetric(each*restarts.Lanes, "ns/op")
				b.ReportMetric(float64(time.Second)/each, "descents/s")
			})
		}
	}
}

func timeRounds(b *testing.B, p *kernel.Problem, path kernel.Path) {
	meter := effort.NewMeter(context.Background(), time.Time{})
	m := model.New(p, model.Question{}, meter)
	means := method.Means{Random: rand.New(rand.NewPCG(1, 0)), Meter: meter}
	search := restarts.New(method.Goal{Model: m, Excess: model.Far}, means, path)
	best := search.Step().Schedule
	for b.Loop() {
		if better := search.Step().Schedule; better != nil {
			best = better
		}
	}
	b.ReportMetric(float64(b.N*restarts.Lanes)/b.Elapsed().Seconds(), "descents/s")
	if violations := kernel.Check(withLooseDeadlines(p), m.Export(p, best)); len(violations) > 0 {
		b.Fatal(violations[0])
	}
}

// BenchmarkFind times the way from a problem to a schedule that meets its deadlines.
func BenchmarkFind(b *testing.B) {
	const sets, ampleWork = 20, 1e9
	for _, f := range families {
		b.Run(f.String(), func(b *testing.B) {
			problems := f.sets(b, sets)
			schedules := make([]kernel.Schedule, sets)
			b.ReportAllocs()
			for b.Loop() {
				for k, p := range problems {
					schedules[k], _ = restarts.Find(p, 1, ampleWork)
				}
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*sets), "ns/set")
			for k, p := range problems {
				if violations := kernel.Check(p, schedules[k]); len(violations) > 0 {
					b.Fatalf("set %d: %v", k, violations[0])
				}
			}
		})
	}
}
