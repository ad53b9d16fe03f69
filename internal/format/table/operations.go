package table

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/internal/format/vocabulary"
	"github.com/myopic-sched/myopic/kernel"
)

// operations are the steps of each job, which run in the order of their numbers.
// Those with one number may run at once. With no column of jobs, all rows are one job.
type operations struct {
	column, job *column
	jobs        draft.Index
	labels      draft.Index // of steps that have no numbers, in the order of the rows
	steps       []step
}

type step struct {
	job, task int
	number    int64
}

// inferOperations finds a column of operations, and the one that groups them into jobs.
func (r *reader) inferOperations() error {
	c := r.layout.first(vocabulary.Operation)
	job := r.findJobColumn()
	if c == nil || !c.chosen && !c.all(isStepNumber) {
		// "Step" or "Sequence" may number them, with "Operation" for what they do.
		for _, other := range r.layout.with(vocabulary.Unknown) {
			numbersSteps := other.Says("step seq sequence stage") && !other.Hints().Has(vocabulary.Record|vocabulary.Remark)
			if job != nil && numbersSteps && other.Unit == times.None && other.all(isStepNumber) {
				c = other
				break
			}
			if job != nil && c == nil && other.Key == "step" {
				c = other // with names for numbers
			}
		}
	}
	for _, other := range r.layout.with(vocabulary.Operation) {
		if other != c || job == nil && !c.chosen || c.isEmpty() && c.chosen {
			r.dismissOperations(other)
		}
	}
	if c == nil || c.isEmpty() || job == nil && !c.chosen {
		return r.checkTaskNumbers(job)
	}
	c.byRow = !c.all(isStepNumber)
	if c.byRow && !c.chosen && !r.builder.IgnorePrecedence && !r.layout.has(vocabulary.After, vocabulary.Before) {
		return c.ask("has no numbers to say in which order a job's operations run",
			c.flag(vocabulary.Operation)+" for the order of the rows", "--ignore-precedence for any order")
	}
	c.Field = vocabulary.Operation
	r.operations.column, r.operations.job = c, job
	if job != nil && !r.layout.has(vocabulary.Job) {
		job.Field = vocabulary.Job
	}
	if job != nil && job.gaps {
		r.rows = fillDown(r.rows, job)
		r.builder.Warn("a row with nothing in %v belongs to the job above it", job)
	}
	return nil
}

// fillDown gives each empty cell of a column the value above it.
func fillDown(rows iter.Seq[Row], c *column) iter.Seq[Row] {
	return func(yield func(Row) bool) {
		above := ""
		for row := range rows {
			if above = cmp.Or(row.cell(c), above); c.index < len(row.Cells) {
				row.Cells[c.index] = above
			}
			if !yield(row) {
				return
			}
		}
	}
}

// checkJobRows explains why two rows would get one name, where the cause is how a shop is written.
func (r *reader) checkJobRows() error {
	machine, operation := r.layout.first(vocabulary.Processor), r.operations.column
	if machine == nil || r.scope != nil {
		return nil
	}
	if operation == nil && r.job == nil && r.name != nil && r.name.repeats && r.name.Says("job") {
		return fmt.Errorf("%v has one job in several rows; number each job's rows in a column named Operation", r.name)
	}
	if operation == nil || r.name != nil {
		return nil
	}
	var names draft.Index
	for row := range r.rows {
		name, known := r.nameOf(row), len(names.Names)
		if names.Add(name) < known && name != "" {
			return fmt.Errorf("line %d: operation %.40q has a second row; to offer a choice of machines, "+
				"list them in one cell, as in M1;M2, with one duration for all", row.Line, name)
		}
	}
	return nil
}

// dismissOperations deals with a column of operations that belong to no jobs.
func (r *reader) dismissOperations(c *column) {
	switch {
	case c.identifies() && !r.layout.has(vocabulary.Name, vocabulary.Job):
		c.Field = vocabulary.Name
	case c.all(isWhole) && !r.layout.has(vocabulary.Job):
		c.Field = vocabulary.Unknown
	default:
		c.dismiss("it orders no job's operations")
	}
}

// findJobColumn returns the column that has a job's name in several rows, or nil.
func (r *reader) findJobColumn() *column {
	for _, field := range []vocabulary.Field{vocabulary.Job, vocabulary.Name, vocabulary.Unknown, vocabulary.Note} {
		for _, c := range r.layout.with(field) {
			groups := c.isRead() || c.Says("order part product lot batch item workpiece project pipeline") && !c.chosen
			if groups && (c.repeats || c.Field == vocabulary.Job && c.gaps) {
				return c
			}
		}
	}
	return nil
}

// checkTaskNumbers asks about the columns Job, Task and Machine, which are how a job shop is often written.
func (r *reader) checkTaskNumbers(job *column) error {
	task := r.layout.first(vocabulary.Name)
	if job == nil || task == nil || task.chosen || task.index <= job.index {
		return nil
	}
	if r.builder.IgnorePrecedence || !r.layout.has(vocabulary.Processor) || r.layout.has(vocabulary.After, vocabulary.Before) {
		return nil
	}
	return task.ask("may list the operations of a job",
		task.flag(vocabulary.Operation)+" if they run in that order", task.flag(vocabulary.Name)+" if in any")
}

// stepNumber reads 20, or the number that ends a label such as "Op 20".
func stepNumber(cell string) (number int64, found bool) {
	cell, _ = asNumber(cell)
	label := strings.TrimRight(cell, digits)
	if !isOneOf(strings.TrimRight(label, " _-#."), "", "o", "op", "operation", "s", "step", "stage", "t", "task") {
		return 0, false
	}
	return times.Whole(cell[len(label):])
}

func isStepNumber(cell string) bool {
	_, found := stepNumber(cell)
	return found
}

// add notes the operation in a row, which is that of the given task.
func (o *operations) add(row Row, task int) error {
	cell := row.cell(o.column)
	s := step{job: o.jobs.Add(row.cell(o.job)), task: task}
	if o.job != nil && isNone(row.cell(o.job)) {
		return fmt.Errorf("the operation has no job: fill in %v in every row", o.job)
	}
	var found bool
	if o.column.byRow {
		s.number = int64(o.labels.Add(row.cell(o.job) + "\n" + cell))
	} else if s.number, found = stepNumber(cell); !found {
		return fmt.Errorf("%.40q is not the number of an operation", cell)
	}
	o.steps = append(o.steps, s)
	return nil
}

// obeysOperations reports whether the operations are put in order. A column of
// predecessors says more than the order of the rows does.
func (r *reader) obeysOperations() bool {
	c := r.operations.column
	statesOrder := slices.ContainsFunc(r.layout.with(vocabulary.After, vocabulary.Before),
		func(links *column) bool { return !links.isEmpty() })
	return c != nil && !r.builder.IgnorePrecedence && (c.chosen || !statesOrder || !c.byRow)
}

// orderOperations makes each step of a job follow all those with the number before.
func (r *reader) orderOperations() error {
	if !r.obeysOperations() {
		return nil
	}
	steps := r.operations.steps
	slices.SortStableFunc(steps, func(a, b step) int { return cmp.Or(a.job-b.job, cmp.Compare(a.number, b.number)) })
	var stages [][]step
	links := 0
	for len(steps) > 0 {
		size := 1
		for size < len(steps) && steps[size].job == steps[0].job && steps[size].number == steps[0].number {
			size++
		}
		if last := len(stages) - 1; last >= 0 && stages[last][0].job == steps[0].job {
			links += size * len(stages[last])
		}
		stages = append(stages, steps[:size])
		steps = steps[size:]
	}
	if links > kernel.MaxUses {
		return fmt.Errorf("%v puts %d pairs of tasks in order: the limit is %d", r.operations.column, links, kernel.MaxUses)
	}
	for i := 1; i < len(stages); i++ {
		if stages[i][0].job == stages[i-1][0].job {
			r.orderStages(stages[i-1], stages[i])
		}
	}
	return nil
}

func (r *reader) orderStages(earlier, later []step) {
	for _, after := range later {
		for _, before := range earlier {
			r.builder.Order(before.task, after.task)
		}
	}
}
