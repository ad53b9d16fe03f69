// Package admission guarantees tasks as they arrive.
//
// A [Controller] keeps a plan: every admitted task that has not ended, by start.
// A new task takes the earliest gap that fits it (gap.go). If there is none, and the
// work is not plainly too much (demand.go), the waiting tasks and the new one go to
// the myopic search, and with a large budget to the vector restarts (replan.go). The
// plan changes only if one of them places them all. Failing that, tasks with no
// deadline give way (displace.go). When a task leaves early, the waiting ones move
// up, and none moves later (reclaim.go).
//
// With a journal, each call also queues a record of what it did (durable.go and
// record.go), from which the plan can be built again (replay.go).
package admission

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/myopic-sched/myopic/kernel"
)

// The errors that a caller may want to tell from the rest.
var (
	ErrTimeWentBack = errors.New("time went back")
	ErrNotPlanned   = errors.New("it is not in the plan: it was never admitted, or it has ended")
)

// Options say how to decide. The zero value asks for every default.
type Options struct {
	Overhead      int64   // the ticks that an answer takes
	K             int     // the size of the window; 0 means DefaultK
	Budget        int64   // the evaluations for one decision; 0 means the search's default
	BudgetPerTask float64 // if above 0, the budget is this many for each task that is replanned
	GapsOnly      bool    // never replan
}

// A Controller decides which tasks to admit. It is for one goroutine at a time.
// A call that returns an error has changed nothing, not even the time.
type Controller struct {
	// NamesMadeUp counts the names that the owner has given to tasks that had none.
	// It is here so that the journal keeps it.
	NamesMadeUp int

	platform kernel.Problem // it has no tasks
	declared int            // counts the resources that it had at first
	options  Options

	now   int64
	plan  []*job // by start
	named map[string]*job
	spare []*job

	shortcut  shortcut
	eat       eat
	replanner replanner
	scratch   []*job

	recorder   *recorder // nil if there is no journal
	lastSerial uint64
	closed     bool
}

// New returns a controller with an empty plan, for a problem that has no tasks.
func New(platform *kernel.Problem, o Options) (*Controller, error) {
	switch {
	case platform == nil:
		return nil, errors.New("the problem is nil")
	case len(platform.Tasks) > 0:
		return nil, errors.New("the problem must have no tasks: admit them one at a time")
	case platform.Beyond() != "":
		return nil, beyondModel(platform.Beyond())
	case len(platform.Pools) > 0:
		return nil, beyondModel("pools")
	}
	if err := cmp.Or(platform.Validate(), o.Validate()); err != nil {
		return nil, err
	}
	o.K = cmp.Or(o.K, DefaultK)
	c := &Controller{platform: *platform, options: o, named: make(map[string]*job, 4*jobBatch)}
	c.platform.Processors = slices.Clone(platform.Processors)
	c.platform.Resources = slices.Clone(platform.Resources)
	c.declared = len(platform.Resources)
	c.shortcut = newShortcut(len(platform.Processors))
	c.eat = newEAT(&c.platform)
	c.replanner = newReplanner(&c.platform, &c.eat)
	return c, nil
}

func beyondModel(field string) error {
	return fmt.Errorf("admission cannot take %q: it keeps to independent tasks on one processor each; use solve", field)
}

// Validate returns an error that names the first option out of range.
func (o Options) Validate() error {
	switch {
	case o.Overhead < 0 || o.Overhead > kernel.MaxSpan:
		return fmt.Errorf("overhead is %d: the limit is 0 to 2^52 ticks", o.Overhead)
	case o.K < 0:
		return fmt.Errorf("k is %d: it must not be negative", o.K)
	case !(o.BudgetPerTask >= 0):
		return fmt.Errorf("the budget for each task is %v: it must be 0 or more", o.BudgetPerTask)
	}
	return checkBudget(o.Budget)
}

func checkBudget(budget int64) error {
	if budget < 0 {
		return fmt.Errorf("budget is %d: it must not be negative", budget)
	}
	return nil
}

// AddResource adds a resource with one instance, and returns its index.
func (c *Controller) AddResource() int {
	c.platform.Resources = append(c.platform.Resources, kernel.Resource{Instances: 1})
	c.eat.resources = append(c.eat.resources, row{instances: 1})
	return len(c.platform.Resources) - 1
}

// NameResource names a resource that was added, and that no task uses.
func (c *Controller) NameResource(index int, name string) { c.platform.Resources[index].Name = name }

// Resources returns the resources, those added included. The list belongs to the controller.
func (c *Controller) Resources() []kernel.Resource { return c.platform.Resources }

// Now returns the time of the latest call that was not an error.
func (c *Controller) Now() int64 { return c.now }

// Finish ends a running task, and moves the waiting ones up into its time. A
// task may end in the very tick at which it starts.
func (c *Controller) Finish(now int64, name string) error {
	j, err := c.lookUp(now, name)
	if err != nil {
		return err
	}
	if j.start > now {
		return fmt.Errorf("task %.80q has not started: it is planned for %d; cancel it instead", name, j.start)
	}
	return c.withdraw(now, j)
}

// Cancel withdraws a waiting task, and moves the others up into its time.
func (c *Controller) Cancel(now int64, name string) error {
	j, err := c.lookUp(now, name)
	if err != nil {
		return err
	}
	if j.start < now {
		return fmt.Errorf("task %.80q started at %d, so it cannot be cancelled; finish it instead", name, j.start)
	}
	return c.withdraw(now, j)
}

// A Slot is a task's place in the plan. Its lists belong to the controller.
type Slot struct {
	Name          string
	Start, Finish int64
	Processor     int
	Uses          []kernel.Use
	Instances     []int // one for each use
}

// Plan visits every admitted task that finishes after now, by start.
func (c *Controller) Plan(now int64, visit func(Slot)) error {
	if err := c.checkTime(now); err != nil {
		return err
	}
	c.advance(now)
	if c.recorder != nil {
		c.write(&record{})
	}
	for _, j := range c.plan {
		if j.finish > now {
			visit(Slot{j.Name, j.start, j.finish, j.processor, j.Uses, j.instances})
		}
	}
	return nil
}

// EachUse visits the uses of every task that the controller remembers.
func (c *Controller) EachUse(visit func(kernel.Use)) {
	for _, j := range c.plan {
		for _, u := range j.Uses {
			visit(u)
		}
	}
}

// Planned reports whether an admitted task of that name finishes after now.
func (c *Controller) Planned(now int64, name string) bool {
	j := c.named[name]
	return j != nil && j.finish > now
}

func (c *Controller) checkTime(now int64) error {
	switch {
	case now >= c.now:
		return nil
	case now < 0:
		return fmt.Errorf("now is %d: it must not be negative", now)
	}
	return fmt.Errorf("%w: now is %d, and it was already %d", ErrTimeWentBack, now, c.now)
}

// lookUp returns a task that had not ended before now.
func (c *Controller) lookUp(now int64, name string) (*job, error) {
	if err := c.checkTime(now); err != nil {
		return nil, err
	}
	j := c.named[name]
	if j == nil || j.finish < now {
		return nil, fmt.Errorf("task %.80q: %w", name, ErrNotPlanned)
	}
	return j, nil
}

// advance sets the time, and forgets the tasks that ended before it. One that
// ends just now stays, so that its owner may still report the finish.
func (c *Controller) advance(now int64) {
	c.now = now
	kept, started := 0, 0
	for _, j := range c.plan {
		if j.start >= now {
			break
		}
		if started++; j.finish < now {
			c.forget(j)
		} else {
			c.plan[kept] = j
			kept++
		}
	}
	if kept < started {
		c.plan = append(c.plan[:kept], c.plan[started:]...)
	}
}

// insert puts a job that has its place into the plan.
func (c *Controller) insert(j *job) {
	c.plan = slices.Insert(c.plan, startingBy(c.plan, j.start), j)
	if len(c.plan) == 1 || j.Duration > c.shortcut.longest {
		c.shortcut.longest = j.Duration
	}
}

func (c *Controller) remove(j *job) {
	i := slices.Index(c.plan, j)
	c.plan = slices.Delete(c.plan, i, i+1)
	c.forget(j)
}

// remember notes the name of a job that has entered the plan.
func (c *Controller) remember(j *job) {
	if j.Name != "" {
		c.named[j.Name] = j
	}
}

// forget recycles a job that has left the plan.
func (c *Controller) forget(j *job) {
	delete(c.named, j.Name)
	c.recycle(j)
}

// answered returns the time by which the answer to this event is known. A task
// that starts before then is fixed, and nothing else is planned to.
func (c *Controller) answered() int64 { return after(c.now, c.options.Overhead) }

// split returns the tasks of the plan that are fixed, and those that may move.
func (c *Controller) split() (fixed, waiting []*job) {
	n, answered := 0, c.answered()
	for n < len(c.plan) && c.plan[n].start < answered {
		n++
	}
	return c.plan[:n], c.plan[n:]
}

// after adds ticks to a time, and stops at the last time there is.
func after(time, ticks int64) int64 { return time + min(ticks, math.MaxInt64-time) }
