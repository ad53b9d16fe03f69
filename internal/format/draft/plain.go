package draft

import "github.com/myopic-sched/myopic/kernel"

// A Plain is the commonest kind of task: it runs once, is in the paper's model, and
// has whole times with no unit. A reader that spots one can spare it most of the
// work of [Builder.Add].
type Plain struct {
	At                          int
	Name                        string
	Arrival, Duration, Deadline int64 // none is negative
	HasDeadline                 bool

	// Both hold what Builder.ProcessorList and Builder.ResourceList have numbered,
	// as uses. Exclusive ones come first, and that of a processor is exclusive.
	Processors, Uses []kernel.Use
}

// A List numbers the processors or the resources, for a [Plain].
type List struct {
	*Index
	builder *Builder
}

// ProcessorList returns the processors.
func (b *Builder) ProcessorList() List { return List{&b.processors.Index, b} }

// ResourceList returns the resources.
func (b *Builder) ResourceList() List { return List{&b.resources.Index, b} }

// Number returns a name's number, which is new unless the file lists all the names.
// It returns -1 where [Builder.Add] would refuse the name.
func (l List) Number(name string) int {
	b, number := l.builder, l.Find(name)
	var err error
	switch {
	case number >= 0:
	case l.Index == &b.processors.Index && !b.processors.declared:
		number, err = b.addProcessor(name)
	case l.Index == &b.resources.Index && !b.resources.declared:
		number, err = b.addResource(name, 1)
	}
	if err != nil {
		return -1
	}
	return number
}

// AddPlain adds a task, unless it lists something twice or memory is short. That is
// left to [Builder.Add].
func (b *Builder) AddPlain(t *Plain) (added bool) {
	if b.charge(plainBytes(len(t.Processors), len(t.Uses))) != nil {
		return false
	}
	b.processors.stamp++
	eligible := b.eligible.take(len(t.Processors))
	for _, q := range t.Processors {
		if b.processors.repeated(q.Resource()) {
			return false
		}
		eligible = append(eligible, q.Resource())
	}
	b.resources.stamp++
	uses := b.uses.take(len(t.Uses))
	for _, use := range t.Uses {
		if b.resources.repeated(use.Resource()) {
			return false
		}
		uses = append(uses, use)
	}
	// Filling the task where it stands saves a copy.
	b.problem.Tasks = append(b.problem.Tasks, kernel.Task{})
	task := &b.problem.Tasks[len(b.problem.Tasks)-1]
	task.Name = t.Name
	task.Arrival = t.Arrival
	task.Duration = t.Duration
	task.Deadline = t.Deadline
	task.NoDeadline = !t.HasDeadline
	task.Processors = eligible
	task.Uses = uses
	b.sources = append(b.sources, source{at: t.At})
	return true
}
