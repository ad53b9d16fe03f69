package jsonfile

import (
	"fmt"

	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/jsonscan"
	"github.com/myopic-sched/myopic/kernel"
)

var linkFields = []string{"task", "delay", "from"}

// links reads a list of other tasks, which stands under the given key.
func (r *reader) links(key string, list []draft.Link) []draft.Link {
	if r.builder.IgnorePrecedence {
		r.skipOrder(key, r.Here())
		return list
	}
	if r.Next() != jsonscan.Array {
		return append(list, r.link())
	}
	r.Items(func() {
		if len(list) > kernel.MaxTasks {
			r.Fail(r.Offset, "%.80q passes the limit of %d tasks", key, kernel.MaxTasks)
		}
		list = append(list, r.link())
	})
	return list
}

// skipOrder skips a value that states an order, if it is empty or the user allows that.
func (r *reader) skipOrder(key string, at int) {
	if value := r.Skip(); value != "null" && value != "[]" {
		r.Stop(r.builder.Precedence(at, fmt.Sprintf("field %.80q", key)))
	}
	r.builder.Ignore(key)
}

func (r *reader) link() (link draft.Link) {
	const forms = `a task's name, or an object such as {"task": "build", "delay": 5}`
	at := r.Here()
	if !r.Want("a predecessor", forms, jsonscan.String, jsonscan.Number, jsonscan.Object) {
		return link
	}
	if r.Next() != jsonscan.Object {
		return draft.Link{Name: r.Name()}
	}
	r.knownFields(linkFields, func(field int) {
		switch linkFields[field] {
		case "task":
			link.Name = r.name(`"task"`)
		case "delay":
			link.Delay = r.time(draft.Delay)
		case "from":
			link.FromStart = r.isFromStart()
		}
	})
	if link.Name == "" {
		r.Fail(at, `%s"task" is missing: a predecessor must be %s`, r.label(), forms)
	}
	return link
}

func (r *reader) isFromStart() bool {
	at := r.Here()
	from := r.name(`"from"`)
	if from != "start" && from != "finish" {
		r.Fail(at, `%s"from" is %.40q: choose from "finish", "start"`, r.label(), from)
	}
	return from == "start"
}
