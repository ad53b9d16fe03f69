package solver

import (
	"context"
	"flag"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/myopic-sched/myopic/bench/generator"
	"github.com/myopic-sched/myopic/internal/solver/effort"
	"github.com/myopic-sched/myopic/internal/solver/model"
	"github.com/myopic-sched/myopic/internal/solver/portfolio"
	"github.com/myopic-sched/myopic/kernel"
)

var (
	problems  = flag.Uint64("problems", 4000, "how many small problems to check against the exhaustive search")
	firstSeed = flag.Uint64("seed", 0, "the seed of the first problem")
)

func seeds(parts uint64) func(func(uint64) bool) {
	if testing.Short() {
		parts *= 10
	}
	return func(yield func(uint64) bool) {
		for k := uint64(0); k < max(1, *problems/parts) && yield(*firstSeed+k); k++ {
		}
	}
}

// solve fails the test if the schedule is not valid.
func solve(t testing.TB, p *kernel.Problem, o Options) (r kernel.Result) {
	t.Helper()
	if err := p.Validate(); err != nil {
		t.Fatal(o.Seed, err)
	}
	o.Workers = max(o.Workers, 1)
	o.Deadline = time.Now().Add(time.Minute)
	if o.Objective == Lateness || !Refute(p, &r) {
		Solve(t.Context(), p, o, &r)
	}
	if r.HasSchedule() {
		if broken := check(p, r.Schedule, model.Question{Repeat: o.Repeat, Lateness: r.Status != kernel.Feasible}); broken != nil {
			t.Fatalf("seed %d: method %s: %v", o.Seed, r.Method, broken)
		}
	}
	return r
}

func check(p *kernel.Problem, s kernel.Schedule, q model.Question) []kernel.Violation {
	switch {
	case q.Repeat && q.Lateness:
		return kernel.CheckRepeatingLate(p, s)
	case q.Repeat:
		return kernel.CheckRepeating(p, s)
	case q.Lateness:
		return kernel.CheckLate(p, s)
	}
	return kernel.Check(p, s)
}

func checkVerdict(t *testing.T, seed uint64, p *kernel.Problem, q model.Question, r kernel.Result, want int64) {
	t.Helper()
	switch {
	case r.Status == kernel.Unknown || (r.Status == kernel.Feasible) != (want != noSchedule):
		t.Fatalf("seed %d: %v (%s), but the least makespan is %d", seed, r.Status, r.Reason, want)
	case r.Minimized && (r.Makespan != want || r.LowerBound != want):
		t.Fatalf("seed %d: makespan %d and lower bound %d, want %d", seed, r.Makespan, r.LowerBound, want)
	case r.Status == kernel.Infeasible:
		checkConflict(t, seed, p, q, r)
	}
}

func checkConflict(t *testing.T, seed uint64, p *kernel.Problem, q model.Question, r kernel.Result) {
	t.Helper()
	if feasible(alone(p, r.Conflict), q) || r.Reason == "" {
		t.Fatalf("seed %d: conflict %v is feasible alone, or has no reason: %s", seed, r.Conflict, r.Reason)
	}
	if strings.Contains(r.Reason, "in the long run") {
		return
	}
	for k := range r.Conflict {
		if !r.Minimal || !feasible(alone(p, slices.Delete(slices.Clone(r.Conflict), k, k+1)), q) {
			t.Fatalf("seed %d: conflict %v is not said to be minimal, or does not need task %d", seed, r.Conflict, r.Conflict[k])
		}
	}
}

// A tally shows that a sample is wide enough for a test to mean something.
type tally map[string]int

func (all tally) need(t *testing.T, kinds ...string) {
	t.Helper()
	t.Log(all)
	for _, kind := range kinds {
		if all[kind] == 0 && !testing.Short() {
			t.Errorf("no problem was %s: the sample is too narrow", kind)
		}
	}
}

func TestVerdictsConflictsAndMakespansAgreeWithExhaustiveSearch(t *testing.T) {
	seen := tally{}
	for seed := range seeds(1) {
		p := smallProblem(seed)
		r := solve(t, p, Options{Seed: seed, Objective: Objective(min(seed%3, 1)), Workers: 1 + int(seed%5/4)})
		seen[r.Status.String()+" by "+r.Method]++
		checkVerdict(t, seed, p, model.Question{}, r, least(p, model.Question{}))
	}
	seen.need(t, "feasible by dispatch", "feasible by vector-restarts", "infeasible by bound", "infeasible by tree-search")
}

func TestTheLeastLatenessAgreesWithExhaustiveSearch(t *testing.T) {
	seen := tally{}
	for seed := range seeds(2) {
		p := lateProblem(seed)
		want, r := least(p, model.Question{Lateness: true}), solve(t, p, Options{Seed: seed, Objective: Lateness})
		seen[r.Status.String()]++
		if r.MinimizedLateness != (want != noSchedule) || r.MinimizedLateness && (r.Lateness != want || r.LowerBound != want) {
			t.Fatalf("seed %d: lateness %d and lower bound %d, want %d", seed, r.Lateness, r.LowerBound, want)
		}
		if want > 0 {
			want = noSchedule
		}
		checkVerdict(t, seed, p, model.Question{}, r, want)
	}
	seen.need(t, "feasible", "infeasible")
}

func TestTablesThatRepeatAgreeWithATrialOfEveryStart(t *testing.T) {
	seen := tally{}
	q := model.Question{Repeat: true}
	for seed := range seeds(1) {
		p := smallSystem(seed)
		r := solve(t, p, Options{Seed: seed, Repeat: true, Objective: Objective(seed % 2)})
		seen[r.Status.String()+" by "+r.Method]++
		checkVerdict(t, seed, p, q, r, least(p, q))
	}
	seen.need(t, "feasible by offsets", "infeasible by bound", "infeasible by clause-learning")
}

func TestByDefaultATableRepeatsIfAnyCan(t *testing.T) {
	seen := tally{}
	for seed := range seeds(2) {
		p := smallSystem(seed)
		p.Cycle.Finite = true
		r := solve(t, p, Options{Seed: seed})
		checkVerdict(t, seed, p, model.Question{}, r, exhaust(p, model.Question{}, true))
		can := feasible(p, model.Question{Repeat: true})
		if can && kernel.CheckRepeating(p, r.Schedule) != nil {
			t.Fatalf("seed %d: the table does not repeat", seed)
		}
		if r.Status == kernel.Feasible && !can {
			seen["a single round"]++
		}
	}
	seen.need(t, "a single round")
}

// Moving every deadline by the least lateness must give a table, and by one tick less must not.
func TestTheLeastLatenessOfATableAgreesWithATrialOfEveryStart(t *testing.T) {
	seen := tally{}
	for seed := range seeds(8) {
		p := smallSystem(seed)
		r := solve(t, p, Options{Seed: seed, Repeat: true, Objective: Lateness})
		if !r.MinimizedLateness {
			r.Lateness = 3 // no table however late, so none this late
		} else if r.LowerBound != r.Lateness {
			t.Fatalf("seed %d: lateness %d, but the lower bound is %d", seed, r.Lateness, r.LowerBound)
		}
		for i := range p.Tasks {
			p.Tasks[i].Deadline += r.Lateness - 1
		}
		if feasible(p, model.Question{Repeat: true}) {
			t.Fatalf("seed %d: a table is less late than %d", seed, r.Lateness)
		}
		if r.MinimizedLateness {
			seen[r.Status.String()]++
		}
	}
	seen.need(t, "feasible", "infeasible")
}

func TestLongPlantedProblemsAreSolved(t *testing.T) {
	for seed := range seeds(200) {
		if r := solve(t, plantedProblem(seed, 600, 30), Options{Seed: seed, Workers: 1 + int(seed%2)}); r.Status != kernel.Feasible {
			t.Fatalf("seed %d: %v: %s", seed, r.Status, r.Reason)
		}
	}
}

// These have too many tasks for the vector restarts. The limit is on work, so the clock has no say.
func TestThousandsOfTasksWithDeadlinesOfTheirOwnAreSolved(t *testing.T) {
	const allowance = 1 << 28
	params := generator.Defaults()
	params.Length, params.Laxity, params.Staggered = 6000, 0.032, true
	params.Processors, params.Resources, params.UseP = 8, 30, 0.15
	sets, err := generator.Sets(params, 1, 3)
	if err != nil {
		t.Fatal(err)
	}
	for k, p := range sets {
		team := portfolio.Team{Meter: effort.Unhurried(), Workers: 1}
		m := model.New(p, model.Question{}, team.Meter)
		outcome := team.Decide(m, allowance)
		if !outcome.Solved {
			t.Errorf("set %d, of %d tasks, was not solved", k, len(p.Tasks))
		} else if broken := kernel.Check(p, m.Export(p, outcome.Best)); broken != nil {
			t.Errorf("set %d: %s: %v", k, outcome.Method, broken)
		}
	}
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
	cancel()
	m := model.New(p, model.Question{}, effort.Unhurried())
	var r kernel.Result
	run{&Options{}, ctx, effort.NewMeter(ctx, time.Time{})}.write(answer{p: p, m: m, status: kernel.Infeasible, conflict: m.EveryTask()}, &r)
	if r.Minimal || len(r.Conflict) != 4 || !strings.Contains(r.Reason, "may not be minimal") {
		t.Errorf("got %+v", r)
	}
}
