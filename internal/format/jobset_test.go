package format_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/myopic-sched/myopic/internal/format"
)

const (
	jobSetHeader = "Task ID, Job ID, Arrival min, Arrival max, Cost min, Cost max, Deadline, Priority\n"
	twoJobs      = "1, 1, 0, 3, 1, 2, 10, 1\n1, 2, 10, 10, 4, 5, 20, 1\n"
	twoJobsRead  = "[0]; T1J1 3+2<10; T1J2 10+5<20"
)

func TestJobSetsInYAML(t *testing.T) {
	first := func(more string) string {
		return `jobset:
  - {Task ID: 1, Job ID: 1, Arrival min: 0, Arrival max: 3, Cost min: 1, Cost max: 2, Deadline: 10, Priority: 1` + more + `}
  - {Task ID: 1, Job ID: 2, Arrival min: 10, Arrival max: 10, Cost min: 4, Cost max: 5, Deadline: 20, Priority: 1}
`
	}
	checkSamples(t, []sample{
		{name: "plain", text: first(""), want: twoJobsRead},
		{name: "no successors", text: first(", Successors: []"), want: twoJobsRead},
		{name: "successors by position", text: first(", Successors: [[1, 2]]"), want: twoJobsRead + " ^T1J1"},
		{name: "with delays", text: first(", Successors: [[1, 2, 3, 4, s]]"), want: twoJobsRead + " ^^T1J1+4"},
		{
			name: "successors with fields", text: first(", Successors: [{Task ID: 1, Job ID: 2, Delay min: 1, Delay max: 6}]"),
			want: twoJobsRead + " ^T1J1+6",
		},
		{
			name: "exclusions", text: first(", Mutual_exclusions: [[1, 2]]"), options: independent,
			want: "[0]; T1J1 3+2<10 !T1J1 or T1J2; T1J2 10+5<20 !T1J1 or T1J2",
		},
		{name: "successors ignored", text: first(", Successors: [[1, 2]]"), options: independent, want: twoJobsRead, warning: "may break it"},
		{name: "a field of the user's own", text: first(", Flavour: mild"), want: twoJobsRead, warning: `"Flavour"`},

		{name: "an unknown successor", text: first(", Successors: [[9, 9]]"), refusal: `line 2: task "T1J1": unknown successor "T9J9"`},
		{name: "half a successor", text: first(", Successors: [[1]]"), refusal: "line 2: a job needs two numbers"},
		{name: "a branch", text: first(", Type: 1"), refusal: "only one of several branches"},
		{name: "a misspelling", text: first(", Dedline: 5"), refusal: `line 2: field "Dedline"`},
		{name: "edges", text: first("") + "edges: [[1, 2]]\n", refusal: `line 4: field "edges" states precedence`},
	})
}

func TestPrecedenceFile(t *testing.T) {
	const header = "From TID, From JID, To TID, To JID\n"
	jobs := jobSetHeader + twoJobs
	with := func(text string) format.Options {
		path := filepath.Join(t.TempDir(), "order.csv")
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		return format.Options{PrecedenceFile: path}
	}
	checkSamples(t, []sample{
		{name: "an edge", text: jobs, options: with(header + "1, 1, 1, 2\n"), want: twoJobsRead + " ^T1J1"},
		{name: "the greatest delay", text: jobs, options: with(header + "1,1,1,2,3,7\n"), want: twoJobsRead + " ^T1J1+7"},
		{name: "from the start", text: jobs, options: with(header + "1,1,1,2,0,0.5,s\r\n"), want: twoJobsRead + " ^^T1J1+0.5"},
		{name: "a kind and no delay", text: jobs, options: with(header + "1,1,1,2,s\n"), want: twoJobsRead + " ^^T1J1"},
		{name: "no header", text: jobs, options: with("\ufeff1;1;1;2;;;f"), want: twoJobsRead + " ^T1J1"},
		{name: "no edges", text: jobs, options: with(header), want: twoJobsRead, warning: "no effect"},

		{name: "an unknown job", text: jobs, options: with(header + "\n1,1,1,3\n"), refusal: `order.csv: line 3: unknown successor "T1J3"`},
		{name: "a short row", text: jobs, options: with(header + "1,1,1\n"), refusal: "line 2: a row needs"},
		{name: "an unknown kind", text: jobs, options: with(header + "1,1,1,2,0,0,x\n"), refusal: `"x" follows the delays`},
		{name: "a negative delay", text: jobs, options: with(header + "1,1,1,2,-1,0\n"), refusal: "negative"},
		{name: "a circle", text: jobs, options: with(header + "1,1,1,2\n1,2,1,1\n"), refusal: `"T1J1" before "T1J2" before "T1J1"`},
		{name: "no file", text: jobs, options: format.Options{PrecedenceFile: "missing.csv"}, refusal: "--precedence: open missing.csv"},
	})
}
