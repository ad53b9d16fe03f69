package load

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func simulate(t *testing.T, w Workload, policy Policy) Run {
	t.Helper()
	run, err := Simulate(t.Context(), w, policy)
	if err != nil {
		t.Fatal(err)
	}
	return run
}

func TestOverloadKeepsProcessorsBusy(t *testing.T) {
	w, policies := Defaults(), Policies()
	w.Arrivals = 5000
	for _, w.Pinned = range models {
		myopic, gaps := simulate(t, w, policies[0]), simulate(t, w, policies[len(policies)-1])
		if myopic.Busy < 0.95 || myopic.Busy > 1 || myopic.Admitted < gaps.Admitted+0.02 {
			t.Errorf("%s: busy %v, admitted %v, and %v by gaps alone", modelName(w.Pinned), myopic.Busy, myopic.Admitted, gaps.Admitted)
		}
	}
}

func TestALightLoadIsAllServed(t *testing.T) {
	w := Defaults()
	w.Arrivals, w.Load = 5000, 0.5
	if run := simulate(t, w, Policies()[0]); run.Admitted < 0.99 || math.Abs(run.Busy-w.Load) > 0.02 {
		t.Errorf("admitted %v, busy %v", run.Admitted, run.Busy)
	}
}

func TestLatency(t *testing.T) {
	var samples []Sample
	for took := time.Duration(200); took > 0; took-- {
		samples = append(samples, Sample{Took: took})
	}
	if got, want := latencyOf(samples), (Latency{200, 100, 198, 200}); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAStudyIsSaved(t *testing.T) {
	study, steps, dir := Study{Defaults(), []float64{1.3, 0.5}}, 0, t.TempDir()
	study.Workload.Arrivals = 300
	results, err := study.Run(t.Context(), func() { steps++ })
	if err != nil || steps != study.Steps() {
		t.Fatalf("%d of %d steps: %v", steps, study.Steps(), err)
	}
	if err := results.Save(dir, "the command"); err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{"README.md": "At load 1.3", "admitted.svg": "deadline order", "busy.svg": "gaps only", "points.csv": "pinned,original,0.5,"} {
		if text, err := os.ReadFile(filepath.Join(dir, name)); err != nil || !strings.Contains(string(text), want) {
			t.Errorf("%s lacks %q: %v", name, want, err)
		}
	}
}

func TestAStudyCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := DefaultStudy().Run(ctx, func() {}); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

// BenchmarkDecision reports the cost of a decision beside that of BenchmarkSolve's
// work on sets of the same size. With 25 tasks waiting, the targets are
// replan-p50/solve at most 3 and replan-p99/p50 at most 5.
func BenchmarkDecision(b *testing.B) {
	for name, s := range map[string]setting{"usual": usual, "prototype": prototype} {
		for _, pinned := range models {
			b.Run("setting="+name+"/tasks="+strings.Fields(modelName(pinned))[0], func(b *testing.B) {
				var speed Speed
				for b.Loop() {
					var err error
					if speed, err = s.measure(b.Context(), pinned, Defaults().Arrivals); err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(float64(speed.Solve), "solve-ns")
				for prefix, l := range map[string]Latency{"": speed.All, "replan-": speed.Replanned} {
					b.ReportMetric(float64(l.P50), prefix+"p50-ns")
					b.ReportMetric(ratio(l.P50, speed.Solve), prefix+"p50/solve")
					b.ReportMetric(ratio(l.P99, l.P50), prefix+"p99/p50")
				}
			})
		}
	}
}
