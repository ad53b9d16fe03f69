package jsonfile

import (
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/jsonscan"
	"github.com/myopic-sched/myopic/kernel"
)

// A Platform reads tasks one at a time, for a problem that has none of its own.
// Their times must be whole ticks.
type Platform struct {
	// Problem has no tasks. Unless the header lists the resources, reading a task
	// may add to them.
	Problem *kernel.Problem

	reader *Reader
}

// ReadPlatform reads a problem whose "tasks" is missing or empty.
func ReadPlatform(text jsonscan.Scanner) (*Platform, error) {
	r := NewReader()
	r.begin(text, new(draft.Options))
	r.oneByOne = true
	if r.readProblem(); r.count > 0 {
		r.Fail(r.tasksAt, "the problem must have no tasks: they come one at a time, on later lines")
	}
	if r.builder.NamedProcessors() == 0 {
		r.Fail(0, `"processors" is missing: give a count or a list of names`)
	}
	if r.Err != nil {
		return nil, r.Err
	}
	header := *r.builder // Finish uses a builder up
	input, err := header.Finish()
	return &Platform{input.Problem, r}, err
}

// ReadTask reads the task at which s stands, or leaves an error in s. A task with
// no deadline is marked NoDeadline, and one with no name has none.
func (p *Platform) ReadTask(s *jsonscan.Scanner) (task kernel.Task) {
	r := p.reader
	r.Scanner = *s
	if r.readTask(); r.Err == nil {
		var err error
		task, err = r.builder.Single(r.task)
		r.Stop(err)
	}
	*s, p.Problem.Resources = r.Scanner, r.builder.Resources()
	// A task may be kept for long, and must not pin its line or its neighbours' lists.
	task.Name, task.Processors, task.Uses = strings.Clone(task.Name), slices.Clone(task.Processors), slices.Clone(task.Uses)
	return task
}
