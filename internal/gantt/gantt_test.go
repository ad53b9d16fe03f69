package gantt

import (
	"encoding/xml"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/myopic-sched/myopic/internal/gantt/gantttest"
	"github.com/myopic-sched/myopic/internal/plaintext"
	"github.com/myopic-sched/myopic/kernel"
)

type writer func(io.Writer, *kernel.Problem, kernel.Result) error

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func draw(t *testing.T, write writer, s gantttest.Sample) string {
	t.Helper()
	var out strings.Builder
	must(t, write(&out, s.Problem, s.Result))
	return out.String()
}

func near(got, want, tolerance float64) bool { return math.Abs(got-want) <= tolerance }

type svgDocument struct {
	Height float64   `xml:"height,attr"`
	Texts  []string  `xml:"text"`
	Rects  []svgRect `xml:"rect"`
	Paths  []struct {
		Class string `xml:"class,attr"`
	} `xml:"path"`
}

type svgRect struct {
	Class   string  `xml:"class,attr"`
	Fill    string  `xml:"fill,attr"`
	X       float64 `xml:"x,attr"`
	Y       float64 `xml:"y,attr"`
	Width   float64 `xml:"width,attr"`
	Height  float64 `xml:"height,attr"`
	Tooltip string  `xml:"title"`
}

func parseSVG(t *testing.T, s gantttest.Sample) (doc svgDocument) {
	t.Helper()
	must(t, xml.Unmarshal([]byte(draw(t, WriteSVG, s)), &doc))
	return doc
}

// bars returns a task's bars, from the top down.
func (d svgDocument) bars(task string) []svgRect {
	return slices.DeleteFunc(slices.Clone(d.Rects), func(r svgRect) bool { return !strings.HasPrefix(r.Tooltip, task+"\n") })
}

func TestSVGIsWellFormedAndInBounds(t *testing.T) {
	for name, s := range gantttest.All() {
		doc := parseSVG(t, s)
		for _, r := range doc.Rects {
			if !(r.X >= 0 && r.Y >= 0 && r.Width > 0 && r.Height > 0 && r.X+r.Width <= pictureWidth && r.Y+r.Height <= doc.Height) {
				t.Errorf("%s: %+v is empty or out of bounds", name, r)
			}
		}
	}
}

func TestSVGPlacesUnixNanosecondsExactly(t *testing.T) {
	doc := parseSVG(t, gantttest.Epoch())
	track, second := doc.Rects[1], doc.bars("second")[0]
	if !near(second.X, track.X+0.3*track.Width, 1) || !near(second.Width, 0.7*track.Width, 2) {
		t.Errorf("the bar %+v does not cover the last 70%% of %+v", second, track)
	}
	if !slices.Contains(doc.Texts, "time after 1790000000123456789") {
		t.Errorf("the base of the axis is not among %q", doc.Texts)
	}
}

func TestSVGTellsSharedFromExclusive(t *testing.T) {
	doc := parseSVG(t, gantttest.Small())
	read, scan, write := doc.bars("read")[1], doc.bars("scan")[1], doc.bars("write")[1] // in the table's lane
	if !strings.Contains(read.Fill, "hatch") || strings.Contains(write.Fill, "hatch") {
		t.Errorf("shared use is filled with %s, and exclusive use with %s", read.Fill, write.Fill)
	}
	if read.Y+read.Height > scan.Y {
		t.Errorf("shared holders hide each other: %+v and %+v", read, scan)
	}
}

func TestSVGMarksArrivalsAndDeadlines(t *testing.T) {
	count := map[string]int{}
	for _, path := range parseSVG(t, gantttest.Small()).Paths {
		count[path.Class]++
	}
	// Six tasks, of which one has no deadline; and the legend.
	if count["arrival"] != 6+1 || count["deadline"] != 5+2 || count["instant"] != 2+1 {
		t.Errorf("the marks are %v", count)
	}
}

func TestSVGKeepsNamesAsText(t *testing.T) {
	s := gantttest.Awkward()
	texts := parseSVG(t, s).Texts
	for i := range s.Problem.Tasks {
		if name := plaintext.TaskName(s.Problem, i); !slices.Contains(texts, name) {
			t.Errorf("no label reads %q", name)
		}
	}
}

func TestSVGBreaksANameBeforeCuttingIt(t *testing.T) {
	s := gantttest.Epoch()
	s.Problem.Tasks[0].Name, s.Problem.Tasks[0].Duration = "read_all_wheels", 9
	if texts := parseSVG(t, s).Texts; !slices.Contains(texts, "read_all") || !slices.Contains(texts, "wheels") {
		t.Errorf("the labels are %q", texts)
	}
}

func TestSVGWrapsAReasonWithoutCuttingIt(t *testing.T) {
	s := gantttest.Epoch()
	s.Result = kernel.Result{Reason: strings.Repeat("WM_10ms#0, ", 30) + "and more"}
	if all := strings.Join(parseSVG(t, s).Texts, " "); !strings.Contains(all, s.Result.Reason) {
		t.Errorf("the text is %q", all)
	}
}

func TestLargeSVGIsBoundedAndSaysSo(t *testing.T) {
	s := gantttest.Grid(4, 37_459, 10_000)
	for _, r := range []kernel.Result{s.Result, {}} {
		svg := draw(t, WriteSVG, gantttest.Sample{Problem: s.Problem, Result: r})
		if len(svg) > 2<<20 || !strings.Contains(svg, ": the 24 busiest of ") {
			t.Errorf("%v: the picture has %d bytes, or does not say what it leaves out", r.Status, len(svg))
		}
	}
}

func TestPageTooLargeToZoomHoldsThePicture(t *testing.T) {
	s := gantttest.Small()
	var page strings.Builder
	must(t, newChart(s.Problem, s.Result).writePage(&page, 5))
	if got := page.String(); !strings.Contains(got, "more than 5 bars") || !strings.Contains(got, draw(t, WriteSVG, s)) {
		t.Errorf("the page is:\n%s", got)
	}
}

func TestWriteErrorsAreReturned(t *testing.T) {
	s := gantttest.Small()
	_, closed := io.Pipe()
	closed.Close()
	for _, err := range []error{WriteSVG(closed, s.Problem, s.Result), WritePage(closed, s.Problem, s.Result), WriteText(closed, s.Problem, s.Result, 80)} {
		if !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("got %v, want the writer's error", err)
		}
	}
}

func laneNames(c *chart) string {
	var names []string
	for _, l := range slices.Concat(c.processors.lanes, c.resources.lanes, c.pools.lanes) {
		names = append(names, strings.TrimSpace(l.name+" "+l.load))
	}
	return strings.Join(names, ", ")
}

func TestLanes(t *testing.T) {
	pinned := gantttest.Conflict()
	pinned.Problem.Tasks[1].Processors, pinned.Problem.Tasks[2].Processors = []int{2}, []int{2}
	relaxed := gantttest.Conflict() // a distant deadline must not dilute the demand of the rest
	relaxed.Problem.Tasks[1].Deadline = 1000
	for want, s := range map[string]gantttest.Sample{
		"arm 40%, bus 40%, map 80%":                                    relaxed,
		"cpu0 100%, cpu1 70%, table 70%, buffer[0] 70%, buffer[1] 30%": gantttest.Small(),
		"arm 80%, bus 80%, map 80%":                                    gantttest.Conflict(),
		"any of 3 13%, 2 80%, arm 80%, bus 80%, map 80%":               pinned,
	} {
		if got := laneNames(newChart(s.Problem, s.Result)); got != want {
			t.Errorf("the lanes are %q, want %q", got, want)
		}
	}
}

func TestPeriodicName(t *testing.T) {
	for name, want := range map[string]string{"read#12": "read", "a#1#2": "a#1", "read12": "read12", "c#": "c#", "#3": "#3", "T7J3": "T7", "OBJ3": "OBJ3"} {
		if got := periodicName(name); got != want {
			t.Errorf("periodicName(%q) = %q, want %q", name, got, want)
		}
	}
}

func TestStackUsesFewestRowsWithoutOverlap(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		starts := rapid.SliceOf(rapid.Int64Range(0, 40)).Draw(t, "starts")
		extent := func(b bar) (int64, int64) { return starts[b.job], starts[b.job] + int64(b.job%7) }
		var l lane
		for i := range starts {
			l.bars = append(l.bars, bar{job: i})
		}
		l.stack(extent)
		deepest := 1
		for time := range int64(50) {
			rows := map[int]bool{}
			for _, b := range l.bars {
				if from, to := extent(b); from <= time && time < to {
					if rows[b.row] || b.row >= l.rows {
						t.Fatalf("row %d of %d is not free at %d", b.row, l.rows, time)
					}
					rows[b.row] = true
				}
			}
			deepest = max(deepest, len(rows))
		}
		if l.rows != deepest {
			t.Fatalf("%d rows, where %d would do", l.rows, deepest)
		}
	})
}

func TestTicksAreFewAndOnTheAxis(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		start := rapid.Int64Min(0).Draw(t, "start")
		finish := rapid.Int64Min(start).Draw(t, "finish")
		unit := kernel.Unit{Decimals: rapid.IntRange(0, 12).Draw(t, "decimals")}
		a := newAxis([]job{{Task: &kernel.Task{Arrival: start, NoDeadline: true}, start: start, finish: finish}}, unit, true, 0)
		ticks := a.ticks(100)
		if len(ticks) == 0 || len(ticks) > 13 || ticks[0] < a.from || ticks[len(ticks)-1] > a.to {
			t.Fatalf("the ticks of %+v are %v", a, ticks)
		}
	})
}
