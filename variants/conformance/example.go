package conformance

import (
	"fmt"

	"github.com/myopic-sched/myopic/kernel"
)

// papersExample is the worked example of section III-C. A searcher does not show
// its EATs, so earlier tasks set them up, and a last task probes each in turn.
func papersExample(s *subject) error {
	const r1, r2, r3, r4, r5 = 0, 1, 2, 3, 4
	x, sh := kernel.Exclusive, kernel.Shared
	// These leave EAT^s = (5, 25, 10, 5, 10) and EAT^e = (5, 25, 10, 10, 15).
	setUp := []kernel.Task{
		{Duration: 5, Uses: []kernel.Use{x(r1), x(r4)}},
		{Duration: 25, Uses: []kernel.Use{x(r2)}},
		{Duration: 10, Uses: []kernel.Use{x(r3), x(r5)}},
		{Duration: 5, Uses: []kernel.Use{sh(r4)}},
		{Duration: 5, Uses: []kernel.Use{sh(r5)}},
	}
	taskT := kernel.Task{Duration: 10, Uses: []kernel.Use{x(r1), x(r4), sh(r5)}}
	const startOfT = 10
	after := map[kernel.Use]int64{
		sh(r1): 20, sh(r2): 25, sh(r3): 10, sh(r4): 20, sh(r5): 10,
		x(r1): 20, x(r2): 25, x(r3): 10, x(r4): 20, x(r5): 20,
	}
	for probe := range kernel.Use(len(after)) {
		tasks := append(setUp[:len(setUp):len(setUp)], taskT, kernel.Task{Duration: 1, Uses: []kernel.Use{probe}})
		for i := range tasks {
			tasks[i].Deadline, tasks[i].Processors = 100, []int{i}
		}
		p := &kernel.Problem{Processors: kernel.Numbered(len(tasks)), Resources: singleResources(5), Tasks: tasks}
		// With k = 1 the tasks are placed in the order given.
		err := s.expect(p, kernel.DefaultOptions(len(tasks), 1), func(out *kernel.Outcome) error {
			placed := out.Schedule.Placements
			if len(placed) != len(tasks) || placed[len(setUp)].Start != startOfT || placed[len(setUp)+1].Start != after[probe] {
				return fmt.Errorf("placed %+v, want T at %d and the probe of R%d at %d", placed, startOfT, probe.Resource()+1, after[probe])
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func singleResources(n int) []kernel.Resource {
	resources := make([]kernel.Resource, n)
	for r := range resources {
		resources[r] = kernel.Resource{Name: fmt.Sprint("r", r), Instances: 1}
	}
	return resources
}
