package bench

import (
	"cmp"
	"fmt"
	"math"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"

	"github.com/klauspost/cpuid/v2"
)

// A Metric is one figure of a benchmark's result.
type Metric struct {
	Value float64
	Unit  string
}

// unitLines tell benchstat how to treat the units that it does not know.
const unitLines = `Unit evals/op assume=exact
Unit found/op assume=exact better=higher
Unit tasks/op assume=exact
Unit answers assume=exact
Unit allocs/op assume=exact
Unit path-bits assume=exact
`

// Machine returns the configuration lines that describe this CPU and this build.
// They hold nothing that changes from run to run, which would keep benchstat from
// setting two runs side by side.
func Machine() string {
	features := cpuid.CPU.FeatureSet()
	slices.Sort(features)
	cpu := fmt.Sprintf("%s (family %d, model %d)", cmp.Or(cpuid.CPU.BrandName, "unknown"), cpuid.CPU.Family, cpuid.CPU.Model)
	return fmt.Sprintf("cpu-model: %s\ncpu-features: %s\ncpu-count: %d\ngo-version: %s\n",
		cpu, cmp.Or(strings.ToLower(strings.Join(features, " ")), "unknown"), runtime.NumCPU(), runtime.Version())
}

// revision returns the commit that this program was built from, if the build recorded it.
func revision() string {
	commit, changed := "unknown", ""
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, s := range info.Settings {
			switch {
			case s.Key == "vcs.revision":
				commit = fmt.Sprintf("%.12s", s.Value)
			case s.Key == "vcs.modified" && s.Value == "true":
				changed = " with changes"
			}
		}
	}
	return commit + changed
}

func resultLine(name string, ops int, metrics []Metric) string {
	line := "Benchmark" + name
	if procs := runtime.GOMAXPROCS(0); procs > 1 {
		line += "-" + strconv.Itoa(procs) // as "go test" does
	}
	line += "\t" + strconv.Itoa(ops)
	for _, m := range metrics {
		line += "\t" + strconv.FormatFloat(math.Round(m.Value*1e4)/1e4, 'f', -1, 64) + " " + m.Unit
	}
	return line + "\n"
}
