package myopic_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/myopic-sched/myopic"
)

func ExampleReadFile() {
	p, err := myopic.ReadFile("docs/examples/pump.yaml", myopic.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	job := p.Tasks[1]
	fmt.Println(len(p.Tasks), "jobs")
	fmt.Println(job.Name, "takes", job.Duration, "ticks, or", p.Unit.Format(job.Duration), p.Unit.Name)
	// Output:
	// 7 jobs
	// pressure#1 takes 15 ticks, or 1.5 ms
}

func ExampleRead() {
	const table = "Task;Takes (ms);Deadline (ms);Owner\nsample;0,25;2;sensors\n"
	p, err := myopic.Read(strings.NewReader(table), myopic.ReadOptions{
		Processors: 2,
		Columns:    map[string]string{"Takes (ms)": "duration"},
		Warn:       func(message string) { fmt.Println("warning:", message) },
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(p.Tasks[0].Name, p.Unit.Format(p.Tasks[0].Duration), p.Unit.Name)
	// Output:
	// warning: ignoring columns: "Owner"
	// sample 0.25 ms
}

func ExampleReadAll() {
	const lines = `{"processors": 1, "tasks": [{"duration": 5}]}
{"processors": 1, "tasks": [{"duraton": 5}]}
{"processors": 2, "tasks": [{"duration": 5}]}`
	for p, err := range myopic.ReadAll(strings.NewReader(lines), myopic.ReadOptions{}) {
		if err != nil {
			fmt.Println(err)
			continue
		}
		fmt.Println("processors:", p.Processors)
	}
	// Output:
	// processors: [0]
	// line 2, column 30: unknown field "duraton"; did you mean "duration"?
	// processors: [0 1]
}
