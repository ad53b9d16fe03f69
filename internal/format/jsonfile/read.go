// Package jsonfile reads and writes a problem in our own format, JSON.
//
// A file that keeps to our own field names goes straight into a [draft.Builder].
// One that has other names, or dates, is read again with its tasks as the rows of a
// table, so that a field means just what a column of that name would.
package jsonfile

import (
	"strings"

	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/jsonscan"
	"github.com/myopic-sched/myopic/internal/format/table"
	"github.com/myopic-sched/myopic/internal/format/vocabulary"
)

// A Reader reads one problem after another, each into the memory of the one before
// and with the same options.
type Reader struct {
	jsonscan.Scanner
	reading

	builder *draft.Builder
	task    *draft.Task
	plain   draft.Plain
	place   func(at int) string
	notes   map[string]bool // by key: whether it only describes a task
}

// reading is what one pass over a problem has found.
type reading struct {
	onePass bool // the tasks are read where they stand, and not after all else
	tooSoon bool // they were, and something that they refer to came later

	tasksAt int // or -1
	count   int // of tasks, if they were skipped
	isBare  bool
	isJobs  bool // the file is an nptest job set

	endsWithTasks bool   // no field follows them
	head          string // what comes before them, if that is all the rest

	seen     uint // the taskFields that some task has
	anywhere bool // some task may run on any processor

	forTable bool // the error may be none to the reader of tables
	standBy  bool // and it stands if that reader fails too
	oneByOne bool // the tasks come one at a time, and nothing may be ignored
}

// NewReader returns a Reader.
func NewReader() *Reader {
	r := &Reader{builder: new(draft.Builder), task: new(draft.Task)}
	r.place = r.Place
	return r
}

// Read reads the one problem that text holds, into memory of its own.
func Read(text jsonscan.Scanner, o table.Options) (draft.Input, error) {
	return NewReader().Read(text, o)
}

func (r *Reader) begin(text jsonscan.Scanner, o *draft.Options) {
	r.Scanner = text
	r.reading = reading{tasksAt: -1}
	r.builder.Reset()
	r.builder.Options = *o
	r.builder.Place = r.place
	r.task.Name = ""
}

// Read reads the one problem that text holds. It is valid until the next call.
func (r *Reader) Read(text jsonscan.Scanner, o table.Options) (draft.Input, error) {
	if len(o.Columns) > 0 && namesChosenField(text, o) {
		return readAsTable(text, o)
	}
	if !r.readInOnePass(text, &o.Options) {
		r.readInTwoPasses(text, &o.Options)
	}
	if r.forTable {
		input, err := readAsTable(text, o)
		if err != nil && r.standBy {
			err = r.Err
		}
		return input, err
	}
	r.explain()
	if r.Err != nil {
		return draft.Input{}, r.Err
	}
	if len(o.Columns) > 0 {
		r.builder.Warn("--column has no effect: no task has such a field")
	}
	r.builder.InferProcessors = r.mayInferProcessors()
	r.warnOfIgnored()
	return r.builder.Finish()
}

// readInOnePass reports whether the tasks could be read as they came. After an
// error it says no, since what follows the tasks may explain it or outweigh it.
func (r *Reader) readInOnePass(text jsonscan.Scanner, o *draft.Options) bool {
	// Beyond this it is worth counting the tasks exactly, before memory is reserved for them.
	const mostObjects = 1 << 20
	if r.readLikeLast(text) {
		return true
	}
	objects := strings.Count(text.Text, "{")
	if objects > mostObjects {
		return false
	}
	r.begin(text, o)
	r.onePass = true
	if r.builder.Expect(objects) != nil {
		return false
	}
	if r.readProblem(); r.Err != nil || r.tooSoon || r.tasksAt < 0 {
		return false
	}
	if r.endsWithTasks && !r.isBare {
		r.head = text.Text[:r.tasksAt]
	}
	return true
}

// readLikeLast reads a short problem that differs from the last one only in its
// tasks, as the lines of a batch mostly do. It reports whether it could.
func (r *Reader) readLikeLast(text jsonscan.Scanner) bool {
	const short = 1 << 16
	head := r.head
	if head == "" || len(text.Text) > short || !strings.HasPrefix(text.Text, head) || !r.builder.Restart() {
		return false
	}
	r.Scanner = text
	r.reading = reading{head: head}
	r.Offset = len(head)
	r.readTasks()
	return !r.More('}') && r.AtEnd() && r.Err == nil
}

// readInTwoPasses reads the tasks last, wherever they stand, since they refer to the rest.
func (r *Reader) readInTwoPasses(text jsonscan.Scanner, o *draft.Options) {
	r.begin(text, o)
	if r.findTasks(); r.Err == nil {
		r.failIf(r.tasksAt, r.builder.Expect(r.count))
	}
	if r.Err == nil {
		r.Offset = r.tasksAt
		r.readTasks()
	}
}

// findTasks reads all but the tasks.
func (r *Reader) findTasks() {
	start := r.Here()
	if r.readProblem(); r.tasksAt < 0 {
		r.Fail(start, `"tasks" is missing`)
	}
}

func (r *Reader) readTasks() {
	if r.isJobs {
		r.failForTable(r.Offset, "the jobs are not read")
	}
	for more := r.Open('['); more; more = r.More(']') {
		if r.builder.Explain == nil && r.addPlainTask() {
			continue
		}
		if r.readTask(); r.Err != nil {
			return
		}
		r.anywhere = r.anywhere || len(r.task.Processors) == 0
		r.Stop(r.builder.Add(r.task))
	}
}

// mayInferProcessors spares a bare list the count, if each task says where it runs.
func (r *Reader) mayInferProcessors() bool { return r.isJobs || r.isBare && !r.anywhere }

func (r *Reader) failIf(at int, err error) {
	if err != nil {
		r.Fail(at, "%w", err)
	}
}

// failForTable fails, in a way that has the tasks read again as a table.
func (r *Reader) failForTable(at int, format string, args ...any) {
	if r.Err == nil {
		r.forTable = true
		r.Fail(at, format, args...)
	}
}

func (r *Reader) warnOfIgnored() {
	if ignored := r.builder.Ignored(); len(ignored) > 0 {
		r.builder.Warn("ignoring fields: %.200s", `"`+strings.Join(ignored, `", "`)+`"`)
	}
}

// explain tells the user how each field was read, even if the file was then refused.
func (r *Reader) explain() {
	explain := r.builder.Explain
	if explain == nil {
		return
	}
	for field, name := range taskFields {
		if r.seen&(1<<field) != 0 && !r.builder.Ignores(name) {
			explain(name, describe(name))
		}
	}
	for _, name := range r.builder.Ignored() {
		explain(name, "ignored")
	}
}

func describe(key string) string {
	if key == "needs" {
		return "needs: amounts of pools or, in a list, tasks that run first"
	}
	return table.Describe(vocabulary.Parse(key).Field)
}
