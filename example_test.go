package myopic_test

import (
	"context"
	"fmt"
	"log"
	"strings"
	"time"

	"github.com/myopic-sched/myopic"
)

func ExampleSolve() {
	const bus = 0
	p := &myopic.Problem{
		Processors: []string{"cpu0", "cpu1"},
		Resources:  []myopic.Resource{{Name: "bus", Instances: 1}},
		Tasks: []myopic.Task{
			{Name: "write", Duration: 20, Deadline: 30, Uses: []myopic.Use{myopic.Exclusive(bus)}},
			{Name: "read", Duration: 10, Deadline: 50, Uses: []myopic.Use{myopic.Shared(bus)}, Processors: []int{1}},
		},
	}
	r, err := myopic.Solve(context.Background(), p, myopic.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Status)
	for _, at := range r.Schedule.Placements {
		fmt.Println(p.Tasks[at.Task].Name, "starts at", at.Start, "on", p.Processors[at.Processor])
	}
	// Output:
	// feasible
	// write starts at 0 on cpu0
	// read starts at 20 on cpu1
}

func ExampleSolve_lateness() {
	const build, test = 0, 1
	p := &myopic.Problem{
		Processors: []string{"core0", "core1"},
		Tasks:      []myopic.Task{{Name: "build", Duration: 40, NoDeadline: true}, {Name: "test", Duration: 25, Deadline: 60}},
		Widths:     []myopic.Width{{Task: build, Processors: 2}},
		Order:      []myopic.Precedence{{Before: build, After: test}},
	}
	r, err := myopic.Solve(context.Background(), p, myopic.Options{MinimizeLateness: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Status, "by", r.Lateness, "ticks; has a schedule:", r.HasSchedule())
	// Output: infeasible by 5 ticks; has a schedule: true
}

func ExampleSolve_infeasible() {
	p := &myopic.Problem{
		Processors: []string{"cpu"},
		Tasks: []myopic.Task{
			{Name: "log", Duration: 5, Deadline: 100},
			{Name: "x", Arrival: 10, Duration: 6, Deadline: 25},
			{Name: "y", Arrival: 10, Duration: 6, Deadline: 25},
			{Name: "z", Arrival: 12, Duration: 6, Deadline: 24},
		},
	}
	r, err := myopic.Solve(context.Background(), p, myopic.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Status, r.Conflict, r.Minimal)
	fmt.Println(r.Reason)
	// Output:
	// infeasible [1 2 3] true
	// x, y and z need processor cpu for 18 ticks between 10 and 25, where there is room for 15 ticks
}

func ExampleSolve_makespan() {
	p := &myopic.Problem{Processors: []string{"left", "right"}}
	for _, duration := range []int64{3, 3, 2, 2, 2} {
		p.Tasks = append(p.Tasks, myopic.Task{Duration: duration, NoDeadline: true})
	}
	r, err := myopic.Solve(context.Background(), p, myopic.Options{MinimizeMakespan: true, TimeLimit: time.Minute})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("makespan", r.Makespan, "optimal", r.Makespan == r.LowerBound)
	// Output: makespan 6 optimal true
}

func ExampleSolve_paper() {
	p, err := myopic.ReadFile("docs/examples/robot.json", myopic.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	r, err := myopic.Solve(context.Background(), p, myopic.Options{Algorithm: myopic.Myopic, K: 4, Backtracks: new(int64(0))})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Status, "after", r.Evaluations, "evaluations")
	// Output: feasible after 38 evaluations
}

func ExampleSolveAll() {
	lines := strings.NewReader(`{"processors": 1, "tasks": [{"duration": 2, "deadline": 5}]}
{"processors": 1, "tasks": [{"duration": "long"}]}
{"processors": 1, "tasks": [{"duration": 9, "deadline": 5}]}
`)
	problems := myopic.ReadAll(lines, myopic.ReadOptions{Format: "jsonl"})
	for answer, err := range myopic.SolveAll(context.Background(), problems, myopic.Options{}) {
		if err != nil {
			fmt.Println("bad line")
			continue
		}
		fmt.Println(answer.Result.Status)
	}
	// Output:
	// feasible
	// bad line
	// infeasible
}

func ExampleVerify() {
	p := &myopic.Problem{Processors: []string{"cpu"}, Tasks: []myopic.Task{{Name: "brake", Duration: 5, Deadline: 12}}}
	broken, err := myopic.Verify(p, myopic.Schedule{Placements: []myopic.Placement{{Task: 0, Start: 10}}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(broken[0].Message)
	// Output: task "brake" finishes at 15, after its deadline at 12
}
