package admission

import (
	"slices"

	"github.com/myopic-sched/myopic/kernel"
)

// A snapshot is the waiting tasks and a new one, as a problem for the search.
//
// The search starts with everything free, so the fixed tasks must show in the
// others. A resource that they hold, or a task's only processor, delays the
// task's arrival. A busy processor that a task may choose gets a stand-in: a
// pinned task that has to run until the processor is free.
//
// That is exact, but for a resource with several instances: the search takes all
// to be free as soon as one is. So if the snapshot is wide, its schedule is only an
// order, and is timed again.
type snapshot struct {
	problem kernel.Problem
	jobs    []*job // by task; the stand-ins come after them
	wide    bool
	open    bool // some job has no deadline
	work    int64

	eligible []int // the memory of narrowed lists of processors

	// On a platform with many resources, the problem lists only those in use.
	resources []kernel.Resource
	uses      []kernel.Use
	renamed   []int // by the platform's index; good if the row is of this epoch
}

// takeSnapshot fills in s, and reports whether it is within the search's limits.
func (c *Controller) takeSnapshot(s *snapshot, newcomer *job, fixed, waiting []*job) bool {
	choosers := s.listJobs(waiting, newcomer)
	e := &c.eat
	e.reset()
	for _, j := range fixed {
		if j.Duration > 0 {
			e.processors[j.processor] = j.finish
		}
		if s.wide {
			e.occupy(j)
		}
	}
	// Nothing starts before the first processor is free.
	origin := max(c.answered(), e.firstFree(e.all))
	s.listTasks(origin)
	s.delayArrivals(e, fixed, origin)
	if s.open {
		s.fillDeadlines(e)
	}
	if choosers {
		s.addStandIns(e, origin)
	}
	if s.problem.Resources = c.platform.Resources; len(c.platform.Resources) > 64 {
		s.renameResources(e, c.platform.Resources)
	}
	return s.work <= kernel.MaxSpan
}

// listJobs gathers the jobs that take time. It reports whether any has a choice of
// processors.
func (s *snapshot) listJobs(waiting []*job, newcomer *job) (choosers bool) {
	jobs := append(append(s.jobs[:0], waiting...), newcomer)
	var instants, wide, open bool
	var work int64
	for _, j := range jobs {
		instants, wide = instants || j.Duration == 0, wide || j.wide
		choosers, open = choosers || len(j.Processors) != 1, open || j.NoDeadline
		work = min(work+j.Duration, kernel.MaxSpan+1)
	}
	if instants {
		jobs = slices.DeleteFunc(jobs, func(j *job) bool { return j.Duration == 0 })
	}
	s.jobs, s.wide, s.open, s.work = jobs, wide, open, work
	return choosers
}

func (s *snapshot) listTasks(origin int64) {
	tasks := slices.Grow(s.problem.Tasks[:0], len(s.jobs))[:len(s.jobs)]
	for i, j := range s.jobs {
		t := &tasks[i]
		t.Arrival, t.Duration, t.Deadline = max(j.Arrival, origin), j.Duration, j.Deadline
		t.Processors, t.Uses = j.Processors, j.Uses
	}
	s.problem.Tasks = tasks
}

// delayArrivals makes each task wait for the fixed jobs that it cannot avoid.
func (s *snapshot) delayArrivals(e *eat, fixed []*job, origin int64) {
	jobs, tasks := s.jobs, s.problem.Tasks[:len(s.jobs)]
	for _, running := range fixed {
		if running.held != 0 && running.finish > origin {
			for i, j := range jobs {
				tasks[i].Arrival = max(tasks[i].Arrival, running.blocksUntil(j.masks))
			}
		}
	}
	for i, j := range jobs {
		if len(j.Processors) == 1 {
			tasks[i].Arrival = max(tasks[i].Arrival, e.processors[j.Processors[0]])
		}
	}
	if s.wide {
		for i, j := range jobs {
			tasks[i].Arrival = e.firstInstances(j.Uses, tasks[i].Arrival)
		}
	}
}

// fillDeadlines gives each task that has no deadline the horizon, by which any
// order of the tasks is done.
func (s *snapshot) fillDeadlines(e *eat) {
	latest := slices.Max(e.processors)
	for i := range s.problem.Tasks {
		latest = max(latest, s.problem.Tasks[i].Arrival)
	}
	for i, j := range s.jobs {
		if j.NoDeadline {
			s.problem.Tasks[i].Deadline = min(j.Deadline, after(latest, s.work))
		}
	}
}

// addStandIns adds a task for each processor that is busy after the origin.
//
// The window might not reach a stand-in before some urgent task takes its
// processor. So a task that cannot wait for a processor loses the right to it.
// Every task that keeps the right has a later deadline than the stand-in, and no
// earlier start, so the search places the stand-in first.
func (s *snapshot) addStandIns(e *eat, origin int64) {
	lastFree := slices.Max(e.processors)
	s.eligible = s.eligible[:0]
	for i, j := range s.jobs {
		if t := &s.problem.Tasks[i]; t.Deadline <= lastFree && len(j.Processors) != 1 {
			from := len(s.eligible)
			for _, q := range e.eligible(j) {
				if e.processors[q] < t.Deadline {
					s.eligible = append(s.eligible, q)
				}
			}
			t.Processors = s.eligible[from:]
		}
	}
	for q, free := range e.processors {
		if free > origin {
			s.problem.Tasks = append(s.problem.Tasks, kernel.Task{Arrival: origin, Duration: free - origin, Deadline: free, Processors: e.all[q : q+1]})
			s.work = after(s.work, free-origin)
		}
	}
}

// renameResources numbers the resources in use from 0, so that the cost of a
// search does not depend on the rest.
func (s *snapshot) renameResources(e *eat, all []kernel.Resource) {
	s.resources, s.uses = s.resources[:0], s.uses[:0]
	s.renamed = slices.Grow(s.renamed[:0], len(all))[:len(all)]
	e.forgetResources()
	for i, j := range s.jobs {
		from := len(s.uses)
		for _, u := range j.Uses {
			r := u.Resource()
			if e.touch(r) {
				s.renamed[r], s.resources = len(s.resources), append(s.resources, all[r])
			}
			s.uses = append(s.uses, kernel.Exclusive(s.renamed[r])|u&1)
		}
		s.problem.Tasks[i].Uses = s.uses[from:]
	}
	s.problem.Resources = s.resources
}
