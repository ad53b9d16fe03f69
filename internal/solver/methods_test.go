package solver

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/myopic-sched/myopic/internal/solver/beam"
	"github.com/myopic-sched/myopic/internal/solver/bound"
	"github.com/myopic-sched/myopic/internal/solver/effort"
	"github.com/myopic-sched/myopic/internal/solver/greedy"
	model "github.com/myopic-sched/myopic/internal/solver/independent"
	"github.com/myopic-sched/myopic/internal/solver/learn"
	"github.com/myopic-sched/myopic/internal/solver/tree"
	"github.com/myopic-sched/myopic/kernel"
)

// A trial runs methods on a problem one at a time, as if the cheaper ones had all failed.
type trial struct {
	race
	t      *testing.T
	p      *kernel.Problem
	random *rand.Rand
}

// newTrial returns nil if p needs no search.
func newTrial(t *testing.T, p *kernel.Problem, seed uint64) *trial {
	x := &trial{t: t, p: p, random: rand.New(rand.NewPCG(seed, 0))}
	x.run = run{meter: effort.NewMeter(t.Context(), time.Time{}), workers: 1, seed: seed}
	if x.m = model.New(p, x.meter); len(x.m.Tasks) == 0 {
		return nil
	}
	if x.first = x.sketch(x.m).schedule; x.random.IntN(2) == 0 {
		x.groups, _ = x.count(x.m)
	}
	return x
}

func (x *trial) complete() []method {
	return []method{learner{learn.New(x.m, x.groups, x.first, x.random, x.meter), x.m}, brancher{tree.New(x.m, x.random, x.meter)}}
}

// answer takes up to so many steps, and checks any schedule.
func (x *trial) answer(m method, steps int) (v verdict) {
	for ; v.status == kernel.Unknown && steps > 0; steps-- {
		v = m.step()
	}
	if v.status == kernel.Feasible {
		if broken := kernel.Check(x.p, x.m.Export(x.p, v.schedule)); broken != nil {
			x.t.Fatalf("seed %d: %T: %v", x.seed, m, broken)
		}
	}
	return v
}

// least improves on each schedule until a step gives none. It returns the last
// makespan or -1, and the last verdict.
func (x *trial) least(m method, steps int) (least int64, v verdict) {
	for least = -1; ; {
		if v = x.answer(m, steps); v.status != kernel.Feasible {
			return least, v
		}
		makespan := x.m.Makespan(v.schedule)
		if least >= 0 && x.m.Origin+makespan >= least {
			x.t.Fatalf("seed %d: %T passed its limit", x.seed, m)
		}
		if least = x.m.Origin + makespan; makespan == bound.Makespan(x.m, nil, x.meter) {
			return least, verdict{status: kernel.Infeasible} // a race would end here too
		}
		m.improve(v.schedule, makespan-1)
	}
}

// exhaustive is the least makespan of the tasks that the methods see.
func (x *trial) exhaustive() int64 {
	searched := *x.p
	searched.Tasks = nil
	for _, i := range indexes(x.m, everyTask(x.m)) {
		searched.Tasks = append(searched.Tasks, x.p.Tasks[i])
	}
	return leastMakespan(&searched)
}

func (x *trial) checkRefutation(m method, v verdict) {
	if v.status != kernel.Infeasible || leastMakespan(alone(x.p, indexes(x.m, v.conflict))) >= 0 {
		x.t.Fatalf("seed %d: %T says %v, with conflict %v", x.seed, m, v.status, v.conflict)
	}
}

func smallTrials(t *testing.T, count uint64, test func(x *trial, least int64)) {
	for k := range count {
		seed := 1<<32 + *firstSeed + k
		if x := newTrial(t, smallProblem(seed), seed); x != nil {
			test(x, x.exhaustive())
		}
	}
}

const enoughSteps = 1 << 20

func TestEachCompleteMethodAloneAgreesWithExhaustiveSearch(t *testing.T) {
	smallTrials(t, smallProblems(), func(x *trial, want int64) {
		for _, m := range x.complete() {
			least, v := x.least(m, enoughSteps)
			if least != want || v.status != kernel.Infeasible {
				t.Fatalf("seed %d: %T ends %v at a makespan of %d, want %d", x.seed, m, v.status, least, want)
			}
			if want < 0 {
				x.checkRefutation(m, v)
			}
		}
	})
}

func TestARollingHorizonOfAFewTasksAgreesWithExhaustiveSearch(t *testing.T) {
	smallTrials(t, smallProblems(), func(x *trial, least int64) {
		roller := newRoller(x.run, x.m, x.first, x.random)
		roller.stride, roller.lookahead = 1+x.random.IntN(2), x.random.IntN(2)
		if v := x.answer(roller, enoughSteps); least < 0 {
			x.checkRefutation(roller, v)
		} else if v.status != kernel.Feasible {
			t.Fatalf("seed %d: %v, but the least makespan is %d", x.seed, v.status, least)
		}
	})
}

func TestAProbeAloneClosesOnTheLeastMakespan(t *testing.T) {
	smallTrials(t, smallProblems()/2, func(x *trial, least int64) {
		if least < 0 {
			return
		}
		best := x.answer(x.complete()[0], enoughSteps).schedule
		p := x.newProbe(0, x.random, x.meter)
		for p.floor < x.m.Makespan(best) {
			p.improve(best, x.m.Makespan(best)-1)
			if v := x.answer(p, 1); v.status == kernel.Feasible {
				best = v.schedule
			}
		}
		if x.m.Origin+p.floor != least {
			t.Fatalf("seed %d: the bound is %d, want %d", x.seed, x.m.Origin+p.floor, least)
		}
	})
}

func TestEachFinderAloneMakesOnlyValidSchedules(t *testing.T) {
	found := map[string]int{}
	smallTrials(t, smallProblems()/4, func(x *trial, _ int64) {
		finders := map[string]finder{
			methodBeam:    beam.New(x.m, x.groups, x.random, x.meter),
			methodWheel:   greedy.NewWheel(x.m, x.random, x.meter),
			methodShuffle: greedy.NewShuffle(x.m, x.first, x.random, x.meter),
			methodTrade:   greedy.NewTrade(x.m, x.first, x.random, x.meter),
		}
		if shapeOf(x.m).holders > 1 {
			finders[methodFocus] = newFocus(x.m, x.first, x.random, x.meter)
		}
		for _, name := range slices.Sorted(maps.Keys(finders)) {
			if least, _ := x.least(finding{finders[name]}, 20); least >= 0 {
				found[name]++
			}
		}
	})
	if len(found) != 5 {
		t.Errorf("some method never found a schedule: %v", found)
	}
}

// These are too large to enumerate, but large enough to restart, and to meet states again.
func TestTheCompleteMethodsAgreeWithEachOther(t *testing.T) {
	const steps = 300
	count, compared := smallProblems()/30, uint64(0)
	for k := range count {
		seed := *firstSeed + k
		x := newTrial(t, plantedProblem(seed, 9+int(seed%16), 10+int64(seed%37)), seed)
		var best, proved []int64
		for _, m := range x.complete() {
			least, v := x.least(m, steps)
			if v.status == kernel.Infeasible {
				proved = append(proved, least)
			}
			if least >= 0 {
				best = append(best, least)
			}
		}
		if len(proved) > 0 && (slices.Min(proved) < 0 || slices.Max(proved) > slices.Min(best)) {
			t.Fatalf("seed %d: a feasible problem has makespans %v, and proofs of %v", seed, best, proved)
		}
		if len(proved) == 2 {
			compared++
		}
	}
	if compared < count/2 {
		t.Errorf("both methods finished only %d problems of %d", compared, count)
	}
}
