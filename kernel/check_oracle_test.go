package kernel_test

import (
	"math/rand/v2"
	"testing"

	"github.com/myopic-sched/myopic/kernel"
)

// A drawn schedule keeps each task's processors and instance at hand.
type drawn struct {
	p          *kernel.Problem
	s          kernel.Schedule
	processors []uint // a bit for each
	instance   []int
}

func drawSchedule(random *rand.Rand) drawn {
	const tasks, processors, round = 4, 6, 16
	p, _ := valid()
	p.Processors, p.Tasks = kernel.Numbered(processors), nil
	p.Pools = []kernel.Pool{{Capacity: 7}, {Capacity: 5}}
	p.Cycle = &kernel.Cycle{Length: round}
	d := drawn{p: p}
	for task := range tasks {
		use := kernel.Use(random.IntN(4))
		p.Cycle.Series = append(p.Cycle.Series, kernel.Series{Period: round})
		p.Tasks = append(p.Tasks,
			kernel.Task{Duration: random.Int64N(7), Deadline: 100, Uses: []kernel.Use{use}, Series: int32(task + 1)})
		p.Needs = append(p.Needs, kernel.Need{Task: task, Pool: random.IntN(2), Amount: random.Int64N(6)})
		held := random.Perm(processors)[:1+random.IntN(2)]
		d.s.Placements = append(d.s.Placements, kernel.Placement{Task: task, Processor: held[0], Start: random.Int64N(24)})
		d.processors = append(d.processors, 1<<held[0]|1<<held[len(held)-1])
		if len(held) > 1 {
			p.Widths = append(p.Widths, kernel.Width{Task: task, Processors: 2})
			d.s.Extra = append(d.s.Extra, kernel.ExtraProcessor{Task: task, Processor: held[1]})
		}
		d.instance = append(d.instance, random.IntN(p.Resources[use.Resource()].Instances))
		if use.Resource() == buffer {
			d.s.Holdings = append(d.s.Holdings, kernel.Holding{Task: task, Resource: buffer, Instance: d.instance[task]})
		}
	}
	return d
}

// play runs the schedule tick by tick for some rounds, and returns the rules that it breaks.
func (d drawn) play(rounds int64) map[kernel.Rule]bool {
	broken := map[kernel.Rule]bool{}
	for now := range (rounds + 1) * d.p.Cycle.Length {
		var running []int
		var taken [2]int64
		for round := range rounds {
			for task, at := range d.s.Placements {
				if start := at.Start + round*d.p.Cycle.Length; start <= now && now < start+d.p.Tasks[task].Duration {
					running = append(running, task)
				}
			}
		}
		for i, a := range running {
			need := d.p.Needs[a]
			taken[need.Pool] += need.Amount
			if taken[need.Pool] > d.p.Pools[need.Pool].Capacity {
				broken[kernel.RulePool] = true
			}
			for _, b := range running[:i] {
				u, v := d.p.Tasks[a].Uses[0], d.p.Tasks[b].Uses[0]
				if d.processors[a]&d.processors[b] != 0 {
					broken[kernel.RuleProcessorOverlap] = true
				}
				if u.Resource() == v.Resource() && d.instance[a] == d.instance[b] && !(u.IsShared() && v.IsShared()) {
					broken[kernel.RuleResourceOverlap] = true
				}
			}
		}
	}
	return broken
}

func TestCheckAgreesWithPlayingTheSchedule(t *testing.T) {
	const cases = 5000
	random := rand.New(rand.NewPCG(1, 2))
	rules := []kernel.Rule{kernel.RuleProcessorOverlap, kernel.RuleResourceOverlap, kernel.RulePool}
	counts := map[kernel.Rule]int{}
	for range cases {
		d := drawSchedule(random)
		for rounds, got := range map[int64][]kernel.Violation{1: kernel.Check(d.p, d.s), 4: kernel.CheckRepeating(d.p, d.s)} {
			want, reported := d.play(rounds), map[kernel.Rule]bool{}
			for _, v := range got {
				reported[v.Rule] = true
			}
			for _, rule := range rules {
				if reported[rule] != want[rule] || len(reported) != len(want) {
					t.Fatalf("%d rounds of %+v under %+v: got %q, want %v", rounds, d.p, d.s, got, want)
				}
				if want[rule] {
					counts[rule]++
				}
			}
		}
	}
	for _, rule := range rules {
		if counts[rule] < cases/10 || counts[rule] > 2*cases-cases/10 {
			t.Errorf("the cases are one-sided: %v", counts)
		}
	}
}

func TestCheckFindsTheOneOverlapInALargeShuffledSchedule(t *testing.T) {
	const tasks = 1000
	p := &kernel.Problem{Processors: kernel.Numbered(1)}
	var s kernel.Schedule
	for task, slot := range rand.New(rand.NewPCG(3, 4)).Perm(tasks) {
		p.Tasks = append(p.Tasks, kernel.Task{Duration: 2, Deadline: 3 * tasks})
		s.Placements = append(s.Placements, kernel.Placement{Task: task, Start: int64(2 * slot)})
	}
	if got := kernel.Check(p, s); got != nil {
		t.Fatal(got)
	}
	s.Placements[0].Start++
	if got := kernel.Check(p, s); len(got) != 1 {
		t.Errorf("got %q, want one overlap", got)
	}
}
