package jsonfile

import (
	"strconv"

	"github.com/myopic-sched/myopic/internal/format/jsonscan"
	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/kernel"
)

// Append appends p as one line of JSON Lines. Processors named 0, 1 and so on
// are written as a count, and as numbers.
func Append(b []byte, p *kernel.Problem) []byte {
	numbered := isNumbered(p.Processors)
	b = append(b, `{"processors":`...)
	if numbered {
		b = strconv.AppendInt(b, int64(len(p.Processors)), 10)
	} else {
		b = append(b, '[')
		for _, name := range p.Processors {
			b = append(jsonscan.AppendString(b, name), ',')
		}
		b = jsonscan.Close(b, ']')
	}
	if p.Unit.Name != "" {
		b = jsonscan.AppendString(append(b, `,"unit":`...), p.Unit.Name)
	}
	b = append(b, `,"resources":{`...)
	for _, r := range p.Resources {
		b = append(jsonscan.AppendString(b, r.Name), ':')
		b = append(strconv.AppendInt(b, int64(r.Instances), 10), ',')
	}
	b = append(jsonscan.Close(b, '}'), `,"tasks":[`...)
	for i := range p.Tasks {
		b = append(appendTask(b, p, &p.Tasks[i], numbered), ',')
	}
	return append(jsonscan.Close(b, ']'), "}\n"...)
}

func isNumbered(processors []string) bool {
	for q, name := range processors {
		if name != strconv.Itoa(q) {
			return false
		}
	}
	return true
}

func appendTask(b []byte, p *kernel.Problem, t *kernel.Task, numbered bool) []byte {
	b = jsonscan.AppendString(append(b, `{"name":`...), t.Name)
	b = times.Append(append(b, `,"arrival":`...), t.Arrival, p.Unit)
	b = times.Append(append(b, `,"duration":`...), t.Duration, p.Unit)
	if !t.NoDeadline {
		b = times.Append(append(b, `,"deadline":`...), t.Deadline, p.Unit)
	}
	if len(t.Processors) > 0 {
		b = append(b, `,"processors":[`...)
		for _, q := range t.Processors {
			if numbered {
				b = append(append(b, p.Processors[q]...), ',')
			} else {
				b = append(jsonscan.AppendString(b, p.Processors[q]), ',')
			}
		}
		b = jsonscan.Close(b, ']')
	}
	b = appendUses(append(b, `,"exclusive":[`...), p, t.Uses, false)
	b = appendUses(append(b, `,"shared":[`...), p, t.Uses, true)
	return append(b, '}')
}

func appendUses(b []byte, p *kernel.Problem, uses []kernel.Use, shared bool) []byte {
	for _, u := range uses {
		if u.IsShared() == shared {
			b = append(jsonscan.AppendString(b, p.Resources[u.Resource()].Name), ',')
		}
	}
	return jsonscan.Close(b, ']')
}
