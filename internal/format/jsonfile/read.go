// Package jsonfile reads and writes a problem in our own format, JSON.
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
	"github.com/myopic-sched/myopic/kernel"
)

var problemFields = []string{"processors", "resources", "pools", "tasks", "unit"}

type reader struct {
	jsonscan.Scanner
	builder draft.Builder
	task    draft.Task
}

func newReader(text jsonscan.Scanner, o draft.Options) *reader {
	r := &reader{Scanner: text}
	r.builder = draft.Builder{Options: o, Place: r.Place}
	return r
}

// Read reads the one problem that text holds.
func Read(text jsonscan.Scanner, o draft.Options) (draft.Input, error) {
	r := newReader(text, o)
	start := r.Here()
	tasksAt, count := r.header()
	if tasksAt < 0 {
		r.Fail(start, `"tasks" is missing`)
	}
	if err := r.builder.Expect(count); err != nil {
		r.Fail(tasksAt, "%w", err)
	}
	if r.Err == nil {
		r.Offset = tasksAt
		r.Items(func() {
			if r.readTask(); r.Err == nil {
				r.Stop(r.builder.Add(&r.task))
			}
		})
	}
	if r.Err != nil {
		return draft.Input{}, r.Err
	}
	return r.builder.Finish()
}

// header reads all but the tasks, which it finds and counts. They come last
// wherever they stand, since they refer to the rest.
func (r *reader) header() (tasksAt, count int) {
	tasksAt = -1
	if !r.Want("a problem", `an object, such as {"processors": 1, "tasks": […]}`, jsonscan.Object) {
		return tasksAt, 0
	}
	r.knownFields(problemFields, func(field int) {
		switch problemFields[field] {
		case "processors":
			r.readProcessors()
		case "resources":
			r.readResources()
		case "pools":
			r.readPools()
		case "unit":
			r.readUnit()
		case "tasks":
			if tasksAt = r.Here(); r.Want(`"tasks"`, "a list", jsonscan.Array) {
				r.Items(func() { r.Skip(); count++ })
			}
		}
	})
	if !r.AtEnd() {
		r.Fail(r.Offset, "more follows the end of the problem; for several, put one on each line of a .jsonl file")
	}
	return tasksAt, count
}

// knownFields reads an object, and calls read with the index of each field that
// is not null.
func (r *reader) knownFields(known []string, read func(field int)) {
	var seen uint
	r.Fields(func(key string, at int) {
		switch field := slices.Index(known, key); {
		case field < 0:
			r.unknownField(key, at, known)
		case seen&(1<<field) != 0:
			r.Fail(at, "duplicate field %q", key)
		default:
			if seen |= 1 << field; !r.SkipNull() {
				read(field)
			}
		}
	})
}

func (r *reader) unknownField(key string, at int, known []string) {
	if !draft.StatesPrecedence(key) {
		hint := suggest.Hint(key, known)
		if hint == "" {
			hint = ": choose from " + strings.Join(slices.Sorted(slices.Values(known)), ", ")
		}
		r.Fail(at, "unknown field %.80q%s", key, hint)
		return
	}
	r.skipOrder(key, at)
}

func (r *reader) failIf(at int, err error) {
	if err != nil {
		r.Fail(at, "%w", err)
	}
}

func (r *reader) readProcessors() {
	at := r.Here()
	if r.Next() != jsonscan.Array {
		r.failIf(at, r.builder.DeclareCount(r.count(`"processors"`, "a count or a list of names")))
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

func (r *reader) readResources() {
	if !r.Want(`"resources"`, `an object of names and counts, such as {"bus": 1}`, jsonscan.Object) {
		return
	}
	r.builder.ListResources()
	r.limitResources()
	r.Fields(func(name string, at int) {
		r.failIf(at, r.builder.DeclareResource(name, r.count("a resource's instances", "a count")))
	})
}

// limitResources counts ahead, in a text long enough to pass the limit.
func (r *reader) limitResources() {
	if len(r.Text)-r.Offset < kernel.MaxResources*len(`"":1,`) {
		return
	}
	ahead, count := r.Scanner, 0
	ahead.Fields(func(string, int) { ahead.Skip(); count++ })
	if count > kernel.MaxResources {
		r.Fail(r.Offset, "%d resources: the limit is %d", count, kernel.MaxResources)
	}
}

func (r *reader) readPools() {
	if !r.Want(`"pools"`, `an object of names and amounts, such as {"memory": 16000}`, jsonscan.Object) {
		return
	}
	r.Fields(func(name string, at int) {
		r.failIf(at, r.builder.DeclarePool(name, r.amount(name)))
	})
}

func (r *reader) amount(pool string) draft.Amount {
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

func (r *reader) readUnit() {
	at := r.Here()
	unit, err := times.ParseUnit(r.name(`"unit"`))
	if given := r.builder.Unit; err == nil && given != times.None && given != unit {
		err = fmt.Errorf("the file's unit is %v, and --unit says %v", unit, given)
	}
	r.failIf(at, err)
	r.builder.Unit = unit
}

func (r *reader) count(subject, description string) int64 {
	at := r.Here()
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

func (r *reader) name(subject string) string {
	if !r.Want(subject, "text or a number", jsonscan.String, jsonscan.Number) {
		return ""
	}
	return r.Name()
}

