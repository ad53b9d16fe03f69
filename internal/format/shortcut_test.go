package format_test

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/myopic-sched/myopic/internal/format"
	"github.com/myopic-sched/myopic/internal/format/draft"
)

// describeInput leaves out nothing that a short cut could get wrong.
func describeInput(input draft.Input, err error) string {
	if err != nil {
		return err.Error()
	}
	p := input.Problem
	deadlines := make([]int64, len(p.Tasks))
	for i, task := range p.Tasks {
		deadlines[i] = task.Deadline
	}
	return fmt.Sprint(sketch(p), deadlines, len(p.Resources), p.Pools, input.Warnings, input.Ignored, p.Validate())
}

// fuzzShortCut compares a reading with one that explains itself, which takes no short cut.
func fuzzShortCut(f *testing.F, formatName string, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		o := format.Options{Format: formatName, Horizon: "20"}
		quick, _, quickErr := read(text, o)
		o.Explain = func(string, string) {}
		full, _, fullErr := read(text, o)
		if got, want := describeInput(quick, quickErr), describeInput(full, fullErr); got != want {
			t.Errorf("by the short cut: %s\nin full: %s", got, want)
		}
	})
}

const plainTask = `{"name":"a","arrival":1,"duration":20,"deadline":90,"processors":[1,"0"],"exclusive":["bus","a long name"],"shared":["r"]}`

func FuzzPlainTasks(f *testing.F) {
	var seeds []string
	for _, change := range [][2]string{
		{"", ""}, {",", " ,\n "}, {":", ": "}, {"20", "020"}, {"20", "2e1"}, {"20", "-20"}, {"90", "9007199254740992"},
		{"[1,", "[2,"}, {"[1,", "[0,"}, {`"r"`, `"bus"`}, {`"r"`, `""`}, {`"r"`, `"\u0072"`}, {`"r"]`, `"r",]`}, {"]}", "],}"},
	} {
		task := strings.ReplaceAll(plainTask, change[0], change[1])
		seeds = append(seeds, `{"processors":2,"tasks":[`+task+`,{"duration":1,"shared":["bus"]}, {"duration":2}]}`)
	}
	fuzzShortCut(f, "json", seeds...)
}

func FuzzPlainJobSet(f *testing.F) {
	fuzzShortCut(f, "csv",
		jobSetHeader+twoJobs,
		"TID,JID,Rmin,Rmax,Cmin,Cmax,DL,Prio\r\n01 ,2 ,5,3,9,1,40,0\r\n\r\n",
		jobSetHeader+twoJobs+"1, 3, 9, 9, 1, 1, 8, 1",
		jobSetHeader+twoJobs+twoJobs,
		jobSetHeader+twoJobs+"1, 3, 0, 0, 1, 1, 8, 1, 2\n",
		strings.Replace(jobSetHeader, "Deadline", "Relative deadline", 1)+twoJobs,
	)
}

// A reader of JSON Lines keeps memory, and the platform, from one line to the next.
func TestALineIsReadAsIfItWereTheFirst(t *testing.T) {
	const head = `{"processors":2,"resources":{"bus":1,"a long name":2,"r":1},"tasks":[`
	lines := []string{
		head + plainTask + "]}",
		head + `{"duration":3,"shared":["r"]},{"name":"a","duration":4}]}`,
		head + `{"duration":0.5,"after":["task2"]},{"duration":1,"width":2,"period":4}]}`,
		head + `{"duration":1,"shared":["new"]}]}`,
		head + `{"duration":1,"owner":"me"}]}`,
		head + `{"wcet":1,"run_alone":true}]}`,
		head + `{"duration":1}],"unit":"ms"}`,
		head + `{"duration":1,"needs":{"m":1}}],"pools":{"m":2}}`,
		head + `{"duration":1}]} x`,
		`{"processors":["p"],"tasks":[{"duration":1,"shared":["x"]}]}`,
		`{"processors":["p"],"tasks":[{"duration":1,"shared":["y"]}]}`,
		`[{"duration":1,"processors":["q"]}]`,
	}
	var pairs []string
	for _, first := range lines {
		for _, second := range lines {
			pairs = append(pairs, first, second)
		}
	}
	file, err := format.New("a.jsonl", strings.NewReader(strings.Join(pairs, "\n")), format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	reused := file.NewLineReader()
	for line := range file.Lines() {
		input, err := reused.Read(line)
		fresh, freshErr := file.NewLineReader().Read(line)
		if got, want := describeInput(input, err), describeInput(fresh, freshErr); got != want {
			t.Errorf("line %d: got %s\nwant %s", line.Number, got, want)
		} else if err == nil && !slices.Equal(input.Problem.Resources, fresh.Problem.Resources) {
			t.Errorf("line %d: got resources %v, want %v", line.Number, input.Problem.Resources, fresh.Problem.Resources)
		}
	}
}

func TestTheIndexTellsNamesApartByEveryByte(t *testing.T) {
	var names []string
	for length := range 20 {
		zeros := strings.Repeat("\x00", length)
		names = append(names, zeros)
		for at := range length {
			names = append(names, zeros[:at]+"\x81"+zeros[at+1:])
		}
	}
	var index draft.Index
	for _, name := range slices.Concat(names, names) {
		if number := index.Add(name); names[number] != name || index.Find(name) != number {
			t.Errorf("%q has the number of %q", name, names[number])
		}
	}
	if !reflect.DeepEqual(index.Names, names) {
		t.Errorf("got %d names, want %d", len(index.Names), len(names))
	}
}
