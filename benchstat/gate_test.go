package benchstat_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/myopic-sched/myopic/benchstat"
)

const usual = "360 evals/op 7 answers 2 allocs/op 100 B/op"

// samples returns results whose times are spread evenly over center ± spread.
func samples(name string, count int, center, spread float64, rest string) (text string) {
	for i := range count {
		text += fmt.Sprintf("Benchmark%s 1000 %v ns/op %s\n", name, center+spread*(2*(float64(i)+0.5)/float64(count)-1), rest)
	}
	return text
}

func steady(center float64, rest string) string { return samples("A", 10, center, 10, rest) }

func compare(t *testing.T, g benchstat.Gate, old, changed string) (benchstat.Verdict, string) {
	t.Helper()
	dir := t.TempDir()
	for name, text := range map[string]string{"old": old, "new": changed} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	var findings strings.Builder
	verdict, err := g.Files(&findings, filepath.Join(dir, "old"), filepath.Join(dir, "new"))
	if err != nil {
		return verdict, err.Error()
	}
	return verdict, findings.String()
}

func TestGateOnFiles(t *testing.T) {
	const refused benchstat.Verdict = 0
	base := steady(1000, usual)
	with := func(old, changed string) string { return strings.ReplaceAll(base, old, changed) }
	for _, c := range []struct {
		name, old, changed string
		verdict            benchstat.Verdict
		says               string
	}{
		{"the same", base, base, benchstat.Pass, "PASS"},
		{"faster", base, steady(500, usual), benchstat.Pass, "faster"},
		{"significant but small", base, steady(1080, usual), benchstat.Pass, "+8.0%"},
		{"slower", base, steady(1200, usual), benchstat.Fail, "SLOWER"},
		{"noisy", samples("A", 10, 1000, 400, usual), samples("A", 10, 1000, 400, usual), benchstat.Inconclusive, "too noisy"},
		{"large but not significant", samples("A", 10, 1000, 600, usual), samples("A", 10, 1150, 600, usual), benchstat.Inconclusive, "not significantly"},
		{"one sample", samples("A", 1, 1000, 0, usual), samples("A", 1, 2000, 0, usual), benchstat.Inconclusive, "too few samples"},
		{"other answers", base, with("7 answers", "8 answers"), benchstat.Fail, "the answers changed"},
		{"one sample with other answers", base, base + samples("A", 1, 1000, 0, strings.Replace(usual, "7 a", "8 a", 1)), benchstat.Fail, "the answers changed"},
		{"fewer evaluations", base, with("360 evals", "359 evals"), benchstat.Fail, "from 360 to 359"},
		{"more allocations", base, with("2 allocs", "2.01 allocs"), benchstat.Fail, "from 2 to 2.01"},
		{"fewer allocations", base, with("2 allocs", "0 allocs"), benchstat.Pass, "PASS"},
		{"more bytes", base, with("100 B", "200 B"), benchstat.Fail, "B/op rose"},
		{"more instructions", steady(1000, "100 instrs/op"), steady(1000, "106 instrs/op"), benchstat.Fail, "+6.0%"},
		{"a new benchmark", base, base + samples("B", 10, 1000, 10, usual), benchstat.Pass, "B is new"},
		{"another CPU", "cpu: one\n" + base, "cpu: two\n" + base, benchstat.Pass, "differ in cpu"},
		{"a missing benchmark", base + samples("B", 10, 1000, 10, usual), base, refused, "missing from"},
		{"a missing unit", base, with("2 allocs/op", ""), refused, "has allocs/op in"},
		{"an empty file", base, "", refused, "no benchmark results"},
		{"an empty base", "PASS\n", base, refused, "no benchmark results"},
		{"a cut-off file", base, base + "BenchmarkA 1000 12", refused, "new:11: the file is cut off"},
		{"a file cut off after a unit", base, base + "BenchmarkA 1000 12 ns/op", refused, "new:11: the file is cut off"},
		{"a file cut off inside a unit", base, strings.TrimSuffix(base, "op\n"), refused, "new:10: the file is cut off"},
		{"no last line break", base, strings.TrimSpace(base), benchstat.Pass, "PASS"},
		{"UTF-16", base, "\xff\xfe" + strings.Join(strings.Split(base, ""), "\x00") + "\x00", benchstat.Pass, "PASS"},
		{"another count of cores", with("A ", "A-2 "), with("A ", "A-8 "), benchstat.Pass, "PASS"},
		{"one of two counts of cores", base + with("A ", "A-2 "), base, refused, "A-2 is in"},
		{"one name in two packages", "pkg: a\n" + base + "pkg: x/b\n" + steady(100, usual), "pkg: a\n" + base + "pkg: x/b\n" + steady(200, usual), benchstat.Fail, "FAIL: 1 of 2"},
		{"instructions from another compiler", "counted-with: a\n" + steady(1000, "100 instrs/op"), "counted-with: b\n" + steady(1000, "200 instrs/op"), benchstat.Pass, "not compared"},
		{"instructions, then no valgrind", "counted-with: a\n" + steady(1000, "100 instrs/op"), steady(1000, ""), benchstat.Pass, "not compared"},
		{"a slower yardstick", samples("A/variant=c-plain/n=9", 10, 1000, 10, ""), samples("A/variant=c-plain/n=9", 10, 1200, 10, ""), benchstat.Fail, "suspect the machine"},
		{"a failed run", base, base + "--- FAIL: BenchmarkB\n", refused, "failed"},
		{"no time", base, "BenchmarkA 1 NaN ns/op " + usual, refused, "not a measurement"},
	} {
		if verdict, text := compare(t, benchstat.DefaultGate(), c.old, c.changed); verdict != c.verdict || !strings.Contains(text, c.says) {
			t.Errorf("%s: got verdict %d, want %d and %q:\n%s", c.name, verdict, c.verdict, c.says, text)
		}
	}
}

func TestSignificanceIsCorrected(t *testing.T) {
	// Five samples a side give p = 0.008 at best: enough alone, but not among twenty.
	old, changed := samples("A", 5, 1000, 10, usual), samples("A", 5, 1200, 10, usual)
	if verdict, text := compare(t, benchstat.DefaultGate(), old, changed); verdict != benchstat.Fail {
		t.Errorf("alone:\n%s", text)
	}
	others := ""
	for i := range 19 {
		others += samples(fmt.Sprint("B", i), 5, 1000, 10, usual)
	}
	if verdict, text := compare(t, benchstat.DefaultGate(), old+others, changed+others); verdict != benchstat.Inconclusive {
		t.Errorf("among twenty:\n%s", text)
	}
}
