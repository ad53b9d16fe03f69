package myopic_test

import (
	"fmt"
	"log"

	"github.com/myopic-sched/myopic"
)

func ExampleAdmission() {
	a, err := myopic.NewAdmission(&myopic.Problem{Processors: []string{"cpu"}}, myopic.AdmissionOptions{})
	if err != nil {
		log.Fatal(err)
	}
	for now, t := range []myopic.Task{
		{Name: "log", Duration: 10, Deadline: 100},
		{Name: "backup", Duration: 30, Deadline: 100},
		{Name: "brake", Duration: 5, Deadline: 15}, // overtakes backup
		{Name: "horn", Duration: 5, Deadline: 12},
	} {
		d, err := a.Admit(int64(now), t)
		if err != nil {
			log.Fatal(err)
		}
		if !d.Admitted {
			fmt.Printf("refused %s: %s\n", t.Name, d.Reason)
		}
	}
	if err := a.Finish(6, "log"); err != nil {
		log.Fatal(err)
	}
	plan, err := a.Plan(6, nil)
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range plan {
		fmt.Println(s.Name, s.Start, s.Finish)
	}
	// Output:
	// refused horn: running tasks hold what it needs until too late for its deadline
	// brake 6 11
	// backup 11 41
}
