package load

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/myopic-sched/myopic"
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

func TestALargerBudgetAdmitsMore(t *testing.T) {
	const arrivals = 500
	for _, pinned := range models {
		usual, err1 := measureEffort(t.Context(), pinned, 0, arrivals)
		large, err2 := measureEffort(t.Context(), pinned, slices.Max(budgets), arrivals)
		if err := errors.Join(err1, err2); err != nil || usual.Whole > usual.Bursts/2 || large.Whole < large.Bursts-1 {
			t.Errorf("%+v, and %+v: %v", usual, large, err)
		}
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
// work on sets of the same size.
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

// BenchmarkGateAdmission decides on a fixed stream of tasks.
func BenchmarkGateAdmission(b *testing.B) {
	w := Defaults()
	w.Arrivals = 1000
	for _, w.Pinned = range models {
		tasks := w.tasks()
		b.Run("tasks="+strings.Fields(modelName(w.Pinned))[0], func(b *testing.B) {
			for b.Loop() {
				admission, err := myopic.NewAdmission(w.platform(), myopic.AdmissionOptions{})
				for i := 0; err == nil && i < len(tasks); i++ {
					_, err = admission.Admit(tasks[i].Arrival, tasks[i])
				}
				if err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
