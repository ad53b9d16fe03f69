package tree

import (
	"math/rand/v2"
	"testing"

	"github.com/myopic-sched/myopic/bench/generator"
	"github.com/myopic-sched/myopic/internal/solver/effort"
	"github.com/myopic-sched/myopic/internal/solver/method"
	"github.com/myopic-sched/myopic/internal/solver/model"
)

// searches returns a search for each of some sets that are tight, and feasible.
func searches(t *testing.T, length int64, count int) (all []*Search) {
	params := generator.Defaults()
	params.Length, params.Laxity = length, 0
	sets, err := generator.Sets(params, 1, count)
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range sets {
		means := method.Means{Random: rand.New(rand.NewPCG(1, 0)), Meter: effort.Unhurried()}
		m := model.New(p, model.Question{}, means.Meter).Tightened()
		all = append(all, New(method.Goal{Model: m, Best: m.NewSchedule(), Excess: 1}, means))
	}
	return all
}

func TestASearchThatDroppedCandidatesProvesNothing(t *testing.T) {
	retired := 0
	for k, s := range searches(t, 100, 50) {
		s.room = room{total: 0, few: 1}
		report := s.Step()
		for !report.HasNews() {
			report = s.Step()
		}
		if report.Conflict != nil {
			t.Fatalf("set %d is feasible, but tasks %v are blamed", k, report.Conflict)
		}
		if report.Retired {
			retired++
		}
	}
	if retired == 0 {
		t.Error("no search ran out of candidates")
	}
}

func TestTheCandidatesOfALongPathAreLinearInTheTasks(t *testing.T) {
	s := searches(t, 8000, 1)[0]
	s.room.total = 1000
	tasks := len(s.m.Tasks)
	for s.deepest < tasks/2 {
		s.Step()
	}
	if most := s.room.total + tasks + s.room.few*len(s.path); len(s.candidates) > most {
		t.Errorf("%d candidates at depth %d, want at most %d", len(s.candidates), len(s.path), most)
	}
}
