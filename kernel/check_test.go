package kernel_test

import (
	"math"
	"math/rand/v2"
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
		if got := kernel.Check(p, s); len(got) == 0 || got[0].Rule != c.rule || got[0].Error() != c.message {
			t.Errorf("got %q, want %s: %s", got, c.rule, c.message)
		}
	}
}

func TestCheckAgreesWithComparingEveryPair(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	verdicts := map[bool]int{}
	for range 20_000 {
		p, _ := valid()
		p.Processors, p.Tasks = kernel.Numbered(4), nil
		var s kernel.Schedule
		var instance []int
		for task := range 5 {
			uses := []kernel.Use{kernel.Use(random.IntN(4))}
			p.Tasks = append(p.Tasks, kernel.Task{Duration: random.Int64N(7), Deadline: 100, Uses: uses})
			s.Placements = append(s.Placements, kernel.Placement{Task: task, Processor: random.IntN(4), Start: random.Int64N(12)})
			instance = append(instance, random.IntN(p.Resources[uses[0].Resource()].Instances))
			if uses[0].Resource() == buffer {
				s.Holdings = append(s.Holdings, kernel.Holding{Task: task, Resource: buffer, Instance: instance[task]})
			}
		}
		collides := slices.ContainsFunc(s.Placements, func(a kernel.Placement) bool {
			return slices.ContainsFunc(s.Placements[:a.Task], func(b kernel.Placement) bool {
				x, y := p.Tasks[a.Task], p.Tasks[b.Task]
				u, v := x.Uses[0], y.Uses[0]
				exclude := u.Resource() == v.Resource() && instance[a.Task] == instance[b.Task] && !(u.IsShared() && v.IsShared())
				return max(a.Start, b.Start) < min(a.Start+x.Duration, b.Start+y.Duration) && (exclude || a.Processor == b.Processor)
			})
		})
		if got := kernel.Check(p, s); (got != nil) != collides {
			t.Fatalf("%+v under %+v: got %q", p.Tasks, s, got)
		}
		verdicts[collides]++
	}
	if min(verdicts[true], verdicts[false]) < 2000 {
		t.Errorf("the cases are one-sided: %v", verdicts)
	}
}

func TestCheckingASmallScheduleAllocatesNothing(t *testing.T) {
	p, s := valid()
	p.Resources[buffer].Instances, s.Holdings = 1, nil
	p.Tasks[1].Uses = p.Tasks[1].Uses[:1]
	var violations []kernel.Violation
	if allocations := testing.AllocsPerRun(10, func() { violations = kernel.Check(p, s) }); allocations > 0 || violations != nil {
		t.Errorf("%v allocations, and violations %v", allocations, violations)
	}
}
