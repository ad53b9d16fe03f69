package format_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/myopic-sched/myopic/internal/format"
	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/kernel"
)

// sharedData returns the path of a public data file, or skips the test.
func sharedData(t testing.TB, name string) string {
	path := filepath.Join("../../../shared/data", name)
	if _, err := os.Stat(path); err != nil {
		t.Skipf("the public data is not beside the repository: %v", err)
	}
	return path
}

func open(path string, o format.Options) (draft.Input, error) {
	file, err := format.Open(path, o)
	if err != nil {
		return draft.Input{}, err
	}
	defer file.Close()
	return file.Problem()
}

func mustOpen(t testing.TB, path string, o format.Options) draft.Input {
	t.Helper()
	input, err := open(path, o)
	if err != nil {
		t.Fatal(err)
	}
	return input
}

// read reads text as a stream with no name, and collects the warnings.
func read(text string, o format.Options) (input draft.Input, warnings string, err error) {
	o.Warn = func(message string) { warnings += message + "\n" }
	file, err := format.New("", strings.NewReader(text), o)
	if err == nil {
		input, err = file.Problem()
	}
	return input, warnings, err
}

// sketch describes a problem briefly, in the user's unit. Each task is
// "name arrival+duration<deadline", then @processor, !exclusive and ~shared.
func sketch(p *kernel.Problem) string {
	text := strings.TrimSpace(fmt.Sprint(p.Processors, " ", p.Unit.Name))
	for i := range p.Tasks {
		text += "; " + sketchTask(p, &p.Tasks[i]) + sketchWider(p, i)
	}
	return text
}

// sketchWider adds *width, =start, pool:amount/capacity, and ^predecessor with any
// +delay. Two carets mean that the delay counts from the predecessor's start.
func sketchWider(p *kernel.Problem, task int) (text string) {
	for _, w := range p.Widths {
		if w.Task == task {
			text += fmt.Sprintf(" *%d", w.Processors)
		}
	}
	for _, f := range p.FixedStarts {
		if f.Task == task {
			text += " =" + p.Unit.Format(f.Start)
		}
	}
	for _, n := range p.Needs {
		if n.Task == task {
			text += fmt.Sprintf(" %s:%d/%d", p.Pools[n.Pool].Name, n.Amount, p.Pools[n.Pool].Capacity)
		}
	}
	for _, o := range p.Order {
		if o.After != task {
			continue
		}
		text += map[bool]string{false: " ^", true: " ^^"}[o.FromStart] + p.Tasks[o.Before].Name
		if o.Delay != 0 {
			text += "+" + p.Unit.Format(o.Delay)
		}
	}
	return text
}

func sketchTask(p *kernel.Problem, t *kernel.Task) string {
	text := fmt.Sprintf("%s %s+%s", t.Name, p.Unit.Format(t.Arrival), p.Unit.Format(t.Duration))
	if !t.NoDeadline {
		text += "<" + p.Unit.Format(t.Deadline)
	}
	for _, q := range t.Processors {
		text += " @" + p.Processors[q]
	}
	for _, u := range t.Uses {
		text += map[bool]string{false: " !", true: " ~"}[u.IsShared()] + p.Resources[u.Resource()].Name
	}
	return text
}

// A sample is a file, and either the sketch of its problem or part of its refusal.
type sample struct {
	name, text string
	options    format.Options
	want       string
	warning    string // part of one
	refusal    string
}

func checkSamples(t *testing.T, samples []sample) {
	for _, s := range samples {
		t.Run(s.name, func(t *testing.T) {
			input, warnings, err := read(s.text, s.options)
			switch {
			case err != nil && (s.refusal == "" || !strings.Contains(err.Error(), s.refusal)):
				t.Errorf("refused with: %v\nwant: %s%s", err, s.want, s.refusal)
			case err == nil && sketch(input.Problem) != s.want:
				t.Errorf("read as: %s\nwant: %s%s", sketch(input.Problem), s.want, s.refusal)
			case !strings.Contains(warnings, s.warning):
				t.Errorf("warnings: %s\nwant: %s", warnings, s.warning)
			}
		})
	}
}
