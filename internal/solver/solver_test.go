package solver

import (
	"flag"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/myopic-sched/myopic/internal/solver/effort"
	"github.com/myopic-sched/myopic/internal/solver/model"
	"github.com/myopic-sched/myopic/kernel"
)

var problems = flag.Uint64("problems", 6000, "how many small problems to check against the exhaustive search")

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
		p := smallProblem(seed)
		least, r := leastMakespan(p), solve(t, p, Options{Seed: seed, Minimize: seed%3 > 0})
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

// startAlone sets up one method of a race as if the cheaper ones had all failed.
func startAlone(t *testing.T, m *model.Model, seed uint64, choose func(entrant) bool) (started []method) {
	r := run{meter: effort.NewMeter(t.Context(), time.Time{}), workers: 1}
	c := race{run: r, m: m, first: r.sketch(m).schedule}
	if seed%2 == 0 {
		c.groups, _ = r.count(m)
	}
	for _, e := range c.entrants() {
		if choose(e) {
			started = append(started, e.start(rand.New(rand.NewPCG(seed, 0)), r.meter))
		}
	}
	return started
}

func TestEachMethodAloneAgreesWithExhaustiveSearch(t *testing.T) {
	for seed := range smallProblems() {
		p := smallProblem(1<<32 + seed)
		m := model.New(p, effort.NewMeter(t.Context(), time.Time{}))
		if len(m.Tasks) == 0 {
			continue
		}
		feasible := leastMakespan(p) >= 0
		for _, method := range startAlone(t, m, seed, func(entrant) bool { return true }) {
			_, complete := method.(learner)
			if _, is := method.(brancher); is {
				complete = true
			}
			var v verdict
			for steps := 0; v.status == kernel.Unknown && (complete || steps < 20); steps++ {
				v = method.step()
			}
			if v.status == kernel.Infeasible && feasible {
				t.Fatalf("seed %d: %T refuted a feasible problem", seed, method)
			}
			if v.status == kernel.Feasible {
				if broken := kernel.Check(p, m.Export(p, v.schedule)); broken != nil || !feasible {
					t.Fatalf("seed %d: %T: %v, and the oracle says feasible is %v", seed, method, broken, feasible)
				}
			}
		}
	}
}
