package jsonfile

import (
	"fmt"

	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/jsonscan"
	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/kernel"
)

var taskFields = []string{
	"name", "arrival", "duration", "deadline", "processors", "exclusive", "shared",
	"after", "period", "width", "needs", "fixed_start", "start_jitter",
}

// readTask reads into r.task.
func (r *reader) readTask() {
	r.task.Reset(r.Here())
	if r.Want("a task", `an object, such as {"duration": 5}`, jsonscan.Object) {
		r.knownFields(taskFields, r.readTaskField)
	}
}

func (r *reader) readTaskField(field int) {
	t := &r.task
	switch taskFields[field] {
	case "name":
		t.Name = r.name("a task's name")
	case "arrival":
		r.readTime(draft.Arrival)
	case "duration":
		r.readTime(draft.Duration)
	case "deadline":
		r.readTime(draft.Deadline)
	case "period":
		r.readTime(draft.Period)
	case "fixed_start":
		r.readTime(draft.FixedStart)
	case "start_jitter":
		r.readTime(draft.StartJitter)
	case "processors":
		t.Processors = r.names(`a task's "processors"`, t.Processors)
	case "exclusive":
		t.Exclusive = r.names(`"exclusive"`, t.Exclusive)
	case "shared":
		t.Shared = r.names(`"shared"`, t.Shared)
	case "after":
		t.After = r.links("after", t.After)
	case "width":
		r.readWidth()
	case "needs":
		r.readNeeds()
	}
}

// label begins a message about the task, if its name has been read.
func (r *reader) label() string {
	if r.task.Name == "" {
		return ""
	}
	return fmt.Sprintf("task %.80q: ", r.task.Name)
}

func (r *reader) names(subject string, list []string) []string {
	if !r.Want(subject, "a list of names", jsonscan.Array) {
		return list
	}
	r.Items(func() {
		if len(list) > kernel.MaxResources {
			r.Fail(r.Offset, "%s passes the limit of %d names", subject, kernel.MaxResources)
		}
		list = append(list, r.name("a name"))
	})
	return list
}

func (r *reader) readTime(f draft.Field) { r.task.Set(f, r.time(f)) }

func (r *reader) time(f draft.Field) times.Time {
	at := r.Here()
	if !r.Want(f.String(), `a number, or text such as "250us"`, jsonscan.Number, jsonscan.String) {
		return times.Time{}
	}
	value, err := times.Parse(r.Scalar())
	if err != nil {
		r.Fail(at, "%s%w", r.label(), f.Refuse(err))
	}
	return value
}

func (r *reader) readWidth() {
	at := r.Here()
	r.task.Width = r.count(`"width"`, "a count of processors")
	if r.task.Width < 1 {
		r.Fail(at, "%swidth %d must be at least 1", r.label(), r.task.Width)
	}
}

func (r *reader) readNeeds() {
	t := &r.task
	if r.Next() == jsonscan.Array {
		t.After = r.links("needs", t.After) // as the files of CI services have it
		return
	}
	if !r.Want(`"needs"`, `an object of pools and amounts, such as {"memory": 6000}`, jsonscan.Object) {
		return
	}
	r.Fields(func(pool string, at int) {
		if len(t.Needs) > kernel.MaxResources {
			r.Fail(at, `"needs" passes the limit of %d pools`, kernel.MaxResources)
		}
		if !r.SkipNull() {
			t.Needs = append(t.Needs, draft.Need{Pool: pool, Amount: r.amount(pool)})
		}
	})
}
