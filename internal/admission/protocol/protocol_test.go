package protocol

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"testing"
)

// converse sends a header and then each request through a pipe. It reads each
// answer before it sends more, so an answer that is held back hangs the test.
func converse(t *testing.T, header string, requestsAndAnswers ...string) {
	t.Helper()
	in, requests := io.Pipe()
	answers, out := io.Pipe()
	defer requests.Close()
	go func() {
		out.CloseWithError(serve(&lineReader{in: bufio.NewReaderSize(in, 16), limit: 200}, out, Options{}))
		in.Close()
	}()
	fmt.Fprintln(requests, header)
	reader := bufio.NewReader(answers)
	for i := 0; i < len(requestsAndAnswers); i += 2 {
		request, want := requestsAndAnswers[i], requestsAndAnswers[i+1]
		fmt.Fprintln(requests, request)
		got, err := reader.ReadString('\n')
		if err != nil || !json.Valid([]byte(got)) || !strings.Contains(got, want) {
			t.Fatalf("%s\n got: %s %v\nwant: %s", request, got, err, want)
		}
	}
}

func TestABadLineChangesNothing(t *testing.T) {
	const plan = `{"schedule":[{"task":"a","start":5,"finish":15,"processor":"0","instances":{}},{"task":"b","start":15,`
	for request, want := range map[string]string{
		``:                                      "the line is blank",
		`hello`:                                 "line 4",
		`[]`:                                    "must be an object",
		`{"now":9,"plan":true`:                  "line 4",
		`{"now":9,"plan":true} {}`:              "more follows",
		`{"plan":true}`:                         `\"now\" is missing`,
		`{"now":9}`:                             "needs one of",
		`{"now":9,"plan":false}`:                "must be true",
		`{"now":9,"now":9,"plan":true}`:         "duplicate field",
		`{"now":9,"plan":true,"cancel":"b"}`:    "does one thing",
		`{"now":9,"plan":true,"budget":5}`:      "goes only with",
		`{"now":9,"cancle":"b"}`:                `did you mean \"cancel\"`,
		`{"now":4,"plan":true}`:                 "time went back",
		`{"now":-1,"plan":true}`:                "negative",
		`{"now":9.5,"plan":true}`:               "9.5",
		`{"now":1e30,"plan":true}`:              "limit",
		`{"now":9,"finish":"b"}`:                "has not started",
		`{"now":9,"cancel":"a"}`:                "cannot be cancelled",
		`{"now":99,"finish":"a"}`:               "not in the plan",
		`{"now":9,"cancel":"\u001b\"z"}`:        "not in the plan",
		`{"now":9,"finish":["a"]}`:              "a task's name",
		`{"now":9,"admit":{}}`:                  "duration is missing",
		`{"now":9,"admit":{"duration":0.5}}`:    "0.5",
		`{"now":9,"admit":{"duration":-1}}`:     "negative",
		`{"now":9,"budget":0,"admit":{}}`:       "at least 1",
		strings.Repeat(" ", 500) + `{"now":99}`: "limit of 1 GiB",

		`{"now":9,"admit":{"name":"b","duration":1}}`:         "already in the plan",
		`{"now":9,"admit":{"duration":1,"period":5}}`:         "period",
		`{"now":9,"admit":{"duration":1,"processors":[1]}}`:   "unknown processor",
		`{"now":9,"admit":{"duration":1,"exclusive":["bu"]}}`: "unknown resource",
	} {
		converse(t, `{"processors":1,"resources":{"bus":1}}`,
			`{"now":5,"admit":{"name":"a","duration":10}}`, `{"task":"a","admitted":true}`,
			`{"now":5,"admit":{"name":"b","duration":10}}`, `{"task":"b","admitted":true}`,
			request, want,
			`{"now":5,"plan":true}`, plan)
	}
}

func TestUnixNanosecondsAndInstances(t *testing.T) {
	converse(t, "\uFEFF"+`{"processors":["p","q"],"resources":{"buffer":2},"tasks":[]}`+"\r",
		`{"now":1790000000000000001,"admit":{"name":7,"duration":5,"exclusive":["buffer"]}}`+"\r", `{"task":"7","admitted":true}`,
		`{"now":1790000000000000001,"admit":{"name":"b","duration":5,"shared":["buffer"]}}`, `true`,
		`{"now":1790000000000000002,"finish":7}`, `{"ok":true}`,
		`{"now":1790000000000000002,"plan":true}`,
		`{"schedule":[{"task":"b","start":1790000000000000001,"finish":1790000000000000006,"processor":"q","instances":{"buffer":1}}]}`)
}

func TestTimesInTheHeadersUnit(t *testing.T) {
	converse(t, `{"processors":1,"unit":"us"}`,
		`{"now":"1ms","admit":{"duration":"2ms"}}`, `true`,
		`{"now":1000,"plan":true}`, `"start":1000,"finish":3000`)
}

func TestMadeUpNamesAreFree(t *testing.T) {
	converse(t, `{"processors":1}`,
		`{"now":0,"admit":{"name":"task1","duration":5}}`, `"task1"`,
		`{"now":0,"admit":{"duration":5}}`, `{"task":"task2","admitted":true}`,
		`{"now":0,"cancel":"task2"}`, `{"ok":true}`)
}

func TestABudgetForOneDecision(t *testing.T) {
	converse(t, `{"processors":1}`,
		`{"now":0,"admit":{"name":"a","duration":5,"deadline":10}}`, `true`,
		`{"now":0,"budget":1,"admit":{"name":"b","duration":5,"deadline":5}}`, `ran out of budget","proved":false}`,
		`{"now":0,"budget":9,"admit":{"name":"b","duration":5,"deadline":5}}`, `"admitted":true`)
}

// One resource stays held while thousands of others come and go.
func TestUndeclaredResourcesAreForgottenOnlyWhenIdle(t *testing.T) {
	s, err := newServer(`{"processors":3}`, 1, Options{})
	if err != nil {
		t.Fatal(err)
	}
	offer := func(now, duration int, resource string, want bool) {
		t.Helper()
		request := fmt.Sprintf(`{"now":%d,"admit":{"duration":%d,"deadline":%d,"exclusive":[%q]}}`, now, duration, now+duration, resource)
		if got := string(s.answer(nil, request, 2)); !strings.Contains(got, fmt.Sprintf(`"admitted":%v`, want)) {
			t.Fatalf("%s: %s", request, got)
		}
	}
	offer(0, 1e6, "held", true)
	for now := range 5000 {
		offer(now, 1, fmt.Sprint("order", now), true)
		offer(now, 1, fmt.Sprint("order", now), false)
		offer(now, 1, "held", false)
	}
	if read := len(s.platform.Problem.Resources); s.undeclared.size > 16 || read > 2000 {
		t.Errorf("the controller has %d resources, and the reader %d", s.undeclared.size, read)
	}
}

func TestTheLastLineNeedsNoEnding(t *testing.T) {
	var out strings.Builder
	err := Serve(strings.NewReader("\n{\"processors\":1}\n{\"now\":0,\"plan\":true}"), &out, Options{})
	if err != nil || out.String() != "{\"schedule\":[]}\n" {
		t.Fatalf("%q, %v", out.String(), err)
	}
}

func TestTheWiderModelIsRefusedByName(t *testing.T) {
	for field, value := range map[string]string{
		"after":        `["a"]`,
		"width":        `2`,
		"needs":        `{"memory":1}`,
		"fixed_start":  `30`,
		"start_jitter": `0`,
	} {
		converse(t, `{"processors":2}`,
			`{"now":0,"admit":{"name":"a","duration":5}}`, `true`,
			fmt.Sprintf(`{"now":0,"admit":{"name":"b","duration":1,%q:%s}}`, field, value), field,
			`{"now":0,"cancel":"b"}`, "not in the plan")
	}
	_, err := newServer(`{"processors":2,"pools":{"memory":8}}`, 1, Options{})
	if err == nil || !strings.Contains(err.Error(), "pools") {
		t.Errorf("pools: got %v", err)
	}
}
