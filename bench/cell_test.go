package bench

import (
	"strings"
	"testing"

	"github.com/myopic-sched/myopic/kernel"
)

// Stored results are matched by these names.
func TestCellNames(t *testing.T) {
	for want, cell := range map[string]Cell{
		"n=25/k=12/H=400/R=0.2/use=0.7/model=local":                  Paper(),
		"n=25/k=12/H=400/R=0.2/use=0.7/model=shared":                 sharedMemory(),
		"n=100/k=all/H=default/R=1/use=0.7/model=local":              relaxed(100, kernel.All),
		"n=25/k=12/H=400/R=0.2/use=0.7/model=local/sets=9":           paperWith(func(c *Cell) { c.Sets = 9 }),
		"n=25/k=12/H=400/R=0.2/use=0.7/model=local/heuristic=laxity": paperWith(func(c *Cell) { c.Heuristic = kernel.MinLaxity }),
		"n=25/k=12/H=400/input=my_sets_2.jsonl":                      paperWith(func(c *Cell) { c.Input = &Input{Name: "my sets-2.jsonl"} }),
	} {
		if got := cell.String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestBudgets(t *testing.T) {
	for budget, want := range map[Budget]int64{
		"400": 400, "0": 0, "20n": 2000, "0.29n": 29, "1e300n": 1 << 62,
		"none": kernel.Unlimited, DefaultBudget: kernel.DescentCost(100, 12) + 2000,
	} {
		if got, err := budget.evaluations(100, 12); got != want || err != nil {
			t.Errorf("%s: got %d, %v; want %d", budget, got, err, want)
		}
	}
	for _, budget := range []Budget{"", "n", "-1", "-2n", "NaNn", "1.5", "lots"} {
		if got, err := budget.evaluations(100, 12); err == nil {
			t.Errorf("%q: got %d, want an error", budget, got)
		}
	}
}

func TestBadCellsAreRefused(t *testing.T) {
	for want, change := range map[string]func(*Cell){
		"n is 1":        func(c *Cell) { c.N = 1 },
		"n is 5000001":  func(c *Cell) { c.N = kernel.MaxTasks + 1 },
		"sets of 25":    func(c *Cell) { c.Sets = 1 << 30 },
		"budget is":     func(c *Cell) { c.Budget = "lots" },
		"no task sets":  func(c *Cell) { c.Input = &Input{Name: "empty"} },
		"descent takes": func(c *Cell) { *c = relaxed(100_000, kernel.All) },
	} {
		if err := paperWith(change).Within(DefaultRunner().MaxWork); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestSuitesRunWhole(t *testing.T) {
	for _, s := range suites {
		for _, job := range s.jobs() {
			if err := job.validate(); err != nil {
				t.Errorf("%s: %v", s.name, err)
			}
			if err := job.Within(DefaultRunner().MaxWork); err != nil {
				t.Errorf("%s would skip %v: %v", s.name, job.Cell, err)
			}
			if s.name != "gate" && job.size() <= paperSizes && job.setCount() < 1000 {
				t.Errorf("%s: a branch predictor could learn the %d sets of %v", s.name, job.setCount(), job.Cell)
			}
		}
	}
}
