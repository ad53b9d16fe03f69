package format_test

import (
	"bufio"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/myopic-sched/myopic/internal/format"
	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/jobset"
	"github.com/myopic-sched/myopic/internal/format/jsonfile"
	"github.com/myopic-sched/myopic/internal/format/results"
	"github.com/myopic-sched/myopic/kernel"
)

func addSeeds(f *testing.F, patterns ...string) {
	for _, pattern := range patterns {
		paths, _ := filepath.Glob(filepath.Join(stored, pattern)) // the patterns are sound
		for _, path := range paths {
			text, err := os.ReadFile(path)
			if err != nil {
				f.Fatal(err)
			}
			f.Add(string(text))
		}
	}
}

// fuzzProblems checks that whatever is read is valid, and is read the same after
// it has been written as JSON.
func fuzzProblems(f *testing.F, formatName string) {
	f.Fuzz(func(t *testing.T, text string) {
		// The horizon keeps most runs to a few jobs.
		input, _, err := read(text, format.Options{Format: formatName, Horizon: "20"})
		if err != nil || len(input.Problem.Tasks) > 1000 {
			return
		}
		if err := input.Problem.Validate(); err != nil {
			t.Fatalf("an invalid problem was read: %v", err)
		}
		written := string(jsonfile.Append(nil, input.Problem))
		again, _, err := read(written, format.Options{})
		if err != nil {
			t.Fatalf("%s: %v", written, err)
		}
		if rewritten := string(jsonfile.Append(nil, again.Problem)); rewritten != written {
			t.Fatalf("%s is read again as\n%s", written, rewritten)
		}
	})
}

func FuzzTable(f *testing.F) {
	addSeeds(f, "problem.csv", "jobs.csv")
	f.Add("Title;;\nTask;WCET min;WCETmax;Period (ms);Cores;After\n;us;us;;;\n\"a\"\"\";0,5;1.250;4;0-2;-1\r\n")
	f.Add("1,1,0,0,1,2,10,1\n")
	f.Add("Task,WCET,,Unit,Assigned core,Resources\n,min,max\na,1-2,0:00:03,ms,0-3,bus(r)\nSum,{1:2:3},,s,0-3,bus:2\n")
	fuzzProblems(f, "csv")
}

func FuzzYAML(f *testing.F) {
	addSeeds(f, "*.yaml")
	f.Add("processors: 1\ntasks:\n- &a {duration: 1}\n- {<<: [*a], name: b}\n")
	fuzzProblems(f, "yaml")
}

func FuzzJobShop(f *testing.F) {
	f.Add(jobShop)
	f.Add(taillard)
	fuzzProblems(f, "jobshop")
}

func FuzzPatterson(f *testing.F) {
	f.Add(patterson)
	fuzzProblems(f, "rcp")
}

func FuzzPSPLIB(f *testing.F) {
	f.Add(psplib)
	fuzzProblems(f, "sm")
}

func FuzzWiderJSON(f *testing.F) {
	f.Add(`{"processors":2,"pools":{"m":"4GB"},"tasks":[{"name":"a","duration":1,"width":2,"needs":{"m":1}},` +
		`{"duration":0.5,"fixed_start":3,"after":["a",{"task":"a","delay":1,"from":"start"}]}]}`)
	f.Add(`[{"id":1,"name":"a","wcet_ms":[1,2],"rate":"60 Hz","core":"p","locks":["x"],"start_jitter":0},` +
		`{"id":2,"wcet_ms":1,"core":0,"depends_on":[1],"excludes":[{"task":"a"}],"note":null}]`)
	f.Add(`{"jobset":[{"Task ID":1,"Job ID":1,"Cost":"{1:2:3}"},{"Task ID":1,"Job ID":2,"Cost":1,"Successors":[[1,1,0,2,"s"]]}]}`)
	fuzzProblems(f, "json")
}

// FuzzPrecedenceFile checks that each edge that is read names two jobs, and has no negative delay.
func FuzzPrecedenceFile(f *testing.F) {
	f.Add("From,,To,\n1,1,1,2\n# note\n1,2,2,1,0,1.5,s\n")
	f.Fuzz(func(t *testing.T, text string) {
		edges, _ := jobset.ReadPrecedence("", text)
		for _, edge := range edges {
			if edge.Name == "" || edge.After == "" || edge.Delay.Digits < 0 {
				t.Errorf("read %+v", edge)
			}
		}
	})
}

// FuzzAnyFormat covers JSON, JSON Lines, encodings and the telling of formats.
func FuzzAnyFormat(f *testing.F) {
	addSeeds(f, "problem.*", "*.jsonl")
	f.Add("\xff\xfec\x00\n\x001\x00")
	fuzzProblems(f, "")
}

// FuzzResult checks that a result which passes has every task in its window.
func FuzzResult(f *testing.F) {
	addSeeds(f, "result.*")
	p := mustOpen(f, filepath.Join(stored, "problem.json"), format.Options{}).Problem
	f.Fuzz(func(t *testing.T, text string) {
		file, err := format.New("", strings.NewReader(text), format.Options{})
		if err != nil {
			return
		}
		for claim, err := range file.Claims() {
			if schedule, violations := claim.Check(p); err == nil && violations == nil {
				if broken := kernel.Check(p, schedule); broken != nil {
					t.Fatalf("a result passed with %v", broken)
				}
			}
		}
	})
}

// FuzzNames checks that any name comes back from a result in either format.
func FuzzNames(f *testing.F) {
	for _, name := range []string{"a", "=1+1", "'=", "''", " a ", "007", "a,\"b\"\n", "mar1", "\x00", "\ufeff", "\r", "é\u2028"} {
		f.Add(name)
	}
	f.Fuzz(func(t *testing.T, name string) {
		if name == "" || !utf8.ValidString(name) {
			return
		}
		p := &kernel.Problem{
			Processors: []string{name},
			Resources:  []kernel.Resource{{Name: name, Instances: 2}},
			Tasks:      []kernel.Task{{Name: name, Duration: 1, Deadline: 1, Uses: []kernel.Use{kernel.Shared(0)}}},
		}
		r := kernel.Result{Status: kernel.Feasible, Schedule: kernel.Schedule{Placements: []kernel.Placement{{}}, Holdings: []kernel.Holding{{Instance: 1}}}}
		checkReadBack(t, p, func(w *bufio.Writer) { results.WriteJSON(w, draft.Input{Problem: p}, r) })
		checkReadBack(t, p, func(w *bufio.Writer) {
			w.WriteString(results.CSV{}.Header())
			results.CSV{}.Write(w, 1, draft.Input{Problem: p}, r)
		})
	})
}

func checkReadBack(t *testing.T, p *kernel.Problem, write func(*bufio.Writer)) {
	var text strings.Builder
	w := bufio.NewWriter(&text)
	write(w)
	w.Flush()
	file, err := format.New("", strings.NewReader(text.String()), format.Options{})
	if err != nil {
		t.Fatalf("%q: %v", text.String(), err)
	}
	for claim, err := range file.Claims() {
		if _, violations := claim.Check(p); err != nil || violations != nil {
			t.Fatalf("%q: error %v, violations %v", text.String(), err, violations)
		}
	}
}
