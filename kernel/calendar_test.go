package kernel

import "testing"

func TestInstant(t *testing.T) {
	dates := Calendar{Clock: true, Dates: true}
	for _, c := range []struct {
		unit  Unit
		ticks int64
		want  string
	}{
		{Unit{Name: "h", Decimals: 2, Calendar: dates}, 2550, "1970-01-02 01:30"},
		{Unit{Name: "ms", Calendar: dates}, -1500, "1969-12-31 23:59:58.5"},
		{Unit{Name: "d", Calendar: dates}, 146_097, "2370-01-01 00:00"}, // past the range of a time.Duration
		{Unit{Name: "ns", Decimals: 1, Calendar: dates}, 20, "1970-01-01 00:00:00.000000002"},
		{Unit{Name: "ns", Decimals: 1, Calendar: dates}, 25, "2.5"},
		{Unit{Name: "d", Calendar: dates}, 1 << 60, "1152921504606846976"},
		{Unit{Calendar: dates}, 7, "7"},
		{Unit{Name: "min", Calendar: Calendar{Clock: true, Origin: 23 * 3600}}, 120, "25:00"},
	} {
		if got := c.unit.Instant(c.ticks); got != c.want {
			t.Errorf("%d ticks of %+v print as %s, want %s", c.ticks, c.unit, got, c.want)
		}
	}
}
