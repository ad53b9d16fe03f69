package solver

import (
	"math/rand/v2"
	"testing"

	"github.com/myopic-sched/myopic/internal/solver/bound"
	"github.com/myopic-sched/myopic/internal/solver/effort"
	"github.com/myopic-sched/myopic/internal/solver/improvement"
	"github.com/myopic-sched/myopic/internal/solver/method"
	"github.com/myopic-sched/myopic/internal/solver/model"
	"github.com/myopic-sched/myopic/internal/solver/offsets"
	"github.com/myopic-sched/myopic/internal/solver/placement"
	"github.com/myopic-sched/myopic/internal/solver/portfolio"
	"github.com/myopic-sched/myopic/internal/solver/proof"
	"github.com/myopic-sched/myopic/internal/solver/rolling"
	"github.com/myopic-sched/myopic/internal/solver/tree"
	"github.com/myopic-sched/myopic/internal/solver/words"
	"github.com/myopic-sched/myopic/kernel"
)

// A trial runs methods on a problem one at a time, as if the cheaper ones had all failed.
type trial struct {
	method.Means
	t      *testing.T
	seed   uint64
	p      *kernel.Problem
	q      model.Question
	m      *model.Model
	first  method.Goal
	groups []bound.Group
}

// newTrial returns nil if p needs no search.
func newTrial(t *testing.T, p *kernel.Problem, q model.Question, seed uint64) *trial {
	if _, misfit := words.Misfit(p, q); misfit != "" {
		return nil
	}
	x := &trial{t: t, seed: seed, p: p, q: q, Means: method.Means{Random: rand.New(rand.NewPCG(seed, 0)), Meter: effort.Unhurried()}}
	x.m = model.New(p, q, x.Meter)
	x.first = method.Goal{Model: x.m.Tightened(), Best: x.m.NewSchedule()}
	if !fitsWindows(x.first.Model) {
		return nil
	}
	placement.NewInserter(x.m, x.Meter).Build(x.m.ByDeadline(), x.first.Best)
	x.first.Excess = max(1, x.first.Model.Excess(x.first.Best))
	if seed%3 > 0 {
		x.groups = bound.Loads(x.first.Model, x.Meter)
		x.groups = append(x.groups, bound.Cliques(x.first.Model, x.groups, 10, x.Meter)...)
	}
	return x
}

func fitsWindows(m *model.Model) bool {
	for i := range m.Tasks {
		if m.Tasks[i].Release > m.Tasks[i].LatestStart() {
			return false
		}
	}
	return true
}

func smallTrials(t *testing.T, parts uint64, test func(x *trial, least int64)) {
	for seed := range seeds(parts) {
		seed += 1 << 32
		p, q := smallProblem(seed), model.Question{}
		if seed%5 < 2 {
			p, q = smallSystem(seed), model.Question{Repeat: seed%7 > 0}
		} else if seed%7 == 0 {
			p, q = lateProblem(seed), model.Question{Lateness: true}
		}
		if x := newTrial(t, p, q, seed); x != nil && hasDeadline(p) {
			test(x, least(p, q))
		}
	}
}

func (x *trial) supports(features model.Features) bool {
	return x.first.Model.Features()&^features == 0
}

func (x *trial) complete() map[string]method.Method {
	all := map[string]method.Method{portfolio.Learning: proof.New(x.first, x.groups, x.Means)}
	if x.supports(tree.Supports) {
		all[portfolio.Tree] = tree.New(x.first, x.Means)
	}
	return all
}

func (x *trial) decide(m *model.Model, allowance int64) (report method.Report) {
	outcome := portfolio.Team{Meter: x.Meter, Workers: 1, Seed: x.Random.Uint64()}.Decide(m, allowance)
	if outcome.Solved {
		report.Schedule = outcome.Best
	}
	report.Conflict = outcome.Conflict
	return report
}

// An ending is how far a method got.
type ending struct {
	least    int64 // or noSchedule
	proved   bool
	conflict []int
}

// pursue improves on each schedule until there is a proof, or so many steps have been taken.
func (x *trial) pursue(name string, m method.Method, goal method.Goal, steps int) ending {
	end := ending{least: noSchedule}
	if goal.Minimizing {
		end.least = x.m.Value(goal.Limit + 1)
	}
	for ; steps > 0 && !end.proved; steps-- {
		report := m.Step()
		if s := report.Schedule; s != nil && goal.Model.Excess(s) <= 0 {
			if broken := check(x.p, x.m.Export(x.p, s), x.q); broken != nil {
				x.t.Fatalf("seed %d: %s: %v", x.seed, name, broken)
			}
			end.least = x.m.Value(x.m.Objective(s))
			goal = x.beyond(s)
			end.proved = !fitsWindows(goal.Model)
			if !end.proved {
				m.Aim(goal)
			}
		}
		if report.Conflict != nil || report.Floor > goal.Limit && goal.Minimizing {
			end.proved = true
			end.conflict = report.Conflict
		}
	}
	return end
}

func (x *trial) beyond(s *model.Schedule) method.Goal {
	limit := x.m.Objective(s) - 1
	return method.Goal{Model: x.m.Within(limit), Best: s, Excess: 1, Minimizing: true, Limit: limit}
}

func (x *trial) checkEnding(name string, end ending, want int64) {
	if !end.proved || end.least != want {
		x.t.Fatalf("seed %d: %s ends at %+v, want %d", x.seed, name, end, want)
	}
	if want == noSchedule {
		x.checkConflict(name, end.conflict)
	}
}

func (x *trial) checkConflict(name string, conflict []int) {
	if tasks := x.m.Indexes(x.m.WithChains(x.first.Model, conflict)); feasible(alone(x.p, tasks), x.q) {
		x.t.Fatalf("seed %d: %s blames %v, which are feasible", x.seed, name, tasks)
	}
}

const enoughSteps = 1 << 16

func TestEachCompleteMethodAloneAgreesWithExhaustiveSearch(t *testing.T) {
	smallTrials(t, 1, func(x *trial, least int64) {
		for name, m := range x.complete() {
			x.checkEnding(name, x.pursue(name, m, x.first, enoughSteps), least)
		}
	})
}

func TestARollingHorizonOfAFewTasksAgreesWithExhaustiveSearch(t *testing.T) {
	smallTrials(t, 2, func(x *trial, least int64) {
		if x.supports(rolling.Supports) {
			size := rolling.Size{Stride: 1 + x.Random.IntN(2), Lookahead: x.Random.IntN(2)}
			horizon := rolling.New(x.first, x.Means, size, x.decide)
			x.checkEnding(portfolio.Rolling, x.pursue(portfolio.Rolling, horizon, x.first, enoughSteps), least)
		}
	})
}

func TestAProbeAloneClosesOnTheLeastObjective(t *testing.T) {
	smallTrials(t, 2, func(x *trial, least int64) {
		if least == noSchedule {
			return
		}
		if goal := x.beyond(x.decide(x.m, portfolio.Unlimited).Schedule); fitsWindows(goal.Model) {
			probe := proof.NewProbe(goal, x.groups, x.Means)
			x.checkEnding(portfolio.Probing, x.pursue(portfolio.Probing, probe, goal, enoughSteps), least)
		}
	})
}

func TestCountingNeverClaimsTooMuch(t *testing.T) {
	seen := tally{}
	smallTrials(t, 1, func(x *trial, least int64) {
		m := x.first.Model
		if floor := m.Value(bound.Floor(m, x.groups, x.Meter)); floor > least {
			t.Fatalf("seed %d: the floor is %d, but the least objective is %d", x.seed, floor, least)
		}
		if overload := bound.FindOverload(m, x.groups, x.Meter); overload != nil {
			seen["overloaded"]++
			x.checkConflict("an overload", overload.Tasks())
		}
		if clash := bound.FindClash(m, x.Meter); clash != nil {
			seen["a clash"]++
			x.checkConflict("a clash", append(clash.A.Jobs, clash.B.Jobs...))
		}
	})
	seen.need(t, "overloaded", "a clash")
}

func TestEachSearchForSchedulesAloneMakesOnlyValidOnes(t *testing.T) {
	seen := tally{}
	smallTrials(t, 2, func(x *trial, _ int64) {
		all := map[string]method.Method{
			portfolio.Anneal:  improvement.NewAnnealer(x.first, x.Means),
			portfolio.Offsets: offsets.New(x.first, x.Means, x.decide),
		}
		if x.supports(improvement.SerialSupports) {
			all[portfolio.Genetic] = improvement.NewSerial(x.first, x.Means)
		}
		if x.supports(improvement.WheelSupports) {
			all[portfolio.Wheel] = improvement.NewWheel(x.first, x.Means)
		}
		if x.supports(improvement.TabuSupports) {
			all[portfolio.Tabu] = improvement.NewTabu(x.first, x.Means)
		}
		for name, m := range all {
			if x.pursue(name, m, x.first, 8).least != noSchedule {
				seen[name]++
			}
		}
	})
	seen.need(t, portfolio.Anneal, portfolio.Offsets, portfolio.Genetic, portfolio.Tabu, portfolio.Wheel)
}

// These are too large to enumerate, but large enough to restart, and to meet states again.
func TestTheCompleteMethodsAgreeWithEachOther(t *testing.T) {
	const steps = 400
	seen := tally{}
	for seed := range seeds(40) {
		p := plantedProblem(seed, 9+int(seed%13), 10+int64(seed%37))
		if seed%2 == 0 {
			p = project(seed, 9+int(seed%11), []int64{1, 1000}[seed/2%2])
		}
		x := newTrial(t, p, model.Question{}, seed)
		methods := x.complete()
		learning := x.pursue(portfolio.Learning, methods[portfolio.Learning], x.first, steps)
		branching := x.pursue(portfolio.Tree, methods[portfolio.Tree], x.first, steps)
		if learning.proved && learning.least > branching.least || branching.proved && branching.least > learning.least {
			t.Fatalf("seed %d: clause learning ends at %+v, and tree search at %+v", seed, learning, branching)
		}
		if learning.proved && branching.proved {
			seen["finished by both"]++
		}
	}
	seen.need(t, "finished by both")
}

// Tabu search takes its moves from a graph that it updates in place, with links of every kind.
func TestTabuSearchFindsTheLeastMakespanOfSmallShops(t *testing.T) {
	for seed := range seeds(100) {
		x := newTrial(t, shop(seed, 5, 4), model.Question{}, seed)
		want := x.pursue(portfolio.Learning, x.complete()[portfolio.Learning], x.first, enoughSteps).least
		if got := x.pursue(portfolio.Tabu, improvement.NewTabu(x.first, x.Means), x.first, 200).least; got != want {
			t.Fatalf("seed %d: makespan %d, want %d", seed, got, want)
		}
	}
}
