package load

import (
	"context"
	"fmt"
	"time"

	"github.com/myopic-sched/myopic"
	"github.com/myopic-sched/myopic/bench/generator"
	"github.com/myopic-sched/myopic/kernel"
)

// budgets are those that the study compares. 0 is the default.
var budgets = []int64{0, 20_000, 200_000}

// The sets of a burst are the paper's larger ones, with tight deadlines.
const (
	burstLength = 400
	burstLaxity = 0.1
	mostBursts  = 100
)

// An Effort is what one budget made of some bursts. A burst is a feasible set whose
// tasks are offered one by one at time 0, so each refusal is the search's failure.
type Effort struct {
	Pinned        bool
	Budget        int64
	Bursts, Whole int // those offered, and those of which every task was admitted
	Latency       Latency
}

func measureEffort(ctx context.Context, pinned bool, budget int64, arrivals int) (Effort, error) {
	params := generator.Defaults()
	params.Length = burstLength
	params.Laxity = burstLaxity
	params.SharedMemory = !pinned
	params = params.WithPaperSizes()
	sets, err := generator.Sets(params, 1, min(1+arrivals/params.MaxTasks, mostBursts))
	if err != nil {
		return Effort{}, err
	}
	effort := Effort{Pinned: pinned, Budget: budget, Bursts: len(sets)}
	var samples []Sample
	for _, set := range sets {
		if err := ctx.Err(); err != nil {
			return Effort{}, err
		}
		more, whole, err := offerBurst(set, budget)
		if err != nil {
			return Effort{}, err
		}
		samples = append(samples, more...)
		if whole {
			effort.Whole++
		}
	}
	effort.Latency = latencyOf(samples)
	return effort, nil
}

// offerBurst offers every task of a set, and checks the plan that results.
func offerBurst(set *myopic.Problem, budget int64) (samples []Sample, whole bool, err error) {
	admitted := &myopic.Problem{Processors: set.Processors, Resources: set.Resources}
	admission, err := myopic.NewAdmission(admitted, myopic.AdmissionOptions{Budget: budget})
	if err != nil {
		return nil, false, err
	}
	index := make(map[string]int)
	for _, t := range set.Tasks {
		began := time.Now()
		d, err := admission.Admit(0, t)
		samples = append(samples, Sample{Took: time.Since(began)})
		if err != nil {
			return nil, false, err
		}
		if d.Admitted {
			index[t.Name] = len(admitted.Tasks)
			admitted.Tasks = append(admitted.Tasks, t)
		}
	}
	plan, err := admission.Plan(0, nil)
	if err != nil {
		return nil, false, err
	}
	var schedule myopic.Schedule
	for _, s := range plan {
		at := myopic.Placement{Task: index[s.Name], Processor: s.Processor, Start: s.Start}
		schedule.Placements = append(schedule.Placements, at)
	}
	if broken := kernel.Check(admitted, schedule); broken != nil {
		return nil, false, fmt.Errorf("a bug in myopic: a budget of %d broke a guarantee: %w", budget, broken[0])
	}
	return samples, len(admitted.Tasks) == len(set.Tasks), nil
}
