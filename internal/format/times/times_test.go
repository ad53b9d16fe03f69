package times

import (
	"math/big"
	"strings"
	"testing"
)

func mustParse(t *testing.T, text string) Time {
	t.Helper()
	parsed, err := Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return parsed
}

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"0": "0", "007": "7", "2240.0": "2240", ".5": "0.5", "5.": "5", "+1": "1", "-0.25": "-0.25",
		"1e3": "1000", "1.5E-2": "0.015", "0e999999": "0", "250us": "250us", "250 µs": "250us", "2 Seconds": "2s",
		"9223372036854775807": "9223372036854775807", "1e-19": "0…", "-1e-30": "-0.000000000000000001…",
		"0.0004170009999997859s": "0.000417000999999785…s", "1790000000.12345678919": "1790000000.12345678…",
	} {
		if got := mustParse(t, text).String(); got != want {
			t.Errorf("%s is read as %s, want %s", text, got, want)
		}
	}
	for text, want := range map[string]string{
		"": "not a time", ".": "not a time", "ms": "not a time", "1e": "not a time", "0x10": "not a time", "1 parsec": "not a time",
		"9223372036854775808": "2^63 - 1", "1e19": "2^63 - 1", "1e999999": "2^63 - 1",
	} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestTicks(t *testing.T) {
	for _, c := range []struct {
		text    string
		tick    Scale
		want    int64
		refusal string
	}{
		{text: "0.3", tick: Scale{Decimals: 1, Unit: None}, want: 3},
		{text: "250us", tick: Scale{Decimals: 2, Unit: Millisecond}, want: 25},
		{text: "1.5h", tick: Scale{Decimals: 0, Unit: Minute}, want: 90},
		{text: "1d", tick: Scale{Decimals: 0, Unit: Nanosecond}, want: 86400e9},
		{text: "0.25", tick: Scale{Decimals: 1, Unit: None}, refusal: "not a whole number of ticks of 0.1"},
		{text: "1s", tick: Scale{Decimals: 0, Unit: Minute}, refusal: "cannot be given exactly"},
		{text: "200000d", tick: Scale{Decimals: 0, Unit: Nanosecond}, refusal: "2^63 - 1"},
	} {
		got, err := mustParse(t, c.text).Ticks(c.tick)
		if got != c.want || (err == nil) != (c.refusal == "") || err != nil && !strings.Contains(err.Error(), c.refusal) {
			t.Errorf("%s in %v: got %d, %v; want %d, %s", c.text, c.tick, got, err, c.want, c.refusal)
		}
	}
}

func TestCompare(t *testing.T) {
	for pair, want := range map[[2]string]int{{"0.5", "0.25"}: 1, {"90s", "1.5min"}: 0, {"999us", "1ms"}: -1} {
		if got, err := Compare(mustParse(t, pair[0]), mustParse(t, pair[1])); got != want || err != nil {
			t.Errorf("%v: got %d, %v; want %d", pair, got, err, want)
		}
	}
}

// FuzzParse compares a bare number with what exact fractions make of it.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{"0.6", "-12.50e+3", "9223372036854775807", "1e-18"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		parsed, err := Parse(text)
		if err != nil || parsed.Unit != None || parsed.Digits == 0 {
			return
		}
		want, isNumber := new(big.Rat).SetString(strings.TrimSpace(text))
		if got, _ := new(big.Rat).SetString(parsed.String()); !isNumber || got.Cmp(want) != 0 {
			t.Fatalf("%q is read as %v", text, parsed)
		}
	})
}
