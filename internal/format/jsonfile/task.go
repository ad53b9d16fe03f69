package jsonfile

import (
	"errors"
	"fmt"
	"slices"

	"github.com/myopic-sched/myopic/internal/format/dates"
	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/jsonscan"
	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/internal/format/vocabulary"
	"github.com/myopic-sched/myopic/kernel"
)

// The fields of a task, in the order in which they usually come.
const (
	nameField = iota
	arrivalField
	durationField
	deadlineField
	processorsField
	exclusiveField
	sharedField
	afterField
	periodField
	widthField
	needsField
	fixedStartField
	startJitterField
)

var taskFields = []string{
	nameField: "name", arrivalField: "arrival", durationField: "duration", deadlineField: "deadline",
	processorsField: "processors", exclusiveField: "exclusive", sharedField: "shared", afterField: "after",
	periodField: "period", widthField: "width", needsField: "needs",
	fixedStartField: "fixed_start", startJitterField: "start_jitter",
}

const taskForm = `an object, such as {"duration": 5}`

// readTask reads into r.task.
func (r *Reader) readTask() {
	r.task.Reset(r.Here())
	if r.Next() != jsonscan.Object {
		r.Want("a task", taskForm, jsonscan.Object)
		return
	}
	var seen uint
	for more := r.Open('{'); more; more = r.More('}') {
		at := r.Here()
		key := r.Key()
		if field := slices.Index(taskFields, key); field < 0 {
			r.readOtherField(key, at)
		} else if r.isFirst(&seen, field, at, key) && r.Next() != jsonscan.Null {
			r.readTaskField(field)
		} else {
			r.SkipNull()
		}
	}
	r.seen |= seen
}

func (r *Reader) readTaskField(field int) {
	t := r.task
	switch field {
	case nameField:
		t.Name = r.name("a task's name")
	case arrivalField:
		t.Set(draft.Arrival, r.time(draft.Arrival))
	case durationField:
		t.Set(draft.Duration, r.time(draft.Duration))
	case deadlineField:
		t.Set(draft.Deadline, r.time(draft.Deadline))
	case periodField:
		t.Set(draft.Period, r.time(draft.Period))
	case fixedStartField:
		t.Set(draft.FixedStart, r.time(draft.FixedStart))
	case startJitterField:
		t.Set(draft.StartJitter, r.time(draft.StartJitter))
	case processorsField:
		r.names(`a task's "processors"`, &t.Processors)
	case exclusiveField:
		r.names(`"exclusive"`, &t.Exclusive)
	case sharedField:
		r.names(`"shared"`, &t.Shared)
	case afterField:
		t.After = r.links("after", t.After)
	case widthField:
		r.readWidth()
	case needsField:
		r.readNeeds("needs")
	}
}

// readOtherField skips a field that only describes the task, and leaves any other
// to the reader of tables.
func (r *Reader) readOtherField(key string, at int) {
	switch {
	case r.Err != nil:
	case r.isNote(key) && !r.oneByOne:
		r.Skip()
		r.builder.Ignore(key)
	case statesPrecedence(key) && (r.builder.IgnorePrecedence || r.oneByOne || r.isEmpty()):
		r.skipOrder(key, at)
	default:
		r.failForTable(at, "%w", unknownField(key, taskFields))
	}
}

// isNote reports whether a key constrains nothing, whatever its value. Tags may: "serial" is one.
func (r *Reader) isNote(key string) bool {
	const mostKept = 1000
	isNote, known := r.notes[key]
	if !known {
		m := vocabulary.Parse(key)
		isNote = m.Field == vocabulary.Note && !m.Hints().Has(vocabulary.Manner)
		if r.notes == nil || len(r.notes) == mostKept {
			r.notes = make(map[string]bool)
		}
		r.notes[key] = isNote
	}
	return isNote
}

// isEmpty reports whether the next value is null or a list of nothing.
func (r *Reader) isEmpty() bool {
	ahead := r.Scanner
	return ahead.Next() == jsonscan.Null || ahead.Next() == jsonscan.Array && !ahead.Open('[')
}

// label begins a message about the task, if its name has been read.
func (r *Reader) label() string {
	if r.task.Name == "" {
		return ""
	}
	return fmt.Sprintf("task %.80q: ", r.task.Name)
}

// wantList refuses a lone value, which a table's cell could hold: "bus, dma", or true.
func (r *Reader) wantList(subject string) bool {
	kind := r.Next()
	if kind == jsonscan.Array {
		return true
	}
	r.forTable = r.Err == nil && kind != jsonscan.Object
	return r.Want(subject, "a list of names", jsonscan.Array)
}

func (r *Reader) names(subject string, list *[]string) {
	if !r.wantList(subject) {
		return
	}
	for more := r.Open('['); more; more = r.More(']') {
		if len(*list) > kernel.MaxResources {
			r.Fail(r.Offset, "%s passes the limit of %d names", subject, kernel.MaxResources)
		}
		*list = append(*list, r.name("a name"))
	}
}

func (r *Reader) time(f draft.Field) times.Time {
	if digits, isPlain := r.Whole(); isPlain {
		return times.Time{Digits: digits}
	}
	at := r.Here()
	if !r.Want(f.String(), `a number, or text such as "250us"`, jsonscan.Number, jsonscan.String) {
		return times.Time{}
	}
	text := r.Scalar()
	value, err := times.Parse(text)
	switch {
	case err == nil:
	case errors.Is(err, times.ErrRange) || f == draft.Delay:
		r.Fail(at, "%s%w", r.label(), f.Refuse(err))
	default: // it may be a date, or 1h 30m
		r.standBy = !dates.Looks(text)
		r.failForTable(at, "%s%w", r.label(), f.Refuse(err))
	}
	return value
}

func (r *Reader) readWidth() {
	at := r.Here()
	r.task.Width = r.whole(`"width"`, "a count of processors")
	if r.task.Width < 1 {
		r.Fail(at, "%swidth %d must be at least 1", r.label(), r.task.Width)
	}
}

func (r *Reader) readNeeds(key string) {
	t := r.task
	switch r.Next() {
	case jsonscan.Object:
	case jsonscan.Array, jsonscan.String:
		t.After = r.links(key, t.After) // as the files of CI services have it
		return
	default:
		r.Want(`"needs"`, `an object of pools and amounts, such as {"memory": 6000}`, jsonscan.Object)
		return
	}
	r.Fields(func(pool string, at int) {
		if len(t.Needs) > kernel.MaxResources {
			r.Fail(at, "%.80q passes the limit of %d pools", key, kernel.MaxResources)
		}
		if !r.SkipNull() {
			t.Needs = append(t.Needs, draft.Need{Pool: pool, Amount: r.amount(pool)})
		}
	})
}
