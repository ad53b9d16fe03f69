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

// asEvents returns results as go test -json does, with each name in an event of its own.
func asEvents(results string) (text string) {
	for line := range strings.Lines(results) {
		name, figures, _ := strings.Cut(line, " ")
		for _, output := range []string{name + " \t", figures} {
			text += fmt.Sprintf(`{"Action":"output","Package":"a","Output":%q}`+"\n", output)
		}
	}
	return text
}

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
	const hits, exact = "Unit hits/op better=higher\n", "Unit size assume=exact\n"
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
		{"packages in another order", "pkg: a\n" + base + "pkg: b\n" + steady(100, usual), "pkg: b\n" + steady(100, usual) + "pkg: a\n" + base, benchstat.Pass, "none of 2"},
		{"a size is not a count of cores", with("A ", "A/size-10 "), with("A ", "A/size-20 "), refused, "size-10 is in"},
		{"a size on several cores", with("A ", "A/size-10 "), with("A ", "A/size-10-4 "), benchstat.Pass, "PASS"},
		{"a unit that should be high falls", hits + steady(1000, "90 hits/op"), hits + steady(1000, "70 hits/op"), benchstat.Fail, "WORSE"},
		{"a unit that should be high rises", hits + steady(1000, "70 hits/op"), hits + steady(1000, "90 hits/op"), benchstat.Pass, "better"},
		{"an exact unit", exact + steady(1000, "100 size"), exact + steady(1000, "101 size"), benchstat.Fail, "from 100 to 101"},
		{"an undeclared unit", steady(1000, "100 size"), steady(1000, "200 size"), benchstat.Pass, "PASS"},
		{"one outlier in allocations", base, base + samples("A", 1, 1000, 0, strings.Replace(usual, "2 a", "90 a", 1)), benchstat.Pass, "PASS"},
		{"logs between results", base, with("B/op\n", "B/op\nBenchmarking 3 of 10 things\nkey: value\n"), benchstat.Pass, "PASS"},
		{"go test -json", base, asEvents(steady(1200, usual)), benchstat.Fail, "SLOWER"},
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

func TestOtherPeoplesFiles(t *testing.T) {
	for name, want := range map[string]struct {
		verdict benchstat.Verdict
		says    []string
	}{
		"outlier":  {benchstat.Fail, []string{"allocs/op rose from 400 to 2000"}},
		"varying":  {benchstat.Pass, []string{"PASS"}},
		"renamed":  {benchstat.Fail, []string{"Scan-8 is in", "Range-8 is new", "SLOWER"}},
		"log":      {benchstat.Fail, []string{"+50.1%"}},
		"packages": {benchstat.Fail, []string{"+80.2%", "a.Run-8 is new"}},
	} {
		var findings strings.Builder
		stem := filepath.Join("testdata", name)
		verdict, err := benchstat.DefaultGate().Files(&findings, stem+"-old.txt", stem+"-new.txt")
		for _, text := range want.says {
			if err != nil || verdict != want.verdict || !strings.Contains(findings.String(), text) {
				t.Errorf("%s: got verdict %d and %v, want %d and %q:\n%s", name, verdict, err, want.verdict, text, &findings)
			}
		}
	}
}

func TestRules(t *testing.T) {
	old, changed := steady(1000, usual), steady(1200, usual)
	other := samples("B", 10, 1000, 10, usual)
	for rules, says := range map[string]string{
		"rules: [{bench: A, threshold: 25}]":                  "PASS",
		"rules: [{bench: B$, threshold: 25%}]":                "FAIL",
		"rules: [{bench: A, skip: true}]":                     "none of 1 benchmark",
		"rules: [{unit: ns/op, skip: true}]":                  "PASS",
		"rules: [{package: other, threshold: 25}]":            "FAIL",
		"rules: [{threshold: 25}, {bench: A, threshold: 15}]": "FAIL",
		"rules: [{bench: A}]":                                 "rule 1: it changes nothing",
		"rules: [{bench: '(', skip: true}]":                   "rule 1: the pattern",
		"rules: [{treshold: 25}]":                             "treshold",
		"version: 2":                                          "needs a later myopic",
	} {
		g := benchstat.DefaultGate()
		g.Rules = filepath.Join(t.TempDir(), "rules.yaml")
		if err := os.WriteFile(g.Rules, []byte(rules), 0o666); err != nil {
			t.Fatal(err)
		}
		if _, text := compare(t, g, old+other, changed+other); !strings.Contains(text, says) {
			t.Errorf("%s: want %q in\n%s", rules, says, text)
		}
	}
}
