package results

import (
	"bufio"
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"
	"unicode"

	"pgregory.net/rapid"

	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/jsonscan"
	"github.com/myopic-sched/myopic/internal/gantt/gantttest"
	"github.com/myopic-sched/myopic/kernel"
)

// bothForms returns a sample's result as JSON and as CSV.
func bothForms(s gantttest.Sample, ignored ...string) (asJSON, asCSV string) {
	in := draft.Input{Problem: s.Problem, Ignored: ignored}
	columns := CSVFor(in, s.Result)
	asJSON = written(func(w *bufio.Writer) { WriteJSON(w, in, s.Result) })
	asCSV = columns.Header() + written(func(w *bufio.Writer) { columns.Write(w, 1, in, s.Result) })
	return asJSON, asCSV
}

func TestWiderResults(t *testing.T) {
	for name, wanted := range map[string][]string{
		"pipeline": {
			`{"task":"build","start":2,"finish":8,"processor":"0","instances":{},"processors":["0","1"]}`,
			"reason,processors,ignored\n", `build,2,8,0,,,1,feasible,,"[""0"",""1""]",` + "\n",
			`"ignored":["Owner"]`, `fetch,0,2,0,,,1,feasible,,,"[""Owner""]"`,
		},
		"late": {`"status":"unknown"`, `"lateness":3,"lower_bound":0,"schedule":[{`, "test,11,16,0,,,1,unknown,,,3,0,,\n"},
		"wrapping": {
			`"horizon":10,"repeats":true,"load":{"0":0.4,"1":0.4},"periodic":[` +
				`{"task":"sense","worst_response":4,"start_jitter":2},{"task":"send","worst_response":4,"start_jitter":0}]`,
			"reason,repeats,worst_response,start_jitter,load,ignored\n", "sense#1,5,7,0,,,1,feasible,,true,4,2,0.4,\n",
		},
		"dated": {
			`"start":"2027-01-04 22:30+01:00","finish":"2027-01-05 03:30+01:00"`,
			"anneal,2027-01-04 22:30+01:00,2027-01-05 03:30+01:00,oven,,min,",
		},
	} {
		asJSON, asCSV := bothForms(gantttest.All()[name], "Owner")
		for _, want := range wanted {
			if !strings.Contains(asJSON+asCSV, want) || !json.Valid([]byte(asJSON)) {
				t.Errorf("%s: %s is missing from\n%s%s", name, want, asJSON, asCSV)
			}
		}
	}
}

// rulesIn reads a result in either form, and returns the rules that it breaks.
func rulesIn(t *testing.T, p *kernel.Problem, text string, d Demands) string {
	t.Helper()
	claim, err := ReadJSON(jsonscan.Scanner{Text: text})
	if !strings.HasPrefix(text, "{") {
		for claim, err = range ReadCSV(text) {
			break
		}
	}
	if err != nil {
		t.Fatalf("%v:\n%s", err, text)
	}
	_, violations := claim.CheckWith(p, d)
	var rules []kernel.Rule
	for _, v := range violations {
		rules = append(rules, v.Rule)
	}
	return fmt.Sprint(rules)
}

func TestWiderClaims(t *testing.T) {
	overlapping := gantttest.Wrapping()
	overlapping.Result.Schedule.Placements[0].Start = 0
	oneRound := overlapping
	oneRound.Result.Repeats = false
	narrow := gantttest.Pipeline()
	narrow.Result.Schedule.Extra = nil
	understated := gantttest.Late()
	understated.Result.Lateness = 2
	for name, c := range map[string]struct {
		sample  gantttest.Sample
		demands Demands
		want    string
	}{
		"wide":                     {gantttest.Pipeline(), Demands{}, "[]"},
		"dates":                    {gantttest.Dated(), Demands{}, "[]"},
		"too narrow":               {narrow, Demands{}, "[width]"},
		"late":                     {gantttest.Late(), Demands{}, "[deadline]"},
		"late, and allowed":        {gantttest.Late(), Demands{AllowLate: true}, "[]"},
		"later than it says":       {understated, Demands{AllowLate: true}, "[lateness]"},
		"repeats":                  {gantttest.Wrapping(), Demands{Repeat: true}, "[]"},
		"falsely said to repeat":   {overlapping, Demands{}, "[resource-overlap]"},
		"one round":                {oneRound, Demands{}, "[]"},
		"one round, asked for all": {oneRound, Demands{Repeat: true}, "[resource-overlap]"},
		"no periods":               {gantttest.Pipeline(), Demands{Repeat: true}, "[round]"},
	} {
		asJSON, asCSV := bothForms(c.sample)
		for _, text := range []string{asJSON, asCSV} {
			if got := rulesIn(t, c.sample.Problem, text, c.demands); got != c.want {
				t.Errorf("%s: got %s, want %s, for\n%s", name, got, c.want, text)
			}
		}
	}
}

func TestNothingWrittenDrivesATerminal(t *testing.T) {
	const escapes = "\x1b]0;title\a\u009b2J\x7f"
	s := gantttest.Conflict()
	s.Problem.Tasks[1].Name = escapes
	s.Result.Reason = "task " + escapes + "\r\n"
	asJSON, asCSV := bothForms(s, escapes)
	fault := written(func(w *bufio.Writer) {
		CSV{}.WriteError(w, 1, fmt.Errorf("%s", escapes))
		WriteJSONError(w, fmt.Errorf("%s", escapes))
	})
	all := strings.ReplaceAll(asJSON+asCSV+fault, "\n", "")
	if strings.ContainsFunc(all, unicode.IsControl) || !strings.Contains(asCSV, `task \x1b]0;title`) {
		t.Errorf("got %q", all)
	}
}

func TestNumbersArePrintedAsTheUnitDoes(t *testing.T) {
	check := func(t interface{ Fatalf(string, ...any) }, n int64, decimals int) {
		want := "x" + kernel.Unit{Decimals: decimals}.Format(n)
		if got := string(appendDecimal([]byte("x"), n, decimals)); got != want {
			t.Fatalf("got %s, want %s", got, want)
		}
	}
	for n := range int64(10_000) { // each value of each half of eight digits
		check(t, n*10_001, 0)
	}
	check(t, math.MaxInt64, 0)
	rapid.Check(t, func(t *rapid.T) { check(t, rapid.Int64().Draw(t, "n"), rapid.IntRange(0, 20).Draw(t, "decimals")) })
}
