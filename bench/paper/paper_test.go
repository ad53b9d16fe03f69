package paper

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/myopic-sched/myopic/bench/sweep"
	"github.com/myopic-sched/myopic/internal/chart"
)

func run(t *testing.T, sets int64, grids ...sweep.Grid) *sweep.Table {
	t.Helper()
	s, err := sweep.New(sets, grids...)
	if err != nil {
		t.Fatal(err)
	}
	table, err := s.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return table
}

// The ratios here come from an independent implementation of the generator and
// the search, on 1,500 sets of its own.
func TestAgreesWithAnIndependentImplementation(t *testing.T) {
	const theirSets = 1500
	sets := int64(3000)
	if testing.Short() {
		sets = 200
	}
	for _, c := range []struct {
		grid sweep.Grid
		want []float64
	}{
		{greedy.With(sweep.Grid{"use-p": "0.1", "laxity": "0", "heuristic": "deadline+start,deadline,start,laxity,duration"}), []float64{76, 10, 76, 0, 14}},
		{sweep.Grid{"laxity": "0.1", "budget": "400", "k": "all,7,adaptive"}, []float64{5, 1, 4}},
		{sweep.Grid{"laxity": "0.4", "budget": "300"}, []float64{88}},
		{sweep.Grid{"budget": "300,400,500", "k": "adaptive,all"}, []float64{27, 29, 29, 16, 35, 38}},
		{sweep.Grid{"length": "400", "budget": "1000", "k": "adaptive,all"}, []float64{1, 0}},
	} {
		for i, row := range run(t, sets, c.grid).Rows {
			got, want := 100*row.Ratio(), c.want[i]
			p := max(want, rounding)
			slack := rounding + 3*math.Sqrt(p*(100-p)*(1.0/theirSets+1/float64(sets))) // three standard errors
			if t.Logf("%v, row %d: %.1f, and they have %v", c.grid, i, got, want); math.Abs(got-want) > slack {
				t.Errorf("that is more than %.1f apart", slack)
			}
		}
	}
}

func TestVerdicts(t *testing.T) {
	for _, c := range []struct {
		rule     rule
		measured estimate
		want     verdict
	}{
		{better, estimate{5, 1, 9, nil}, holds},
		{better, estimate{3, -1, 7, nil}, unclear},
		{better, estimate{-5, -9, -1, nil}, fails},
		{slight, estimate{2, 0, 5, nil}, holds},
		{slight, estimate{4, 1, 7, nil}, unclear},
		{slight, estimate{9, 6, 12, nil}, fails},
		{number(54), estimate{50, 47, 53, nil}, holds}, // within the error of both studies
		{number(55), estimate{50, 47, 53, nil}, fails},
		{number(45), estimate{50, 47, 53, nil}, fails},
		{number(50), estimate{50, 20, 80, nil}, unclear}, // too few sets to agree with anything
	} {
		if got := c.rule.apply(c.measured, paperSets); got != c.want {
			t.Errorf("%v measured as %v %s, want %s", c.rule, c.measured, got, c.want)
		}
	}
}

// rowOf returns a row of n sets, of which those from first up to end were scheduled.
func rowOf(n, first, end int) sweep.Row {
	row := sweep.Row{Tally: sweep.Tally{Sets: int64(n), Found: int64(end - first)}, Outcomes: make([]bool, n)}
	for i := first; i < end; i++ {
		row.Outcomes[i] = true
	}
	return row
}

func TestArithmeticOfEstimates(t *testing.T) {
	// Of 98 sets, a alone schedules 30 and b alone 10. With the added win and loss, the
	// interval is (31 - 11) ± 1.96 × √(31 + 11 - 20² / 100), in percent.
	a, b := ratioOf(rowOf(98, 0, 50)), ratioOf(rowOf(98, 30, 60))
	lead := estimate{20.41, 7.92, 32.08, nil}
	for name, c := range map[string][2]estimate{
		"minus":        {a.minus(b), lead},
		"minus itself": {a.minus(a), {0, -2.77, 2.77, nil}},
		"mean of like": {curve{a.minus(b), a.minus(b)}.mean(), lead},
		"mean of both": {curve{a.minus(b), b.minus(a)}.mean(), a.minus(a)},
		"least":        {least(a, b), b},
		"greatest":     {greatest(a, b), a},
		"gap":          {widestGap(curve{b}, curve{a}), lead},
	} {
		got, want := c[0], c[1]
		if max(math.Abs(got.value-want.value), math.Abs(got.low-want.low), math.Abs(got.high-want.high)) > 0.01 {
			t.Errorf("%s is %.2f (%.2f to %.2f), want %.2f (%.2f to %.2f)", name, got.value, got.low, got.high, want.value, want.low, want.high)
		}
	}
}

func TestIntervalsOfALeadCoverTheTruth(t *testing.T) {
	const trials, sets = 1000, 200
	random := rand.New(rand.NewPCG(1, 2))
	for _, chance := range []struct{ win, loss float64 }{{0.3, 0.1}, {0.01, 0}, {0.9, 0.02}} {
		covered, truth := 0, 100*(chance.win-chance.loss)
		for range trials {
			differences := make([]float64, sets)
			for i := range differences {
				if u := random.Float64(); u < chance.win {
					differences[i] = 100
				} else if u < chance.win+chance.loss {
					differences[i] = -100
				}
			}
			if e := paired(differences); e.low <= truth && truth <= e.high {
				covered++
			}
		}
		if covered < 930 {
			t.Errorf("with chances %+v, %d of %d intervals cover the lead", chance, covered, trials)
		}
	}
}

func TestVerdictsFollowTheData(t *testing.T) {
	// In this world the original algorithm schedules 79% of sets, and all else 100%.
	at := probe{row: func(g sweep.Grid) sweep.Row {
		if g["k"] == "all" {
			return rowOf(1000, 0, 790)
		}
		return rowOf(1000, 0, 1000)
	}}
	for says, want := range map[string]verdict{
		"The original, 20 to 30 tasks, p = 20":                  holds,
		"The original, 45 to 55 tasks, p = 20":                  fails,
		"When R ≥ 0.4, a budget of 300 schedules every set":     holds,
		"At 400, adaptive k beats the original at every R":      holds,
		"Min_D + Min_S is well ahead of every simple heuristic": fails,
	} {
		c := claims[slices.IndexFunc(claims, func(c claim) bool { return c.says == says })]
		if got := c.rule.apply(c.measure(at), 1000); got != want {
			t.Errorf("%q %s, want %s", says, got, want)
		}
	}
}

func TestSameInBothModels(t *testing.T) {
	findings := func(inWords, ofNumber verdict) []finding {
		return []finding{{claim: claim{rule: better}, verdict: inWords}, {claim: claim{rule: number(12)}, verdict: ofNumber}}
	}
	for _, shared := range []verdict{holds, unclear, fails} {
		if got := sameInBothModels(findings(holds, holds), findings(shared, fails)).verdict; got != shared {
			t.Errorf("with a claim that %s in shared memory alone, the verdict is %s", shared, got)
		}
	}
}

func TestEveryLineOfAFigureHasOnePointForEachX(t *testing.T) {
	o := Options{Runs: 2, Seed: 1}
	for i, f := range figures {
		panels := f.draw(i+1, "", run(t, 1, o.common().With(f.grid)).Pool()).(chart.Panels).Plots
		if len(panels) != len(settings) {
			t.Fatalf("figure %d has %d panels", i+1, len(panels))
		}
		for _, line := range panels[0].Series {
			xs := map[float64]bool{}
			for _, at := range line.Points {
				xs[at.X] = true
			}
			if len(xs) < 5 || len(xs) != len(line.Points) {
				t.Errorf("figure %d: line %q has points %v", i+1, line.Name, line.Points)
			}
		}
	}
}
