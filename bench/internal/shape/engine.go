package shape

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/myopic-sched/myopic/kernel"
)

const (
	millisecond = 1_000_000 // a tick is a nanosecond
	engineRound = 20 * millisecond
	engineCores = 4
	engineLoad  = 0.6

	labelsPerJob = 3
	mostWrites   = 7
	mostReads    = 12
)

// enginePeriods repeats the periods that most runnables have.
var enginePeriods = []int64{1, 2, 5, 10, 10, 10, 10, 20, 20, 20}

// engine is one round of an engine controller. Periodic runnables are pinned to cores,
// and each writes a few of thousands of labels, and reads a few more.
func engine(random *rand.Rand, jobs int) *kernel.Problem {
	p := &kernel.Problem{Processors: kernel.Numbered(engineCores), Resources: singles("label", min(labelsPerJob*jobs, kernel.MaxResources))}
	meanDuration := max(int64(engineLoad*engineCores*engineRound)/int64(jobs), 1)
	for runnable := 0; len(p.Tasks) < jobs; runnable++ {
		period := enginePeriods[random.IntN(len(enginePeriods))] * millisecond
		job := kernel.Task{
			Duration:   1 + random.Int64N(min(2*meanDuration, period/4)),
			Processors: []int{runnable % engineCores},
			Uses:       labels(random, len(p.Resources)),
		}
		for arrival := int64(0); arrival < engineRound; arrival += period {
			job.Name = fmt.Sprintf("runnable%d#%d", runnable, arrival/period)
			job.Arrival = arrival
			job.Deadline = arrival + period
			p.Tasks = append(p.Tasks, job)
		}
	}
	return p
}

// labels draws what one runnable writes and reads.
func labels(random *rand.Rand, count int) []kernel.Use {
	writes := random.IntN(mostWrites + 1)
	var uses []kernel.Use
	for i := range writes + random.IntN(mostReads+1) {
		label := random.IntN(count)
		switch {
		case slices.ContainsFunc(uses, func(u kernel.Use) bool { return u.Resource() == label }):
		case i < writes:
			uses = append(uses, kernel.Exclusive(label))
		default:
			uses = append(uses, kernel.Shared(label))
		}
	}
	return uses
}
