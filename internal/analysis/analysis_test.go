package analysis

import (
	"slices"
	"testing"

	"github.com/myopic-sched/myopic/internal/gantt/gantttest"
	"github.com/myopic-sched/myopic/kernel"
)

func TestCriticalPath(t *testing.T) {
	const fetch, build, lint, test, done = 0, 1, 2, 3, 5
	paused := gantttest.Pipeline()
	paused.Result.Schedule.Placements[5].Start++
	for name, c := range map[string]struct {
		sample gantttest.Sample
		want   []int
	}{
		"through order and a pool": {gantttest.Pipeline(), []int{fetch, build, lint, test, done}},
		"to the latest task":       {gantttest.Late(), []int{fetch, build, lint, test}},
		"back to a pause":          {paused, []int{done}},
		"with no order":            {gantttest.Small(), nil},
		"with no schedule":         {gantttest.Chain(), nil},
	} {
		if got := CriticalPath(c.sample.Problem, &c.sample.Result); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestEarliestStartsCountOnlyTheChosenTasks(t *testing.T) {
	p := gantttest.Pipeline().Problem
	if got, want := EarliestStarts(p, []int{0, 1, 2, 3, 4, 5}), []int64{0, 2, 2, 8, 3, 13}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	p.FixedStarts = []kernel.FixedStart{{Task: 1, Start: 1}}
	if got := EarliestStarts(p, []int{1, 3})[3]; got != 7 {
		t.Errorf("without fetch, test starts at %d, want 7", got)
	}
}

func TestAResponseCountsFromTheStartOfThePeriod(t *testing.T) {
	s := gantttest.Wrapping()
	s.Problem.Cycle.Series[1].ReleaseJitter = 3
	want := []Response{{Jobs: 2, Worst: 4, StartJitter: 2}, {Jobs: 1, Worst: 7}}
	if got := Responses(s.Problem, s.Result.Schedule); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAWideTaskLoadsEachOfItsProcessors(t *testing.T) {
	s := gantttest.Pipeline()
	if got, want := Busy(s.Problem, s.Result.Schedule), []int64{13, 6, 7}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
