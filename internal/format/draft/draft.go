// Package draft turns what a file says into a problem. Every reader feeds a
// [Builder], so all formats share one set of rules, limits and messages: names
// are resolved, times are scaled to ticks and periodic tasks are unrolled.
package draft

import (
	"errors"
	"fmt"
	"slices"

	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/kernel"
)

// Options supply what a file leaves out.
type Options struct {
	Processors       int        // their count; 0 leaves it to the file
	Horizon          times.Time // periodic tasks arrive before this; zero means one hyperperiod
	Unit             times.Unit // of bare numbers
	IgnorePrecedence bool
}

// A Field is one of a task's times.
type Field uint8

// The fields.
const (
	Arrival Field = iota
	Duration
	Deadline
	Period
	Jitter // how late the task may arrive; its deadline does not move
	fields
)

func (f Field) String() string {
	return [fields]string{"arrival", "duration", "deadline", "period", "jitter"}[f]
}

// An Origin is what a deadline counts from.
type Origin uint8

// The origins.
const (
	Usual Origin = iota // from the arrival if there is a period, and otherwise from zero
	FromArrival
	FromZero
)

// Refuse explains why a value cannot be this field.
func (f Field) Refuse(cause error) error {
	if f == Deadline && errors.Is(cause, times.ErrRange) {
		return fmt.Errorf("%v %w; if the task has no deadline, leave the deadline out", f, cause)
	}
	return fmt.Errorf("%v %w", f, cause)
}

// A Task is a task as a file states it.
type Task struct {
	At     int // where it stands, for Builder.Place
	Name   string
	Times  [fields]times.Time
	Given  [fields]bool
	Origin Origin

	Processors, Exclusive, Shared []string

	// SameProcessorsAs, if not 0, is the number from 1 of an earlier task whose list
	// of processors this one shares, in place of its own.
	SameProcessorsAs int
}

// Reset empties t and keeps its memory.
func (t *Task) Reset(at int) {
	*t = Task{At: at, Processors: t.Processors[:0], Exclusive: t.Exclusive[:0], Shared: t.Shared[:0]}
}

// Set gives t one of its times.
func (t *Task) Set(f Field, value times.Time) { t.Times[f], t.Given[f] = value, true }

// An Input is a problem that was read, and what else the reading found.
type Input struct {
	Problem  *kernel.Problem // valid, with every deadline filled in
	Cycle    *Cycle          // nil unless there were periodic tasks
	Warnings []string
}

// A Builder collects one problem. Declare any processors and resources, add the
// tasks, and call Finish.
type Builder struct {
	Options
	Place func(at int) string // names a position in the file

	// HeaderUnit is the unit of bare numbers if Options has none.
	HeaderUnit times.Unit

	// InferProcessors says that, with no count, there are those that the tasks name, or one.
	InferProcessors bool

	// MergeUses lets a task list a resource twice, as under both "reads" and
	// "writes". Exclusive use then wins.
	MergeUses bool

	problem    kernel.Problem // until Finish, its times are the digits that were written
	sources    []source       // by task
	processors names
	resources  names
	eligible   arena[int]
	uses       arena[kernel.Use]
	borrowers  [][2]int // a task, and the task whose processors it shares
	scaled     bool     // some time has decimals or a unit
	periodic   bool
	precedence bool
	merged     bool   // some task has listed a resource twice
	finest     string // says which time set the size of a tick
	warnings   []string
}

// A source is what a kernel.Task has no room for.
type source struct {
	at             int
	period, jitter int64
	scales         [fields]times.Scale
	origin         Origin
}

// Expect reserves memory for a number of tasks, or refuses it.
func (b *Builder) Expect(tasks int) error {
	if tasks > kernel.MaxTasks {
		return fmt.Errorf("%d tasks: the limit is %d", tasks, kernel.MaxTasks)
	}
	b.problem.Tasks, b.sources = slices.Grow(b.problem.Tasks, tasks), slices.Grow(b.sources, tasks)
	return nil
}

// Warn notes something that the user should know, and that does not stop the reading.
func (b *Builder) Warn(format string, args ...any) {
	b.warnings = append(b.warnings, fmt.Sprintf(format, args...))
}

// Precedence refuses a file in which subject states precedence, unless the user
// has asked for it to be ignored.
func (b *Builder) Precedence(at int, subject string) error {
	if !b.IgnorePrecedence {
		return fmt.Errorf("%s: %s states precedence between tasks, which the model lacks; --ignore-precedence schedules them as if they were independent", b.Place(at), subject)
	}
	if !b.precedence {
		b.precedence = true
		b.Warn("ignoring the precedence in %s: the schedule may break it", subject)
	}
	return nil
}

// Add adds a task. It keeps none of t's lists.
func (b *Builder) Add(t *Task) error {
	task, err := b.resolve(t)
	if err != nil {
		return b.errorAt(t.At, t.Name, err)
	}
	from := source{at: t.At, period: t.Times[Period].Digits, jitter: t.Times[Jitter].Digits, origin: t.Origin}
	for f := range fields {
		from.scales[f] = t.Times[f].Scale
	}
	b.scaled = b.scaled || from.scales != [fields]times.Scale{}
	b.periodic = b.periodic || t.Given[Period]
	if t.SameProcessorsAs != 0 {
		b.borrowers = append(b.borrowers, [2]int{len(b.sources), t.SameProcessorsAs - 1})
	}
	b.problem.Tasks, b.sources = append(b.problem.Tasks, task), append(b.sources, from)
	return nil
}

func (b *Builder) resolve(t *Task) (task kernel.Task, err error) {
	if err := t.check(); err != nil {
		return task, err
	}
	task = kernel.Task{
		Name: t.Name, Arrival: t.Times[Arrival].Digits, Duration: t.Times[Duration].Digits,
		Deadline: t.Times[Deadline].Digits, NoDeadline: !t.Given[Deadline],
	}
	if task.Processors, err = b.resolveProcessors(t.Processors); err != nil {
		return task, err
	}
	task.Uses, err = b.resolveUses(t.Exclusive, t.Shared)
	return task, err
}

func (t *Task) check() error {
	for f := range fields {
		if t.Times[f].Digits < 0 {
			return fmt.Errorf("%v %v is negative", f, t.Times[f])
		}
	}
	switch {
	case !t.Given[Duration]:
		return fmt.Errorf("%v is missing", Duration)
	case t.Given[Period] && t.Times[Period].Digits == 0:
		return fmt.Errorf("%v is 0: for a task that runs once, leave the period out", Period)
	}
	return nil
}

// Finish returns the problem. The Builder must not be used again.
func (b *Builder) Finish() (Input, error) {
	for _, step := range []func() error{b.settleProcessors, b.shareProcessors, b.settleNames, b.scale, b.settleDeadlines} {
		if err := step(); err != nil {
			return Input{}, err
		}
	}
	cycle, err := b.unroll()
	if err != nil {
		return Input{}, b.blameDecimals(err)
	}
	p := b.problem
	p.FillDeadlines()
	if err := p.Validate(); err != nil {
		return Input{}, b.blameDecimals(err)
	}
	return Input{&p, cycle, b.warnings}, nil
}

// Single resolves one task that is to join a running schedule, and does not add
// it. The scale of ticks is fixed by then, so its times must be whole.
func (b *Builder) Single(t *Task) (kernel.Task, error) {
	task, err := b.resolve(t)
	if err == nil && t.Given[Period] {
		err = fmt.Errorf("a %v cannot be admitted: send each job by itself", Period)
	}
	for f, ticks := range timesOf(&task, new(source)) {
		if err == nil {
			if *ticks, err = t.Times[f].Ticks(times.Scale{Unit: b.Unit}); err != nil {
				err = Field(f).Refuse(err)
			}
		}
	}
	if err != nil {
		return kernel.Task{}, b.errorAt(t.At, t.Name, err)
	}
	return task, nil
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

// An arena hands out short lists from long ones, to save an allocation a task.
type arena[T any] struct {
	free []T
	size int
}

// take returns an empty list with room for n.
func (a *arena[T]) take(n int) []T {
	if n == 0 {
		return nil
	}
	if n > len(a.free) {
		a.size = min(max(2*a.size, 64), 1<<14)
		a.free = make([]T, max(n, a.size))
	}
	list := a.free[:0:n]
	a.free = a.free[n:]
	return list
}
