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
	"One machine. Ratios between variants move with the CPU, and most with its vector width. An interval shows only the noise within this run: " +
		"where other programs share the machine, the next run may fall outside it.",
	"Warm caches. A benchmark goes round its sets many times. A program that solves one set now and then will see longer times than these. " +
		"At the paper's sizes there are 1,000 sets, too many for the branch predictor to learn, but the largest cells have only one.",
	"The workload. Generated sets have 3 processors, 12 resources of one instance each, and small times, which suits the vector code. " +
		"Outside its range `simd` runs the code of `zeroalloc`, and the path in the tables says so. `myopic bench --input` times your own sets.",
	"The collector. The variants that allocate pay for collections that begin in their own turn, and how often that is depends on the size of the whole heap. " +
		"The collector may also use a second core. Their times move more from run to run than the others'.",
	"Searches that fail count too. A set that runs out of budget costs the whole budget, so compare times only within a cell, or by the evaluation.",
	"Evaluations are those that the algorithm charges. Among the last eight tasks of a small set, `simd` judges all the children of a vertex at once, " +
		"and never enters those that fail. So its lead is greatest on small, tight sets, and the cells at R = 1 show it with little of that help.",
	"Search leaves out ordering and packing, for Go and C alike. That favours code that does more of its work beforehand. Solve includes them, and the yardsticks have no Solve.",
	"The yardsticks were written for this project, and do less: they keep only start times, cannot be cancelled, and have one heuristic. " +
		"They are compiled for this very CPU, and the Go code for any of its family.",
	"Latencies include one reading of the clock, and the worst includes whatever the operating system did meanwhile. It is an observation, not a bound.",
}}
