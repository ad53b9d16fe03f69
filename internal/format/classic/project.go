package classic

import (
	"strconv"

	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/kernel"
)

// A project is activities, named by their numbers from 1, that share renewable
// resources. Those are pools, named R1, R2 and so on.
type project struct {
	scanner
	builder    *draft.Builder
	activities int
	pools      []string
	task       draft.Task
}

// start reads the count of activities. Processors are no limit, so there is one
// for each, unless the user gives a count.
func (p *project) start() {
	p.activities = p.count("the count of activities", kernel.MaxTasks)
	b := p.builder
	if p.activities == 0 {
		p.fail("a project needs at least one activity")
	}
	if b.Processors == 0 && p.activities > kernel.MaxProcessors {
		b.Warn("at most %d activities run at once, which is the limit on processors", kernel.MaxProcessors)
	}
	if b.Processors == 0 {
		p.failIf(b.DeclareCount(int64(min(p.activities, kernel.MaxProcessors))))
	}
	explain(b, "activities", "tasks, with a processor for each unless --processors gives a count")
	explain(b, "resources", "pools")
	explain(b, "successors", "before")
}

// declarePool reads the capacity of the next pool, and returns it.
func (p *project) declarePool(name string) int64 {
	capacity := p.number("a resource's capacity")
	p.pools = append(p.pools, name)
	p.failIf(p.builder.DeclarePool(name, draft.Count(capacity)))
	return capacity
}

// readDuration begins the task of an activity, which counts from 0.
func (p *project) readDuration(activity int) {
	duration := p.number("a duration")
	p.task.Reset(p.line)
	p.task.Name = strconv.Itoa(activity + 1)
	p.task.Set(draft.Duration, times.Time{Digits: duration})
}

func (p *project) need(pool string, amount int64) {
	if amount > 0 {
		p.task.Needs = append(p.task.Needs, draft.Need{Pool: pool, Amount: draft.Count(amount)})
	}
}

func (p *project) readSuccessors(activity int) {
	for left := p.number("a count of successors"); left > 0 && p.err == nil; left-- {
		successor := p.number("a successor")
		if successor < 1 || successor > int64(p.activities) {
			p.fail("activity %d has the unknown successor %d: they are 1 to %d", activity+1, successor, p.activities)
			return
		}
		p.failIf(p.builder.Order(activity, int(successor)-1))
	}
}

// ReadPatterson reads a project in Patterson's format, .rcp: the counts of
// activities and resources, the capacities, and then for each activity its
// duration, its needs, the count of its successors and their numbers.
func ReadPatterson(text string, o draft.Options) (draft.Input, error) {
	p := project{scanner: newScanner(text), builder: newBuilder(o)}
	p.start()
	resources := p.count("the count of resources", kernel.MaxResources)
	for r := 0; r < resources && p.err == nil; r++ {
		p.declarePool("R" + strconv.Itoa(r+1))
	}
	for activity := 0; activity < p.activities && p.err == nil; activity++ {
		p.readDuration(activity)
		for _, pool := range p.pools {
			p.need(pool, p.number("a need of a resource"))
		}
		p.readSuccessors(activity)
		p.stop(p.builder.Add(&p.task))
	}
	if !p.atEnd() {
		p.fail("more follows the last of the %d activities", p.activities)
	}
	return finish(&p.scanner, p.builder)
}
