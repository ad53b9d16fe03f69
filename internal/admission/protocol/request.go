package protocol

import (
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/jsonfile"
	"github.com/myopic-sched/myopic/internal/format/jsonscan"
	"github.com/myopic-sched/myopic/internal/format/suggest"
	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/kernel"
)

var fields = []string{"now", "admit", "finish", "cancel", "plan", "budget"}

// A request is one line after the first.
type request struct {
	now    int64
	action string      // admit, finish, cancel or plan
	task   kernel.Task // for finish and cancel, only its name
	budget int64
}

// readRequest reads the whole of s, or leaves an error in it.
func readRequest(s *jsonscan.Scanner, platform *jsonfile.Platform) (r request) {
	const example = `an object, such as {"now": 0, "plan": true}`
	if s.AtEnd() {
		s.Fail(0, "the line is blank: a request must be %s", example)
	}
	if !s.Want("a request", example, jsonscan.Object) {
		return r
	}
	var given []string
	s.Fields(func(key string, at int) {
		switch {
		case !slices.Contains(fields, key):
			s.Fail(at, "unknown field %.80q%s", key, hint(key))
		case slices.Contains(given, key):
			s.Fail(at, "duplicate field %q", key)
		case !s.SkipNull():
			given = append(given, key)
			r.readField(s, platform, key, at)
		}
	})
	switch {
	case !s.AtEnd():
		s.Fail(s.Offset, "more follows the end of the request: put each on a line of its own")
	case !slices.Contains(given, "now"):
		s.Fail(0, `"now" is missing`)
	case r.action == "":
		s.Fail(0, `a request needs one of "admit", "finish", "cancel" and "plan"`)
	case r.budget != 0 && r.action != "admit":
		s.Fail(0, `"budget" goes only with "admit"`)
	}
	return r
}

func hint(key string) string {
	if near := suggest.Hint(key, fields); near != "" {
		return near
	}
	return ": choose from " + strings.Join(fields, ", ")
}

func (r *request) readField(s *jsonscan.Scanner, platform *jsonfile.Platform, key string, at int) {
	switch key {
	case "now":
		r.now = readWhole(s, `"now"`, times.ScaleOf(platform.Problem.Unit))
		return
	case "budget":
		if r.budget = readWhole(s, `"budget"`, times.Scale{}); r.budget < 1 {
			s.Fail(at, `"budget" must be at least 1`)
		}
		return
	}
	if r.action != "" {
		s.Fail(at, "a request does one thing, and this has both %q and %q", r.action, key)
	}
	switch r.action = key; key {
	case "admit":
		r.task = platform.ReadTask(s)
	case "plan":
		if s.Skip() != "true" {
			s.Fail(at, `"plan" must be true`)
		}
	default:
		if s.Want(`"`+key+`"`, "a task's name", jsonscan.String, jsonscan.Number) {
			r.task.Name = s.Scalar()
		}
	}
}

func readWhole(s *jsonscan.Scanner, subject string, scale times.Scale) (n int64) {
	at := s.Here()
	if !s.Want(subject, "a whole number", jsonscan.Number, jsonscan.String) {
		return 0
	}
	value, err := times.Parse(s.Scalar())
	if err == nil {
		n, err = value.Ticks(scale)
	}
	if err != nil {
		s.Fail(at, "%s: %w", subject, err)
	}
	return n
}
