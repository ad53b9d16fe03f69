package results

import (
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/jsonscan"
	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/kernel"
)

type jsonReader struct{ jsonscan.Scanner }

var resultFields = []string{"status", "unit", "makespan", "lateness", "repeats", "schedule", "tasks"}

// ReadJSON reads the one result that text holds. It skips fields that it does not
// know, so that it can read other tools' results, and those of later releases.
func ReadJSON(text jsonscan.Scanner) (c Claim, err error) {
	r := jsonReader{text}
	if r.Want("a result", "an object", jsonscan.Object) {
		r.fields(resultFields, func(key string) { r.resultField(&c, key) })
	}
	if !r.AtEnd() {
		r.Fail(r.Offset, "more follows the end of the result")
	}
	return c, r.Err
}

// fields calls read with each known field that is not null, and returns the set of
// their indexes.
func (r *jsonReader) fields(known []string, read func(key string)) (given uint) {
	var seen uint
	r.Fields(func(key string, at int) {
		switch i := slices.Index(known, key); {
		case i < 0:
			r.Skip()
		case seen&(1<<i) != 0:
			r.Fail(at, "duplicate field %q", key)
		default:
			if seen |= 1 << i; !r.SkipNull() {
				given |= 1 << i
				read(key)
			}
		}
	})
	return given
}

func (r *jsonReader) resultField(c *Claim, key string) {
	at := r.Here()
	switch key {
	case "status":
		c.Status = strings.ToLower(r.text(key))
	case "unit":
		var err error
		if c.Unit, err = times.ParseUnit(r.text(key)); err != nil {
			r.Fail(at, "%w", err)
		}
	case "makespan":
		c.Makespan = new(r.time(key))
	case "lateness":
		c.Lateness = new(r.time(key))
	case "repeats":
		r.Skip()
		c.Repeats = strings.HasPrefix(r.Text[at:], "true")
	case "tasks":
		if r.Next() == jsonscan.Array && c.Status == "" && !c.HasSchedule {
			r.Fail(at, "this is a problem and not a result: the problem comes first, and then its result")
		}
		r.Skip()
	case "schedule":
		if c.HasSchedule = r.Want(key, "a list", jsonscan.Array); c.HasSchedule {
			r.Items(func() {
				if len(c.Entries) == kernel.MaxTasks {
					r.Fail(at, "the schedule passes the limit of %d tasks", kernel.MaxTasks)
				}
				c.add(r.entry())
			})
		}
	}
}

// The first three are required, though a list of processors may stand for the third.
var entryFields = []string{"task", "start", "processor", "finish", "instances", "processors"}

const (
	requiredFields = 3
	processorGiven = 1 << 2 // in the set that fields returns
)

func (r *jsonReader) entry() (e Entry) {
	at := r.Here()
	if !r.Want("an entry of the schedule", "an object", jsonscan.Object) {
		return e
	}
	given := r.fields(entryFields, func(key string) {
		switch key {
		case "task":
			e.Task = r.text(key)
		case "processor":
			e.Processor = r.text(key)
		case "start":
			e.Start = r.instant(key)
		case "finish":
			e.Finish = r.instant(key)
			e.HasFinish = true
		case "instances":
			e.Instances = r.instances()
		case "processors":
			e.Processors = r.processors()
		}
	})
	if given&processorGiven == 0 && len(e.Processors) > 0 {
		e.Processor = e.Processors[0]
		given |= processorGiven
	}
	for i, key := range entryFields[:requiredFields] {
		if given&(1<<i) == 0 {
			r.Fail(at, "an entry of the schedule has no %q", key)
		}
	}
	return e
}

func (r *jsonReader) processors() (names []string) {
	if r.Want("processors", "a list", jsonscan.Array) {
		r.Items(func() { names = append(names, r.text("a processor")) })
	}
	return names
}

func (r *jsonReader) instances() (held []Instance) {
	if !r.Want("instances", `an object, such as {"buffer": 0}`, jsonscan.Object) {
		return nil
	}
	r.Fields(func(resource string, at int) {
		number := r.time("an instance")
		if number.Scale != (times.Scale{}) {
			r.Fail(at, "an instance must be a whole number, not %v", number)
		}
		held = append(held, Instance{resource, number.Digits})
	})
	return held
}

func (r *jsonReader) text(subject string) string {
	if !r.Want(subject, "text or a number", jsonscan.String, jsonscan.Number) {
		return ""
	}
	return r.Name()
}

func (r *jsonReader) time(subject string) times.Time { return parseValue(r, subject, times.Parse) }

func (r *jsonReader) instant(subject string) Instant { return parseValue(r, subject, parseInstant) }

func parseValue[T any](r *jsonReader, subject string, parse func(string) (T, error)) (value T) {
	at := r.Here()
	if !r.Want(subject, "a number", jsonscan.Number, jsonscan.String) {
		return value
	}
	value, err := parse(r.Scalar())
	if err != nil {
		r.Fail(at, "%s %w", subject, err)
	}
	return value
}
