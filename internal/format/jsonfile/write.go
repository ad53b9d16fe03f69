package jsonfile

import (
	"slices"
	"strconv"

	"github.com/myopic-sched/myopic/internal/analysis"
	"github.com/myopic-sched/myopic/internal/format/jsonscan"
	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/kernel"
)

// Append appends p as one line of JSON Lines. Processors named 0, 1 and so on
// are written as a count, and as numbers. The jobs of a periodic task are written
// as tasks that run once.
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
		b = appendAmount(b, r.Name, int64(r.Instances))
	}
	b = appendPools(jsonscan.Close(b, '}'), p.Pools)
	b = append(b, `,"tasks":[`...)
	demands := analysis.DemandsOf(p)
	for i := range p.Tasks {
		b = appendTask(b, p, &p.Tasks[i], numbered)
		b = append(appendDemands(b, p, i, &demands), "},"...)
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

// appendTask leaves the object open.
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
	return appendUses(append(b, `,"shared":[`...), p, t.Uses, true)
}

func appendUses(b []byte, p *kernel.Problem, uses []kernel.Use, shared bool) []byte {
	for _, u := range uses {
		if u.IsShared() == shared {
			b = append(jsonscan.AppendString(b, p.Resources[u.Resource()].Name), ',')
		}
	}
	return jsonscan.Close(b, ']')
}

func appendPools(b []byte, pools []kernel.Pool) []byte {
	if len(pools) == 0 {
		return b
	}
	b = append(b, `,"pools":{`...)
	for _, pool := range pools {
		b = appendAmount(b, pool.Name, pool.Capacity)
	}
	return jsonscan.Close(b, '}')
}

// appendAmount appends a member of an object, and its comma.
func appendAmount(b []byte, name string, amount int64) []byte {
	b = append(jsonscan.AppendString(b, name), ':')
	return append(strconv.AppendInt(b, amount, 10), ',')
}

// appendDemands appends a task's fields beyond the paper's model.
func appendDemands(b []byte, p *kernel.Problem, task int, demands *analysis.Demands) []byte {
	if width := demands.Width(task); width > 1 {
		b = strconv.AppendInt(append(b, `,"width":`...), int64(width), 10)
	}
	if start, fixed := demands.FixedStart(task); fixed {
		b = times.Append(append(b, `,"fixed_start":`...), start, p.Unit)
	}
	if needs := demands.Needs(task); len(needs) > 0 {
		b = append(b, `,"needs":{`...)
		for _, need := range needs {
			b = appendAmount(b, p.Pools[need.Pool].Name, need.Amount)
		}
		b = jsonscan.Close(b, '}')
	}
	inOneRound := func(e kernel.Precedence) bool { return e.Rounds == 0 }
	if before := demands.Predecessors(task); slices.ContainsFunc(before, inOneRound) {
		b = append(b, `,"after":[`...)
		for _, e := range before {
			if inOneRound(e) {
				b = append(appendPredecessor(b, p, e), ',')
			}
		}
		b = jsonscan.Close(b, ']')
	}
	return b
}

func appendPredecessor(b []byte, p *kernel.Problem, e kernel.Precedence) []byte {
	name := p.Tasks[e.Before].Name
	if e.Delay == 0 && !e.FromStart {
		return jsonscan.AppendString(b, name)
	}
	b = jsonscan.AppendString(append(b, `{"task":`...), name)
	b = times.Append(append(b, `,"delay":`...), e.Delay, p.Unit)
	if e.FromStart {
		b = append(b, `,"from":"start"`...)
	}
	return append(b, '}')
}
