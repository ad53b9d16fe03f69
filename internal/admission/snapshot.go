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
	origin  int64 // nothing starts before it
	work    int64
	kinds   // of all the jobs

	// The jobs are by task. If some have a choice of processors they are sorted by
	// deadline, which is cheaper from the plan's order than it is for the search.
	jobs []*job

	standIns     []job  // by processor
	standInCount int    // of those among the jobs
	eligible     []int  // the memory of narrowed lists of processors
	pinned       []*job // scratch

	// On a platform with many resources, the problem lists only those in use.
	resources []kernel.Resource
	uses      []kernel.Use
	renamed   []int // by the platform's index; good if the row is of this epoch
}

// listJobs gathers the jobs that take time, and leaves the fixed ones in e.
func (s *snapshot) listJobs(e *eat, newcomer *job, fixed, waiting []*job, answered int64) {
	e.reset()
	for _, j := range fixed {
		if j.Duration > 0 {
			e.processors[j.processor] = j.finish
		}
	}
	s.origin = max(answered, e.firstFree(e.all))
	s.jobs = s.jobs[:0]
	s.survey(waiting, newcomer)
	if s.has(chooserKind) {
		s.addStandIns(e)
	}
	s.standInCount = len(s.jobs)
	s.jobs = append(append(s.jobs, waiting...), newcomer)
	if s.has(instantKind) {
		s.jobs = slices.DeleteFunc(s.jobs, func(j *job) bool { return j.has(instantKind) })
	}
	if s.has(chooserKind) {
		sortByDeadline(s.jobs)
	}
	if s.has(wideKind) {
		e.resetTo(fixed)
	}
}

// survey notes what kinds of job there are, and their work.
func (s *snapshot) survey(waiting []*job, newcomer *job) {
	kinds := newcomer.kinds
	work := newcomer.Duration
	for _, j := range waiting {
		kinds |= j.kinds
		work = min(work+j.Duration, kernel.MaxSpan+1)
	}
	s.kinds = kinds
	s.work = work
}

// addStandIns adds a job for each processor that is busy after the origin.
func (s *snapshot) addStandIns(e *eat) {
	for q, free := range e.processors {
		if free > s.origin {
			standIn := &s.standIns[q]
			standIn.Duration = free - s.origin
			standIn.Deadline = free
			s.jobs = append(s.jobs, standIn)
			s.work = after(s.work, standIn.Duration)
		}
	}
}

// fillProblem turns the jobs into tasks.
func (s *snapshot) fillProblem(e *eat, fixed []*job, resources []kernel.Resource) {
	s.listTasks(e)
	s.delayArrivals(e, fixed)
	if s.has(openKind) {
		s.fillDeadlines(e)
	}
	if s.has(chooserKind) {
		s.narrowChoices(e)
	}
	s.problem.Resources = resources
	if len(resources) > maskBits {
		s.renameResources(e, resources)
	}
}

func (s *snapshot) listTasks(e *eat) {
	tasks := slices.Grow(s.problem.Tasks[:0], len(s.jobs))[:len(s.jobs)]
	for i, j := range s.jobs {
		t := &tasks[i]
		t.Arrival = max(j.Arrival, s.origin)
		t.Duration = j.Duration
		t.Deadline = j.Deadline
		t.Processors = j.Processors
		t.Uses = j.Uses
		if j.isPinned() {
			t.Arrival = max(t.Arrival, e.processors[j.Processors[0]])
		}
	}
	s.problem.Tasks = tasks
}

// delayArrivals makes each task wait for the resources that fixed jobs hold.
func (s *snapshot) delayArrivals(e *eat, fixed []*job) {
	jobs, tasks := s.jobs, s.problem.Tasks[:len(s.jobs)]
	for _, running := range fixed {
		if running.held != 0 && running.finish > s.origin {
			for i, j := range jobs {
				tasks[i].Arrival = max(tasks[i].Arrival, running.blocksUntil(j.masks))
			}
		}
	}
	if s.has(wideKind) {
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

// narrowChoices takes from each task the processors that it cannot wait for.
//
// Otherwise the window might not reach a stand-in before some urgent task takes its
// processor. Every task that keeps the right to it has a later deadline than the
// stand-in, and no earlier start, so the search places the stand-in first.
func (s *snapshot) narrowChoices(e *eat) {
	lastFree := slices.Max(e.processors)
	s.eligible = s.eligible[:0]
	for i, j := range s.jobs {
		if j.Deadline > lastFree {
			break
		}
		if j.has(chooserKind) {
			from := len(s.eligible)
			for _, q := range e.eligible(j) {
				if e.processors[q] < j.Deadline {
					s.eligible = append(s.eligible, q)
				}
			}
			s.problem.Tasks[i].Processors = s.eligible[from:]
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
