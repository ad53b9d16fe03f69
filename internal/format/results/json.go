// Package results writes results as JSON and CSV, reads them back, and checks
// what it reads against a problem.
package results

import (
	"bufio"
	"cmp"
	"math"
	"strconv"

	"github.com/myopic-sched/myopic/internal/analysis"
	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/jsonscan"
	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/kernel"
)

// pieceSize is how much of a long schedule is gathered before it is written.
const pieceSize = 4096

// WriteJSON writes a result on one line. Any error stays in w until it is flushed.
func WriteJSON(w *bufio.Writer, in draft.Input, r kernel.Result) {
	p := in.Problem
	b := appendVerdict(w.AvailableBuffer(), p, &r)
	if len(in.Ignored) > 0 {
		b = appendList(append(b, `,"ignored":`...), in.Ignored, func(name string) string { return name })
	}
	b = appendSearch(b, &r)
	b = appendText(b, `,"unit":`, p.Unit.Name)
	if r.HasSchedule() {
		b = appendObjective(b, p, &r)
		if p.Cycle != nil {
			b = appendRound(b, p, &r)
		}
		b = writeSchedule(w, b, p, r.Schedule)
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

// appendList appends the names of some items.
func appendList[T any](b []byte, items []T, name func(T) string) []byte {
	b = append(b, '[')
	for _, item := range items {
		b = append(jsonscan.AppendString(b, name(item)), ',')
	}
	return jsonscan.Close(b, ']')
}

func appendVerdict(b []byte, p *kernel.Problem, r *kernel.Result) []byte {
	b = appendText(b, `{"status":`, r.Status.String())
	b = appendText(b, `,"reason":`, r.Reason)
	if r.Status != kernel.Infeasible {
		return b
	}
	b = appendList(append(b, `,"conflict":`...), r.Conflict, func(task int) string { return p.Tasks[task].Name })
	return strconv.AppendBool(append(b, `,"minimal":`...), r.Minimal)
}

func appendSearch(b []byte, r *kernel.Result) []byte {
	b = appendText(b, `,"method":`, r.Method)
	b = appendText(b, `,"variant":`, r.Variant)
	b = appendWhole(append(b, `,"k":`...), int64(r.K))
	b = appendWhole(append(b, `,"evaluations":`...), r.Evaluations)
	b = appendWhole(append(b, `,"backtracks":`...), r.Backtracks)
	b = appendText(b, `,"path":`, cmp.Or(r.Path, kernel.Scalar).String())
	const nanosecondDigits = 9
	return appendDecimal(append(b, `,"seconds":`...), r.Elapsed.Nanoseconds(), nanosecondDigits)
}

func appendObjective(b []byte, p *kernel.Problem, r *kernel.Result) []byte {
	switch {
	case r.MinimizedLateness:
		b = times.Append(append(b, `,"lateness":`...), r.Lateness, p.Unit)
	case r.Minimized:
		b = times.Append(append(b, `,"makespan":`...), r.Makespan, p.Unit)
	default:
		return b
	}
	return times.Append(append(b, `,"lower_bound":`...), r.LowerBound, p.Unit)
}

// appendRound appends what describes a table of periodic tasks.
func appendRound(b []byte, p *kernel.Problem, r *kernel.Result) []byte {
	b = times.Append(append(b, `,"horizon":`...), p.Cycle.Length, p.Unit)
	b = strconv.AppendBool(append(b, `,"repeats":`...), r.Repeats)
	b = appendText(b, `,"repeat_obstacle":`, r.RepeatObstacle)

	b = append(b, `,"load":{`...)
	span := analysis.Span(p, r)
	for q, busy := range analysis.Busy(p, r.Schedule) {
		b = append(jsonscan.AppendString(b, p.Processors[q]), ':')
		b = append(appendLoad(b, busy, span), ',')
	}
	b = append(jsonscan.Close(b, '}'), `,"periodic":[`...)
	for i, response := range analysis.Responses(p, r.Schedule) {
		if response.Jobs == 0 {
			continue
		}
		b = jsonscan.AppendString(append(b, `{"task":`...), p.Cycle.Series[i].Name)
		b = times.Append(append(b, `,"worst_response":`...), response.Worst, p.Unit)
		b = times.Append(append(b, `,"start_jitter":`...), response.StartJitter, p.Unit)
		b = append(b, "},"...)
	}
	return jsonscan.Close(b, ']')
}

// appendLoad appends busy/span, rounded to millionths.
func appendLoad(b []byte, busy, span int64) []byte {
	const digits, million = 6, 1e6
	return appendDecimal(b, int64(math.Round(million*float64(busy)/float64(span))), digits)
}

// writeSchedule continues b, which is not written yet, and returns what is left to write.
func writeSchedule(w *bufio.Writer, b []byte, p *kernel.Problem, s kernel.Schedule) []byte {
	b = append(b, `,"schedule":[`...)
	held := analysis.HeldIn(s)
	for _, at := range s.Placements {
		if len(b) >= pieceSize {
			w.Write(b)
			b = nextPiece(w)
		}
		b = AppendEntry(b, p, &p.Tasks[at.Task], at, held.Instances(at.Task))
		if wide := held.Processors(at); wide != nil {
			b = append(b[:len(b)-len("}")], `,"processors":`...)
			b = append(appendProcessors(b, p, wide), '}')
		}
		b = append(b, ',')
	}
	return jsonscan.Close(b, ']')
}

// nextPiece returns room in w's own buffer, so that a piece is neither allocated nor copied.
func nextPiece(w *bufio.Writer) []byte {
	if w.Available() < 2*pieceSize {
		w.Flush()
	}
	return w.AvailableBuffer()
}

// AppendEntry appends one entry of a schedule: task t, placed at, with its own
// holdings. Of p it needs only the processors, the resources and the unit.
func AppendEntry(b []byte, p *kernel.Problem, t *kernel.Task, at kernel.Placement, held []kernel.Holding) []byte {
	b = jsonscan.AppendString(append(b, `{"task":`...), t.Name)
	b = appendInstant(append(b, `,"start":`...), at.Start, &p.Unit)
	b = appendInstant(append(b, `,"finish":`...), at.Start+t.Duration, &p.Unit)
	b = jsonscan.AppendString(append(b, `,"processor":`...), p.Processors[at.Processor])
	if len(held) == 0 {
		return append(b, `,"instances":{}}`...)
	}
	return append(appendInstances(append(b, `,"instances":`...), p, held), '}')
}

// appendInstant appends a number, or a string if the problem's times are dates.
func appendInstant(b []byte, ticks int64, unit *kernel.Unit) []byte {
	if unit.Calendar.Clock {
		return jsonscan.AppendString(b, unit.Instant(ticks))
	}
	return appendDecimal(b, ticks, unit.Decimals)
}

func appendProcessors(b []byte, p *kernel.Problem, processors []int) []byte {
	return appendList(b, processors, func(q int) string { return p.Processors[q] })
}

func appendInstances(b []byte, p *kernel.Problem, held []kernel.Holding) []byte {
	b = append(b, '{')
	for _, h := range held {
		b = append(jsonscan.AppendString(b, p.Resources[h.Resource].Name), ':')
		b = append(appendWhole(b, int64(h.Instance)), ',')
	}
	return jsonscan.Close(b, '}')
}
