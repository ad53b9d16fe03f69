package shape

import (
	"fmt"
	"math/rand/v2"

	"github.com/myopic-sched/myopic/kernel"
)

// These shapes each differ from the paper's loose sets in one way.
const (
	paperProcessors = 3
	paperResources  = 12
	leastDuration   = 10
	mostDuration    = 40
	grantedUseP     = 0.3 // about what the paper's generator grants at Use_P 0.7
)

// instances gives each resource one to three of them.
func instances(random *rand.Rand, tasks int) *kernel.Problem {
	p := pinned(random, tasks, paperResources, grantedUseP, 1)
	for r := range p.Resources {
		p.Resources[r].Instances = 1 + random.IntN(3)
	}
	return p
}

// sparse has 300 resources, of which a task uses one in twenty.
func sparse(random *rand.Rand, tasks int) *kernel.Problem { return pinned(random, tasks, 300, 0.05, 1) }

// fine has times near 10^11 at its usual size, with no common divisor.
func fine(random *rand.Rand, tasks int) *kernel.Problem {
	return pinned(random, tasks, paperResources, grantedUseP, 50_000_000)
}

// pinned draws tasks with the paper's durations, times a scale. Deadlines are loose
// enough that most searches reach the last task, however many tasks conflict.
func pinned(random *rand.Rand, tasks, resources int, useP float64, scale int64) *kernel.Problem {
	p := &kernel.Problem{Processors: kernel.Numbered(paperProcessors), Resources: singles("r", resources)}
	work := int64(tasks) * scale * (leastDuration + mostDuration) / 2
	for i := range tasks {
		task := kernel.Task{
			Name:       fmt.Sprint("task", i),
			Duration:   leastDuration*scale + random.Int64N((mostDuration-leastDuration)*scale+1),
			Deadline:   work/2 + random.Int64N(work/2),
			Processors: []int{random.IntN(paperProcessors)},
		}
		for r := range resources {
			switch {
			case random.Float64() >= useP:
			case random.IntN(2) == 0:
				task.Uses = append(task.Uses, kernel.Shared(r))
			default:
				task.Uses = append(task.Uses, kernel.Exclusive(r))
			}
		}
		p.Tasks = append(p.Tasks, task)
	}
	return p
}
