// Package draft turns what a file says into a problem. Every reader feeds a
// [Builder], so all formats share one set of rules, limits and messages.
//
// [Builder.Add] resolves a task's processors and resources. [Builder.Finish] then
// resolves what refers to other tasks, chooses a tick, and lays the tasks out in
// time: it rounds what the tick does not hold, and unrolls periods into jobs.
package draft

import (
	"fmt"
	"slices"

	"github.com/myopic-sched/myopic/internal/format/dates"
	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/kernel"
)

// Options supply what a file leaves out.
type Options struct {
	Processors       int        // their count; 0 leaves it to the file
	Horizon          times.Time // periodic tasks arrive before this; zero means one hyperperiod
	Unit             times.Unit // of bare numbers
	Dates            dates.Options
	Pools            map[string]Amount // their capacities
	Edges            []Edge            // order that another file states
	IgnorePrecedence bool
	TextBytes        int64 // the memory that the text takes

	Explain func(name, meaning string) // if not nil, it is told how each column or field is read
}

// An Input is a problem that was read, and what else the reading found.
type Input struct {
	Problem  *kernel.Problem // valid, with every deadline filled in
	Warnings []string
	Ignored  []string // the columns and fields that were not read
}

// A Builder collects one problem. Declare any processors, resources and pools,
// add the tasks, and call Finish.
type Builder struct {
	Options
	Place func(at int) string // names a position in the file

	// HeaderUnit is the unit of bare numbers if Options has none.
	HeaderUnit times.Unit

	// Calendar says what time 0 is, if the file has dates.
	Calendar kernel.Calendar

	// InferProcessors says that, with no count, there are those that the tasks name, or one.
	InferProcessors bool

	// MergeUses lets a task list a resource twice, as under both "reads" and
	// "writes". Exclusive use then wins.
	MergeUses bool

	problem    kernel.Problem // its times are the digits that were written, and no task is unrolled
	sources    []source       // by task
	rareTimes  []rareTime     // in the order of their tasks
	taskNames  Index
	processors names
	resources  names
	eligible   arena[int]
	uses       arena[kernel.Use]
	borrowers  [][2]int // a task, and the task whose processors it shares
	references references
	pools      pools

	charged      int64 // the memory that the tasks will take
	scaled       bool  // some time has decimals or a unit
	relative     bool  // some deadline counts from its arrival
	merged       bool  // some task has listed a resource twice
	invented     bool  // some resource is not the file's
	orderIgnored bool
	warnings     []string
	ignored      Index
}

// A source is what a kernel.Task has no room for.
type source struct {
	at     int
	scales [usualFields]times.Scale
	origin Origin
}

// A rareTime is a time that most tasks lack.
type rareTime struct {
	times.Time
	task  int32
	field Field
}

// smallProblem is the most tasks or resources whose memory is kept for the next problem.
const smallProblem = 1 << 12

// Reset empties the Builder. It keeps the memory of a small problem for the next,
// so the last one must no longer be in use.
func (b *Builder) Reset() {
	if max(cap(b.sources), len(b.resources.Names)) > smallProblem {
		*b = Builder{}
		return
	}
	b.dropTasks()
	b.Options = Options{}
	b.processors.empty()
	b.resources.empty()
	b.problem.Resources = b.problem.Resources[:0]
}

// Restart takes away the tasks, and keeps the rest of what the file has said. It
// reports whether it could: only if the tasks changed nothing else.
func (b *Builder) Restart() bool {
	isUntouched := b.processors.declared && b.resources.declared && !b.invented && b.pools.Names == nil &&
		b.warnings == nil && b.ignored.Names == nil && cap(b.sources) <= smallProblem
	if isUntouched {
		b.dropTasks()
	}
	return isUntouched
}

func (b *Builder) dropTasks() {
	*b = Builder{
		Options:    b.Options,
		Place:      b.Place,
		problem:    kernel.Problem{Tasks: b.problem.Tasks[:0], Resources: b.problem.Resources},
		sources:    b.sources[:0],
		taskNames:  b.taskNames.emptied(),
		processors: b.processors,
		resources:  b.resources,
		eligible:   arena[int]{block: b.eligible.block},
		uses:       arena[kernel.Use]{block: b.uses.block},
	}
}

// Expect reserves memory for a number of tasks, or refuses it.
func (b *Builder) Expect(tasks int) error {
	if err := b.CheckCount(tasks); err != nil {
		return err
	}
	b.problem.Tasks = slices.Grow(b.problem.Tasks, tasks)
	b.sources = slices.Grow(b.sources, tasks)
	return nil
}

// Warn notes something that the user should know, and that does not stop the reading.
func (b *Builder) Warn(format string, args ...any) {
	b.warnings = append(b.warnings, fmt.Sprintf(format, args...))
}

// Ignore notes that a column or a field is not read.
func (b *Builder) Ignore(name string) { b.ignored.Add(name) }

// Ignores reports whether a column or a field is not read.
func (b *Builder) Ignores(name string) bool { return b.ignored.Find(name) >= 0 }

// Ignored returns the columns and fields that are not read.
func (b *Builder) Ignored() []string { return b.ignored.Names }

// Add adds a task. It keeps none of t's lists.
func (b *Builder) Add(t *Task) error {
	if err := b.add(t); err != nil {
		return b.errorAt(t.At, t.Name, err)
	}
	return nil
}

func (b *Builder) add(t *Task) error {
	if err := b.charge(t.bytes()); err != nil {
		return err
	}
	index := len(b.sources)
	b.problem.Tasks = append(b.problem.Tasks, kernel.Task{})
	if err := b.resolve(t, &b.problem.Tasks[index]); err != nil {
		return err
	}
	from := source{at: t.At, origin: t.Origin}
	for f := range usualFields {
		from.scales[f] = t.Times[f].Scale
	}
	b.sources = append(b.sources, from)
	b.scaled = b.scaled || from.scales != [usualFields]times.Scale{}
	b.relative = b.relative || t.Origin == FromArrival
	if t.SameProcessorsAs != 0 {
		b.borrowers = append(b.borrowers, [2]int{index, t.SameProcessorsAs - 1})
	}
	if t.ID != "" && t.ID != t.Name {
		b.references.ids = append(b.references.ids, reference{t.ID, int32(index)})
	}
	if t.beyond() == "" {
		return nil
	}
	b.addRareTimes(index, t)
	if t.Width > 1 {
		b.problem.Widths = append(b.problem.Widths, kernel.Width{Task: index, Processors: int(min(t.Width, widest))})
	}
	if err := b.addNeeds(index, t.Needs); err != nil {
		return err
	}
	return b.addReferences(index, t)
}

// widest fits in an int everywhere, and is wider than any platform.
const widest = 1<<31 - 1

func (b *Builder) addRareTimes(index int, t *Task) {
	note := func(f Field, value times.Time) {
		b.scaled = b.scaled || value.Scale != times.Scale{}
		b.rareTimes = append(b.rareTimes, rareTime{value, int32(index), f})
	}
	for f := usualFields; f < fields; f++ {
		switch value := t.Times[f]; {
		case !t.Given[f], value.IsZero() && (f == Period || f == Rate || f == Jitter):
		case f == Rate:
			value.Unit = times.Second // that of its inverse
			note(f, value)
		default:
			note(f, value)
		}
	}
	for _, extra := range t.Setups {
		note(setup, extra)
	}
}

func (b *Builder) resolve(t *Task, task *kernel.Task) (err error) {
	if err := t.check(); err != nil {
		return err
	}
	task.Name = t.Name
	task.Arrival = t.Times[Arrival].Digits
	task.Duration = t.Times[Duration].Digits
	task.Deadline = t.Times[Deadline].Digits
	task.NoDeadline = !t.Given[Deadline]
	if task.Processors, err = b.resolveProcessors(t.Processors); err != nil {
		return err
	}
	task.Uses, err = b.resolveUses(t.Exclusive, t.Shared)
	return err
}

// Finish returns the problem. The Builder must be reset before it is used again.
func (b *Builder) Finish() (Input, error) {
	if err := b.settleProcessors(); err != nil {
		return Input{}, err
	}
	b.shareProcessors()
	b.warnOfNearNames()
	if err := b.settleNames(); err != nil {
		return Input{}, err
	}
	if err := b.settlePools(); err != nil {
		return Input{}, err
	}
	if err := b.settleReferences(); err != nil {
		return Input{}, err
	}
	isLarge := cap(b.sources) > smallProblem
	if isLarge {
		b.taskNames = Index{}
		b.references = references{delays: b.references.delays}
		b.pools.amounts = nil
	}
	p, err := b.settleTimes()
	if err != nil {
		return Input{}, err
	}
	if isLarge {
		p = new(*p) // or it would keep the whole Builder from being collected
	}
	return Input{Problem: p, Warnings: b.warnings, Ignored: b.ignored.Names}, nil
}

// Single resolves one task that is to join a running schedule, and does not add
// it. The scale of ticks is fixed by then, so its times must be whole.
func (b *Builder) Single(t *Task) (task kernel.Task, err error) {
	if err := b.single(t, &task); err != nil {
		return kernel.Task{}, b.errorAt(t.At, t.Name, err)
	}
	return task, nil
}

func (b *Builder) single(t *Task, task *kernel.Task) (err error) {
	if err := b.resolve(t, task); err != nil {
		return err
	}
	switch field := t.beyond(); field {
	case "":
	case Period.String(), Rate.String():
		return fmt.Errorf("a %s cannot be admitted: send each job by itself", field)
	default:
		return fmt.Errorf("admission cannot take %q: it keeps to independent tasks on one processor each; use solve", field)
	}
	for f, ticks := range usualTimes(task) {
		if *ticks, err = t.Times[f].Ticks(times.Scale{Unit: b.Unit}); err != nil {
			return Field(f).Refuse(err)
		}
	}
	if t.Origin == FromArrival && !task.NoDeadline {
		task.Deadline, err = later(Deadline, task.Arrival, task.Deadline)
	}
	return err
}

func usualTimes(t *kernel.Task) [usualFields]*int64 {
	return [usualFields]*int64{&t.Arrival, &t.Duration, &t.Deadline}
}

// Resources returns the resources so far. Unless they were declared, each task
// may add some.
func (b *Builder) Resources() []kernel.Resource { return b.problem.Resources }

func (b *Builder) errorAt(at int, name string, err error) error {
	if name == "" {
		return fmt.Errorf("%s: %w", b.Place(at), err)
	}
	return fmt.Errorf("%s: task %.80q: %w", b.Place(at), name, err)
}

func (b *Builder) errorIn(task int, err error) error {
	return b.errorAt(b.sources[task].at, b.problem.Tasks[task].Name, err)
}
