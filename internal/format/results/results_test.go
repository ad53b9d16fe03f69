package results

import (
	"bufio"
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/jsonscan"
	"github.com/myopic-sched/myopic/kernel"
)

// In this problem a tick is 0.1 ms.
var problem = &kernel.Problem{
	Processors: []string{"p"},
	Resources:  []kernel.Resource{{Name: "r", Instances: 2}},
	Tasks:      []kernel.Task{{Name: "a", Arrival: 5, Duration: 10, Deadline: 30, Uses: []kernel.Use{kernel.Exclusive(0)}}},
	Unit:       kernel.Unit{Decimals: 1, Name: "ms"},
}

func written(write func(*bufio.Writer)) string {
	var text strings.Builder
	w := bufio.NewWriter(&text)
	write(w)
	w.Flush()
	return text.String()
}

func TestWrite(t *testing.T) {
	const search = `"k":0,"evaluations":0,"backtracks":0,"path":"scalar","seconds":0,"unit":"ms"`
	schedule := kernel.Schedule{Placements: []kernel.Placement{{Start: 5}}, Holdings: []kernel.Holding{{Instance: 1}}}
	for _, c := range []struct {
		result    kernel.Result
		json, csv string
	}{
		{
			kernel.Result{Status: kernel.Feasible, Schedule: schedule, Minimized: true, Makespan: 15, LowerBound: 14},
			`{"status":"feasible",` + search + `,"makespan":1.5,"lower_bound":1.4,"schedule":[{"task":"a","start":0.5,"finish":1.5,"processor":"p","instances":{"r":1}}]}`,
			`a,0.5,1.5,p,"{""r"":1}",ms,7,feasible,`,
		},
		{
			kernel.Result{Status: kernel.Infeasible, Reason: "=a, alone", Conflict: []int{0}, Minimal: true},
			`{"status":"infeasible","reason":"=a, alone","conflict":["a"],"minimal":true,` + search + `}`,
			`a,,,,,ms,7,infeasible,"'=a, alone"`,
		},
		{kernel.Result{Reason: "late"}, `{"status":"unknown","reason":"late",` + search + `}`, `,,,,,ms,7,unknown,late`},
	} {
		got := written(func(w *bufio.Writer) { WriteJSON(w, draft.Input{Problem: problem}, c.result) })
		if got != c.json+"\n" || !json.Valid([]byte(got)) {
			t.Errorf("got  %swant %s", got, c.json)
		}
		if got := written(func(w *bufio.Writer) { CSV{}.Write(w, 7, draft.Input{Problem: problem}, c.result) }); got != c.csv+"\n" {
			t.Errorf("got  %swant %s", got, c.csv)
		}
	}
}

func TestNamesStayText(t *testing.T) {
	for guarded, names := range map[bool][]string{
		true:  {"=1+1", "+1", "-a", "@SUM(A1)", "\t=1", " =1", "＝1", "'a", "007", "1.10", "1e5", "1-2", "12:30", "50%", "MARCH1", "\x1b[2J", "a\rb", "\u009b", "true", "123456789012"},
		false: {"a", "T1J2", "0", "42", "10ms_3#0", "a=b", "marker1", "шина"},
	} {
		for _, name := range names {
			cell := string(appendCell(nil, name))
			if inner, quoted := strings.CutPrefix(cell, `"`); quoted {
				cell = strings.ReplaceAll(inner[:len(inner)-1], `""`, `"`)
			}
			if drivesTerminal(cell) || (cell != name) != guarded || unguard(cell) != name {
				t.Errorf("%q is written as %q; it needs a guard: %t", name, cell, guarded)
			}
		}
	}
}

func rulesBroken(c Claim, err error) string {
	if err != nil {
		return err.Error()
	}
	_, violations := c.Check(problem)
	var rules []kernel.Rule
	for _, v := range violations {
		rules = append(rules, v.Rule)
	}
	return fmt.Sprint(rules)
}

func TestCheckJSON(t *testing.T) {
	const valid = `{"status": "feasible", "later": [{}], "makespan": 1.5, "schedule": [{"task": "a", "start": 0.5, "finish": 1.5, "processor": "p", "instances": {"r": 1}}]}`
	for _, c := range []struct{ old, new, want string }{
		{"", "", "[]"},
		{`"finish": 1.5, `, "", "[]"},
		{"0.5", `"500us"`, "[]"},
		{"feasible", "FEASIBLE", "[]"},
		{"feasible", "unknown", "[no-schedule]"},
		{"schedule", "plan", "[no-schedule]"},
		{`"makespan": 1.5`, `"makespan": 1`, "[makespan]"},
		{`"finish": 1.5`, `"finish": 1`, "[finish]"},
		{`0.5, "finish": 1.5`, "0.4", "[arrival]"},
		{`0.5, "finish": 1.5`, "2.1", "[deadline makespan]"},
		{`"later"`, `"unit": "us", "later"`, "[time]"},
		{`"a"`, `"b"`, "[placed-once placed-once]"},
		{`"p"`, `"q"`, "[eligible]"},
		{`"r": 1`, `"r": 1, "s": 0`, "[instance]"},
		{`"r": 1`, "", "[instance]"},
		{`"start": 0.5, `, "", `line 1, column 69: an entry of the schedule has no "start"`},
		{`"start": 0.5`, `"start": 0.5, "start": 9`, `line 1, column 97: duplicate field "start"`},
	} {
		text := strings.Replace(valid, c.old, c.new, 1)
		if got := rulesBroken(ReadJSON(jsonscan.Scanner{Text: text})); got != c.want {
			t.Errorf("%s\ngot %s, want %s", text, got, c.want)
		}
	}
}

func TestCheckCSV(t *testing.T) {
	const held = `"{""r"":0}"`
	for text, want := range map[string]string{
		"Task,Processor,Start,Instances\na,p,0.5," + held:                                    "[]",
		"sep=;\nMy plan\ntask;start;processor;instances\na;0,5;p;" + held:                    "[]",
		"task,start,processor,instances,problem\na,1,p," + held + ",1\na,0,p," + held + ",2": "[][arrival]",
		"task,start,processor\n":                              "[placed-once]",
		"Task,Start,End,Processor,Instances\na,1,9,p," + held: "[finish]",
		"task,start,processor\na,soon,p\n":                    `line 2: start "soon" is not a time`,
		"task,start,start,processor\n":                        `line 1: duplicate column "start"`,
		"name,duration\na,1\n":                                "this is not a result",
	} {
		got := ""
		for claim, err := range ReadCSV(text) {
			got += rulesBroken(claim, err)
		}
		if !strings.HasPrefix(got, want) {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}
