package restarts

import (
	"reflect"
	"slices"
	"testing"

	"github.com/myopic-sched/myopic/bench/generator"
	"github.com/myopic-sched/myopic/internal/solver/method"
	"github.com/myopic-sched/myopic/internal/solver/model"
	"github.com/myopic-sched/myopic/kernel"
)

func TestEachReportBeatsTheLast(t *testing.T) {
	for seed, shape := range shapes(30) {
		m := modelOf(shape.draw(uint64(seed)))
		s := searchOf(m, 1, kernel.AnyPath)
		var reported []*model.Schedule
		for range 20 {
			if schedule := s.Step().Schedule; schedule != nil {
				reported = append(reported, schedule)
			}
		}
		if len(reported) == 0 {
			t.Errorf("%+v: nothing was reported", shape)
		}
		for k := 1; k < len(reported); k++ {
			if m.Excess(reported[k]) >= m.Excess(reported[k-1]) {
				t.Errorf("%+v: report %d is no better than the one before", shape, k)
			}
		}
	}
}

func tightSets(t *testing.T, change func(*generator.Params)) []*kernel.Problem {
	params := generator.Defaults()
	params.Laxity = 0
	change(&params)
	sets, err := generator.Sets(params, 3, 10)
	if err != nil {
		t.Fatal(err)
	}
	return sets
}

func TestFindSolvesTightSets(t *testing.T) {
	fine := tightSets(t, func(p *generator.Params) { p.Laxity = 0.02 })
	for _, p := range fine {
		for i := range p.Tasks {
			p.Tasks[i].Duration = p.Tasks[i].Duration<<32 - int64(i)
			p.Tasks[i].Deadline <<= 32
		}
	}
	for name, sets := range map[string][]*kernel.Problem{
		"pinned":        tightSets(t, func(*generator.Params) {}),
		"any processor": tightSets(t, func(p *generator.Params) { p.SharedMemory, p.Laxity = true, 0.05 }),
		"long":          tightSets(t, func(p *generator.Params) { p.Length, p.Laxity = 800, 0.1 }),
		"fine times":    fine,
	} {
		for k, p := range sets {
			schedule, found := Find(p, 1, 20e6)
			if !found {
				t.Errorf("%s, set %d: no schedule", name, k)
			} else if violations := kernel.Check(p, schedule); len(violations) > 0 {
				t.Errorf("%s, set %d: %v", name, k, violations[0])
			}
			if again, _ := Find(p, 1, 20e6); !reflect.DeepEqual(again, schedule) {
				t.Errorf("%s, set %d: the same seed gave another schedule", name, k)
			}
		}
	}
}

func TestFindGivesUpWithinItsWork(t *testing.T) {
	task := kernel.Task{Duration: 5, Deadline: 9}
	p := &kernel.Problem{Processors: kernel.Numbered(1), Tasks: []kernel.Task{task, task}}
	if _, found := Find(p, 1, 1e6); found {
		t.Error("two tasks of 5 fit in 9")
	}
}

// The hidden schedule of a generated set shows how short one can be.
func TestAimingLowerShortensTheSchedule(t *testing.T) {
	for k, p := range tightSets(t, func(*generator.Params) {}) {
		hidden := p.Tasks[0].Deadline
		for i := range p.Tasks {
			p.Tasks[i].Deadline = 10 * hidden
		}
		m := modelOf(p)
		s := searchOf(m, 1, kernel.AnyPath)
		makespan := int64(model.Far)
		for round := 0; round < 3000 && makespan*m.Grain > hidden; round++ {
			if best := s.Step().Schedule; best != nil {
				makespan = m.Objective(best)
				s.Aim(method.Goal{Model: m.Within(makespan - 1), Best: best, Excess: 1, Minimizing: true})
			}
		}
		if makespan*m.Grain > hidden {
			t.Errorf("set %d: the makespan is %d, want at most %d", k, makespan*m.Grain, hidden)
		}
	}
}

func TestFitsKnowsItsLimits(t *testing.T) {
	problem := func(tasks int, spacing int64) *model.Model {
		p := &kernel.Problem{Processors: kernel.Numbered(1)}
		p.Tasks = slices.Repeat([]kernel.Task{{Duration: 3}}, tasks)
		for i := range p.Tasks {
			p.Tasks[i].Arrival = int64(i) * spacing
			p.Tasks[i].Deadline = p.Tasks[i].Arrival + 4
		}
		return modelOf(p)
	}
	if largest := problem(maxTasks, 3); !Fits(largest) {
		t.Error("the largest model does not fit")
	} else if s := searchOf(largest, 1, kernel.AnyPath).Step().Schedule; largest.Excess(s) > 0 {
		t.Error("the largest model was not solved")
	}
	if Fits(problem(maxTasks+1, 3)) {
		t.Error("too many tasks fit")
	}
	if Fits(problem(10, 1e9+1)) {
		t.Error("tasks that vanish in the lanes' ticks fit")
	}
}
