package jsonfile

import (
	"testing"

	"github.com/myopic-sched/myopic/internal/format/jsonscan"
	"github.com/myopic-sched/myopic/internal/format/table"
)

func TestTheWiderModelIsWrittenAsItWasRead(t *testing.T) {
	const text = `{"processors":2,"unit":"ms","resources":{},"pools":{"memory":8},"tasks":[` +
		`{"name":"a","arrival":0,"duration":1.5,"exclusive":[],"shared":[],"width":2,"fixed_start":0.5},` +
		`{"name":"b","arrival":0,"duration":1,"exclusive":[],"shared":[],"needs":{"memory":3},"after":["a"]},` +
		`{"name":"c","arrival":0,"duration":1,"exclusive":[],"shared":[],` +
		`"after":[{"task":"a","delay":0.1},{"task":"b","delay":0,"from":"start"}]}]}` + "\n"
	input, err := Read(jsonscan.Scanner{Text: text}, table.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got := string(Append(nil, input.Problem)); got != text {
		t.Errorf("got  %swant %s", got, text)
	}
}
