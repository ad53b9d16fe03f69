package kernel

import (
	"slices"
	"strings"
	"testing"
)

func threeTasks() *Problem {
	return &Problem{Processors: Numbered(2), Tasks: []Task{
		{Name: "hen", Duration: 1, NoDeadline: true},
		{Name: "egg", Duration: 2, NoDeadline: true},
		{Name: "chick", Duration: 4, Arrival: 5, NoDeadline: true},
	}}
}

func TestValidateNamesEachFaultOfTheWiderModel(t *testing.T) {
	memory := []Pool{{Name: "memory", Capacity: 4}}
	for want, spoil := range map[string]func(p *Problem){
		`"hen" before "egg" before "chick" before "hen"`: func(p *Problem) {
			p.Order = []Precedence{{Before: 1, After: 2}, {Before: 2, After: 0}, {Before: 0, After: 1}}
		},
		`"egg" before "egg"`:         func(p *Problem) { p.Order = []Precedence{{Before: 1, After: 1}, {Before: 1, After: 2}} },
		"a precedence names task 3":  func(p *Problem) { p.Order = []Precedence{{After: 3, Delay: 1}} },
		`-1 after "hen" is negative`: func(p *Problem) { p.Order = []Precedence{{After: 1, Delay: -1}} },
		"the sum of delays":          func(p *Problem) { p.Order = []Precedence{{After: 1, Delay: MaxSpan + 1}} },
		"the problem has no cycle":   func(p *Problem) { p.Order = []Precedence{{After: 1, Rounds: 1}} },
		"width 0 must be at least 1": func(p *Problem) { p.Widths = []Width{{Task: 1}} },
		`"egg" has two widths`:       func(p *Problem) { p.Widths = []Width{{1, 2}, {1, 2}} },
		"pool 0 does not exist":      func(p *Problem) { p.Needs = []Need{{Amount: 1}} },
		`needs pool "memory" twice`:  func(p *Problem) { p.Pools, p.Needs = memory, []Need{{2, 0, 1}, {1, 0, 1}, {2, 0, 1}} },
		`"hen" has two fixed starts`: func(p *Problem) { p.FixedStarts = []FixedStart{{0, 1}, {0, 2}} },
		"the period must be above 0": func(p *Problem) { p.Cycle = &Cycle{Length: 1, Series: []Series{{}}} },
		"series 1 does not exist":    func(p *Problem) { p.Cycle, p.Tasks[0].Series = &Cycle{Length: 1}, 1 },
	} {
		p := threeTasks()
		spoil(p)
		p.FillDeadlines()
		if err := p.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %s", err, want)
		}
	}
}

func TestHorizonCoversDelaysAndFixedStarts(t *testing.T) {
	p := threeTasks()
	p.Order = []Precedence{{Before: 0, After: 2, Delay: 10}, {Before: 1, After: 2, Delay: 30}}
	p.FixedStarts = []FixedStart{{Task: 1, Start: 100}}
	if got, want := p.Horizon(), int64(100+7+30); got != want {
		t.Errorf("the horizon is %d, want %d", got, want)
	}
}

func TestALongChainIsNoCircle(t *testing.T) {
	const n = 200_000
	p := &Problem{Tasks: make([]Task, n)}
	for i := 1; i < n; i++ {
		p.Order = append(p.Order, Precedence{Before: i, After: i - 1})
	}
	if circle := p.Circle(); circle != nil {
		t.Fatalf("a chain has a circle of %d", len(circle))
	}
	p.Order = append(p.Order, Precedence{Before: 5, After: 7})
	if got, want := p.Circle(), []int{5, 7, 6}; !slices.Equal(got, want) {
		t.Errorf("the circle is %v, want %v", got, want)
	}
}

func TestRepeatObstacleNeedsOneWholeRound(t *testing.T) {
	p := &Problem{
		Cycle: &Cycle{Length: 10, Series: []Series{{Name: "tick", Period: 5}}},
		Tasks: []Task{{Arrival: 1, Series: 1}, {Arrival: 6, Series: 1}},
	}
	if obstacle := p.RepeatObstacle(); obstacle != "" {
		t.Errorf("a whole round has the obstacle %q", obstacle)
	}
	p.Tasks[1].Arrival = 7
	if obstacle := p.RepeatObstacle(); !strings.Contains(obstacle, "not a period apart") {
		t.Errorf("a moved job gives the obstacle %q", obstacle)
	}
	p.Tasks = p.Tasks[:1]
	if obstacle := p.RepeatObstacle(); !strings.Contains(obstacle, "lacks some of its jobs") {
		t.Errorf("a missing job gives the obstacle %q", obstacle)
	}
}
