package kernel_test

import (
	"math"
	"slices"
	"testing"

	"github.com/myopic-sched/myopic/kernel"
)

const bus, buffer = 0, 1

// valid returns a problem, and a schedule that touches each of its limits.
func valid() (*kernel.Problem, kernel.Schedule) {
	p := &kernel.Problem{
		Processors: []string{"p", "q"},
		Resources:  []kernel.Resource{{Name: "bus", Instances: 1}, {Name: "buffer", Instances: 2}},
		Tasks: []kernel.Task{
			{Name: "a", Arrival: 5, Duration: 10, Deadline: 15, Processors: []int{0}, Uses: []kernel.Use{kernel.Shared(bus), kernel.Exclusive(buffer)}},
			{Name: "b", Duration: 10, Deadline: 30, Uses: []kernel.Use{kernel.Shared(bus), kernel.Exclusive(buffer)}},
			{Name: "c", Duration: 5, Deadline: 30, Uses: []kernel.Use{kernel.Exclusive(bus)}},
			{Name: "instant", Deadline: 30, Uses: []kernel.Use{kernel.Exclusive(bus)}},
		},
	}
	return p, kernel.Schedule{
		Placements: []kernel.Placement{{Task: 0, Start: 5}, {Task: 1, Processor: 1, Start: 10}, {Task: 2, Start: 20}, {Task: 3, Start: 12}},
		Holdings:   []kernel.Holding{{Task: 0, Resource: buffer}, {Task: 1, Resource: buffer, Instance: 1}},
	}
}

func TestCheckNamesEachViolation(t *testing.T) {
	if got := kernel.Check(valid()); got != nil {
		t.Fatalf("a valid schedule: %v", got)
	}
	type schedule = *kernel.Schedule
	for _, c := range []struct {
		rule    kernel.Rule
		message string
		spoil   func(schedule)
	}{
		{kernel.RuleOnce, `task "instant" is not scheduled`, func(s schedule) { s.Placements = s.Placements[:3] }},
		{kernel.RuleOnce, `task "a" is scheduled more than once`, func(s schedule) { s.Placements = append(s.Placements, s.Placements[0]) }},
		{kernel.RuleOnce, `task 4 is scheduled but does not exist`, func(s schedule) { s.Placements[3].Task = 4 }},
		{kernel.RuleArrival, `task "a" starts at 4, before its arrival at 5`, func(s schedule) { s.Placements[0].Start = 4 }},
		{kernel.RuleDeadline, `task "a" finishes at 16, after its deadline at 15`, func(s schedule) { s.Placements[0].Start = 6 }},
		{kernel.RuleDeadline, `task "c" finishes at 9223372036854775807, after its deadline at 30`, func(s schedule) { s.Placements[2].Start = math.MaxInt64 - 1 }},
		{kernel.RuleEligible, `task "a" is on processor "q", which it may not use`, func(s schedule) { s.Placements[0].Processor = 1 }},
		{kernel.RuleEligible, `task "b" is on processor -1, which does not exist`, func(s schedule) { s.Placements[1].Processor = -1 }},
		{kernel.RuleProcessorOverlap, `tasks "a" and "b" overlap on processor "p" from 10 to 15`, func(s schedule) { s.Placements[1].Processor = 0 }},
		{kernel.RuleResourceOverlap, `tasks "b" and "c" overlap on resource "bus" from 19 to 20`, func(s schedule) { s.Placements[2].Start = 19 }},
		{kernel.RuleResourceOverlap, `tasks "a" and "b" overlap on instance 1 of resource "buffer" from 10 to 15`, func(s schedule) { s.Holdings[0].Instance = 1 }},
		{kernel.RuleInstance, `task "b" holds no instance of resource "buffer"`, func(s schedule) { s.Holdings = s.Holdings[:1] }},
		{kernel.RuleInstance, `task "b" holds instance 2 of resource "buffer", which has 2`, func(s schedule) { s.Holdings[1].Instance = 2 }},
		{kernel.RuleInstance, `task "c" holds resource "buffer", which it does not use`, func(s schedule) { s.Holdings[1].Task = 2 }},
		{kernel.RuleInstance, `task "a" holds resource "buffer" more than once`, func(s schedule) { s.Holdings[1].Task = 0 }},
		{kernel.RuleInstance, `task 1 holds resource 7, and one of them does not exist`, func(s schedule) { s.Holdings[1].Resource = 7 }},
	} {
		p, s := valid()
		c.spoil(&s)
		wantViolation(t, kernel.Check(p, s), c.rule, c.message)
	}
}

func wantViolation(t *testing.T, got []kernel.Violation, rule kernel.Rule, message string) {
	t.Helper()
	if !slices.ContainsFunc(got, func(v kernel.Violation) bool { return v.Rule == rule && v.Error() == message }) {
		t.Errorf("got %q, want %s: %s", got, rule, message)
	}
}
