package report

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/myopic-sched/myopic/bench"
	"github.com/myopic-sched/myopic/benchstat/internal/record"
)

// result returns samples of one benchmark: one for each time, or six alike.
func result(name, rest string, times ...float64) (text string) {
	if len(times) == 1 {
		times = slices.Repeat(times, 6)
	}
	for _, ns := range times {
		text += fmt.Sprintf("Benchmark%s-2 1 %v ns/op %s\n", name, ns, rest)
	}
	return text
}

func parse(t *testing.T, text string) *record.File {
	t.Helper()
	f, err := record.Parse("run.txt", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestRatiosAreComputed(t *testing.T) {
	run := result("Search/variant=c-plain/"+paperCell, "", 800) +
		result("Search/variant=simd/"+paperCell, "", 100) +
		result("Search/variant=simd/"+paperCell+"/path=avx2", "", 160) +
		result("Search/variant=simd/"+tenThousandCell, "10000 tasks/op", 1e5) +
		result("Search/variant=simd/"+millionCell, "1000000 tasks/op", 2e7) +
		result("Solve/variant=simd/"+tenThousandCell, "10000 tasks/op 1e6 cold-B", 1) +
		result("Solve/variant=simd/"+millionCell, "1000000 tasks/op 1.1e8 cold-B", 1)
	for machine, first := range map[string]string{
		"cpu-features: avx2\n":                                "not measured: this CPU has no AVX-512",
		"cpu-features: avx2 avx512f\n":                        "not measured",
		result("Search/variant=c-avx512/"+paperCell, "", 150): "1.50× ± 0%",
	} {
		var got []string
		for _, row := range ratios(parse(t, machine+run)).tables[0].Rows {
			got = append(got, row[1])
		}
		if want := []string{first, "5.00× ± 0%", "2.00× ± 0%", "1.10× ± 0%"}; !slices.Equal(got, want) {
			t.Errorf("got  %q\nwant %q", got, want)
		}
	}
}

func TestHeadlineLeadsWithOrderingAndPacking(t *testing.T) {
	f := parse(t, result("Search/variant=simd/n=9", "", 100)+result("Search/variant=c-plain/n=9", "", 800)+result("Solve/variant=simd/n=9", "", 200))
	want := [][]string{
		{"simd", "200 ns (4.00×)"}, {"simd, search alone", "100 ns (8.00×)"}, {"c-plain, search alone", "800 ns"}, {"c-avx512", "not measured"},
	}
	if got := headlineTable(f).Rows; !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %q", got)
	}
}

func TestFullSuiteHasTheRatiosCells(t *testing.T) {
	jobs, err := bench.Suite("full")
	if err != nil {
		t.Fatal(err)
	}
	for _, r := range allRatios {
		for _, l := range []locator{r.subject, r.against} {
			if !slices.ContainsFunc(jobs, func(j bench.Job) bool {
				return strings.HasPrefix(l.cell, j.Cell.String()) && slices.Contains(j.Ops, bench.Op(l.op)) && (j.Variants == nil || slices.Contains(j.Variants, l.variant))
			}) {
				t.Errorf("the full suite lacks %v", l)
			}
		}
	}
}

func TestEachIdeaIsSetAgainstTheOneBefore(t *testing.T) {
	f := parse(t, result("Search/variant=slice/n=9", "", 600)+result("Search/variant=bitset/n=9", "", 300)+result("Search/variant=soa/n=9", "", 400))
	want := "| Cell | bitset | soa |\n| --- | --- | --- |\n| n=9 | 2.00× ± 0% | 0.750× ± 0% |\n"
	if got := ideasTable(f).tables[0].Markdown(); got != want {
		t.Errorf("got\n%s", got)
	}
}

// write returns results.md and results.html, having checked that the first's links lead somewhere.
func write(t *testing.T, f *record.File) (markdown, html string) {
	t.Helper()
	dir := t.TempDir()
	for _, writer := range []func(*record.File, string) error{WriteMarkdown, WriteHTML} {
		if err := writer(f, dir); err != nil {
			t.Fatal(err)
		}
	}
	read := func(path string) string {
		content, err := os.ReadFile(filepath.Join(dir, path))
		if err != nil {
			t.Fatal(err)
		}
		return string(content)
	}
	markdown = read("results.md")
	for _, link := range regexp.MustCompile(`\]\((results/.*?)\)`).FindAllStringSubmatch(markdown, -1) {
		read(link[1])
	}
	return markdown, read("results.html")
}

func TestRecordedRunHasEverySection(t *testing.T) {
	f, err := record.Open("../../current.txt")
	if err != nil {
		t.Fatal(err)
	}
	markdown, html := write(t, f)
	for _, heading := range []string{"Headline", "Other ratios", "The gain of each idea", "Time against n", "Time against k", "Time against H", "Scaling over cores", "The C yardsticks"} {
		if !strings.Contains(markdown, "## "+heading+"\n") || !strings.Contains(html, "<h2>"+heading+"</h2>") {
			t.Errorf("there is no section %q", heading)
		}
	}
}

func TestOddRunsStillMakeAPage(t *testing.T) {
	for name, text := range map[string]string{
		"another program's": "BenchmarkParse-8 10 5 ns/op\n",
		"no times":          "BenchmarkSearch/variant=simd/n=5 1 3 allocs/op\nBenchmarkBatch/cores=1 1 3 B/op\n",
		"one sample":        "BenchmarkSearch/variant=simd/n=5/H=0 1 3 ns/op\nBenchmarkSearch/variant=simd/n=9/H=0 1 4 ns/op\n",
		"odd keys":          "BenchmarkSearch/variant=simd/n=NaN/k=-1/H=Infn 1 3 ns/op\nBenchmarkSearch/variant=simd/n=1e999/k=all 1 4 ns/op 0 tasks/op\n",
		"markup":            "cpu: <script>\x1b[2J`<script>\n# command: <script>\nBenchmarkSearch/variant=<script>/n=<script> 1 3 ns/op\n",
	} {
		markdown, html := write(t, parse(t, text))
		if strings.Contains(markdown+html, "<script>") || strings.Contains(markdown+html, "\x1b") || strings.Contains(markdown, "## Other ratios") {
			t.Errorf("%s: got\n%s", name, markdown)
		}
	}
}

func TestAnyProjectsRun(t *testing.T) {
	f := parse(t, "pkg: example.com/a\n"+
		result("Sort/quick/size-10", "16 B/op", 100)+result("Sort/quick/size-1000", "2e6 B/op", 9e3, 1e4, 1e4, 1e4, 1e4, 1.1e4)+
		result("Sort/heap/size-10", "", 200)+result("Sort/heap/size-100", "", 2500)+result("Sort/heap/size-1000", "", 3e4)+
		"pkg: example.com/b\n"+result("Sort/quick/size-10", "7 hits/op", 5))
	markdown, html := write(t, f)
	for _, want := range []string{
		"## `example.com/a`", "| Sort/quick/size-1000 | 6 | 10.0 µs ± 10% | 2.000M |",
		"## `example.com/b`", "| Time | hits/op |", "| Sort/quick/size-10 | 6 | 5.00 ns | 7 |",
	} {
		if !strings.Contains(markdown, want) {
			t.Errorf("there is no %q in\n%s", want, markdown)
		}
	}
	if got := strings.Count(html, "<svg"); got != 3 || strings.Contains(markdown, "yardstick") {
		t.Errorf("got %d pictures, want bars for each package and one plot:\n%s", got, markdown)
	}
}

func TestParseSize(t *testing.T) {
	for part, want := range map[string]string{
		"size=100": "size 100", "n-1e6": "n 1e+06", "64": "size 64", "4KiB": "size 4096", "rows_10k": "rows 10000",
		"Workers8": "Workers 8", "quick": "", "1.2.3": "", "1e999": "",
	} {
		got := ""
		if quantity, size, ok := parseSize(part); ok {
			got = fmt.Sprint(quantity, " ", size)
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", part, got, want)
		}
	}
}
