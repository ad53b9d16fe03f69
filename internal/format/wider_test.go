package format_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/myopic-sched/myopic/internal/format"
	"github.com/myopic-sched/myopic/kernel"
)

var independent = format.Options{IgnorePrecedence: true}

// thenB is a problem with the task a, and then a task b that has the given fields.
func thenB(fields string) string {
	return tasks(`{"name": "a", "duration": 1}, {"name": "b", "duration": 2, ` + fields + "}")
}

func TestOrderInJSON(t *testing.T) {
	const ab = "[0]; a 0+1; b 0+2"
	checkSamples(t, []sample{
		{name: "by name", text: thenB(`"after": ["a"]`), want: ab + " ^a"},
		{name: "one name", text: thenB(`"after": "a"`), want: ab + " ^a"},
		{name: "a delay", text: thenB(`"after": [{"task": "a", "delay": 0.5}]`), want: ab + " ^a+0.5"},
		{name: "from the start", text: thenB(`"after": [{"task": "a", "delay": 3, "from": "start"}]`), want: ab + " ^^a+3"},
		{name: "as CI services say it", text: thenB(`"needs": ["a"]`), want: ab + " ^a"},
		{name: "another name", text: thenB(`"depends_on": ["a"]`), want: ab + " ^a"},
		{name: "another name, and a delay", text: thenB(`"predecessors": [{"name": "a", "lag": 2}]`), want: ab + " ^a+2"},
		{name: "successors", text: thenB(`"before": ["a"]`), want: "[0]; a 0+1 ^b; b 0+2"},
		{name: "a later task", text: tasks(`{"duration": 1, "after": [7]}, {"name": 7, "duration": 2}`), want: "[0]; task1 0+1 ^7; 7 0+2"},
		{
			name: "by ID",
			text: tasks(`{"id": 1, "name": "a", "duration": 1}, {"id": 2, "name": "b", "duration": 2, "after": [1]},
				{"id": 3, "name": "c", "duration": 3, "after": [{"task": 2, "delay": 4}]}`),
			want: ab + " ^a; c 0+3 ^b+4",
		},

		{name: "unknown", text: thenB(`"after": ["c"]`), refusal: `line 1, column 59: task "b": unknown predecessor "c"`},
		{name: "itself", text: thenB(`"after": ["b"]`), refusal: `a circle, so none of them can start: "b" before "b"`},
		{name: "a circle", text: thenB(`"after": ["a"], "before": ["a"]`), refusal: `"a" before "b" before "a"`},
		{name: "a negative delay", text: thenB(`"after": [{"task": "a", "delay": -1}]`), refusal: "delay is negative"},
		{name: "a greatest delay", text: thenB(`"after": [{"task": "a", "max_delay": 1}]`), refusal: `unknown field "max_delay"`},
		{name: "a misspelt delay", text: thenB(`"after": [{"task": "a", "dealy": 1}]`), refusal: `did you mean "delay"?`},
		{name: "from nowhere", text: thenB(`"after": [{"task": "a", "from": "FF"}]`), refusal: `cannot count from "FF"`},
		{name: "no task", text: thenB(`"after": [{"delay": 1}]`), refusal: `"task" is missing`},
		{name: "either way round", text: thenB(`"parents": ["a"]`), refusal: "--column after=parents"},
		{name: "edges", text: `{"processors": 1, "tasks": [], "edges": [[1, 2]]}`, refusal: "states precedence"},

		{name: "ignored", text: thenB(`"after": ["gone"]`), options: independent, want: ab, warning: "may break it"},
		{name: "ignored in any form", text: thenB(`"parents": {"a": 1}`), options: independent, want: ab, warning: "may break it"},
		{name: "ignored beside other names", text: thenB(`"offset": 0, "after": ["gone"]`), options: independent, want: ab, warning: "may break it"},
		{name: "edges ignored", text: `{"processors": 1, "tasks": [], "edges": [[1, 2]]}`, options: independent, want: "[0]"},
	})
}

func TestCapacitiesInJSON(t *testing.T) {
	needs := func(capacity, need string) string {
		return fmt.Sprintf(`{"processors": 1, "tasks": [{"name": "a", "duration": 1, %s}], "pools": {"memory": %s}}`, need, capacity)
	}
	checkSamples(t, []sample{
		{name: "a width", text: thenB(`"width": 3`), want: "[0]; a 0+1; b 0+2 *3"},
		{name: "a fixed start", text: thenB(`"fixed_start": 0`), want: "[0]; a 0+1; b 0+2 =0"},
		{name: "a pool after the tasks", text: needs("16", `"needs": {"memory": 6}`), want: "[0]; a 0+1 memory:6/16"},
		{name: "sizes", text: needs(`"1 GiB"`, `"needs": {"memory": "2 KiB"}`), want: "[0]; a 0+1 memory:2048/1073741824"},
		{name: "the pool's name as a field", text: needs("16", `"memory": 6`), want: "[0]; a 0+1 memory:6/16"},
		{name: "amounts of resources", text: needs("16", `"resources": {"memory": 6}`), want: "[0]; a 0+1 memory:6/16"},
		{name: "a pool is no order", text: needs("16", `"needs": {"memory": 6}`), options: independent, want: "[0]; a 0+1 memory:6/16"},
		{
			name: "the user's pool", text: thenB(`"needs": {"gpu": 1}`), options: format.Options{Pools: map[string]string{"gpu": "2"}},
			want: "[0]; a 0+1; b 0+2 gpu:1/2",
		},

		{name: "no width", text: thenB(`"width": 0`), refusal: `task "b": width 0 must be at least 1`},
		{name: "half a width", text: thenB(`"width": 1.5`), refusal: "must be a count of processors"},
		{name: "a misspelt pool", text: needs("16", `"needs": {"memroy": 6}`), refusal: `line 1, column 29: task "a": unknown pool "memroy"; did you mean "memory"?`},
		{name: "a negative need", text: needs("16", `"needs": {"memory": -6}`), refusal: "-6 is negative"},
		{name: "a need twice", text: needs("16", `"needs": {"memory": 1, "memory": 2}`), refusal: `pool "memory" twice`},
	})
}

func TestOtherNamesInJSON(t *testing.T) {
	one := format.Options{Processors: 1}
	columns := func(key, field string) format.Options { return format.Options{Columns: map[string]string{key: field}} }
	checkSamples(t, []sample{
		{name: "a bare list", text: `[{"duration": 1}]`, options: one, want: "[0]; task1 0+1"},
		{name: "a bare list in YAML", text: "- name: a\n  wcet: 2\n  locks: [bus]\n", options: one, want: "[0]; a 0+2 !bus"},
		{name: "a bare list that names its processors", text: `[ {"duration": 1, "core": "big"}]`, want: "[big]; task1 0+1 @big"},
		{name: "a bare list and no count", text: `[{"wcet": 1}]`, refusal: "use --processors"},
		{
			name: "a periodic task", options: one,
			text: `[{"id": "gyro", "wcet_us": 200, "rate_hz": 500, "offset_us": 100, "relative_deadline_us": 900}]`,
			want: "[0] us; gyro#0 100+200<1000",
		},
		{name: "a problem's fields", text: `{"name": "x", "cores": 2, "time_unit": "ms", "jobs": [{"duration": 1}]}`, want: "[0 1] ms; task1 0+1"},
		{name: "YAML with a title", text: "name: mine\nprocessors: 1\ntasks:\n- duration: 1\n", want: "[0]; task1 0+1"},
		{name: "a range", text: tasks(`{"cost_min": 1, "cost_max": 2}, {"cost_max": [3, 4]}`), want: "[0]; task1 0+2; task2 0+4"},
		{name: "a list in one text", text: tasks(`{"duration": 1, "exclusive": "bus, dma"}`), want: "[0]; task1 0+1 !bus !dma"},
		{name: "a name with a space", text: tasks(`{"duration": 1, "locks": ["CAN bus"]}`), want: "[0]; task1 0+1 !CAN bus"},
		{name: "our own lists stay exact", text: tasks(`{"wcet": 1, "exclusive": ["a, b"]}`), want: "[0]; task1 0+1 !a, b"},
		{name: "a task named total", text: tasks(`{"name": "a", "wcet": 1}, {"name": "total", "wcet": 1}`), want: "[0]; a 0+1; total 0+1"},
		{name: "alone", text: thenB(`"run_alone": true`), want: "[0]; a 0+1 ~running alone; b 0+2 !running alone"},
		{
			name: "dates", text: tasks(`{"arrival": "2027-01-04 09:00", "duration": "2h", "deadline": "2027-01-04 12:00"}`),
			want: "[0] h; task1 0+2<3",
		},
		{name: "notes", text: thenB(`"priority": 3, "description": {"a": 1}`), want: "[0]; a 0+1; b 0+2", warning: `"priority", "description"`},
		{name: "a chosen field", text: thenB(`"frist": 9`), options: columns("frist", "deadline"), want: "[0]; a 0+1; b 0+2<9"},
		{name: "a field left out", text: thenB(`"shared": ["r"]`), options: columns("shared", "ignore"), want: "[0]; a 0+1; b 0+2"},
		{name: "a choice of nothing", text: thenB(`"arrival": 0`), options: columns("x", "deadline"), want: "[0]; a 0+1; b 0+2", warning: "no effect"},
		{name: "names nearly alike", text: thenB(`"exclusive": ["bus", "Bus"]`), want: "[0]; a 0+1; b 0+2 !bus !Bus", warning: `"bus" and "Bus"`},

		{name: "misspelt, with harmless values", text: thenB(`"offset": 1, "arival": 0`), refusal: `unknown field "arival"; did you mean "arrival"?`},
		{name: "misspelt otherwise", text: thenB(`"relative_dedline": 9`), refusal: `"relative_dedline"`},
		{name: "unheard of", text: thenB(`"zorp": {"deadline": 1}`), refusal: `line 1, column 88: unknown field "zorp"`},
		{name: "a serial tag", text: thenB(`"tags": ["slow", "serial"]`), refusal: "--column alone=tags"},
		{name: "two durations", text: thenB(`"wcet": 3`), refusal: "both give the duration"},
		{name: "a count or a number", text: thenB(`"cores": 2`), refusal: "--column width=cores"},
		{name: "no time", text: thenB(`"deadline": "soon"`), refusal: `line 1, column 100: task "b": deadline "soon" is not a time`},
		{name: "an unlisted resource", text: `{"processors": 1, "resources": ["bus"], "tasks": [{"wcet": 1, "lock": "buss"}]}`, refusal: `did you mean "bus"?`},
	})
}

func TestIgnoredFieldsAreListed(t *testing.T) {
	for _, duration := range []string{"duration", "wcet"} {
		text := fmt.Sprintf(`{"title": "t", "processors": 1, "tasks": [{%q: 1, "owner": "me", "after": ["x"]}]}`, duration)
		input, _, err := read(text, independent)
		got := slices.Sorted(slices.Values(input.Ignored))
		if want := []string{"after", "owner", "title"}; err != nil || !slices.Equal(got, want) {
			t.Errorf("with %s: got %q and error %v, want %q", duration, got, err, want)
		}
	}
}

// edges describes each precedence, with the rounds that it reaches back.
func edges(p *kernel.Problem) string {
	var described []string
	for _, e := range p.Order {
		described = append(described, fmt.Sprintf("%s>%s%s",
			p.Tasks[e.Before].Name, p.Tasks[e.After].Name, strings.Repeat("'", int(max(e.Rounds, 0)))))
	}
	return strings.Join(described, " ")
}

func TestOrderBetweenJobs(t *testing.T) {
	for _, c := range []struct{ name, a, b, horizon, want string }{
		{"one period", `"period": 5, "arrival": 3`, `"period": 5`, "10", "a#0>b#0 a#1>b#1"},
		{"a predecessor that runs once", `"arrival": 7`, `"period": 5`, "10", "a>b#0 a>b#1"},
		{"a faster predecessor", `"period": 2`, `"period": 4, "arrival": 3`, "", "a#1>b#0"},
		{"a slower predecessor", `"period": 4`, `"period": 2`, "", "a#0>b#0 a#0>b#1"},
		{"the round before", `"period": 4, "arrival": 1`, `"period": 2`, "", "a#0>b#0' a#0>b#1"},
		{"a successor that runs once", `"period": 2`, `"arrival": 5`, "8", "a#2>b"},
	} {
		text := tasks(fmt.Sprintf(`{"name": "a", "duration": 1, %s}, {"name": "b", "duration": 1, "after": ["a"], %s}`, c.a, c.b))
		input, _, err := read(text, format.Options{Horizon: c.horizon})
		if err != nil {
			t.Fatalf("%s: %v", c.name, err)
		}
		if got := edges(input.Problem); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestRounding(t *testing.T) {
	for _, c := range []struct{ name, task, strict, lenient string }{
		{
			name:    "19 decimals",
			task:    `{"name": "a", "arrival": 0.1000000000000000001, "duration": 2.0000000000000000001, "deadline": 3.0000000000000000001}`,
			strict:  "[0]; a 0.100000001+2.000000001<3",
			lenient: "[0]; a 0.1+2<3.000000001",
		},
		{
			name:    "a rate does not drift",
			task:    `{"name": "a", "duration": "1ms", "rate": "3 Hz"}`,
			strict:  "[0] ms; a#0 0+1<333.333333; a#1 333.333334+1<666.666666; a#2 666.666667+1<1000",
			lenient: "[0] ms; a#0 0+1<333.333334; a#1 333.333333+1<666.666667; a#2 666.666666+1<1000",
		},
	} {
		input, warnings, err := read(tasks(c.task), format.Options{})
		if err != nil || !strings.Contains(warnings, "rounded") {
			t.Fatalf("%s: error %v, warnings %q", c.name, err, warnings)
		}
		if strict, lenient := sketch(input.Problem), sketch(input.Problem.Lenient); strict != c.strict || lenient != c.lenient {
			t.Errorf("%s: got\n%s\n%s\nwant\n%s\n%s", c.name, strict, lenient, c.strict, c.lenient)
		}
	}
}
