// Package results writes results as JSON and CSV, reads them back, and checks
// what it reads against a problem.
package results

import (
	"bufio"
	"cmp"
	"slices"
	"strconv"

	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/jsonscan"
	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/kernel"
)

// WriteJSON writes a result on one line. Any error stays in w until it is flushed.
func WriteJSON(w *bufio.Writer, in draft.Input, r kernel.Result) {
	p := in.Problem
	b := appendText(w.AvailableBuffer(), `{"status":`, r.Status.String())
	b = appendText(b, `,"reason":`, r.Reason)
	if r.Status == kernel.Infeasible {
		b = append(b, `,"conflict":[`...)
		for _, task := range r.Conflict {
			b = append(jsonscan.AppendString(b, p.Tasks[task].Name), ',')
		}
		b = strconv.AppendBool(append(jsonscan.Close(b, ']'), `,"minimal":`...), r.Minimal)
	}
	b = appendText(appendSearch(b, r), `,"unit":`, p.Unit.Name)
	if r.Status == kernel.Feasible {
		b = append(appendTotals(b, in, r), `,"schedule":[`...)
		held := byTask(r.Schedule.Holdings)
		for i, at := range r.Schedule.Placements {
			if w.Write(b); i == 0 {
				b = w.AvailableBuffer()
			} else {
				b = append(w.AvailableBuffer(), ',')
			}
			b = AppendEntry(b, p, &p.Tasks[at.Task], at, held.of(at.Task))
		}
		b = append(b, ']')
	}
	w.Write(append(b, "}\n"...))
}

// WriteJSONError writes the line that stands for a problem that could not be read.
func WriteJSONError(w *bufio.Writer, err error) {
	b := appendText(w.AvailableBuffer(), `{"status":"error","error":`, err.Error())
	w.Write(append(b, "}\n"...))
}

// appendText appends a field, unless its text is empty.
func appendText(b []byte, key, text string) []byte {
	if text == "" {
		return b
	}
	return jsonscan.AppendString(append(b, key...), text)
}

func appendSearch(b []byte, r kernel.Result) []byte {
	b = appendText(appendText(b, `,"method":`, r.Method), `,"variant":`, r.Variant)
	b = strconv.AppendInt(append(b, `,"k":`...), int64(r.K), 10)
	b = strconv.AppendInt(append(b, `,"evaluations":`...), r.Evaluations, 10)
	b = strconv.AppendInt(append(b, `,"backtracks":`...), r.Backtracks, 10)
	b = appendText(b, `,"path":`, cmp.Or(r.Path, kernel.Scalar).String())
	return times.Append(append(b, `,"seconds":`...), r.Elapsed.Nanoseconds(), kernel.Unit{Decimals: 9})
}

func appendTotals(b []byte, in draft.Input, r kernel.Result) []byte {
	unit := in.Problem.Unit
	if r.Minimized {
		b = times.Append(append(b, `,"makespan":`...), r.Makespan, unit)
		b = times.Append(append(b, `,"lower_bound":`...), r.LowerBound, unit)
	}
	if in.Cycle != nil {
		obstacle := in.Cycle.Obstacle(in.Problem, r.Schedule)
		b = times.Append(append(b, `,"horizon":`...), in.Cycle.Length, unit)
		b = strconv.AppendBool(append(b, `,"repeats":`...), obstacle == "")
		b = appendText(b, `,"repeat_obstacle":`, obstacle)
	}
	return b
}

// AppendEntry appends one entry of a schedule: task t, placed at, with its own
// holdings. Of p it needs only the processors, the resources and the unit.
func AppendEntry(b []byte, p *kernel.Problem, t *kernel.Task, at kernel.Placement, held []kernel.Holding) []byte {
	b = jsonscan.AppendString(append(b, `{"task":`...), t.Name)
	b = times.Append(append(b, `,"start":`...), at.Start, p.Unit)
	b = times.Append(append(b, `,"finish":`...), at.Start+t.Duration, p.Unit)
	b = jsonscan.AppendString(append(b, `,"processor":`...), p.Processors[at.Processor])
	return append(appendInstances(append(b, `,"instances":`...), p, held), '}')
}

func appendInstances(b []byte, p *kernel.Problem, held []kernel.Holding) []byte {
	b = append(b, '{')
	for _, h := range held {
		b = append(jsonscan.AppendString(b, p.Resources[h.Resource].Name), ':')
		b = append(strconv.AppendInt(b, int64(h.Instance), 10), ',')
	}
	return jsonscan.Close(b, '}')
}

// holdings are sorted by task.
type holdings []kernel.Holding

func byTask(all []kernel.Holding) holdings {
	sorted := slices.Clone(all)
	slices.SortFunc(sorted, func(a, b kernel.Holding) int { return cmp.Or(a.Task-b.Task, a.Resource-b.Resource) })
	return sorted
}

func (h holdings) of(task int) []kernel.Holding {
	first, _ := slices.BinarySearchFunc(h, task, func(held kernel.Holding, task int) int { return held.Task - task })
	end := first
	for end < len(h) && h[end].Task == task {
		end++
	}
	return h[first:end]
}
