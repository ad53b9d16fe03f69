package solver

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/myopic-sched/myopic/internal/solver/model"
	"github.com/myopic-sched/myopic/internal/solver/packing"
	"github.com/myopic-sched/myopic/internal/solver/portfolio"
	"github.com/myopic-sched/myopic/kernel"
)

// leastLoad tries every way to give the tasks to processors.
func leastLoad(tasks []kernel.Task, loads []int64) int64 {
	if len(tasks) == 0 {
		return slices.Max(loads)
	}
	least := int64(model.Far)
	for q := range loads {
		if t := tasks[0]; t.Processors == nil || slices.Contains(t.Processors, q) {
			loads[q] += t.Duration
			least = min(least, leastLoad(tasks[1:], loads))
			loads[q] -= t.Duration
		}
	}
	return least
}

func TestBinPackingAloneAgreesWithATrialOfEveryAssignment(t *testing.T) {
	seen := tally{}
	for seed := range seeds(4) {
		random := rand.New(rand.NewPCG(seed, 1))
		processors, longest := 2+random.IntN(3), []int64{4, 20, 900}[seed%3]
		p := &kernel.Problem{Processors: kernel.Numbered(processors)}
		for range processors + 1 + random.IntN(4) {
			task := kernel.Task{Duration: 1 + random.Int64N(longest)}
			if seed%2 == 0 && random.IntN(2) == 0 {
				task.Processors = random.Perm(processors)[:1+random.IntN(2)]
			}
			p.Tasks = append(p.Tasks, task)
		}
		want := leastLoad(p.Tasks, make([]int64, processors))
		deadline := []int64{want - 1, want, 3 * want}[seed/6%3]
		for i := range p.Tasks {
			p.Tasks[i].Deadline = deadline
		}
		if deadline < want {
			want = noSchedule
		}
		x := newTrial(t, p, model.Question{}, seed)
		if x == nil {
			continue
		}
		end := x.pursue(portfolio.Packing, packing.NewSearch(x.first, x.Means), x.first, 1<<20)
		if !packing.Fits(x.first.Model) || !end.proved || end.least != want {
			t.Fatalf("seed %d: %+v, want makespan %d", seed, end, want)
		}
		seen[map[bool]string{true: "infeasible", false: "feasible"}[want == noSchedule]]++
	}
	seen.need(t, "feasible", "infeasible")
}

func TestADozenTestsOnFourMachinesAreProvedOptimal(t *testing.T) {
	p := &kernel.Problem{Processors: kernel.Numbered(4)}
	for _, duration := range []int64{648, 381, 520, 626, 501, 711, 670, 740, 560, 786, 490, 578} {
		p.Tasks = append(p.Tasks, kernel.Task{Duration: duration, Deadline: 9000})
	}
	if r := solve(t, p, Options{Objective: Makespan}); r.Makespan != 1809 || r.LowerBound != 1809 {
		t.Errorf("makespan %d and lower bound %d, want 1809", r.Makespan, r.LowerBound)
	}
}

// A planted suite fills each processor exactly, so only a perfect packing meets the bound.
func TestBalancingPacksSuitesOfTestsPerfectly(t *testing.T) {
	const processors, testsEach, makespan = 6, 9, 5000
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 0))
		p := &kernel.Problem{Processors: kernel.Numbered(processors)}
		for q := range processors {
			cuts := append(random.Perm(makespan)[:testsEach], 0, makespan)
			slices.Sort(cuts)
			for k := 1; k < len(cuts); k++ {
				test := kernel.Task{Duration: int64(cuts[k] - cuts[k-1]), Deadline: makespan}
				if seed%2 == 1 && k%3 == 0 {
					test.Processors = []int{q, (q + 1) % processors}[:1+k%2]
				}
				p.Tasks = append(p.Tasks, test)
			}
		}
		x := newTrial(t, p, model.Question{}, seed)
		if !packing.Fits(x.first.Model) {
			t.Fatalf("seed %d is not taken for bin packing", seed)
		}
		if got := x.pursue(portfolio.Balance, packing.NewBalancer(x.first, x.Means), x.first, 5000).least; got != makespan {
			t.Errorf("seed %d: makespan %d, want %d", seed, got, makespan)
		}
	}
}
