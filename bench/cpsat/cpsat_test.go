package main

import (
	"flag"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/myopic-sched/myopic/kernel"
)

var crossChecks = flag.Uint64("cpsat", 0, "install CP-SAT, and check this many problems against it")

func replay(answers ...answer) solver {
	return func(*kernel.Problem, time.Duration, bool) (answer, error) {
		next := answers[0]
		answers = answers[1:]
		return next, nil
	}
}

func familyOf(count int) family {
	return family{name: "toys", problems: slices.Repeat([]*kernel.Problem{{Tasks: make([]kernel.Task, 7)}}, count), compared: 3}
}

func TestReportCountsTimeOutsAsSlowAndListsLosses(t *testing.T) {
	found := func(seconds float64) answer { return answer{Status: "feasible", Seconds: seconds} }
	none := answer{Status: "unknown", Seconds: 0.001}
	r, err := measure(familyOf(4), replay(found(0.002), none, found(0.01), found(0.004)), replay(found(0.001), found(3), none))
	if err != nil {
		t.Fatal(err)
	}
	page := report([]row{r})
	for _, want := range []string{
		"| toys | 7 | 3 of 4 | 10 ms | over 1 s |",
		"| toys | 3 | 2 | 2 | 10 ms | 3 s | 300 | 2 |",
		"number 0 (7 tasks): feasible; CP-SAT took 1 ms, and auto 2 ms.",
		"number 1 (7 tasks): CP-SAT answered in 3 s, and auto did not.",
	} {
		if !strings.Contains(page, want) {
			t.Errorf("no %q in:\n%s", want, page)
		}
	}
}

func TestAContradictionIsAnError(t *testing.T) {
	for _, pair := range [][2]answer{
		{{Status: "infeasible"}, {Status: "feasible"}},
		{{Status: "feasible"}, {Status: "infeasible"}},
		{{Status: "feasible", Makespan: 12, LowerBound: 11}, {Status: "feasible", Makespan: 10, LowerBound: 9}},
	} {
		if _, err := measure(familyOf(1), replay(pair[0]), replay(pair[1])); err == nil {
			t.Errorf("%+v passed", pair)
		}
	}
}

// mediumProblem draws from the whole model, at sizes beyond an exhaustive search.
func mediumProblem(seed uint64) *kernel.Problem {
	r := rand.New(rand.NewPCG(seed, 0))
	p := &kernel.Problem{Processors: kernel.Numbered(1 + r.IntN(4))}
	for range r.IntN(6) {
		p.Resources = append(p.Resources, kernel.Resource{Instances: 1 + r.IntN(5)/3})
	}
	n, pinning := 9+r.IntN(16)+60*(r.IntN(5)/4), r.IntN(3)
	spread, slack := int64(n)*(6+r.Int64N(20))/int64(min(2, len(p.Processors))), 20+r.Int64N(70)
	for i := range n {
		t := kernel.Task{Arrival: r.Int64N(spread), Duration: 1 + r.Int64N(20), Processors: r.Perm(len(p.Processors))}
		t.Processors = t.Processors[:min(len(t.Processors), r.IntN(2*pinning+1))]
		for resource := range p.Resources {
			if mode := r.IntN(6); mode < 3 {
				t.Uses = append(t.Uses, kernel.Exclusive(resource)+kernel.Use(mode%2))
			}
		}
		if i > 0 && r.IntN(4) == 0 {
			t.Duration, t.Processors, t.Uses = p.Tasks[i-1].Duration, p.Tasks[i-1].Processors, p.Tasks[i-1].Uses
		}
		t.Deadline = t.Arrival + t.Duration + r.Int64N(slack)
		p.Tasks = append(p.Tasks, t)
	}
	return p
}

func TestAutoAgreesWithCPSAT(t *testing.T) {
	if *crossChecks == 0 {
		t.Skip("needs CP-SAT: give -cpsat COUNT to install and run it")
	}
	p, err := startPeer(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	defer p.stop()
	verdicts := map[string]int{}
	for seed := range *crossChecks {
		f := family{name: "medium", problems: []*kernel.Problem{mediumProblem(seed)}, compared: 1, minimize: seed%2 == 0}
		r, err := measure(f, auto(t.Context()), p.solve)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		verdicts[r.ours[0].Status+" and "+r.theirs[0].Status]++
		if r.ours[0].Seconds > 0.3 {
			t.Logf("seed %d is slow: auto %+v, CP-SAT %+v", seed, r.ours[0], r.theirs[0])
		}
	}
	t.Log(verdicts)
}
