package paper

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/myopic-sched/myopic/bench/sweep"
	"github.com/myopic-sched/myopic/internal/chart"
	"github.com/myopic-sched/myopic/internal/curves"
)

// The paper's text does not give the range of R on its axes.
const laxityRange = "0:0.5:0.1"

var (
	greedy        = sweep.Grid{"k": "all", "budget": "none", "backtracks": "0"} // the original algorithm, with no backtracking
	allHeuristics = "deadline+start,deadline,start,laxity,duration,deadline+duration"
)

// A figure is a sweep, the parameter on its X axis, and those that name its lines.
type figure struct {
	title string
	grid  sweep.Grid
	x     string
	lines []string
}

// figures are the paper's, in its order. Use_P is 0.7 and R is 0.2 unless given.
// A budget of p × n takes n as the mean size: 25, or 50 at length 400.
var figures = []figure{
	{"Heuristics in the original algorithm, no backtracking, Use_P 0.1",
		greedy.With(sweep.Grid{"laxity": laxityRange, "use-p": "0.1", "heuristic": allHeuristics}), "laxity", []string{"heuristic"}},
	{"Heuristics in the original algorithm, no backtracking, Use_P 0.7",
		greedy.With(sweep.Grid{"laxity": laxityRange, "heuristic": allHeuristics}), "laxity", []string{"heuristic"}},
	{"The weight W in the original algorithm, no backtracking, R 0.2",
		greedy.With(sweep.Grid{"weight": "0,2,4:24:4", "use-p": "0.1,0.7"}), "weight", []string{"use-p"}},
	{"Resource contention in the original algorithm, no backtracking",
		greedy.With(sweep.Grid{"use-p": "0.1:0.9:0.2", "laxity": "0.2,0.4", "heuristic": "deadline+start,deadline"}), "use-p", []string{"heuristic", "laxity"}},
	{"The window k, no backtracking, Use_P 0.7",
		greedy.With(sweep.Grid{"laxity": laxityRange, "k": "3,5,7,all"}), "laxity", []string{"k"}},
	{"Budgets of 300 and 400 evaluations, Use_P 0.7",
		sweep.Grid{"laxity": laxityRange, "k": "7,all", "budget": "300,400"}, "laxity", []string{"k", "budget"}},
	{"Adaptive k, Use_P 0.7",
		sweep.Grid{"laxity": laxityRange, "k": "adaptive,all", "budget": "300,400"}, "laxity", []string{"k", "budget"}},
	{"Budgets of p × n: the original algorithm, 20 to 30 tasks, Use_P 0.7",
		sweep.Grid{"laxity": laxityRange, "k": "all", "budget": "300,400,500"}, "laxity", []string{"p"}},
	{"Budgets of p × n: the myopic algorithm with adaptive k, 20 to 30 tasks, Use_P 0.7",
		sweep.Grid{"laxity": laxityRange, "k": "adaptive", "budget": "300,400,500"}, "laxity", []string{"p"}},
	{"Budgets of p × n: the original algorithm, 45 to 55 tasks, Use_P 0.7",
		sweep.Grid{"laxity": laxityRange, "length": "400", "k": "all", "budget": "1000,1200,1400"}, "laxity", []string{"p"}},
	{"Budgets of p × n: the myopic algorithm with adaptive k, 45 to 55 tasks, Use_P 0.7",
		sweep.Grid{"laxity": laxityRange, "length": "400", "k": "adaptive", "budget": "600,800,1000"}, "laxity", []string{"p"}},
}

var axes = map[string]chart.Axis{
	"laxity": {Label: "laxity R"},
	"use-p":  {Label: "Use_P", Ticks: []float64{0.1, 0.3, 0.5, 0.7, 0.9}},
	"weight": {Label: "weight W", Ticks: []float64{0, 4, 8, 12, 16, 20, 24}},
}

func (f figure) draw(number int, note string, pooled *sweep.Table) chart.Figure {
	plot := curves.Plot{Title: fmt.Sprintf("Figure %d. %s", number, f.title), Note: note, X: axes[f.x]}
	for _, in := range settings {
		for _, row := range pooled.Rows {
			if row.Value("deadlines") != in.deadlines || row.Value("memory") != in.memory {
				continue
			}
			var line []string
			for _, name := range f.lines {
				line = append(line, label(name, row))
			}
			plot.Add(in.String(), strings.Join(line, ", "), numberIn(row, f.x), row)
		}
	}
	return plot.Figure()
}

func numberIn(row sweep.Row, name string) float64 {
	v, _ := strconv.ParseFloat(row.Value(name), 64)
	return v
}

var heuristicLabels = map[string]string{
	"deadline+start": "Min_D + Min_S", "deadline+duration": "Min_D + Min_P",
	"deadline": "Min_D", "start": "Min_S", "laxity": "Min_L", "duration": "Min_P",
}

// label names a row's value of a parameter in the paper's words.
func label(name string, row sweep.Row) string {
	value := row.Value(name)
	switch name {
	case "heuristic":
		return heuristicLabels[value]
	case "k":
		return algorithmLabel(value)
	case "p":
		const lengthPerTask = 8 // 25 tasks at length 200
		return fmt.Sprintf("p = %v, budget %s", numberIn(row, "budget")*lengthPerTask/numberIn(row, "length"), row.Value("budget"))
	case "budget":
		return "budget " + value
	}
	return strings.TrimPrefix(axes[name].Label, "laxity ") + " " + value
}

func algorithmLabel(k string) string {
	switch k {
	case "all":
		return "original"
	case "adaptive":
		return "adaptive k"
	}
	return "k = " + k
}

// A setting is a reading of the deadlines, and a memory model.
type setting struct{ deadlines, memory string }

var (
	literal   = setting{"paper", "local"} // the one whose results the paper prints
	staggered = setting{"staggered", "local"}
	settings  = []setting{literal, literal.shared(), staggered, staggered.shared()}
)

func (s setting) shared() setting { return setting{s.deadlines, "shared"} }

func (s setting) grid() sweep.Grid { return sweep.Grid{"deadlines": s.deadlines, "memory": s.memory} }

func (s setting) String() string {
	if s.deadlines == literal.deadlines {
		return "The paper's deadlines, " + s.memory + " memory"
	}
	return "Staggered deadlines (ours), " + s.memory + " memory"
}
