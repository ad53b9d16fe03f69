package solver

import (
	"context"
	"flag"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/myopic-sched/myopic/internal/solver/effort"
	model "github.com/myopic-sched/myopic/internal/solver/independent"
	"github.com/myopic-sched/myopic/kernel"
)

var (
	problems  = flag.Uint64("problems", 6000, "how many small problems to check against the exhaustive search")
	firstSeed = flag.Uint64("seed", 0, "the seed of the first problem")
)

func smallProblems() uint64 {
	if testing.Short() {
		return *problems / 10
	}
	return *problems
}

// solve fails the test if the schedule is not valid.
func solve(t *testing.T, p *kernel.Problem, o Options) (r kernel.Result) {
	t.Helper()
	if err := p.Validate(); err != nil {
		t.Fatal(err)
	}
	if o.Workers = max(o.Workers, 1); o.Deadline.IsZero() {
		o.Deadline = time.Now().Add(2 * time.Minute)
	}
	if !Misfit(p, &r) {
		Solve(t.Context(), p, o, &r)
	}
	if r.Status == kernel.Feasible {
		if broken := kernel.Check(p, r.Schedule); broken != nil {
			t.Fatalf("seed %d: method %s: %v", o.Seed, r.Method, broken)
		}
	}
	return r
}

func TestVerdictsConflictsAndMakespansAgreeWithExhaustiveSearch(t *testing.T) {
	methods := map[string]int{}
	for seed := range smallProblems() {
		p := smallProblem(*firstSeed + seed)
		least, r := leastMakespan(p), solve(t, p, Options{Seed: seed, Minimize: seed%3 > 0, Workers: 1 + int(seed%5/4)})
		methods[r.Status.String()+" by "+r.Method]++
		switch {
		case least >= 0 && r.Status != kernel.Feasible, least < 0 && r.Status != kernel.Infeasible:
			t.Fatalf("seed %d: %v (%s), but the least makespan is %d", seed, r.Status, r.Reason, least)
		case r.Minimized && (r.Makespan != least || r.LowerBound != least):
			t.Fatalf("seed %d: makespan %d and lower bound %d, want %d", seed, r.Makespan, r.LowerBound, least)
		case least < 0:
			checkConflict(t, seed, p, r)
		}
	}
	t.Log(methods)
	for _, way := range []string{"feasible by dispatch", "feasible by clause-learning", "infeasible by bound", "infeasible by clause-learning"} {
		if methods[way] == 0 {
			t.Errorf("no problem was %s: the sample is too narrow", way)
		}
	}
}

func checkConflict(t *testing.T, seed uint64, p *kernel.Problem, r kernel.Result) {
	if leastMakespan(alone(p, r.Conflict)) >= 0 || !r.Minimal {
		t.Fatalf("seed %d: conflict %v is feasible alone, or is not said to be minimal", seed, r.Conflict)
	}
	for k := range r.Conflict {
		if leastMakespan(alone(p, slices.Delete(slices.Clone(r.Conflict), k, k+1))) < 0 {
			t.Fatalf("seed %d: conflict %v does not need task %d", seed, r.Conflict, r.Conflict[k])
		}
	}
}

func TestLongPlantedProblemsAreSolved(t *testing.T) {
	methods := map[string]int{}
	for seed := range smallProblems() / 200 {
		r := solve(t, plantedProblem(*firstSeed+seed, 600, 30), Options{Seed: seed, Workers: 1 + int(seed%2)})
		if methods[r.Method]++; r.Status != kernel.Feasible {
			t.Fatalf("seed %d: %v: %s", seed, r.Status, r.Reason)
		}
	}
	t.Log(methods)
}

// Too many tasks overlap for clause learning to take them all, and counting finds no overload.
func TestALongTaskIsFoundToHaveNoGapInAHugePeriodicSet(t *testing.T) {
	p := &kernel.Problem{Processors: kernel.Numbered(1), Tasks: []kernel.Task{{Name: "long", Duration: 190, Deadline: 2000}}}
	for k := range int64(20) {
		p.Tasks = append(p.Tasks, kernel.Task{Arrival: 100 * k, Duration: 10, Deadline: 100 * (k + 1)})
	}
	for k := range int64(5000) {
		p.Tasks = append(p.Tasks, kernel.Task{Arrival: k, Duration: 1 + k%3, Deadline: 30_000 + k})
	}
	r := solve(t, p, Options{})
	if r.Status != kernel.Infeasible || !r.Minimal || slices.Max(r.Conflict) > 20 || !strings.Contains(r.Reason, "no gap for long") {
		t.Errorf("%v, with conflict %v: %s", r.Status, r.Conflict, r.Reason)
	}
}

func TestAConflictThatWasNotCutDownSaysSo(t *testing.T) {
	p := &kernel.Problem{Processors: kernel.Numbered(1), Tasks: slices.Repeat([]kernel.Task{{Duration: 3, Deadline: 5}}, 4)}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	m := model.New(p, effort.NewMeter(ctx, time.Time{}))
	cancel()
	var r kernel.Result
	run{meter: effort.NewMeter(ctx, time.Time{})}.explain(p, m, verdict{conflict: everyTask(m)}, &r)
	if r.Minimal || len(r.Conflict) != 4 || !strings.Contains(r.Reason, "may not be minimal") {
		t.Errorf("got %+v", r)
	}
}
