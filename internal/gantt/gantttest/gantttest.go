// Package gantttest holds problems with their results, for tests of what shows them.
package gantttest

import (
	"fmt"
	"math"

	"github.com/myopic-sched/myopic/kernel"
)

// A Sample is a problem and its result.
type Sample struct {
	Problem *kernel.Problem
	Result  kernel.Result
}

// AwkwardNames would each break a page, a terminal or a column if written as they are.
var AwkwardNames = []string{
	`</script><b id="injected">&amp;`, `"']]><!--`, "\x1b[2J\x1b]0;title\a", "two\nlines\r\t", "\u202eback",
	"bad\xff\x00\uffff", "測定タスク", "e\u0301🚀", "", "%s%d{{.}}",
}

// All returns every kind of sample, by name.
func All() map[string]Sample {
	return map[string]Sample{
		"small": Small(), "epoch": Epoch(), "awkward": Awkward(), "conflict": Conflict(), "large": Grid(100, 3000, 500),
		"pipeline": Pipeline(), "late": Late(), "chain": Chain(), "wrapping": Wrapping(), "dated": Dated(),
		"empty":   feasible(&kernel.Problem{Processors: kernel.Numbered(1)}, kernel.Schedule{}),
		"unknown": {Small().Problem, kernel.Result{Reason: "the time limit passed"}},
		"last instant": feasible(
			&kernel.Problem{Processors: kernel.Numbered(1), Tasks: []kernel.Task{{Arrival: math.MaxInt64, Deadline: math.MaxInt64}}},
			kernel.Schedule{Placements: []kernel.Placement{{Start: math.MaxInt64}}}),
		"deadline long past": {
			&kernel.Problem{Processors: kernel.Numbered(1), Tasks: []kernel.Task{{Name: "late", Arrival: math.MaxInt64 - 5, Duration: 1000, Deadline: 7}}},
			kernel.Result{Status: kernel.Infeasible, Reason: "its window is too short", Conflict: []int{0}, Minimal: true},
		},
	}
}

func feasible(p *kernel.Problem, s kernel.Schedule) Sample {
	p.FillDeadlines()
	if err := p.Validate(); err != nil {
		panic(err)
	}
	if broken := kernel.Check(p, s); broken != nil {
		panic(broken[0])
	}
	return Sample{p, kernel.Result{Status: kernel.Feasible, Schedule: s}}
}

// Small has decimal times, overlapping shared holders, a resource with two
// instances, a task of duration 0, a distant deadline and a missing one.
func Small() Sample {
	const table, buffer = 0, 1
	return feasible(&kernel.Problem{
		Processors: []string{"cpu0", "cpu1"},
		Resources:  []kernel.Resource{{Name: "table", Instances: 1}, {Name: "buffer", Instances: 2}, {Name: "unused", Instances: 1}},
		Unit:       kernel.Unit{Decimals: 1, Name: "ms"},
		Tasks: []kernel.Task{
			{Name: "read", Duration: 40, Deadline: 50, Uses: []kernel.Use{kernel.Shared(table)}},
			{Name: "scan", Arrival: 10, Duration: 25, Deadline: 60, Uses: []kernel.Use{kernel.Shared(table), kernel.Exclusive(buffer)}},
			{Name: "write", Arrival: 20, Duration: 30, Deadline: 70, Uses: []kernel.Use{kernel.Exclusive(table), kernel.Exclusive(buffer)}},
			{Name: "log", Arrival: 30, Duration: 45, NoDeadline: true, Uses: []kernel.Use{kernel.Exclusive(buffer)}},
			{Name: "mark", Arrival: 55, Deadline: 55},
			{Name: "tidy", Duration: 30, Deadline: 9000},
		},
	}, kernel.Schedule{
		Placements: []kernel.Placement{
			{Task: 0}, {Task: 1, Processor: 1, Start: 10}, {Task: 2, Start: 40},
			{Task: 3, Processor: 1, Start: 35}, {Task: 4, Start: 55}, {Task: 5, Start: 70},
		},
		Holdings: []kernel.Holding{{Task: 1, Resource: buffer}, {Task: 2, Resource: buffer, Instance: 1}, {Task: 3, Resource: buffer}},
	})
}

// Epoch has Unix times in nanoseconds, closer together than a float64 can tell.
func Epoch() Sample {
	const now = 1_790_000_000_123_456_789
	return feasible(&kernel.Problem{
		Processors: kernel.Numbered(1),
		Tasks: []kernel.Task{
			{Name: "first", Arrival: now, Duration: 30, Deadline: now + 31},
			{Name: "second", Arrival: now, Duration: 70, Deadline: now + 100},
		},
	}, kernel.Schedule{Placements: []kernel.Placement{{Task: 0, Start: now}, {Task: 1, Start: now + 30}}})
}

// Awkward gives each of AwkwardNames to a task, a processor and a resource.
func Awkward() Sample {
	p := &kernel.Problem{Processors: AwkwardNames, Unit: kernel.Unit{Name: "<\x1b>"}}
	var s kernel.Schedule
	for i, name := range AwkwardNames {
		p.Resources = append(p.Resources, kernel.Resource{Name: name, Instances: 1})
		p.Tasks = append(p.Tasks, kernel.Task{Name: name, Duration: 100 - int64(i), Deadline: 100, Uses: []kernel.Use{kernel.Exclusive(i)}})
		s.Placements = append(s.Placements, kernel.Placement{Task: i, Processor: i})
	}
	return feasible(p, s)
}

// Conflict has three tasks that exclude each other in pairs, and a bystander.
func Conflict() Sample {
	task := func(name string, uses ...kernel.Use) kernel.Task {
		return kernel.Task{Name: name, Arrival: 10, Duration: 6, Deadline: 25, Uses: uses}
	}
	return Sample{&kernel.Problem{
		Processors: kernel.Numbered(3),
		Resources:  []kernel.Resource{{Name: "arm", Instances: 1}, {Name: "bus", Instances: 1}, {Name: "map", Instances: 1}, {Name: "clock", Instances: 1}},
		Tasks: []kernel.Task{
			task("bystander"),
			task("grip", kernel.Exclusive(0), kernel.Exclusive(1), kernel.Shared(3)),
			task("send", kernel.Exclusive(1), kernel.Exclusive(2), kernel.Shared(3)),
			task("look", kernel.Exclusive(2), kernel.Shared(0)),
		},
	}, kernel.Result{Status: kernel.Infeasible, Reason: "no two can overlap, and they need 18 between 10 and 25", Conflict: []int{1, 2, 3}, Minimal: true}}
}

// Grid deals tasks to the processors in turn. Each shares resource 0 and holds one
// other, and has a slack of its own number. There must be more resources than processors.
func Grid(processors, tasks, resources int) Sample {
	p := &kernel.Problem{Processors: kernel.Numbered(processors)}
	for r := range resources {
		p.Resources = append(p.Resources, kernel.Resource{Name: fmt.Sprint("r", r), Instances: 1})
	}
	var s kernel.Schedule
	for i := range tasks {
		start, duration := int64(i/processors*10), int64(4+i%7)
		p.Tasks = append(p.Tasks, kernel.Task{
			Name: fmt.Sprint("job", i), Arrival: start, Duration: duration, Deadline: start + duration + int64(i),
			Uses: []kernel.Use{kernel.Shared(0), kernel.Exclusive(1 + i%(resources-1))},
		})
		s.Placements = append(s.Placements, kernel.Placement{Task: i, Processor: i % processors, Start: start})
	}
	return feasible(p, s)
}
