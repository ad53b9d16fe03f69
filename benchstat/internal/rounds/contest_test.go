package rounds

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/myopic-sched/myopic/benchstat/internal/gate"
	"github.com/myopic-sched/myopic/benchstat/internal/record"
	"github.com/myopic-sched/myopic/internal/gobench"
)

// A machine is a simulated [Runner], on which noise only ever adds to a time.
type machine struct {
	random    *rand.Rand
	noise     float64                       // the mean of what it adds, as a fraction
	cost      func(Entrant, string) float64 // against the usual; 0 for a benchmark that fails
	flush     int                           // if not 0, the new side doubles its cost with a flush once in so many iterations
	exclusive bool                          // processes fail if they are alive together
	processes map[string]int
	limit     int // the processes of one benchmark at which time runs out, if not 0
}

func newMachine(noise float64, cost func(Entrant, string) float64) *machine {
	return &machine{random: rand.New(rand.NewPCG(1, 2)), noise: noise, cost: cost, processes: map[string]int{}}
}

func (m *machine) Link(context.Context, []record.ID, []gobench.Layout) error { return nil }

func (m *machine) Run(_ context.Context, e Entrant, id record.ID, iterations, repeats int) (gobench.Result, error) {
	if m.processes[id.Name]++; m.processes[id.Name] == m.limit {
		return gobench.Result{}, context.DeadlineExceeded
	}
	cost := m.cost(e, id.Name)
	if cost == 0 {
		return gobench.Result{}, &gobench.Fault{Why: "failed"}
	}
	if m.flush > 0 && e.Side == New {
		cost += float64(iterations/m.flush*m.flush) / float64(iterations)
	}
	times := make([]float64, repeats)
	for i := range times {
		times[i] = 1e-6 * cost * (1 + m.noise*m.random.ExpFloat64())
	}
	return gobench.Result{Values: map[string][]float64{record.Time: times}, Elapsed: 10 * time.Millisecond}, nil
}

func (m *machine) RunInTurns(
	ctx context.Context, entrants []Entrant, id record.ID, iterations, repeats int,
) (results []gobench.Result, err error) {
	if m.exclusive {
		return nil, &gobench.Fault{Why: "failed"}
	}
	results = make([]gobench.Result, len(entrants))
	for i := 0; i < len(entrants) && err == nil; i++ {
		results[i], err = m.Run(ctx, entrants[i], id, iterations, repeats)
	}
	return results, err
}

// judge measures benchmarks that are named 0, 1, 2 and so on.
func (m *machine) judge(t *testing.T, count int) (*gate.Report, *Contest) {
	t.Helper()
	var ids []record.ID
	for i := range count {
		ids = append(ids, record.ID{Name: fmt.Sprint(i)})
	}
	plan := Plan{Limits: gate.DefaultLimits, Rounds: gate.DefaultRounds, Length: DefaultLength, Seed: 1, Progress: func(string) {}}
	contest := NewContest(plan, m)
	comparisons, err := contest.Judge(t.Context(), ids)
	if errors.Is(err, context.DeadlineExceeded) != (m.limit > 0) {
		t.Fatalf("got the error %v", err)
	}
	return &gate.Report{Limits: plan.Limits, Comparisons: comparisons}, contest
}

// planted changes the cost of the new side of one benchmark.
func planted(name string, cost float64) func(Entrant, string) float64 {
	return func(e Entrant, benchmark string) float64 {
		if e.Side == New && benchmark == name {
			return cost
		}
		return 1
	}
}

func TestRoundsGoToTheSuspectAmongHundreds(t *testing.T) {
	m := newMachine(0.15, planted("123", 1.2))
	r, _ := m.judge(t, 300)
	if got := r.Benchmarks(gate.Fail); !slices.Equal(got, []record.ID{{Name: "123"}}) {
		t.Errorf("these failed: %v", got)
	}
	if suspect, other := m.processes["123"], m.processes["0"]; suspect < 4*other {
		t.Errorf("the suspect had %d processes, and another had %d", suspect, other)
	}
}

func TestVerdicts(t *testing.T) {
	// Only the layouts that screening uses are unlucky for the new side.
	unlucky := func(e Entrant, _ string) float64 {
		if e.Side == New && e.Layout.Aligned {
			return 1.5
		}
		return 1
	}
	exclusive := newMachine(0.05, planted("1", 1.2))
	exclusive.exclusive = true
	flushing := newMachine(0.05, planted("", 1))
	flushing.flush = 5000
	hurried := newMachine(0.05, planted("1", 1.2))
	hurried.limit = 60
	for name, c := range map[string]struct {
		machine *machine
		want    gate.Verdict
	}{
		"the same code":              {newMachine(0.2, planted("", 1)), gate.Pass},
		"within the threshold":       {newMachine(0.05, planted("1", 1.06)), gate.Pass},
		"faster":                     {newMachine(0.05, planted("1", 0.5)), gate.Pass},
		"an unlucky layout":          {newMachine(0.05, unlucky), gate.Pass},
		"far too noisy":              {newMachine(100, planted("", 1)), gate.Inconclusive},
		"one process at a time":      {exclusive, gate.Fail},
		"a cost that is seldom paid": {flushing, gate.Fail},
		"out of time to confirm":     {hurried, gate.Inconclusive},
	} {
		if r, _ := c.machine.judge(t, 10); r.Verdict() != c.want {
			t.Errorf("%s: want %v, got\n%s", name, c.want, r.Text())
		}
	}
}

func TestAFaultLeavesTheRestJudged(t *testing.T) {
	r, contest := newMachine(0.05, planted("1", 0)).judge(t, 3)
	if fault := contest.Faults[record.ID{Name: "1"}]; fault.Fault == nil || fault.Side != New || len(r.Benchmarks(gate.Pass)) != 2 {
		t.Errorf("got the faults %v and\n%s", contest.Faults, r.Text())
	}
}
