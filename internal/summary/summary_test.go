package summary

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/myopic-sched/myopic/internal/gantt/gantttest"
	"github.com/myopic-sched/myopic/internal/plaintext"
	"github.com/myopic-sched/myopic/kernel"
)

var update = flag.Bool("update", false, "rewrite the expected output in testdata")

func write(t *testing.T, s gantttest.Sample, width int) string {
	t.Helper()
	var out strings.Builder
	if err := Write(&out, s.Problem, s.Result, nil, width); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestOutput(t *testing.T) {
	for name, s := range gantttest.All() {
		got, path := write(t, s, 0), filepath.Join("testdata", strings.ReplaceAll(name, " ", "-")+".txt")
		if *update {
			if err := os.WriteFile(path, []byte(got), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		if want, err := os.ReadFile(path); err != nil || got != strings.ReplaceAll(string(want), "\r\n", "\n") {
			t.Errorf("the output differs from %s (%v):\n%s", path, err, got)
		}
	}
}

func TestFacts(t *testing.T) {
	small, conflict, large := gantttest.Small(), gantttest.Conflict(), gantttest.Grid(4, 100, 10)
	with := func(s gantttest.Sample, change func(*kernel.Result)) gantttest.Sample {
		change(&s.Result)
		return s
	}
	for want, s := range map[string]gantttest.Sample{
		"myopic, in 12.3µs": with(small, func(r *kernel.Result) { r.Method, r.Elapsed = "myopic", 12345*time.Nanosecond }),
		"variant soa, path avx2, k 7: 1,200 evaluations, 1 backtrack": with(small, func(r *kernel.Result) {
			r.Variant, r.Path, r.K, r.Evaluations, r.Backtracks = "soa", kernel.AVX2, 7, 1200, 1
		}),
		"10 ms: the makespan is optimal":                           with(small, func(r *kernel.Result) { r.Minimized, r.LowerBound = true, 100 }),
		"8.5 ms: the makespan is at most 1.5 ms above the optimum": with(small, func(r *kernel.Result) { r.Minimized, r.LowerBound = true, 85 }),
		"3 tasks, not proved minimal":                              with(conflict, func(r *kernel.Result) { r.Minimal = false }),
		`task "\x1b[0m"`:                                           with(conflict, func(r *kernel.Result) { r.Reason, r.Conflict = "task \"\x1b[0m\"", nil }),
		"and 90 more":                                              with(large, func(r *kernel.Result) { *r = kernel.Result{Status: kernel.Infeasible, Conflict: make([]int, 100)} }),
	} {
		if got := write(t, s, 0); !strings.Contains(got, want) {
			t.Errorf("%q is missing from:\n%s", want, got)
		}
	}
}

func TestWithoutDeadlinesTheLastTasksAreListed(t *testing.T) {
	s := gantttest.Grid(4, 98, 10)
	for i := range s.Problem.Tasks {
		s.Problem.Tasks[i].NoDeadline = true
	}
	const want = "The last tasks to finish:\ntask   processor  start  finish  holds\njob97  1            240     250  "
	if got := write(t, s, 0); !strings.Contains(got, want) {
		t.Errorf("%q is missing from:\n%s", want, got)
	}
}

func TestOutputIsHarmlessAtAnyWidth(t *testing.T) {
	for name, s := range gantttest.All() {
		for width := -1; width < 200; width += 7 {
			got := strings.ReplaceAll(write(t, s, width), "\n", "")
			if !utf8.ValidString(got) || strings.ContainsFunc(got, func(r rune) bool { return !unicode.IsGraphic(r) }) {
				t.Fatalf("%s, width %d: %q", name, width, got)
			}
		}
	}
}

func TestChartFitsTheWidth(t *testing.T) {
	for _, s := range []gantttest.Sample{gantttest.Small(), gantttest.Awkward(), gantttest.Epoch(), gantttest.Conflict()} {
		for width := leastWidth; width <= mostWidth; width++ {
			parts := strings.Split(write(t, s, width), "\n\n")
			for line := range strings.SplitSeq(parts[len(parts)-1], "\n") {
				if plaintext.Width(line) > width {
					t.Fatalf("wider than %d: %q", width, line)
				}
			}
		}
	}
}
