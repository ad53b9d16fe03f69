package gate

import (
	"slices"
	"testing"

	"github.com/myopic-sched/myopic/benchstat/internal/record"
)

func around(center, spread float64) record.Estimate {
	return record.Estimate{Center: center, Low: center - spread, High: center + spread}
}

func TestSettle(t *testing.T) {
	same := Timing{Ratio: around(1, 0.02), Control: around(1, 0.02), P: 0.5}
	slower := Timing{Ratio: around(1.2, 0.02), Control: around(1, 0.02), P: 0.0002}
	noisy := Timing{Ratio: around(1, 0.3), Control: around(1, 0.02), P: 0.5}
	badControl := Timing{Ratio: around(1, 0.02), Control: around(1, 0.2), P: 0.5}
	for name, c := range map[string]struct {
		runs []Timing
		want Verdict
	}{
		"the same":             {[]Timing{same}, Pass},
		"confirmed":            {[]Timing{slower, slower}, Fail},
		"confirmed late":       {[]Timing{slower, noisy, slower}, Fail},
		"not confirmed":        {[]Timing{slower, same}, Pass},
		"slower only once":     {[]Timing{noisy, noisy, noisy, slower}, Inconclusive},
		"a noisy spell":        {[]Timing{noisy, badControl, same}, Pass},
		"always noisy":         {slices.Repeat([]Timing{noisy}, mostRuns), Inconclusive},
		"the control is noisy": {slices.Repeat([]Timing{badControl}, mostRuns), Inconclusive},
	} {
		made := 0
		timings, err := settle([]string{"tried", "steady"}, 0.1, func(run int, open []string) ([]Timing, error) {
			made++
			if run > 1 && !slices.Equal(open, []string{"tried"}) {
				t.Errorf("%s: run %d measures %v", name, run, open)
			}
			timings := []Timing{c.runs[run-1], same}
			timings[0].Name, timings[1].Name = "tried", "steady"
			return timings[:len(open)], nil
		})
		if got := (&Report{Timings: timings}).Verdict(); got != c.want || made != len(c.runs) || err != nil {
			t.Errorf("%s: got verdict %d after %d runs, %v; want %d after %d", name, got, made, err, c.want, len(c.runs))
		}
	}
}
