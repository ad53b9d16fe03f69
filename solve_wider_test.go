package myopic_test

import (
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/myopic-sched/myopic"
	"github.com/myopic-sched/myopic/kernel"
)

func parse(t *testing.T, text string) *myopic.Problem {
	t.Helper()
	p, err := myopic.Read(strings.NewReader(text), myopic.ReadOptions{Format: "yaml"})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestThePapersSearchRefusesTheWiderModelByName(t *testing.T) {
	for field, task := range map[string]string{
		"after":        "{duration: 1, after: [a]}",
		"width":        "{duration: 1, width: 2}",
		"needs":        "{duration: 1, needs: {memory: 1}}",
		"fixed_start":  "{duration: 1, fixed_start: 3}",
		"start_jitter": "{duration: 1, period: 5, start_jitter: 0}",
	} {
		p := parse(t, "{processors: 2, pools: {memory: 4}, tasks: [{name: a, duration: 1, period: 10}, "+task+"]}")
		for _, o := range []myopic.Options{{Algorithm: myopic.Myopic}, {Algorithm: myopic.Original}, {Variant: "slice"}} {
			if _, err := myopic.Solve(t.Context(), p, o); err == nil || !strings.Contains(err.Error(), field) {
				t.Errorf("%s with %+v: got %v", field, o, err)
			}
		}
		if r := solve(t, t.Context(), p, myopic.Options{}); r.Status != myopic.Feasible {
			t.Errorf("%s: %v: %s", field, r.Status, r.Reason)
		}
	}
}

func TestLatenessIsAMarginOrAProof(t *testing.T) {
	for deadline, want := range map[string]struct {
		status   kernel.Status
		lateness int64
	}{"12": {myopic.Feasible, -3}, "9": {myopic.Feasible, 0}, "7": {myopic.Infeasible, 2}} {
		p := parse(t, "{processors: 2, tasks: [{name: a, duration: 4}, {duration: 5, after: [a], deadline: "+deadline+"}, {duration: 50}]}")
		r := solve(t, t.Context(), p, myopic.Options{MinimizeLateness: true})
		if r.Status != want.status || r.Lateness != want.lateness || r.LowerBound != want.lateness || !r.HasSchedule() {
			t.Errorf("deadline %s: got %+v, want %+v", deadline, r, want)
		}
	}
}

// Deadlines of several periods let one round fit on each of these, though the work piles up for ever.
func TestALongRunOverloadIsInfeasibleUnlessTheHorizonIsGiven(t *testing.T) {
	const tasks = "period: 10, deadline: 90, duration: 6"
	for what, text := range map[string]string{
		"processor": "{processors: 1, tasks: [{" + tasks + "}, {" + tasks + "}]}",
		"bus":       "{processors: 2, tasks: [{exclusive: [bus], " + tasks + "}, {exclusive: [bus], " + tasks + "}]}",
		"memory":    "{processors: 2, pools: {memory: 10}, tasks: [{needs: {memory: 9}, " + tasks + "}, {needs: {memory: 9}, " + tasks + "}]}",
		"x and y": "{processors: [x, y, z], tasks: [{processors: [x], " + tasks + "}, {processors: [y], " + tasks + "}, " +
			"{processors: [x, y], " + tasks + "}, {processors: [x, y], " + tasks + "}]}",
	} {
		p := parse(t, text)
		r := solve(t, t.Context(), p, myopic.Options{})
		if r.Status != myopic.Infeasible || !strings.Contains(r.Reason, "in the long run") || !strings.Contains(r.Reason, what) {
			t.Errorf("%s: %v: %s", what, r.Status, r.Reason)
		}
		p.Cycle.Finite = true
		if r := solve(t, t.Context(), p, myopic.Options{}); r.Status != myopic.Feasible || r.Repeats {
			t.Errorf("%s, with a horizon: %v, repeats %v", what, r.Status, r.Repeats)
		}
	}
}

func TestRoundingAloneNeverProvesInfeasible(t *testing.T) {
	const third = "{duration: 0.3333333333333333333333333, deadline: 1}"
	fits := parse(t, "{processors: 1, tasks: ["+strings.Repeat(third+", ", 2)+third+"]}")
	if r := solve(t, t.Context(), fits, myopic.Options{}); fits.Lenient == nil || r.Status != myopic.Unknown {
		t.Errorf("three thirds: %v: %s", r.Status, r.Reason)
	}
	overflows := parse(t, "{processors: 1, tasks: ["+strings.Repeat(third+", ", 3)+third+"]}")
	if r := solve(t, t.Context(), overflows, myopic.Options{}); r.Status != myopic.Infeasible {
		t.Errorf("four thirds: %v: %s", r.Status, r.Reason)
	}
}

func chain(tasks int) *myopic.Problem {
	p := &myopic.Problem{Processors: kernel.Numbered(2), Tasks: slices.Repeat([]myopic.Task{{Duration: 2, NoDeadline: true}}, tasks)}
	for i := 1; i < tasks; i++ {
		p.Order = append(p.Order, myopic.Precedence{Before: i, After: i - 1})
	}
	return p
}

// A stack this small has no room for a frame for each task.
func TestALongChainNeedsNoDeepStack(t *testing.T) {
	const tasks = 100_000
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 20))
	p := chain(tasks)
	r := solve(t, t.Context(), p, myopic.Options{MinimizeMakespan: true, TimeLimit: ample})
	if r.Makespan != 2*tasks || r.LowerBound != 2*tasks {
		t.Errorf("%v, with makespan %d and bound %d", r.Status, r.Makespan, r.LowerBound)
	}
	p.Order = append(p.Order, myopic.Precedence{Before: 0, After: tasks - 1})
	if _, err := myopic.Solve(t.Context(), p, myopic.Options{}); err == nil || !strings.Contains(err.Error(), "circle") {
		t.Errorf("a circle gave %.200v", err)
	}
}
