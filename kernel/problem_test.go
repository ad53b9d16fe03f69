package kernel_test

import (
	"math"
	"testing"

	"github.com/myopic-sched/myopic/kernel"
)

func TestTheHorizonIsTheLatestArrivalPlusAllDurations(t *testing.T) {
	p, _ := valid()
	p.Tasks[2].NoDeadline = true
	p.Tasks[3].Arrival = 7
	p.FillDeadlines()
	if p.Tasks[2].Deadline != 32 || p.Tasks[1].Deadline != 30 {
		t.Errorf("got %+v", p.Tasks)
	}
}

func TestTimesPrintExactly(t *testing.T) {
	for _, c := range []struct {
		ticks    int64
		decimals int
		want     string
	}{
		{100, 0, "100"}, {100, 1, "10"}, {0, 3, "0"}, {6, 3, "0.006"}, {1250, 3, "1.25"}, {-5, 1, "-0.5"},
		{math.MaxInt64, 9, "9223372036.854775807"},
	} {
		if got := (kernel.Unit{Decimals: c.decimals}).Format(c.ticks); got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}
