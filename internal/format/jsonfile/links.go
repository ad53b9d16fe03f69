package jsonfile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/jobset"
	"github.com/myopic-sched/myopic/internal/format/jsonscan"
	"github.com/myopic-sched/myopic/internal/format/vocabulary"
	"github.com/myopic-sched/myopic/kernel"
)

// This file reads the entries that refer to other tasks.

// links reads the predecessors or successors that stand under a key.
func (r *Reader) links(key string, list []draft.Link) []draft.Link {
	if r.builder.IgnorePrecedence {
		r.skipOrder(key, r.Here())
		return list
	}
	return r.otherTasks(key, list)
}

func (r *Reader) otherTasks(key string, list []draft.Link) []draft.Link {
	if r.Next() == jsonscan.Object {
		return append(list, r.link())
	}
	if r.Next() != jsonscan.Array && !r.wantList(fmt.Sprintf("%.80q", key)) {
		return list
	}
	for more := r.Open('['); more; more = r.More(']') {
		if len(list) > kernel.MaxTasks {
			r.Fail(r.Offset, "%.80q passes the limit of %d tasks", key, kernel.MaxTasks)
		}
		if r.Next() == jsonscan.String {
			list = append(list, draft.Link{Name: r.Scalar()})
		} else {
			list = append(list, r.link())
		}
	}
	return list
}

// skipOrder skips a value that states an order, if it is empty or the user allows that.
func (r *Reader) skipOrder(key string, at int) {
	switch {
	case r.isEmpty():
	case r.oneByOne:
		r.Fail(at, "admission cannot take %.80q: it keeps to independent tasks; use solve", key)
	case !r.builder.IgnorePrecedence:
		r.Fail(at, `field %.80q states precedence between tasks, in a form that is not read; list each task's `+
			`predecessors under "after", or give --ignore-precedence to schedule them as if they were independent`, key)
	default:
		r.builder.IgnoreOrder(key)
	}
	r.Skip()
}

const linkForms = `a task's name, or an object such as {"task": "build", "delay": 5}`

func (r *Reader) link() draft.Link {
	switch kind := r.Next(); {
	case kind == jsonscan.Object:
		return r.linkWithFields()
	case kind == jsonscan.Array && r.isJobs:
		return r.linkByPosition()
	case r.Want("an entry", linkForms, jsonscan.String, jsonscan.Number):
		return draft.Link{Name: r.Name()}
	}
	return draft.Link{}
}

// linkByPosition reads a job set's [task, job], and what may follow as in its precedence file.
func (r *Reader) linkByPosition() draft.Link {
	at := r.Here()
	var cells []string
	r.names("a job", &cells)
	link, err := jobset.ParseLink(cells)
	r.failIf(at, err)
	return link
}

var linkFields = []string{"task", "delay", "from", "job", "least delay"}

// linkFieldFor returns the field for which a key is another name, or "".
func linkFieldFor(key string) string {
	switch strings.ToLower(strings.Join(vocabulary.Split(key), "")) {
	case "task", "name", "id", "taskid", "taskname":
		return "task"
	case "delay", "lag", "delaymax", "maxdelay":
		return "delay"
	case "delaymin", "mindelay":
		return "least delay"
	case "from", "type":
		return "from"
	case "job", "jobid":
		return "job"
	}
	return ""
}

func (r *Reader) linkWithFields() (link draft.Link) {
	start := r.Here()
	var seen uint
	var job string
	var least draft.Link
	r.Fields(func(key string, at int) {
		field := slices.Index(linkFields, key)
		if field < 0 {
			field = slices.Index(linkFields, linkFieldFor(key))
		}
		// Only in a job set is a delay a range. Elsewhere a greatest delay is a constraint that the model lacks.
		if field < 0 || !r.isJobs && strings.Contains(strings.ToLower(key), "max") {
			r.failIf(at, unknownField(key, linkFields[:3]))
			return
		}
		if !r.isFirst(&seen, field, at, key) || r.SkipNull() {
			return
		}
		switch linkFields[field] {
		case "task":
			link.Name = r.name(`"task"`)
		case "job":
			job = r.name(`"job"`)
		case "delay":
			link.Delay = r.time(draft.Delay)
		case "least delay":
			least.Delay = r.time(draft.Delay)
		case "from":
			link.FromStart = r.isFromStart()
		}
	})
	var err error
	link.Delay, err = jobset.LongerDelay(least.Delay, link.Delay)
	r.failIf(start, err)
	if link.Name = jobset.Name(link.Name, job); link.Name == "" {
		r.Fail(start, `%s"task" is missing: an entry must be %s`, r.label(), linkForms)
	}
	return link
}

func (r *Reader) isFromStart() bool {
	at := r.Here()
	from := r.name(`"from"`)
	fromStart, known := jobset.CountsFromStart(from)
	if !known {
		r.Fail(at, `%sa delay cannot count from %.40q: choose from "finish", "start"`, r.label(), from)
	}
	return fromStart
}
