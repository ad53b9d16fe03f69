package format_test

import (
	"testing"

	"github.com/myopic-sched/myopic/internal/format"
)

func TestUnrolling(t *testing.T) {
	const header = "name,offset,wcet,period,deadline\n"
	until := func(horizon string) format.Options { return format.Options{Horizon: horizon} }
	checkSamples(t, []sample{
		{name: "a hyperperiod", text: header + "a,0,1,2,\nb,1,1,3,2\n", want: "[0]; a#0 0+1<2; a#1 2+1<4; a#2 4+1<6; b#0 1+1<3; b#1 4+1<6"},
		{name: "decimal periods", text: header + "a,0,0.1,0.2,\nb,0,0.1,0.4,\n", want: "[0]; a#0 0+0.1<0.2; a#1 0.2+0.1<0.4; b#0 0+0.1<0.4"},
		{name: "a task that runs once", text: header + "a,0,1,4,\nb,2,1,,3\n", want: "[0]; a#0 0+1<4; b 2+1<3"},
		{name: "jitter", text: "name,jitter,wcet,period\na,1,1,4\n", want: "[0]; a#0 1+1<4"},
		{name: "an absolute deadline", text: "name,offset,wcet,period,absolute deadline\na,2,1,4,5\n", want: "[0]; a#0 2+1<5"},

		{name: "the horizon is open", text: header + "a,0,1,5,\n", options: until("10"), want: "[0]; a#0 0+1<5; a#1 5+1<10"},
		{name: "a horizon finer than a tick", text: header + "a,0,1,5,\n", options: until("5.1"), want: "[0]; a#0 0+1<5; a#1 5+1<10"},
		{name: "a horizon with a unit", text: "name,wcet (ms),period (ms)\na,1,500\n", options: until("1s"), want: "[0] ms; a#0 0+1<500; a#1 500+1<1000"},
		{name: "a unit that means nothing", text: header + "a,0,1,5,\n", options: until("1s"), refusal: "the problem's times have none"},
		{name: "a task beyond the horizon", text: header + "a,0,1,5,\nb,7,1,5,\n", options: until("5"), want: "[0]; a#0 0+1<5", warning: `such as "b"`},
		{name: "a horizon and no period", text: header + "a,0,1,,\n", options: until("5"), want: "[0]; a 0+1", warning: "no effect"},
		{name: "a horizon of 0", text: header + "a,0,1,5,\n", options: until("0"), refusal: "above 0"},

		{name: "a period of 0", text: header + "a,0,1,0,\n", want: "[0]; a 0+1"},
		{name: "a job's name taken", text: header + "a,0,1,5,\na#0,0,1,,\n", refusal: "line 3: task \"a#0\": duplicate task name"},
		{name: "too many jobs", text: header + "a,0,1,999983,\nb,0,1,999979,\nc,0,1,999961,\n", refusal: "2999846001839 jobs: the limit is 5000000; use --horizon"},
		{name: "the end of time", text: header + "a,9223372036854775800,1,10,\n", refusal: "2^63 - 1"},
	})
}
