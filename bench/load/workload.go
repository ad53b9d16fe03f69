// Package load measures admission: it offers random arrivals to a
// [myopic.Admission], times each decision, and checks all that ran.
package load

import (
	"fmt"
	"math/rand/v2"
	"strconv"

	"github.com/myopic-sched/myopic"
	"github.com/myopic-sched/myopic/kernel"
)

// Durations are the paper's.
const minDuration, maxDuration = 10, 40

// A Workload describes a stream of tasks, which arrive as a Poisson process.
type Workload struct {
	Arrivals   int
	Seed       uint64
	Load       float64 // the work offered, as a share of what the processors can do
	Processors int
	Resources  int
	UseP       float64 // the chance that a task uses a resource
	ShareP     float64 // the chance that a use is shared
	Slack      int64   // a task may wait for a uniform draw from 0 to this
	Pinned     bool    // each task has one eligible processor, rather than all
}

// Defaults returns the paper's platform under light contention, a little overloaded.
func Defaults() Workload {
	return Workload{Arrivals: 30_000, Seed: 1, Load: 1.2, Processors: 3, Resources: 12, UseP: 0.1, ShareP: 0.5, Slack: 500}
}

// Validate returns an error that names the first parameter out of range.
func (w Workload) Validate() error {
	const maxUses, maxSlack = 1 << 28, 1 << 40
	switch {
	case w.Arrivals < 1 || w.Arrivals > kernel.MaxTasks:
		return fmt.Errorf("%d arrivals: the limit is 1 to %d", w.Arrivals, kernel.MaxTasks)
	case !(w.Load >= 0.001 && w.Load <= 1000):
		return fmt.Errorf("load is %v: the limit is 0.001 to 1000", w.Load)
	case w.Processors < 1 || w.Processors > kernel.MaxProcessors:
		return fmt.Errorf("%d processors: the limit is 1 to %d", w.Processors, kernel.MaxProcessors)
	case w.Resources < 0 || w.Resources > kernel.MaxResources:
		return fmt.Errorf("%d resources: the limit is 0 to %d", w.Resources, kernel.MaxResources)
	case w.Resources > maxUses/w.Arrivals:
		return fmt.Errorf("%d arrivals times %d resources passes the limit of %d", w.Arrivals, w.Resources, maxUses)
	case !(w.UseP >= 0 && w.UseP <= 1):
		return fmt.Errorf("use-p is %v: a probability is 0 to 1", w.UseP)
	case !(w.ShareP >= 0 && w.ShareP <= 1):
		return fmt.Errorf("share-p is %v: a probability is 0 to 1", w.ShareP)
	case w.Slack < 0 || w.Slack > maxSlack:
		return fmt.Errorf("slack is %d: the limit is 0 to 2^40 ticks", w.Slack)
	}
	return nil
}

func (w Workload) platform() *myopic.Problem {
	p := &myopic.Problem{Processors: kernel.Numbered(w.Processors)}
	for r := range w.Resources {
		p.Resources = append(p.Resources, myopic.Resource{Name: "r" + strconv.Itoa(r), Instances: 1})
	}
	return p
}

// tasks draws the stream. A task's name is its index.
func (w Workload) tasks() []myopic.Task {
	random := rand.New(rand.NewPCG(w.Seed, 0))
	meanGap := (minDuration + maxDuration) / 2.0 / (w.Load * float64(w.Processors))
	tasks, clock := make([]myopic.Task, w.Arrivals), 0.0
	for i := range tasks {
		clock += random.ExpFloat64() * meanGap
		t := &tasks[i]
		t.Name, t.Arrival, t.Duration = strconv.Itoa(i), int64(clock), minDuration+random.Int64N(maxDuration-minDuration+1)
		t.Deadline = t.Arrival + t.Duration + random.Int64N(w.Slack+1)
		if home := random.IntN(w.Processors); w.Pinned {
			t.Processors = []int{home}
		}
		for r := range w.Resources {
			switch used, shared := random.Float64() < w.UseP, random.Float64() < w.ShareP; {
			case used && shared:
				t.Uses = append(t.Uses, myopic.Shared(r))
			case used:
				t.Uses = append(t.Uses, myopic.Exclusive(r))
			}
		}
	}
	return tasks
}
