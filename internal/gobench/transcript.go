package gobench

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"

	"golang.org/x/perf/benchfmt"
	"golang.org/x/perf/benchunit"

	"github.com/myopic-sched/myopic/internal/lazy"
)

// mostKept bounds the memory for a benchmark that logs without end: the bytes of one line, and of its log.
const mostKept = 32 << 10

// A transcript follows the output of a test program that runs with -test.v, which
// names each benchmark as it starts.
type transcript struct {
	cores   int
	onStart func()

	names    []string                        // of the benchmarks that gave results
	values   map[string]map[string][]float64 // by name and unit
	samples  int                             // the results so far
	units    []string
	failed   []*Fault
	running  string          // the benchmark that started last
	said     strings.Builder // what it has logged
	finished bool            // the program gave its own verdict
	ending   string          // how the program ended, if that is a fault

	partial []byte
}

func (t *transcript) Write(data []byte) (int, error) {
	for piece := range bytes.Lines(data) {
		t.partial = append(t.partial, piece...)
		t.partial = t.partial[max(0, len(t.partial)-mostKept):]
		if piece[len(piece)-1] == '\n' {
			t.flush()
		}
	}
	return len(data), nil
}

var (
	startLine = lazy.Regexp(`^Benchmark([^\s\p{Ll}]\S*)?$`)
	failLine  = lazy.Regexp(`--- FAIL: (Benchmark\S*)`)
	// A result may follow a log that did not end its line.
	resultLine  = lazy.Regexp(`Benchmark\S* *\t *\d+\t.*`)
	machineLine = lazy.Regexp(`^(goos|goarch|pkg|cpu): `)
)

func (t *transcript) flush() {
	line := strings.TrimRight(string(t.partial), "\r\n")
	t.partial = t.partial[:0]
	switch {
	case startLine().MatchString(line):
		if line != t.running {
			t.onStart()
		}
		t.running = line
		t.said.Reset()
	case failLine().MatchString(line):
		t.fail(failLine().FindStringSubmatch(line)[1])
	case resultLine().MatchString(line):
		t.addResult(resultLine().FindString(line))
	case strings.HasPrefix(line, "Unit "):
		t.units = append(t.units, line)
	case line == "PASS" || line == "FAIL":
		t.finished = true
	case machineLine().MatchString(line):
	case t.said.Len() < mostKept || strings.HasPrefix(line, "panic: ") && t.said.Len() < 2*mostKept:
		t.said.WriteString(line + "\n")
	}
}

// fail records a failure, unless it is only a parent's echo of its child's.
func (t *transcript) fail(name string) {
	if name != t.running {
		name = t.withoutCores(name)
	}
	if !slices.ContainsFunc(t.failed, func(f *Fault) bool { return strings.HasPrefix(f.Name+"/", name+"/") }) {
		t.failed = append(t.failed, &Fault{Name: name, Why: "failed", Output: excerpt(t.said.String())})
	}
}

func (t *transcript) addResult(line string) {
	reader := benchfmt.NewReader(strings.NewReader(line), "")
	if !reader.Scan() {
		return
	}
	parsed, ok := reader.Result().(*benchfmt.Result)
	if !ok {
		return
	}
	t.samples++
	name := t.withoutCores("Benchmark" + parsed.Name.String())
	if t.values[name] == nil {
		t.names = append(t.names, name)
		t.values[name] = map[string][]float64{}
	}
	for _, v := range parsed.Values {
		if !math.IsNaN(v.Value) && !math.IsInf(v.Value, 0) {
			_, unit := benchunit.Tidy(1, v.Unit) // benchfmt leaves the unit of a zero as it was
			t.values[name][unit] = append(t.values[name][unit], v.Value)
		}
	}
}

func (t *transcript) withoutCores(name string) string {
	if t.cores == 1 {
		return name
	}
	return strings.TrimSuffix(name, fmt.Sprint("-", t.cores))
}
