package kernel_test

import (
	"math"
	"testing"

	"github.com/myopic-sched/myopic/kernel"
)

// validTable returns a round of 20 ticks with every kind of constraint, and a table that repeats.
// Job "send" runs until 2 in the next round.
func validTable() (*kernel.Problem, kernel.Schedule) {
	const sense0, sense1, send, mark = 0, 1, 2, 3
	uses := []kernel.Use{kernel.Exclusive(buffer)}
	p := &kernel.Problem{
		Processors: []string{"p", "q", "r"},
		Resources:  []kernel.Resource{{Name: "bus", Instances: 1}, {Name: "buffer", Instances: 2}},
		Tasks: []kernel.Task{
			{Name: "sense#0", Duration: 3, Deadline: 10, Series: 1, Uses: uses},
			{Name: "sense#1", Arrival: 10, Duration: 3, Deadline: 20, Series: 1},
			{Name: "send", Arrival: 10, Duration: 6, Deadline: 30, Series: 2, Processors: []int{0, 1}, Uses: uses},
			{Name: "mark", Deadline: 20, Series: 3},
		},
		Order: []kernel.Precedence{
			{Before: sense1, After: send, Delay: 1},
			{Before: send, After: sense0, Rounds: 1},
			{Before: send, After: mark, FromStart: true},
		},
		Widths:      []kernel.Width{{Task: send, Processors: 2}},
		Pools:       []kernel.Pool{{Name: "memory", Capacity: 10}},
		Needs:       []kernel.Need{{Task: sense0, Amount: 5}, {Task: send, Amount: 6}, {Task: mark, Amount: 99}},
		FixedStarts: []kernel.FixedStart{{Task: send, Start: 16}},
		Cycle: &kernel.Cycle{Length: 20, Series: []kernel.Series{
			{Name: "sense", Period: 10, BoundsStartJitter: true, StartJitter: 1},
			{Name: "send", Period: 20},
			{Name: "mark", Period: 20},
		}},
	}
	return p, kernel.Schedule{
		Placements: []kernel.Placement{
			{Task: sense0, Processor: 1, Start: 2}, {Task: sense1, Start: 12}, {Task: send, Start: 16}, {Task: mark, Start: 16},
		},
		Holdings: []kernel.Holding{{Task: sense0, Resource: buffer}, {Task: send, Resource: buffer}},
		Extra:    []kernel.ExtraProcessor{{Task: send, Processor: 1}},
	}
}

func TestCheckNamesEachViolationOfTheWiderModel(t *testing.T) {
	type problem = *kernel.Problem
	type schedule = *kernel.Schedule
	for _, c := range []struct {
		rule    kernel.Rule
		message string
		spoil   func(problem, schedule)
	}{
		{kernel.RuleOrder, `task "send" starts at 16, but must wait 1 after its predecessor "sense#1" finishes at 16`,
			func(_ problem, s schedule) { s.Placements[1].Start = 13 }},
		{kernel.RuleOrder, `task "mark" starts at 15, before its predecessor "send" starts at 16`,
			func(_ problem, s schedule) { s.Placements[3].Start = 15 }},
		{kernel.RuleFixedStart, `task "send" starts at 17, not at its fixed start of 16`,
			func(_ problem, s schedule) { s.Placements[2].Start = 17 }},
		{kernel.RuleStartJitter,
			`job "sense#1" starts 0 after its arrival and job "sense#0" 2 after, but task "sense" allows a start jitter of 1`,
			func(_ problem, s schedule) { s.Placements[1].Start = 10 }},
		{kernel.RuleWidth, `task "send" has a width of 2, but holds 1 of the processors`,
			func(_ problem, s schedule) { s.Extra = nil }},
		{kernel.RuleWidth, `task "send" has a width of 1, but holds 2 of the processors`,
			func(p problem, _ schedule) { p.Widths = nil }},
		{kernel.RuleWidth, `task "send" holds processor "p" more than once`,
			func(_ problem, s schedule) { s.Extra[0].Processor = 0 }},
		{kernel.RuleWidth, `task "send" holds processor "q" more than once`,
			func(_ problem, s schedule) { s.Extra = append(s.Extra, s.Extra[0]) }},
		{kernel.RuleEligible, `task "send" is on processor "r", which it may not use`,
			func(_ problem, s schedule) { s.Extra[0].Processor = 2 }},
		{kernel.RuleEligible, `task "send" is on processor 3, which does not exist`,
			func(_ problem, s schedule) { s.Extra[0].Processor = 3 }},
		{kernel.RuleOnce, `task 9 holds a processor but does not exist`,
			func(_ problem, s schedule) { s.Extra[0].Task = 9 }},
		{kernel.RuleOnce, `task "send" is not scheduled`,
			func(_ problem, s schedule) { s.Placements = s.Placements[:2] }},
		{kernel.RulePool, `task "send" needs 11 of pool "memory", which has 10`,
			func(p problem, _ schedule) { p.Needs[1].Amount = 11 }},
		{kernel.RulePool, `task "send" brings the use of pool "memory" to 11 at 16, and the pool has 10`,
			func(_ problem, s schedule) { s.Placements[0].Start = 14 }},
	} {
		p, s := validTable()
		c.spoil(p, &s)
		wantViolation(t, kernel.Check(p, s), c.rule, c.message)
		wantViolation(t, kernel.CheckLate(p, s), c.rule, c.message)
	}
}

func TestOnlyCheckRepeatingLooksAtTheSeam(t *testing.T) {
	p, s := validTable()
	s.Placements[0].Start = 1
	if got := kernel.Check(p, s); got != nil {
		t.Errorf("one round is valid, but got %q", got)
	}
	got := kernel.CheckRepeating(p, s)
	for rule, message := range map[kernel.Rule]string{
		kernel.RuleProcessorOverlap: `tasks "send" and "sense#0" overlap on processor "q" from 1 to 2 of each round`,
		kernel.RuleResourceOverlap:  `tasks "send" and "sense#0" overlap on instance 0 of resource "buffer" from 1 to 2 of each round`,
		kernel.RulePool:             `task "sense#0" brings the use of pool "memory" to 11 at 1 of each round, and the pool has 10`,
		kernel.RuleOrder:            `task "sense#0" starts at 1, before its predecessor "send" of an earlier round finishes at 2`,
	} {
		wantViolation(t, got, rule, message)
	}
	p.Tasks[2].Duration = 21
	wantViolation(t, kernel.CheckRepeating(p, s), kernel.RuleRound,
		`task "send" runs for 21, so it meets itself in a table that repeats every 20`)
	p.Cycle = nil
	wantViolation(t, kernel.CheckRepeating(p, s), kernel.RuleRound, `the table cannot repeat: no task has a period`)
}

func TestCheckLateExcusesOnlyDeadlines(t *testing.T) {
	p, s := valid()
	s.Placements[2].Start = 1000
	if got := kernel.CheckLate(p, s); got != nil {
		t.Errorf("got %q", got)
	}
	s.Placements[2].Start = math.MaxInt64 - 1
	wantViolation(t, kernel.CheckLate(p, s), kernel.RuleDeadline, `task "c" finishes after the limit of 2^63 - 1 ticks`)
}

func TestCheckingASmallScheduleAllocatesNothing(t *testing.T) {
	p, s := validTable()
	for _, check := range []func(*kernel.Problem, kernel.Schedule) []kernel.Violation{
		kernel.Check, kernel.CheckLate, kernel.CheckRepeating,
	} {
		var violations []kernel.Violation
		if allocations := testing.AllocsPerRun(10, func() { violations = check(p, s) }); allocations > 0 || violations != nil {
			t.Errorf("%v allocations, and violations %v", allocations, violations)
		}
	}
}
