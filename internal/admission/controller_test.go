package admission

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/myopic-sched/myopic/kernel"
)

// A rig is a controller whose calls are expected to succeed.
type rig struct {
	*testing.T
	*Controller
}

func newRig(t *testing.T, processors int, o Options, instances ...int) rig {
	p := &kernel.Problem{Processors: kernel.Numbered(processors)}
	for r, count := range instances {
		p.Resources = append(p.Resources, kernel.Resource{Name: "r" + strconv.Itoa(r), Instances: count})
	}
	c, err := New(p, o)
	if err != nil {
		t.Fatal(err)
	}
	return rig{t, c}
}

func task(name string, duration, deadline int64, uses ...kernel.Use) kernel.Task {
	return kernel.Task{Name: name, Duration: duration, Deadline: deadline, Uses: uses}
}

func pinned(processor int, t kernel.Task) kernel.Task {
	t.Processors = []int{processor}
	return t
}

func (r rig) admits(now int64, tasks ...kernel.Task) {
	r.Helper()
	for _, t := range tasks {
		if d, err := r.Admit(now, &t, 0); err != nil || !d.Admitted {
			r.Fatalf("task %s: %+v, %v", t.Name, d, err)
		}
	}
}

func (r rig) refuses(now int64, t kernel.Task, budget int64, reason string) {
	r.Helper()
	if d, err := r.Admit(now, &t, budget); err != nil || d.Admitted || d.Reason != reason {
		r.Fatalf("task %s: %+v, %v; want the reason %q", t.Name, d, err, reason)
	}
}

func (r rig) must(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

// starts compares the plan with a list such as "a@0 b@10".
func (r rig) starts(now int64, want string) {
	r.Helper()
	var got []string
	for _, s := range planOf(r, r.Controller, now) {
		got = append(got, fmt.Sprintf("%s@%d", s.Name, s.Start))
	}
	if strings.Join(got, " ") != want {
		r.Fatalf("the plan is %v, want %s", got, want)
	}
}

func TestReplanningMovesOnlyWaitingTasks(t *testing.T) {
	r := newRig(t, 1, Options{})
	r.admits(0, task("a", 10, 100), task("b", 10, 100))
	r.refuses(1, task("c", 5, 14), 0, reasonBlocked)
	r.admits(1, task("c", 5, 15))
	r.starts(1, "a@0 c@10 b@15")
}

func TestATaskThatStartsJustNowMayMove(t *testing.T) {
	r := newRig(t, 1, Options{})
	r.admits(0, task("a", 10, 100), task("b", 5, 5))
	r.starts(0, "b@0 a@5")
}

func TestATaskMayEndInTheTickThatItStarts(t *testing.T) {
	r := newRig(t, 1, Options{})
	r.admits(0, task("a", 10, 100), task("b", 5, 100))
	r.must(r.Finish(0, "a"))
	r.starts(0, "b@0")
}

func TestOverhead(t *testing.T) {
	r := newRig(t, 1, Options{Overhead: 3})
	r.refuses(0, task("tight", 5, 7), 0, reasonLate)
	r.admits(0, task("a", 10, 100), task("b", 10, 100))
	r.refuses(1, task("c", 1, 5), 0, reasonBlocked) // a starts while this is decided
	r.must(r.Finish(5, "a"))
	r.starts(5, "b@8")
}

func TestMoreEffort(t *testing.T) {
	r := newRig(t, 1, Options{Budget: 2})
	r.admits(0, task("a", 10, 100))
	urgent := task("b", 5, 5)
	r.refuses(0, urgent, 0, reasonBudget)
	if d, err := r.Admit(0, &urgent, 3); err != nil || !d.Admitted || d.Evaluations != 3 {
		t.Fatalf("%+v, %v", d, err)
	}
}

func TestTooMuchWorkIsRefusedWithAProof(t *testing.T) {
	r := newRig(t, 2, Options{})
	// There are 24 ticks before the last deadline, but only one processor can use the last two.
	r.admits(0, task("a", 10, 10), task("b", 5, 10), task("c", 7, 12))
	r.refuses(0, task("d", 1, 10), 0, reasonOverload)
	r.admits(0, pinned(0, task("e", 10, 30)), pinned(0, task("f", 5, 30)))
	r.refuses(0, pinned(0, task("g", 16, 30)), 0, reasonOverload)
}

// If the idle processor 0 took "long" when "a" ended, it would hold the resource
// until 21, and "urgent" would be late.
func TestAnEarlyFinishCausesNoAnomaly(t *testing.T) {
	r, bus := newRig(t, 2, Options{}, 1), kernel.Exclusive(0)
	r.admits(0, pinned(0, task("a", 10, 10)), pinned(1, task("b", 8, 8)),
		pinned(1, task("urgent", 5, 13, bus)), pinned(0, task("long", 20, 40, bus)))
	r.must(r.Finish(1, "a"))
	r.starts(1, "b@0 urgent@8 long@13")
	r.admits(1, pinned(0, task("filler", 12, 13)))
}

func TestAnEarlyFinishDrawsTasksFromOtherProcessors(t *testing.T) {
	r := newRig(t, 2, Options{})
	r.admits(0, task("a", 100, 100), task("b", 50, 100), task("c", 30, 200), task("d", 30, 200))
	r.must(r.Finish(10, "a"))
	r.starts(10, "b@0 c@10 d@40")
}

func TestAllOfALongPlanMovesUp(t *testing.T) {
	const n = 3 * mostRefitted
	r := newRig(t, 1, Options{})
	for i := range n {
		r.admits(0, task(strconv.Itoa(i), 10, 10*n))
	}
	r.must(r.Finish(3, "0"))
	for i, s := range planOf(t, r.Controller, 3) {
		if want := int64(3 + 10*i); s.Start != want {
			t.Fatalf("%v should start at %d", s, want)
		}
	}
}

// The window holds only the short tasks, and none of them may take the processor
// of the long one.
func TestReplanningAroundALongRunningTask(t *testing.T) {
	r := newRig(t, 2, Options{})
	r.admits(0, task("long", 1000, 1000))
	for i := range 3 * DefaultK {
		r.admits(1, task(strconv.Itoa(i), 10, 300))
	}
	r.admits(1, task("urgent", 10, 11))
}

func TestReplanningReassignsInstances(t *testing.T) {
	r, buffer := newRig(t, 3, Options{}, 2), kernel.Exclusive(0)
	r.admits(0, task("a", 10, 10, buffer), task("b", 12, 12, buffer), task("c", 10, 22, buffer), task("d", 10, 100, buffer))
	r.admits(1, task("e", 10, 20, buffer))
	r.starts(1, "a@0 b@0 e@10 c@12 d@20")
}

func TestATaskWithNoDeadlineGivesWay(t *testing.T) {
	r := newRig(t, 1, Options{})
	r.admits(0, kernel.Task{Name: "idle", Duration: 10, NoDeadline: true}, task("a", 500, 500))
	r.starts(0, "a@0 idle@500")
}

func TestATaskWithNoDeadlineGivesWayWhenTheSearchFails(t *testing.T) {
	r := newRig(t, 1, Options{Budget: 1})
	idle := kernel.Task{Name: "idle", Duration: 10, NoDeadline: true}
	r.admits(0, task("a", 5, 5), idle, task("b", 5, 20), task("c", 8, 15))
	r.starts(0, "a@0 c@5 b@15 idle@20")
}

// Were the shortcut to stall, each admission would walk the whole plan.
func TestTheShortcutPassesIdleTimeThatIsOfNoUse(t *testing.T) {
	const n = 4 * longPlan
	for name, nth := range map[string]func(int64) kernel.Task{
		"the resource is held": func(int64) kernel.Task { return task("", 10, 20*n, kernel.Exclusive(0)) },
		"the gaps are short": func(i int64) kernel.Task {
			return pinned(0, kernel.Task{Arrival: 12 * i, Duration: 10, Deadline: 20 * n})
		},
	} {
		r := newRig(t, 2, Options{}, 1)
		for i := range int64(n) {
			r.admits(0, nth(i))
		}
		if last := r.plan[n-1]; r.noGapBefore(last) != last.finish {
			t.Errorf("when %s, the gap search starts at %d, want %d", name, r.noGapBefore(last), last.finish)
		}
	}
}

func TestANameIsFreeOnceItsTaskHasEnded(t *testing.T) {
	r := newRig(t, 1, Options{})
	r.admits(0, task("a", 10, 10))
	r.admits(10, task("a", 10, 20))
	r.starts(20, "")
	r.must(r.Finish(20, "a")) // on time
	r.admits(20, task("a", 10, 30))
	if err := r.Finish(31, "a"); !errors.Is(err, ErrNotPlanned) {
		t.Fatalf("finishing after the end gave %v", err)
	}
}

func TestTheEndOfTime(t *testing.T) {
	const end = math.MaxInt64
	r := newRig(t, 1, Options{Overhead: 2})
	r.admits(end-20, task("a", 10, end), task("b", 8, end-10))
	r.refuses(end-20, kernel.Task{Duration: 1, NoDeadline: true}, 0, reasonExhausted)
	r.refuses(end, task("c", 1, end), 0, reasonLate)
}

func TestTooMuchWorkForTheSearch(t *testing.T) {
	r := newRig(t, 1, Options{})
	r.admits(0, task("a", kernel.MaxSpan, kernel.MaxSpan))
	r.refuses(0, task("b", 1, 1), 0, reasonSpan)
}

func TestALongPlan(t *testing.T) {
	const n = 1000
	r := newRig(t, 2, Options{})
	for i := range n {
		r.admits(0, task(strconv.Itoa(i), 2, n+1))
	}
	r.admits(0, task("urgent", 1, 1))
	if plan := planOf(t, r.Controller, 0); len(plan) != n+1 || plan[0].Name != "urgent" || plan[n].Finish != n+1 {
		t.Fatalf("%d tasks, from %v to %v", len(plan), plan[0], plan[len(plan)-1])
	}
}

func TestBadTasks(t *testing.T) {
	r := newRig(t, 2, Options{}, 1, 2)
	for want, bad := range map[string]kernel.Task{
		"arrival -1 is negative":       {Arrival: -1},
		"duration -1 is negative":      {Duration: -1},
		"deadline -1 is negative":      {Deadline: -1},
		"leave the deadline out":       {Deadline: math.MaxInt64},
		"passes the limit of 2^52":     {Duration: math.MaxInt64},
		"would finish past the limit":  {Arrival: math.MaxInt64, NoDeadline: true},
		"processor 2 does not exist":   {Processors: []int{2}},
		"processor -1 does not exist":  {Processors: []int{-1}},
		"resource 2 does not exist":    {Uses: []kernel.Use{kernel.Shared(2)}},
		`it uses resource "r0" twice:`: {Uses: []kernel.Use{kernel.Shared(0), kernel.Exclusive(0)}},
		`it uses resource "r1" twice:`: {Uses: []kernel.Use{kernel.Shared(1), kernel.Shared(1)}},
	} {
		if _, err := r.Admit(5, &bad, 0); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	r.starts(0, "")
}

func TestBadPlatformsAndOptions(t *testing.T) {
	one := &kernel.Problem{Processors: kernel.Numbered(1)}
	for want, bad := range map[string]struct {
		platform *kernel.Problem
		options  Options
	}{
		"is nil":         {},
		"no processors":  {platform: &kernel.Problem{}},
		"have no tasks":  {platform: &kernel.Problem{Tasks: make([]kernel.Task, 1)}},
		"overhead is -1": {one, Options{Overhead: -1}},
		"k is -1":        {one, Options{K: -1}},
		"task is NaN":    {one, Options{BudgetPerTask: math.NaN()}},
		"budget is -1":   {one, Options{Budget: -1}},
	} {
		if _, err := New(bad.platform, bad.options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
