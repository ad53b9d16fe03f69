package record

import (
	"math"
	"testing"
)

func TestSpeedupCancelsWhatTheMachineDidToBoth(t *testing.T) {
	fast := &Benchmark{Samples: map[string][]float64{Time: {1, 5, 2, 9, 3, 1}}}
	slow := &Benchmark{Samples: map[string][]float64{Time: {2, 10, 4, 18, 6, 2}}}
	fast.Estimate(Time) // must not sort the samples, which would break the pairs
	if got := fast.Speedup(slow); got != (Estimate{2, 2, 2}) {
		t.Errorf("got %v", got)
	}
	if got := fast.Speedup(nil); got.Known() {
		t.Errorf("against nothing: got %v", got)
	}
}

func TestFormats(t *testing.T) {
	for want, got := range map[string]string{
		"999 ns": Seconds(999.4e-9), "1.00 µs": Seconds(999.6e-9), "12.3 ms": Seconds(0.01234), "1500 s": Seconds(1500),
		"10.0×": Factor(9.999), "0.146×": Factor(0.1456), "0": Number(0), "": Seconds(math.NaN()),
		"2.00× ± 10%": Estimate{2, 1.9, 2.2}.Format(Factor), "2.00× ± ∞": Summarize([]float64{2}, Confidence).Format(Factor),
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
