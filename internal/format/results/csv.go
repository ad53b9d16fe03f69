package results

import (
	"bufio"
	"strconv"
	"strings"

	"github.com/myopic-sched/myopic/internal/analysis"
	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/kernel"
)

// A CSV is a choice of the columns that follow the nine that every result has.
type CSV struct {
	Wide     bool // processors
	Makespan bool // makespan and lower_bound
	Lateness bool // lateness, lower_bound and conflict
	Periodic bool // repeats, worst_response, start_jitter and load
	Ignored  bool // ignored
}

// CSVFor returns the columns that one result needs.
func CSVFor(in draft.Input, r kernel.Result) CSV {
	return CSV{
		Wide:     len(r.Schedule.Extra) > 0,
		Makespan: r.Minimized && !r.MinimizedLateness,
		Lateness: r.MinimizedLateness,
		Periodic: in.Problem.Cycle != nil,
		Ignored:  len(in.Ignored) > 0,
	}
}

// A column appends its cell of a row.
type column struct {
	name string
	cell func(b []byte, r *row) []byte
}

var (
	wideColumns     = []column{{"processors", processorsCell}}
	makespanColumns = []column{{"makespan", makespanCell}, {"lower_bound", lowerBoundCell}}
	latenessColumns = []column{{"lateness", latenessCell}, {"lower_bound", lowerBoundCell}, {"conflict", conflictCell}}
	periodicColumns = []column{
		{"repeats", repeatsCell}, {"worst_response", responseCell}, {"start_jitter", jitterCell}, {"load", loadCell},
	}
	ignoredColumns = []column{{"ignored", ignoredCell}}
)

func (c CSV) further() (columns []column) {
	add := func(wanted bool, group []column) {
		if wanted {
			columns = append(columns, group...)
		}
	}
	add(c.Wide, wideColumns)
	add(c.Makespan, makespanColumns)
	add(c.Lateness, latenessColumns)
	add(c.Periodic, periodicColumns)
	add(c.Ignored, ignoredColumns)
	return columns
}

// Header returns the first line of a file of results.
func (c CSV) Header() string {
	names := []string{"task,start,finish,processor,instances,unit,problem,status,reason"}
	for _, column := range c.further() {
		names = append(names, column.name)
	}
	return strings.Join(names, ",") + "\n"
}

// Write writes the rows of the result for a problem, which are numbered from 1:
// one for each task that is scheduled or else in the conflict, and never none.
// Any error stays in w until it is flushed.
func (c CSV) Write(w *bufio.Writer, number int, in draft.Input, r kernel.Result) {
	p := in.Problem
	current := newRow(in, &r)
	current.columns = c.further()
	current.verdict = appendVerdictCells(nil, p.Unit.Name, number, r.Status.String())
	switch {
	case r.HasSchedule() && len(r.Schedule.Placements) > 0:
		for i := range r.Schedule.Placements {
			current.at = &r.Schedule.Placements[i]
			current.write(w, p.Tasks[current.at.Task].Name)
		}
	case len(r.Conflict) > 0:
		for _, task := range r.Conflict {
			current.write(w, p.Tasks[task].Name)
		}
	default:
		current.write(w, "")
	}
}

// WriteError writes the row that stands for a problem that could not be read.
func (c CSV) WriteError(w *bufio.Writer, number int, err error) {
	b := append(w.AvailableBuffer(), unplacedCells...)
	b = appendProse(appendVerdictCells(b, "", number, "error"), err.Error())
	w.Write(append(b, strings.Repeat(",", len(c.further()))+"\n"...))
}

// unplacedCells are an empty start, finish, processor and instances.
const unplacedCells = ",,,,"

func appendVerdictCells(b []byte, unit string, number int, status string) []byte {
	return append(b, ","+unit+","+strconv.Itoa(number)+","+status+","...)
}

// A row is the line being written, with what all the lines of its result share.
type row struct {
	at    *kernel.Placement // nil if the row's task is not scheduled
	first bool              // what is said of the whole result in words stands on its first row alone

	p         *kernel.Problem
	result    *kernel.Result
	ignored   []string
	columns   []column
	verdict   []byte
	held      analysis.Held
	conflict  map[int]bool
	responses []analysis.Response // these three are set for a schedule of periodic tasks
	busy      []int64
	span      int64
}

func newRow(in draft.Input, r *kernel.Result) *row {
	p := in.Problem
	current := &row{first: true, p: p, result: r, ignored: in.Ignored, held: analysis.HeldIn(r.Schedule)}
	if p.Cycle != nil && r.HasSchedule() {
		current.responses = analysis.Responses(p, r.Schedule)
		current.busy = analysis.Busy(p, r.Schedule)
		current.span = analysis.Span(p, r)
	}
	if r.MinimizedLateness {
		current.conflict = make(map[int]bool)
		for _, task := range r.Conflict {
			current.conflict[task] = true
		}
	}
	return current
}

func (r *row) write(w *bufio.Writer, task string) {
	b := appendCell(w.AvailableBuffer(), task)
	b = append(r.appendPlacement(b), r.verdict...)
	if r.first {
		b = appendProse(b, r.result.Reason)
	}
	for _, column := range r.columns {
		b = column.cell(append(b, ','), r)
	}
	w.Write(append(b, '\n'))
	r.first = false
}

func (r *row) appendPlacement(b []byte) []byte {
	if r.at == nil {
		return append(b, unplacedCells...)
	}
	b = r.appendInstant(append(b, ','), r.at.Start)
	b = r.appendInstant(append(b, ','), r.at.Start+r.p.Tasks[r.at.Task].Duration)
	b = append(appendCell(append(b, ','), r.p.Processors[r.at.Processor]), ',')
	if own := r.held.Instances(r.at.Task); len(own) > 0 {
		b = appendCell(b, string(appendInstances(nil, r.p, own)))
	}
	return b
}

func (r *row) appendInstant(b []byte, ticks int64) []byte {
	if r.p.Unit.Calendar.Clock {
		return append(b, r.p.Unit.Instant(ticks)...)
	}
	return appendDecimal(b, ticks, r.p.Unit.Decimals)
}

// figure appends a time, if the result has a schedule that it describes.
func (r *row) figure(b []byte, applies bool, ticks int64) []byte {
	if !applies || !r.result.HasSchedule() {
		return b
	}
	return appendDecimal(b, ticks, r.p.Unit.Decimals)
}

// response returns the figures of the row's periodic task, if it has one.
func (r *row) response() (response analysis.Response, periodic bool) {
	if r.at == nil || r.p.Tasks[r.at.Task].Series == 0 {
		return response, false
	}
	return r.responses[r.p.Tasks[r.at.Task].Series-1], true
}
