package admission

import (
	"math"
	"slices"

	"github.com/myopic-sched/myopic/kernel"
)

// eat is a scratch table of earliest available times: when each processor and
// each instance is free of the jobs that were given to it.
type eat struct {
	processors []int64
	all        []int // 0, 1, 2 …

	// A row counts only if it is of this epoch, so that forgetting a million
	// resources costs nothing.
	resources []row
	epoch     uint64
}

// A row holds the times of one resource. They are made at its first use.
type row struct {
	epoch     uint64
	instances int
	times     []int64 // for exclusive use of each instance, and then for shared use
}

func newEAT(p *kernel.Problem) eat {
	e := eat{processors: make([]int64, len(p.Processors)), resources: make([]row, len(p.Resources))}
	for q := range p.Processors {
		e.all = append(e.all, q)
	}
	for r, resource := range p.Resources {
		e.resources[r].instances = resource.Instances
	}
	return e
}

// reset makes everything free.
func (e *eat) reset() {
	clear(e.processors)
	e.forgetResources()
}

// resetTo leaves only the given jobs in the table.
func (e *eat) resetTo(jobs []*job) {
	e.reset()
	for _, j := range jobs {
		e.occupy(j)
	}
}

func (e *eat) forgetResources() { e.epoch++ }

// touch brings a resource's row into this epoch, and reports whether it had to.
func (e *eat) touch(resource int) bool {
	r := &e.resources[resource]
	if r.epoch == e.epoch {
		return false
	}
	if r.epoch = e.epoch; r.times == nil {
		r.times = make([]int64, 2*r.instances)
	}
	clear(r.times)
	return true
}

// instances returns the time of each instance of a resource, for one mode of use.
func (e *eat) instances(u kernel.Use) []int64 {
	e.touch(u.Resource())
	r := &e.resources[u.Resource()]
	return r.times[int(u&1)*r.instances:][:r.instances]
}

func (e *eat) eligible(j *job) []int {
	if len(j.Processors) == 0 {
		return e.all
	}
	return j.Processors
}

// occupy takes j's processor and instances until it finishes.
func (e *eat) occupy(j *job) {
	if j.Duration > 0 {
		e.processors[j.processor] = max(e.processors[j.processor], j.finish)
		e.hold(j.Uses, j.instances, j.finish)
	}
}

func (e *eat) hold(uses []kernel.Use, instances []int, finish int64) {
	for i, u := range uses {
		e.touch(u.Resource())
		r, instance := &e.resources[u.Resource()], instances[i]
		r.times[instance] = max(r.times[instance], finish)
		if !u.IsShared() {
			r.times[r.instances+instance] = max(r.times[r.instances+instance], finish)
		}
	}
}

// firstFree returns the earliest time at which one of the given processors is free.
func (e *eat) firstFree(eligible []int) int64 {
	at := int64(math.MaxInt64)
	for _, q := range eligible {
		at = min(at, e.processors[q])
	}
	return at
}

// chooseProcessor returns the lowest of the given processors that is free at start.
func (e *eat) chooseProcessor(eligible []int, start int64) int {
	return eligible[slices.IndexFunc(eligible, func(q int) bool { return e.processors[q] <= start })]
}

// firstInstances returns the earliest time, not before from, at which every use
// has a free instance.
func (e *eat) firstInstances(uses []kernel.Use, from int64) int64 {
	for _, u := range uses {
		from = max(from, slices.Min(e.instances(u)))
	}
	return from
}

// chooseInstances picks, for each use, the lowest instance that is free at start.
func (e *eat) chooseInstances(uses []kernel.Use, start int64, chosen []int) {
	for i, u := range uses {
		chosen[i] = slices.IndexFunc(e.instances(u), func(free int64) bool { return free <= start })
	}
}
