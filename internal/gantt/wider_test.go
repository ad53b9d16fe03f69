package gantt

import (
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/myopic-sched/myopic/internal/gantt/gantttest"
	"github.com/myopic-sched/myopic/kernel"
)

// count returns how many rectangles and paths have a class.
func (d svgDocument) count(class string) (n int) {
	for _, r := range d.Rects {
		n += bit(r.Class == class)
	}
	for _, path := range d.Paths {
		n += bit(path.Class == class)
	}
	return n
}

// With "go test -artifacts", the pictures are kept to be looked at.
func TestSVGDrawsTheWiderModel(t *testing.T) {
	const legend = 1
	for name, want := range map[string]map[string]int{
		"pipeline": {"shaft": 4 + legend, "shaft on-path": 2, "level": 1, "critical": 5 + 4 + legend, "late": 0},
		"late":     {"late": 2 + legend, "shaft on-path": 1},
		"chain":    {"shaft": 2 + legend, "critical": 0, "level": 0},
		"wrapping": {"wrapped": 2 + legend, "round": 5 + legend},
		"dated":    {"wrapped": 0, "round": 0},
	} {
		s := gantttest.All()[name]
		must(t, os.WriteFile(filepath.Join(t.ArtifactDir(), name+".svg"), []byte(draw(t, WriteSVG, s)), 0o600))
		doc := parseSVG(t, s)
		for class, n := range want {
			if got := doc.count(class); got != n {
				t.Errorf("%s has %d of class %q, want %d", name, got, class, n)
			}
		}
	}
}

func TestAWideTaskLiesOnEachOfItsProcessors(t *testing.T) {
	bars := parseSVG(t, gantttest.Pipeline()).bars("build")
	if len(bars) != 3 || bars[0].X != bars[1].X || bars[0].Y == bars[1].Y || !strings.Contains(bars[0].Tooltip, "width 2") {
		t.Errorf("the bars are %+v", bars)
	}
}

func TestAJobThatWrapsIsAlsoAtTheStart(t *testing.T) {
	doc := parseSVG(t, gantttest.Wrapping())
	track, bars := doc.Rects[1], doc.bars("send#0")
	copied, whole := bars[0], bars[1]
	if !near(copied.X, track.X, 1) || !near(copied.Width, whole.Width/2, 1) || !strings.Contains(copied.Tooltip, "start 8") {
		t.Errorf("%+v is not the second half of %+v", copied, whole)
	}
}

func TestWrappedCopies(t *testing.T) {
	for _, c := range []struct {
		start, duration int64
		want            []int64
	}{
		{6, 4, nil}, {7, 4, []int64{-3}}, {10, 0, []int64{0}}, {12, 3, []int64{2}}, {28, 4, []int64{8, -2}},
	} {
		var starts []int64
		for _, j := range wrappedCopies([]job{{Task: &kernel.Task{}, start: c.start, finish: c.start + c.duration}}, 10) {
			starts = append(starts, j.start)
		}
		if !slices.Equal(starts, c.want) {
			t.Errorf("a job of %d from %d is copied to %v, want %v", c.duration, c.start, starts, c.want)
		}
	}
}

func TestPoolLevels(t *testing.T) {
	s := gantttest.Pipeline()
	want := []level{{2, 7}, {3, 9}, {7, 7}, {8, 4}, {11, 8}, {16, 0}}
	if got := newChart(s.Problem, s.Result).pools.lanes[0].levels; !reflect.DeepEqual(got, want) {
		t.Errorf("the levels are %v, want %v", got, want)
	}
}

func TestWiderLanes(t *testing.T) {
	for want, s := range map[string]gantttest.Sample{
		"0 81%, 1 38%, 2 44%, memory 90%": gantttest.Pipeline(),
		"any of 3 15%, memory ×10 36%":    gantttest.Chain(),
		"0 40%, 1 40%, bus 80%":           gantttest.Wrapping(), // of the round, with send counted once
	} {
		if got := laneNames(newChart(s.Problem, s.Result)); got != want {
			t.Errorf("the lanes are %q, want %q", got, want)
		}
	}
}

func TestTheRulerFollowsTheClock(t *testing.T) {
	texts := parseSVG(t, gantttest.Dated()).Texts
	for _, want := range []string{"22:00", "2027-01-05", "02:00", "from 2027-01-04 20:30+01:00"} {
		if !slices.Contains(texts, want) {
			t.Errorf("%q is not among %q", want, texts)
		}
	}
}

func TestClockTicksAreFewAndOnTheAxis(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		start := rapid.Int64Min(0).Draw(t, "start")
		finish := rapid.Int64Min(start).Draw(t, "finish")
		unit := kernel.Unit{
			Name:     rapid.SampledFrom([]string{"ns", "ms", "s", "min", "h", "d"}).Draw(t, "unit"),
			Decimals: rapid.IntRange(0, 9).Draw(t, "decimals"),
			Calendar: kernel.Calendar{Clock: true, Dates: true, Origin: 900 * rapid.Int64Range(-1e5, 3e6).Draw(t, "origin")},
		}
		only := job{Task: &kernel.Task{Arrival: start, NoDeadline: true}, start: start, finish: finish}
		a := newAxis([]job{only}, unit, true, 0)
		if ticks := a.ticks(100); len(ticks) == 0 || len(ticks) > 13 || ticks[0] < a.from || ticks[len(ticks)-1] > a.to {
			t.Fatalf("the ticks of %+v are %v", a, ticks)
		}
	})
}
