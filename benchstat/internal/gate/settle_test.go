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
	subject := Subject{ID: record.ID{Name: "tried"}, Unit: record.Time, Rule: DefaultLimits.usual(record.Time)}
	same := Comparison{Subject: subject, Ratio: around(1, 0.02), Control: around(1, 0.02), P: 0.5}
	slower := Comparison{Subject: subject, Ratio: around(1.2, 0.02), Control: around(1, 0.02), P: 0.0002}
	noisy := Comparison{Subject: subject, Ratio: around(1, 0.3), Control: around(1, 0.02), P: 0.5}
	badControl := Comparison{Subject: subject, Ratio: around(1, 0.02), Control: around(1, 0.2), P: 0.5}
	for name, c := range map[string]struct {
		runs []Comparison
		want Verdict
	}{
		"the same":             {[]Comparison{same}, Pass},
		"confirmed":            {[]Comparison{slower, slower}, Fail},
		"confirmed late":       {[]Comparison{slower, noisy, slower}, Fail},
		"not confirmed":        {[]Comparison{slower, same}, Pass},
		"slower only once":     {[]Comparison{noisy, noisy, noisy, slower}, Inconclusive},
		"a noisy spell":        {[]Comparison{noisy, badControl, same}, Pass},
		"always noisy":         {slices.Repeat([]Comparison{noisy}, mostRuns), Inconclusive},
		"the control is noisy": {slices.Repeat([]Comparison{badControl}, mostRuns), Inconclusive},
	} {
		made := 0
		steady := same
		steady.Name = "steady"
		all := []Comparison{subject.Unmeasured(""), steady.Unmeasured("")}
		err := Settle(all, func(run int, open []Subject) ([]Comparison, error) {
			made++
			if run > 1 && !slices.Equal(open, []Subject{subject}) {
				t.Errorf("%s: run %d measures %v", name, run, open)
			}
			return []Comparison{c.runs[run-1], steady}[:len(open)], nil
		})
		if got := (&Report{Comparisons: all}).Verdict(); got != c.want || made != len(c.runs) || err != nil {
			t.Errorf("%s: got %v after %d runs, %v; want %v after %d", name, got, made, err, c.want, len(c.runs))
		}
	}
}
