package jsonfile

import (
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/jsonscan"
	"github.com/myopic-sched/myopic/internal/format/suggest"
	"github.com/myopic-sched/myopic/internal/format/table"
	"github.com/myopic-sched/myopic/internal/format/vocabulary"
)

// This file gives the tasks to the reader of tables, a field to a column. What no
// cell can hold, such as a predecessor with a delay, is added to each task afterwards.

// mostKeys bounds the width of the table.
const mostKeys = 64

// A key is a name under which some task has a value.
type key struct {
	vocabulary.Meaning
	name     string
	at       int  // its first use
	chosen   bool // by --column
	column   int  // its index in the table, or -1 if no cell holds any of its values
	isPlain  bool // some value fits in a cell
	isNested bool // some value is more than a cell can hold
}

type tabulator struct {
	*Reader
	text    jsonscan.Scanner
	keys    []key
	byName  draft.Index
	header  table.Row
	starts  []int // of the tasks in the text
	lines   []int
	id      *key // by which tasks may refer to each other, or nil
	options table.Options
}

func newTabulator(text jsonscan.Scanner, o table.Options) *tabulator {
	t := &tabulator{Reader: NewReader(), text: text, options: o}
	t.begin(text, &o.Options)
	if t.findTasks(); t.Err == nil {
		t.failIf(t.tasksAt, t.builder.CheckCount(t.count))
	}
	if t.Err == nil {
		t.findKeys()
	}
	return t
}

// namesChosenField reports whether --column names a field that some task has.
func namesChosenField(text jsonscan.Scanner, o table.Options) bool {
	return slices.ContainsFunc(newTabulator(text, o).keys, func(k key) bool { return k.chosen })
}

func readAsTable(text jsonscan.Scanner, o table.Options) (draft.Input, error) {
	t := newTabulator(text, o)
	t.checkSpelling()
	if t.findColumns(); t.Err != nil {
		return draft.Input{}, t.Err
	}
	o.Declare = t.declare
	o.Amend = t.amend
	o.Finish = t.finish
	if !t.isJobs {
		o.Columns = t.choices()
	}
	input, err := table.ReadRows(t.header, t.rows, len(t.starts), o)
	if t.Err != nil {
		return draft.Input{}, t.Err
	}
	return input, err
}

// findKeys lists the tasks and their keys, and finds what those mean in each other's company.
func (t *tabulator) findKeys() {
	t.Offset = t.tasksAt
	line, counted := t.LinesBefore+1, 0
	t.Items(func() {
		start := t.Here()
		line += strings.Count(t.Text[counted:start], "\n")
		counted = start
		t.starts = append(t.starts, start)
		t.lines = append(t.lines, line)
		if t.Want("a task", taskForm, jsonscan.Object) {
			t.noteKeys()
		}
	})
	for i, meaning := range vocabulary.ParseAll(t.byName.Names) {
		k := &t.keys[i]
		k.Meaning = meaning
		for header, field := range t.options.Columns {
			if strings.EqualFold(strings.TrimSpace(header), k.name) {
				k.chosen = true
				k.Field = vocabulary.Parse(field).Field
			}
		}
		if k.Field == vocabulary.Name && k.Says("id") && !t.isJobs {
			t.id = k
		}
	}
}

func (t *tabulator) noteKeys() {
	var seen uint
	t.Fields(func(name string, at int) {
		number := t.byName.Add(name)
		if number == len(t.keys) {
			t.keys = append(t.keys, key{name: name, at: at, column: -1})
		}
		if number == mostKeys {
			t.Fail(at, "the tasks pass the limit of %d different fields", mostKeys)
		}
		t.isFirst(&seen, number, at, name)
		t.Skip()
	})
}

// choices returns those of the user's that name a key.
func (t *tabulator) choices() map[string]string {
	named := make(map[string]string)
	for header, field := range t.options.Columns {
		if slices.ContainsFunc(t.keys, func(k key) bool { return strings.EqualFold(strings.TrimSpace(header), k.name) }) {
			named[header] = field
		}
	}
	return named
}

// checkSpelling refuses a key that is nearly one of ours, whatever its values are.
func (t *tabulator) checkSpelling() {
	for _, k := range t.keys {
		if k.name == "tasks" && t.isBare {
			t.Fail(k.at, "the list holds problems, and not tasks; put one on each line of a .jsonl file")
		}
		_, isNear := suggest.Nearest(k.name, taskFields)
		if isNear && k.Field == vocabulary.Unknown && !k.chosen && !t.isJobs && !slices.Contains(t.builder.PoolNames(), k.name) {
			t.failIf(k.at, unknownField(k.name, taskFields))
		}
	}
}

// eachField calls read for each field of a task that is not null. read must take the value.
func (t *tabulator) eachField(task int, read func(k *key)) {
	if t.Err != nil {
		return
	}
	t.Offset = t.starts[task]
	t.Fields(func(name string, _ int) {
		if !t.SkipNull() && t.Err == nil {
			read(&t.keys[t.byName.Find(name)])
		}
	})
}

// findColumns gives a column to each key that needs one.
func (t *tabulator) findColumns() {
	for task := range t.starts {
		t.eachField(task, func(k *key) {
			if t.needsAmending(k) {
				k.isNested = true
			} else {
				k.isPlain = true
			}
			t.Skip()
		})
	}
	for i := range t.keys {
		k := &t.keys[i]
		if k.isPlain || k.chosen || !k.isNested && !slices.Contains(taskFields, k.name) {
			k.column = len(t.header.Cells)
			t.header.Cells = append(t.header.Cells, k.name)
		}
	}
	if len(t.lines) > 0 {
		t.header.Line = t.lines[0]
	}
}

// needsAmending reports whether the next value is one that the table is not given:
// a list under one of our own names, whose entries are taken as they are, or more
// than a list of names.
func (t *tabulator) needsAmending(k *key) bool {
	kind := t.Next()
	if kind != jsonscan.Array && kind != jsonscan.Object {
		return false
	}
	isOwn := !k.chosen && slices.Contains(taskFields, k.name)
	switch k.Field {
	case vocabulary.Processor, vocabulary.Exclusive, vocabulary.Shared:
		return isOwn || kind == jsonscan.Object
	case vocabulary.After, vocabulary.Before, vocabulary.Excludes:
		return isOwn && t.id == nil || kind == jsonscan.Object || !t.isFlatList()
	}
	return false
}

func (t *tabulator) isFlatList() bool {
	ahead, isFlat := t.Scanner, true
	ahead.Items(func() {
		isFlat = isFlat && ahead.Next() != jsonscan.Array && ahead.Next() != jsonscan.Object
		ahead.Skip()
	})
	return isFlat
}

// rows may be run again meanwhile, so each run scans by itself.
func (t *tabulator) rows(yield func(table.Row) bool) {
	own := *t
	own.Reader = &Reader{Scanner: t.text}
	cells := make([]string, len(t.header.Cells))
	for task, line := range t.lines {
		clear(cells)
		own.eachField(task, func(k *key) {
			if k.isNested && own.needsAmending(k) {
				own.Skip()
			} else {
				cells[k.column] = own.cell(k)
			}
		})
		if !yield(table.Row{Line: line, Cells: cells}) {
			return
		}
	}
}

// cell takes a value, and writes it as a table would have it.
func (t *tabulator) cell(k *key) string {
	switch kind := t.Next(); {
	case kind == jsonscan.Number:
		return t.Name()
	case kind == jsonscan.Object, kind == jsonscan.Array && !t.isFlatList():
		return t.Skip()
	case kind != jsonscan.Array:
		return t.Scalar()
	}
	var items []string
	t.Items(func() { items = append(items, t.Name()) })
	if k.Field.IsTime() && len(items) > 1 {
		return "[" + strings.Join(items, ", ") + "]" // a least and a greatest
	}
	if len(items) == 1 && strings.Contains(items[0], " ") {
		return items[0] + ";" // one name, and no list with spaces between its names
	}
	return strings.Join(items, ";")
}

// declare reads the platform again, into the builder of the table.
func (t *tabulator) declare(b *draft.Builder) {
	t.Scanner = t.text
	t.reading = reading{tasksAt: -1}
	t.builder = b
	t.readProblem()
	if b.Processors == 0 {
		b.Processors = b.NamedProcessors()
	}
}

func (t *tabulator) amend(row int, task *draft.Task) {
	t.task = task
	if slices.ContainsFunc(t.keys, func(k key) bool { return k.isNested }) {
		t.eachField(row, t.amendField)
	}
	t.anywhere = t.anywhere || len(task.Processors) == 0 && task.SameProcessorsAs == 0
}

func (t *tabulator) amendField(k *key) {
	task := t.task
	const subject = "the field"
	switch isObject := t.Next() == jsonscan.Object; {
	case k == t.id:
		task.ID = t.cell(k)
	case !k.isNested || !t.needsAmending(k):
		t.Skip()
	case isObject && (k.Key == "needs" || k.Key == "requires" || k.Key == "resources"):
		t.readNeeds(k.name)
	case k.Field == vocabulary.Processor:
		t.names(subject, &task.Processors)
	case k.Field == vocabulary.Exclusive:
		t.names(subject, &task.Exclusive)
	case k.Field == vocabulary.Shared:
		t.names(subject, &task.Shared)
	case k.Field == vocabulary.After:
		task.After = t.links(k.name, task.After)
	case k.Field == vocabulary.Before:
		task.Before = t.links(k.name, task.Before)
	default:
		for _, link := range t.otherTasks(k.name, nil) {
			task.Excludes = append(task.Excludes, link.Name)
		}
	}
}

// finish refuses what a table may leave unread and JSON may not: a key that is not
// known to be harmless.
func (t *tabulator) finish(b *draft.Builder) error {
	b.InferProcessors = t.mayInferProcessors()
	for i := range t.keys {
		k := &t.keys[i]
		if k.column < 0 && k.isNested && b.Explain != nil {
			b.Explain(k.name, describe(k.name))
		}
		if !b.Ignores(k.name) || k.Field != vocabulary.Unknown || k.chosen || t.isJobs {
			continue
		}
		if statesPrecedence(k.name) && b.IgnorePrecedence || k.Hints().Has(vocabulary.Record|vocabulary.Remark) {
			continue
		}
		t.Fail(k.at, "%w; to read it as one of them, or to leave it out, give --column %.80q or --column %.80q",
			unknownField(k.name, taskFields), "FIELD="+k.name, "ignore="+k.name)
	}
	return t.Err
}
