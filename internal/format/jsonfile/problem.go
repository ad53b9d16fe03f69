package jsonfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/jsonscan"
	"github.com/myopic-sched/myopic/internal/format/suggest"
	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/internal/format/vocabulary"
	"github.com/myopic-sched/myopic/kernel"
)

// This file reads the fields of a problem.

var problemFields = []string{"processors", "resources", "pools", "tasks", "unit"}

func (r *Reader) readProblem() {
	const forms = `an object, such as {"processors": 1, "tasks": […]}, or a list of tasks`
	switch {
	case !r.Want("a problem", forms, jsonscan.Object, jsonscan.Array):
	case r.Next() == jsonscan.Array:
		r.isBare = true
		r.meetTasks()
	default:
		r.readProblemFields()
	}
	if !r.AtEnd() {
		r.Fail(r.Offset, "more follows the end of the problem; for several, put one on each line of a .jsonl file")
	}
}

func (r *Reader) readProblemFields() {
	var seen uint
	r.Fields(func(key string, at int) {
		field := slices.Index(problemFields, key)
		if field < 0 {
			field = slices.Index(problemFields, problemFieldFor(key))
		}
		r.endsWithTasks = key == "tasks"
		switch {
		case field >= 0:
			if r.isFirst(&seen, field, at, problemFields[field]) && !r.SkipNull() {
				r.readProblemField(problemFields[field], key)
			}
		case describesProblem(key) && !r.oneByOne:
			r.Skip()
			r.builder.Ignore(key)
		case statesPrecedence(key):
			r.skipOrder(key, at)
		default:
			r.failIf(at, unknownField(key, problemFields))
		}
	})
}

// isFirst notes a field among those seen, and refuses it the second time.
func (r *Reader) isFirst(seen *uint, field, at int, name string) bool {
	if *seen&(1<<field) != 0 {
		r.Fail(at, "duplicate field %.80q", name)
		return false
	}
	*seen |= 1 << field
	return true
}

// problemFieldFor returns the field for which a key is another name, or "".
func problemFieldFor(key string) string {
	m := vocabulary.Parse(key)
	switch strings.Join(m.Words, "") {
	case "tasks", "jobs", "jobset", "taskset", "tasklist", "runnables", "activities", "tests", "steps":
		return "tasks"
	case "unit", "units", "timeunit", "timeunits":
		return "unit"
	case "resources", "pools":
		return m.Key
	}
	if m.MayCount || m.Field == vocabulary.Width && m.Key != "width" {
		return "processors"
	}
	return ""
}

// describesProblem also passes keys such as x-defaults, under which YAML keeps its anchors.
func describesProblem(key string) bool {
	m := vocabulary.Parse(key)
	return m.Field == vocabulary.Note || strings.HasPrefix(key, "x-") ||
		slices.Contains([]string{"name", "id", "version", "schema"}, m.Key)
}

func unknownField(key string, known []string) error {
	hint := suggest.Hint(key, known)
	if hint == "" {
		hint = ": choose from " + strings.Join(slices.Sorted(slices.Values(known)), ", ")
	}
	return fmt.Errorf("unknown field %.80q%s", key, hint)
}

func (r *Reader) readProblemField(field, key string) {
	if r.onePass && r.tasksAt >= 0 && field != "unit" {
		r.tooSoon = true
	}
	switch field {
	case "processors":
		r.readProcessors()
	case "resources":
		r.readResources()
	case "pools":
		r.readPools()
	case "unit":
		r.readUnit()
	case "tasks":
		r.isJobs = key == "jobset"
		if r.Want(`"`+key+`"`, "a list", jsonscan.Array) {
			r.meetTasks()
		}
	}
}

func (r *Reader) meetTasks() {
	r.tasksAt = r.Here()
	if r.onePass {
		r.readTasks()
		return
	}
	r.Items(func() {
		r.Skip()
		r.count++
	})
}

func (r *Reader) readProcessors() {
	at := r.Here()
	if r.Next() != jsonscan.Array {
		r.failIf(at, r.builder.DeclareCount(r.whole(`"processors"`, "a count or a list of names")))
		return
	}
	r.Items(func() {
		at := r.Here()
		r.failIf(at, r.builder.DeclareProcessor(r.name("a processor")))
	})
	if r.builder.NamedProcessors() == 0 {
		r.Fail(at, "no processors: a problem needs at least 1")
	}
}

func (r *Reader) readResources() {
	r.builder.ListResources()
	if r.Next() == jsonscan.Array {
		r.Items(func() {
			at := r.Here()
			r.failIf(at, r.builder.DeclareResource(r.name("a listed resource"), 1))
		})
		return
	}
	if !r.Want(`"resources"`, `an object of names and counts, such as {"bus": 1}`, jsonscan.Object) {
		return
	}
	r.limitResources()
	r.Fields(func(name string, at int) {
		r.failIf(at, r.builder.DeclareResource(name, r.whole("a resource's instances", "a count")))
	})
}

// limitResources counts ahead, in a text long enough to pass the limit.
func (r *Reader) limitResources() {
	if len(r.Text)-r.Offset < kernel.MaxResources*len(`"":1,`) {
		return
	}
	ahead, count := r.Scanner, 0
	ahead.Fields(func(string, int) {
		ahead.Skip()
		count++
	})
	if count > kernel.MaxResources {
		r.Fail(r.Offset, "%d resources: the limit is %d", count, kernel.MaxResources)
	}
}

func (r *Reader) readPools() {
	if !r.Want(`"pools"`, `an object of names and amounts, such as {"memory": 16000}`, jsonscan.Object) {
		return
	}
	r.Fields(func(name string, at int) {
		r.failIf(at, r.builder.DeclarePool(name, r.amount(name)))
	})
}

func (r *Reader) amount(pool string) draft.Amount {
	at := r.Here()
	if !r.Want("an amount", `a number, or text such as "6 GB"`, jsonscan.Number, jsonscan.String) {
		return draft.Amount{}
	}
	amount, err := draft.ParseAmount(r.Scalar())
	if err != nil {
		r.Fail(at, "%spool %.80q: %w", r.label(), pool, err)
	}
	return amount
}

func (r *Reader) readUnit() {
	at := r.Here()
	unit, err := times.ParseUnit(r.name(`"unit"`))
	if given := r.builder.Unit; err == nil && given != times.None && given != unit {
		err = fmt.Errorf("the file's unit is %v, and --unit says %v", unit, given)
	}
	r.failIf(at, err)
	r.builder.Unit = unit
}

// whole reads a count.
func (r *Reader) whole(subject, description string) int64 {
	at := r.Here()
	if n, isPlain := r.Whole(); isPlain {
		return n
	}
	if !r.Want(subject, description, jsonscan.Number, jsonscan.String) {
		return 0
	}
	text := r.Scalar()
	n, err := times.Parse(text)
	if errors.Is(err, times.ErrRange) {
		r.Fail(at, "%s: %.40s passes the limit of %d", subject, text, max(kernel.MaxProcessors, kernel.MaxInstances))
	} else if err != nil || n.Scale != (times.Scale{}) {
		r.Fail(at, "%s must be %s, not %.40q", subject, description, text)
	}
	return n.Digits
}

func (r *Reader) name(subject string) string {
	if r.Next() != jsonscan.String && !r.Want(subject, "text or a number", jsonscan.Number) {
		return ""
	}
	return r.Name()
}
