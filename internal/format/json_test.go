package format_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/myopic-sched/myopic/internal/format"
)

// tasks is a problem with one processor.
func tasks(list string) string { return `{"processors": 1, "tasks": [` + list + "]}" }

func TestJSON(t *testing.T) {
	checkSamples(t, []sample{
		{
			name: "every field",
			text: `{"processors": ["p", "q"], "resources": {"bus": 1, "buffer": 2}, "tasks": [
				{"name": "read", "arrival": 1, "duration": 20, "deadline": 90, "processors": ["q"], "exclusive": ["bus"], "shared": ["buffer"]}]}`,
			want: "[p q]; read 1+20<90 @q !bus ~buffer",
		},
		{name: "tasks first", text: `{"tasks": [{"duration": 1, "processors": [1, "0"]}], "processors": 2}`, want: "[0 1]; task1 0+1 @1 @0"},
		{name: "nulls and empty lists", text: tasks(`{"name": null, "duration": 1, "deadline": null, "processors": []}`), want: "[0]; task1 0+1"},
		{name: "no tasks", text: tasks(""), want: "[0]"},
		{name: "escapes", text: tasks(`{"name": "\u00e9\"", "duration": 1}`), want: `[0]; é" 0+1`},
		{name: "units", text: `{"unit": "ms", "processors": 1, "tasks": [{"duration": "250us", "deadline": 0.3}]}`, want: "[0] ms; task1 0+0.25<0.3"},
		{name: "Unix nanoseconds", text: tasks(`{"arrival": 1790000000000000001, "duration": 1}`), want: "[0]; task1 1790000000000000001+1"},
		{name: "a name is not made twice", text: tasks(`{"duration": 1}, {"name": "task1", "duration": 1}`), want: "[0]; task1_ 0+1; task1 0+1"},
		{name: "the user's count", text: `{"tasks": [{"duration": 1}]}`, options: format.Options{Processors: 2}, want: "[0 1]; task1 0+1"},

		{name: "no count", text: `{"tasks": []}`, refusal: `"processors" is missing`},
		{name: "two counts", text: tasks(""), options: format.Options{Processors: 2}, refusal: "--processors says 2, and the file says 1"},
		{name: "unknown field", text: tasks("\n" + `{"duration": 1, "dealdine": 5}`), refusal: `line 2, column 17: unknown field "dealdine"; did you mean "deadline"?`},
		{name: "duplicate field", text: tasks(`{"duration": 1, "duration": 2}`), refusal: `duplicate field "duration"`},
		{name: "duplicate name", text: tasks(`{"name": "a", "duration": 1}, {"name": "a", "duration": 1}`), refusal: `duplicate task name "a", first used at line 1, column 29`},
		{name: "duplicate processor", text: `{"processors": ["p", "p"], "tasks": []}`, refusal: `duplicate processor "p"`},
		{name: "negative", text: tasks(`{"name": "a", "duration": 1, "arrival": -1}`), refusal: `task "a": arrival -1 is negative`},
		{name: "no duration", text: tasks(`{"name": "a"}`), refusal: "duration is missing"},
		{name: "wrong kind", text: tasks(`{"duration": true}`), refusal: "duration must be a number"},
		{name: "unknown processor", text: tasks(`{"duration": 1, "processors": [1]}`), refusal: `unknown processor "1"`},
		{name: "unlisted resource", text: `{"processors": 1, "resources": {"camera": 1}, "tasks": [{"duration": 1, "shared": ["camrea"]}]}`, refusal: `did you mean "camera"?`},
		{name: "both modes", text: tasks(`{"duration": 1, "shared": ["r"], "exclusive": ["r"]}`), refusal: `resource "r" twice`},
		{name: "more after the end", text: tasks("") + " x", refusal: "more follows"},
	})
}

func TestJSONCutOffAnywhere(t *testing.T) {
	text := `{"processors": ["p"], "resources": {"r": 1}, "tasks": [{"name": "a\n", "duration": 1.5e1, "deadline": null, "shared": ["r"]}]}`
	for end := 1; end < len(text); end++ {
		if _, _, err := read(text[:end], format.Options{}); err == nil || !strings.HasPrefix(err.Error(), "line 1, column ") {
			t.Errorf("%s: got %v, want an error with a place", text[:end], err)
		}
	}
}

func TestYAML(t *testing.T) {
	const head = "processors: 1\ntasks:\n"
	bomb := "processors: 1\na: &a0 [x, x, x, x, x, x, x, x]\n"
	for i := range 12 {
		bomb += fmt.Sprintf("a%d: &a%d [%s]\n", i, i+1, strings.Repeat(fmt.Sprintf("*a%d, ", i), 8))
	}
	checkSamples(t, []sample{
		{name: "names and times as written", text: head + "- {name: no, duration: 0.1}\n- {name: 007, duration: 2}\n", want: "[0]; no 0+0.1; 007 0+2"},
		{name: "merges", text: head + "- &a {name: a, duration: 1, shared: [r]}\n- {<<: *a, name: b}\n", want: "[0]; a 0+1 ~r; b 0+1 ~r"},
		{name: "comments first", text: "# mine\n---\n" + head + "- duration: 1\n", want: "[0]; task1 0+1"},
		{name: "the line of a fault", text: head + "- name: a\n\n  duraton: 1\n", refusal: `line 5: unknown field "duraton"`},
		{name: "bad syntax", text: head + "- name: a\n\tduration: 1\n", refusal: "not valid YAML"},
		{name: "two documents", text: head + "- duration: 1\n---\n" + head, refusal: "a second document"},
		{name: "aliases that multiply", text: bomb, refusal: "aliases repeat too much"},
		{name: "an alias of itself", text: "processors: 1\ntasks: &t [*t]\n", refusal: "line 2"},
	})
}

func TestLines(t *testing.T) {
	good := tasks(`{"duration": 1}`)
	for _, c := range []struct {
		name, file, text string
		want             []string // how each answer begins
	}{
		{"a bad line keeps its place", "", good + "\n\n{\"processors\n" + good, []string{"[0]", "line 3, ", "[0]"}},
		{"a bad first line", "", "oops\n" + good + "\n", []string{"line 1, ", "[0]"}},
		{"a fault of the whole line", "", good + "\n{\"tasks\": []}\n", []string{"[0]", `line 2: "processors"`}},
		{"files joined with their marks", "a.jsonl", "\ufeff" + good + "\r\n\ufeff" + good, []string{"[0]", "[0]"}},
		{"one problem laid out", "a.jsonl", "{\n  \"processors\": 1,\n  \"tasks\": []\n}\n", []string{"[0]"}},
		{"a list laid out", "a.jsonl", "[\n  " + good + ",\n  " + good + "\n]\n", []string{"a.jsonl: line 2, column 21: the list holds problems"}},
		{"nothing", "a.jsonl", "\n", []string{"a.jsonl: the file is empty"}},
	} {
		file, err := format.New(c.file, strings.NewReader(c.text), format.Options{Workers: 2})
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for input, err := range file.Problems() {
			if err != nil {
				got = append(got, err.Error())
			} else {
				got = append(got, sketch(input.Problem))
			}
		}
		if !slices.EqualFunc(got, c.want, strings.HasPrefix) {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}
