package record

import (
	"encoding/json"
	"strings"

	"github.com/myopic-sched/myopic/internal/lazy"
)

// fromEvents turns the output of "go test -json" into what go test would have printed,
// one package after another. Any other text comes back as it is.
func fromEvents(text string) string {
	var packages []string
	outputs := map[string]*strings.Builder{}
	for line := range strings.Lines(text) {
		var event struct{ Action, Package, Output string }
		if !strings.HasPrefix(line, "{") || json.Unmarshal([]byte(line), &event) != nil || event.Action != "output" {
			continue
		}
		if outputs[event.Package] == nil {
			packages = append(packages, event.Package)
			outputs[event.Package] = &strings.Builder{}
		}
		outputs[event.Package].WriteString(event.Output)
	}
	var plain strings.Builder
	for _, name := range packages {
		plain.WriteString("\npkg: " + name + "\n" + outputs[name].String())
	}
	if !strings.Contains(plain.String(), "Benchmark") {
		return text // the events were a benchmark's own log
	}
	return plain.String()
}

const (
	namePattern   = `Benchmark(?:[^\s\p{Ll}]\S*)?`
	numberPattern = `(?:[-+]?[\d.]+(?:[eE][-+]?\d+)?|NaN|[-+]?Inf)`
	valuePattern  = `\s+` + numberPattern + `\s+\S+`
)

var (
	// A result may follow a log that did not end its line, and a log may follow a result.
	wholeResult = lazy.Regexp(`(?:^Benchmark\S*\s+\d+|` + namePattern + ` *\t *\d+)(?:` + valuePattern + `)+`)
	// Go prints a name, runs the benchmark, and then prints its figures.
	nameAlone    = lazy.Regexp(`^(` + namePattern + `)(?:\s|$)|(` + namePattern + `) *\t`)
	figuresAlone = lazy.Regexp(`\d+(?:\t *` + numberPattern + ` \S+|\s+` + numberPattern + ` ns/op)(?:` + valuePattern + `)*`)
	packageLine  = lazy.Regexp(`^pkg:\s*\S*\s*$`)
)

// withoutLogs puts each result on one line by itself, and empties the lines
// that could be mistaken for results. Lines keep their numbers.
func withoutLogs(lines []string) []string {
	clean := make([]string, len(lines))
	waiting := "" // a name whose figures have not come yet
	for i, line := range lines {
		if result := wholeResult().FindString(line); result != "" && (waiting == "" || isTimed(result)) {
			clean[i], waiting = result, ""
			continue
		}
		if name := nameAlone().FindStringSubmatch(line); name != nil && (waiting == "" || strings.Contains(line, "\t")) {
			waiting = name[1] + name[2]
		}
		switch figures := figuresAlone().FindString(line); {
		case waiting != "" && isTimed(figures):
			clean[i], waiting = waiting+" "+figures, ""
		case strings.HasPrefix(line, "Benchmark"):
		case strings.HasPrefix(line, "pkg:") && !packageLine().MatchString(line):
		default:
			clean[i] = line
		}
	}
	return clean
}

// isTimed tells the figures of a result from a log that happens to hold numbers.
func isTimed(figures string) bool {
	return strings.Contains(figures, "/op") || strings.Count(figures, "\t") > 1
}
