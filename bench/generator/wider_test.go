package generator

import (
	"crypto/sha256"
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/myopic-sched/myopic/kernel"
)

var everything = Wider{Predecessors: 1.5, MaxDelay: 5, WideP: 0.3, Pools: 2, NeedP: 0.7, FixedP: 0.1}

func mustWiden(t *testing.T, p Params, w Wider) *Generator {
	t.Helper()
	g := mustNew(t, p)
	if err := g.Widen(w); err != nil {
		t.Fatal(err)
	}
	return g
}

func TestTheHiddenScheduleObeysTheWiderModel(t *testing.T) {
	for _, name := range []string{"paper", "staggered", "wide", "greedy", "long"} {
		g := mustWiden(t, families[name], everything)
		for i := range 50 {
			set := mustSet(t, g, 7, i)
			var hidden kernel.Schedule
			for n, s := range g.slots {
				task := int(s.task)
				hidden.Placements = append(hidden.Placements, kernel.Placement{Task: task, Processor: int(s.processor), Start: s.start})
				for _, q := range g.held[n][1:] {
					hidden.Extra = append(hidden.Extra, kernel.ExtraProcessor{Task: task, Processor: q})
				}
			}
			if err := set.Validate(); err != nil {
				t.Fatalf("%s, set %d: %v", name, i, err)
			}
			if broken := kernel.Check(set, hidden); broken != nil {
				t.Fatalf("%s, set %d: %v", name, i, broken)
			}
		}
	}
}

func TestWiderConstraintsHaveTheirRates(t *testing.T) {
	g := mustWiden(t, with(func(p *Params) { p.Processors, p.Length = 8, 100_000 }), everything)
	set := mustSet(t, g, 1, 0)
	for what, c := range map[string]struct {
		count int
		want  float64
	}{
		"predecessors": {len(set.Order), 1.5}, "widths": {len(set.Widths), 0.3},
		"needs": {len(set.Needs), 2 * 0.7}, "fixed starts": {len(set.FixedStarts), 0.1},
	} {
		if got := float64(c.count) / float64(len(set.Tasks)); math.Abs(got-c.want) > 0.1*c.want {
			t.Errorf("%.3f %s a task, want about %v", got, what, c.want)
		}
	}
}

func TestWithoutWideTasksTheTasksAreThePapers(t *testing.T) {
	narrow := everything
	narrow.WideP = 0
	got, want := mustSet(t, mustWiden(t, Defaults(), narrow), 1, 3), mustSet(t, mustNew(t, Defaults()), 1, 3)
	if got.Beyond() == "" || !reflect.DeepEqual(got.Tasks, want.Tasks) {
		t.Error("the set has no order, or has other tasks")
	}
}

// Like the paper's sets, these must never change.
func TestWiderSetsArePinned(t *testing.T) {
	g, digest := mustWiden(t, families["paper"], everything), sha256.New()
	for i := range 3 {
		set := mustSet(t, g, 1, i)
		for _, task := range set.Tasks {
			fmt.Fprintln(digest, task.Duration, task.Deadline, task.Processors, task.Uses)
		}
		for _, e := range set.Order {
			fmt.Fprintln(digest, e.Before, e.After, e.Delay)
		}
		fmt.Fprintln(digest, set.Widths, set.Needs, set.FixedStarts)
	}
	if got, want := fmt.Sprintf("%.8x", digest.Sum(nil)), "0fafbc4efe285ae2"; got != want {
		t.Errorf("digest %s, want %s", got, want)
	}
}

func TestBadWiderParametersAreNamed(t *testing.T) {
	for want, w := range map[string]Wider{
		"wide-p is 2": {WideP: 2}, "need-p is NaN": {NeedP: math.NaN()}, "fixed-p is -1": {FixedP: -1},
		"17 predecessors": {Predecessors: 17}, "delay is -1": {MaxDelay: -1}, "-1 pools": {Pools: -1},
		"width is 4": {MaxWidth: 4},
	} {
		if err := mustNew(t, Defaults()).Widen(w); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	if err := mustNew(t, families["bare"]).Widen(everything); err == nil {
		t.Error("a wide task was accepted on one processor")
	}
}
