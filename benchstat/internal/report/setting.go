package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/benchstat/internal/record"
	"github.com/myopic-sched/myopic/internal/chart"
	"github.com/myopic-sched/myopic/internal/plaintext"
)

// setting says how and where the run was taken.
func setting(f *record.File) section {
	note := func(key string) string { return strings.Join(f.Notes[key], "; ") }
	t := chart.Table{Header: []string{"The run", ""}}
	for _, row := range [][]string{
		{"Command", note("command")}, {"Date", note("date")}, {"Revision", note("revision")},
		{"CPU", cpu(f)}, {"Cores", f.Config["cpu-count"]}, {"Vectors", vectors(f)},
		{"Go", strings.TrimSpace(f.Config["go-version"] + " " + strings.Trim(f.Config["goos"]+"/"+f.Config["goarch"], "/"))},
		{"C", note("compiler")},
		{"Samples of each benchmark", fmt.Sprint(len(f.Benchmarks[0].Samples[record.Time]))},
	} {
		if row[1] != "" && row[1] != "unknown" {
			t.Rows = append(t.Rows, row)
		}
	}
	text := fmt.Sprintf("`myopic report` wrote this page from %s. A figure is a median, and ± gives its %.0f%% confidence interval, as in benchstat. ",
		code(plaintext.Escape(f.Name)), 100*record.Confidence)
	if timesVariants(f) {
		text += "The benchmarks of a cell took turns on the same sets, and their ratios are taken turn by turn."
	} else {
		text += "An interval needs six samples, which `go test -count 6` takes."
	}
	return section{tables: []chart.Table{t}, text: []string{text}}
}

func cpu(f *record.File) string { return cmp.Or(f.Config["cpu-model"], f.Config["cpu"]) }

// lacks reports whether the run is known to be from a CPU without the feature.
func lacks(f *record.File, feature string) bool {
	features := f.Config["cpu-features"]
	return features != "" && !slices.Contains(strings.Fields(features), feature)
}

func vectors(f *record.File) string {
	switch {
	case f.Config["cpu-features"] == "":
		return ""
	case lacks(f, "avx2"):
		return "neither AVX2 nor AVX-512"
	case lacks(f, "avx512f"):
		return "AVX2, no AVX-512"
	}
	return "AVX2 and AVX-512"
}

// notMeasured stands for a figure that needs the named contestant, which the run lacks.
func notMeasured(f *record.File, contestant string) string {
	if contestant == cVectors && lacks(f, "avx512f") {
		return "not measured: this CPU has no AVX-512"
	}
	return "not measured"
}

var biases = section{heading: "What biases these results", text: []string{
	"They come from one machine, and ratios move with the CPU. An interval shows only the noise within this run.",
	"The caches are warm, so a program that solves one set now and then will see longer times. " +
		"The largest cells have few sets, which the branch predictor may learn.",
	"The variants that allocate pay for the collections that begin in their own turn, so their times vary more.",
	"A search that fails costs its whole budget, so compare times only within a cell. The paper's search always fails on the engine controller, " +
		"which needs tasks to be fitted into gaps.",
	"Evaluations are those that the algorithm charges. `simd` rules out some children of a vertex without entering them, so it leads most on tight sets.",
	"The yardsticks were written for this project, and do less: they neither order nor pack, keep only start times, and have one heuristic. " +
		"They are compiled for this very CPU.",
	"A latency includes one reading of the clock. The worst includes whatever the operating system did meanwhile, and is not a bound.",
}}
