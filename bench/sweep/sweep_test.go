package sweep

import (
	"bytes"
	"context"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/myopic-sched/myopic"
	"github.com/myopic-sched/myopic/bench/generator"
	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants"
)

// small is the grid of the files in testdata, which have 25 sets.
var small = Grid{"use-p": "0.1,0.7", "laxity": "0.2,0.4", "k": "3,adaptive", "budget": "300"}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func csvOf(t *Table) string {
	var out bytes.Buffer
	t.WriteCSV(&out)
	return out.String()
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got error %v, want one with %q", err, want)
	}
}

func TestCountsAreThoseOfSolvingEachSet(t *testing.T) {
	const sets = 30
	grid := Grid{"seed": "9", "laxity": "0.1,0.4", "memory": "local,shared", "deadlines": "paper,staggered", "k": "5", "weight": "3", "budget": "12.5n", "backtracks": "9"}
	s := must(New(sets, grid))
	s.KeepOutcomes = true
	rows := must(s.Run(t.Context())).Rows
	if len(rows) != 8 {
		t.Fatalf("%d rows", len(rows))
	}
	for _, row := range rows {
		p := generator.Defaults().WithPaperSizes()
		p.Laxity = map[string]float64{"0.1": 0.1, "0.4": 0.4}[row.Value("laxity")]
		p.SharedMemory, p.Staggered = row.Value("memory") == "shared", row.Value("deadlines") == "staggered"
		var want Tally
		for i, set := range must(generator.Sets(p, 9, sets)) {
			r := must(myopic.Solve(t.Context(), set, myopic.Options{Algorithm: myopic.Myopic, K: 5, Weight: new(int64(3)), BudgetPerTask: 12.5, Backtracks: new(int64(9))}))
			want.add(Tally{Sets: 1, Tasks: int64(len(set.Tasks)), Evaluations: r.Evaluations, Backtracks: r.Backtracks})
			if r.Status == kernel.Feasible {
				want.Found++
			}
			if row.Outcomes[i] != (r.Status == kernel.Feasible) {
				t.Errorf("row %v has the wrong outcome for set %d", row.key, i)
			}
		}
		if row.Tally != want {
			t.Errorf("row %v is %+v, want %+v", row.key, row.Tally, want)
		}
	}
}

func TestWorkersAndVariantChangeNothing(t *testing.T) {
	want := csvOf(must(must(New(40, small)).Run(t.Context())))
	for i, v := range variants.All() {
		s := must(New(40, small))
		s.Workers, s.Variant = 2*i+1, v.Name
		if csvOf(must(s.Run(t.Context()))) != want {
			t.Errorf("variant %s on %d workers differs", v.Name, s.Workers)
		}
	}
}

func TestAnEndlessSearchCanBeCancelled(t *testing.T) {
	s := must(New(100, Grid{"length": "4000", "laxity": "0", "k": "all", "budget": "none"}))
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	if _, err := s.Run(ctx); err != context.DeadlineExceeded {
		t.Errorf("got %v", err)
	}
	if got := s.table.Rows[0].Tally; got != (Tally{}) {
		t.Errorf("a search that was cut short counts as %+v", got)
	}
}

func TestListsAndRanges(t *testing.T) {
	for _, c := range []struct{ name, list, column, want string }{
		{"laxity", "0:0.3:0.1", "laxity", "0 0.1 0.2 0.3"},
		{"laxity", "0.50, .5,-0,1e-1", "laxity", "0.5 0 0.1"},
		{"k", "all,2:4,03", "window", "all 2 3 4"},
		{"budget", "20.0n,none,100:350:100", "budget", "20n none 100 200 300"},
		{"seed", "18446744073709551614:18446744073709551615", "seed", "18446744073709551614 18446744073709551615"},
		{"laxity", "0,0.1,0.5", "window", "14 13 11"},
		{"w3", "0,20", "window", "8 16"},
	} {
		var got []string
		for _, row := range must(New(1, Grid{c.name: c.list})).table.Rows {
			got = append(got, row.Value(c.column))
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%s %s gives %s %v, want %s", c.name, c.list, c.column, got, c.want)
		}
	}
}

func TestSizeRange(t *testing.T) {
	for list, want := range map[string][2]int{"auto": {20, 30}, "0": {0, 0}, "24": {24, 0}} {
		if p := must(New(1, Grid{"min-tasks": list})).cells[0].sets; [2]int{p.MinTasks, p.MaxTasks} != want {
			t.Errorf("min-tasks %s gives %d to %d", list, p.MinTasks, p.MaxTasks)
		}
	}
	_, err := must(New(1, Grid{"min-tasks": "99"})).Run(t.Context())
	wantError(t, err, "size range")
}

func TestBadGridsAreRefused(t *testing.T) {
	for want, grid := range map[string]Grid{
		`unknown parameter "lax"`:     {"lax": "1"},
		`laxity "NaN": want`:          {"laxity": "NaN"},
		`laxity "": want`:             {"laxity": "0.1,"},
		"use-p is 2":                  {"use-p": "0.5,2"},
		`k "0": want`:                 {"k": "0"},
		`budget "-1n": want`:          {"budget": "-1n"},
		"weight is 2000":              {"weight": "2000"},
		"unknown heuristic":           {"heuristic": "best"},
		"want local or shared":        {"memory": "far"},
		"that rises":                  {"k": "5:1"},
		`"1:5:0": want a range`:       {"k": "1:5:0"},
		`"1:1e999999": want a range`:  {"k": "1:1e999999"},
		"needs a step":                {"laxity": "0:0.5"},
		"more combinations than":      {"k": "1:1000", "budget": "1:1000"},
		`resources "0.5": want a who`: {"resources": "0:1:0.5"},
	} {
		_, err := New(1, grid)
		wantError(t, err, want)
	}
	_, err := New(0, small)
	wantError(t, err, "sets is 0")
}

func TestWilsonInterval(t *testing.T) {
	// By definition, the ratio lies 1.96 standard errors from each bound.
	for _, tally := range []Tally{{Sets: 263, Found: 81}, {Sets: 20}, {Sets: 29, Found: 1}, {Sets: 1000, Found: 1000}} {
		low, high := tally.Interval()
		reach := func(p float64) float64 { return 1.96 * math.Sqrt(p*(1-p)/float64(tally.Sets)) }
		if low >= high || math.Abs(low+reach(low)-tally.Ratio()) > 1e-4 || math.Abs(high-reach(high)-tally.Ratio()) > 1e-4 {
			t.Errorf("%d of %d: got %v to %v", tally.Found, tally.Sets, low, high)
		}
	}
}

func TestSelectAndPool(t *testing.T) {
	table := must(must(New(10, Grid{"seed": "1:3", "k": "3,7"}, Grid{"k": "7,9"})).Run(t.Context()))
	if len(table.Rows) != 7 {
		t.Fatalf("the grids share a row, but give %d", len(table.Rows))
	}
	pooled := must(table.Select(Grid{"seed": "1:3", "k": "7"})).Pool().Rows
	if len(pooled) != 1 || pooled[0].Sets != 30 || pooled[0].Value("seed") != "1 2 3" || pooled[0].Value("k") != "7" {
		t.Errorf("got %+v", pooled)
	}
	_, err := table.Select(Grid{"k": "4"})
	wantError(t, err, "no row")
}

func TestPlotChoosesItsAxis(t *testing.T) {
	for want, grid := range map[string]Grid{
		"Success ratio by laxity<": small,
		"Success ratio by budget<": {"budget": "10,100,1000", "laxity": "0,0.5"},
		"Success ratio<":           {"k": "7,all", "seed": "1,2"},
	} {
		if svg := must(must(must(New(2, grid)).Run(t.Context())).SVG("")); !bytes.Contains(svg, []byte(want)) {
			t.Errorf("the plot of %v has no title %q", grid, want)
		}
	}
	wantError(t, must(New(1, small)).CheckX("k"), "all numbers")
	_, err := must(New(1, Grid{"k": "1:20", "weight": "1:20"})).table.SVG("")
	wantError(t, err, "20 lines")
}

// BenchmarkSweep times one search of a sweep on one core, with its share of
// drawing the sets.
func BenchmarkSweep(b *testing.B) {
	for name, grid := range map[string]Grid{"one": {}, "laxity×k": {"laxity": "0:0.5:0.1", "k": "3,7,adaptive,all"}} {
		b.Run("grid="+name, func(b *testing.B) {
			rows := len(must(New(1, grid)).cells)
			s := must(New(int64(b.N/rows+1), grid))
			s.Workers = 1
			must(s.Run(b.Context()))
		})
	}
}
