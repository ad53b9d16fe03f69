package myopic_test

import (
	"context"
	"math"
	"reflect"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/myopic-sched/myopic"
	"github.com/myopic-sched/myopic/bench/generator"
)

// ample is a time limit that no test should reach, however slow the machine.
const ample = 5 * time.Minute

func sets(t testing.TB, count int, change func(*generator.Params)) []*myopic.Problem {
	params := generator.Defaults()
	change(&params)
	all, err := generator.Sets(params, 1, count)
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func tight(p *generator.Params) { p.Laxity = 0 }

// hopeless is feasible, but far too large and tight to solve.
func hopeless(t *testing.T) *myopic.Problem {
	return sets(t, 1, func(p *generator.Params) { p.Laxity, p.Length = 0, 5000 })[0]
}

func withoutDeadlines(p *myopic.Problem) *myopic.Problem {
	for i := range p.Tasks {
		p.Tasks[i].NoDeadline = true
	}
	return p
}

func solve(t *testing.T, ctx context.Context, p *myopic.Problem, o myopic.Options) myopic.Result {
	t.Helper()
	r, err := myopic.Solve(ctx, p, o)
	if err != nil {
		t.Error(err)
	} else if broken, _ := myopic.Verify(p, r.Schedule); r.Status == myopic.Feasible && broken != nil {
		t.Errorf("method %s: %v", r.Method, broken)
	}
	return r
}

func TestAutoSolvesGeneratedSetsThatThePaperGivesUpOn(t *testing.T) {
	gaveUp := 0
	for name, change := range map[string]func(*generator.Params){
		"tight":         tight,
		"any processor": func(p *generator.Params) { p.Laxity, p.SharedMemory = 0.05, true },
		"staggered":     func(p *generator.Params) { p.Laxity, p.Staggered = 0, true },
		"few resources": func(p *generator.Params) { p.Laxity, p.UseP, p.Processors, p.Length = 0, 0.2, 5, 120 },
		"long":          func(p *generator.Params) { p.Length = 800 },
	} {
		for k, p := range sets(t, 30, change) {
			paper := solve(t, t.Context(), p, myopic.Options{Algorithm: myopic.Myopic})
			r := solve(t, t.Context(), p, myopic.Options{TimeLimit: ample, Workers: 1 + k%2})
			switch {
			case r.Status != myopic.Feasible:
				t.Fatalf("%s, set %d: %v: %s", name, k, r.Status, r.Reason)
			case r.Evaluations != paper.Evaluations || (r.Method == "myopic") != (paper.Status == myopic.Feasible):
				t.Fatalf("%s, set %d: auto did not begin with the paper's search: %+v", name, k, r)
			case paper.Status != myopic.Feasible:
				if gaveUp++; paper.Status != myopic.Unknown || !strings.Contains(paper.Reason, "proves nothing") {
					t.Fatalf("%s, set %d: the paper's search says %v: %s", name, k, paper.Status, paper.Reason)
				}
			}
		}
	}
	if gaveUp < 50 {
		t.Errorf("the paper's search gave up on only %d sets", gaveUp)
	}
}

func TestOneWorkerAndASeedRepeatARunEvenAmongOthers(t *testing.T) {
	differed := false
	for _, p := range sets(t, 12, tight) {
		for _, minimize := range []bool{false, true} {
			var runs [3]myopic.Result
			var all sync.WaitGroup
			for k := range runs {
				all.Go(func() {
					runs[k] = solve(t, t.Context(), p, myopic.Options{Workers: 1, Seed: uint64(k / 2), MinimizeMakespan: minimize, TimeLimit: -1})
					runs[k].Elapsed = 0
				})
			}
			if all.Wait(); !reflect.DeepEqual(runs[0], runs[1]) {
				t.Fatalf("two runs differ:\n%+v\n%+v", runs[0], runs[1])
			}
			differed = differed || !reflect.DeepEqual(runs[0], runs[2])
		}
	}
	if !differed {
		t.Error("the seed changes nothing")
	}
}

func TestATimeOutIsUnknownAndSaysWhatToTry(t *testing.T) {
	for _, o := range []myopic.Options{{}, {Algorithm: myopic.Myopic, K: 100, Budget: new(int64(math.MaxInt64))}} {
		o.TimeLimit = 50 * time.Millisecond
		r := solve(t, t.Context(), hopeless(t), o)
		if r.Status != myopic.Unknown || !strings.Contains(r.Reason, "a longer time limit") || r.Elapsed < o.TimeLimit {
			t.Errorf("%v after %v: %s", r.Status, r.Elapsed, r.Reason)
		}
	}
}

func TestAHugeProblemIsNotBegunWithoutTimeToCheckIt(t *testing.T) {
	p := &myopic.Problem{Processors: []string{"cpu"}, Tasks: slices.Repeat([]myopic.Task{{Duration: 1, Deadline: 1e6}}, 200_000)}
	for _, algorithm := range []myopic.Algorithm{myopic.Auto, myopic.Myopic} {
		if r := solve(t, t.Context(), p, myopic.Options{Algorithm: algorithm, TimeLimit: time.Millisecond}); r.Status != myopic.Unknown || r.Evaluations != 0 {
			t.Errorf("%s: %v after %d evaluations", algorithm, r.Status, r.Evaluations)
		}
	}
}

func TestAnInterruptedRunReportsProgressAndKeepsItsBest(t *testing.T) {
	for _, minimize := range []bool{false, true} {
		p := hopeless(t)
		if minimize {
			withoutDeadlines(p)
		}
		ctx, cancel := context.WithCancel(t.Context())
		var reports atomic.Int32
		r := solve(t, ctx, p, myopic.Options{TimeLimit: -1, MinimizeMakespan: minimize, Progress: func(state myopic.Progress) {
			if state.Message == "" || state.Elapsed <= 0 {
				t.Errorf("progress is %+v", state)
			}
			if reports.Add(1) == 2 {
				cancel()
			}
		}})
		cancel()
		switch {
		case reports.Load() < 2:
			t.Errorf("it ended by itself: %+v", r)
		case !minimize && (r.Status != myopic.Unknown || !strings.Contains(r.Reason, "interrupted")):
			t.Errorf("%v: %s", r.Status, r.Reason)
		case minimize && (r.Status != myopic.Feasible || !r.Minimized || r.LowerBound < 4990 || r.LowerBound >= r.Makespan):
			t.Errorf("%v, with makespan %d and lower bound %d", r.Status, r.Makespan, r.LowerBound)
		}
	}
}

func TestSolveLeavesTheProblemAlone(t *testing.T) {
	p := withoutDeadlines(sets(t, 1, tight)[0])
	before := slices.Clone(p.Tasks)
	if r := solve(t, t.Context(), p, myopic.Options{}); r.Status != myopic.Feasible || !reflect.DeepEqual(p.Tasks, before) {
		t.Errorf("%v, and the tasks are now %+v", r.Status, p.Tasks)
	}
}

func TestProblemsWithNothingToSearch(t *testing.T) {
	for want, tasks := range map[int64][]myopic.Task{0: nil, 7: {{Arrival: 7, Deadline: 7}}} {
		r := solve(t, t.Context(), &myopic.Problem{Processors: []string{"cpu"}, Tasks: tasks}, myopic.Options{MinimizeMakespan: true})
		if r.Status != myopic.Feasible || r.Makespan != want || r.LowerBound != want {
			t.Errorf("got %+v, want a makespan of %d", r, want)
		}
	}
}

func TestBadInputIsAnErrorThatNamesItsCause(t *testing.T) {
	good := oneTaskArrivingAt(0)
	for _, c := range []struct {
		p    *myopic.Problem
		o    myopic.Options
		want string
	}{
		{nil, myopic.Options{}, "nil"},
		{oneTaskArrivingAt(-1), myopic.Options{}, "arrival"},
		{&myopic.Problem{Tasks: good.Tasks}, myopic.Options{}, "processor"},
		{good, myopic.Options{Algorithm: "best"}, `"best"`},
		{good, myopic.Options{Algorithm: myopic.Myopic, MinimizeMakespan: true}, "makespan"},
		{good, myopic.Options{Workers: -1}, "workers"},
		{good, myopic.Options{BudgetPerTask: math.NaN()}, "budget"},
		{good, myopic.Options{Variant: "turbo"}, `"turbo"`},
		{good, myopic.Options{Weight: new(int64(2000))}, "2000"},
	} {
		if _, err := myopic.Solve(t.Context(), c.p, c.o); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want an error about %s", err, c.want)
		}
	}
}
