//go:build amd64 && !purego

package simd

import (
	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants/internal/columns"
	"github.com/myopic-sched/myopic/variants/internal/order"
)

// A seatedSet is any problem of the paper's model, packed for the seated kernel.
type seatedSet struct {
	order *order.Tasks
	tasks []seatedTask // by rank
	k     int
	keys  keyLayout

	uses      int          // of all tasks
	instances []int32      // by resource; empty unless some resource has several
	sorted    []kernel.Use // the memory of the tasks' uses, in that case

	free, choosy bool // some task may run anywhere; some task has a choice among a few
}

type seatedTask struct {
	times scaledTimes

	uses    []kernel.Use // those of resources with one instance come first
	singles int32        // how many those are
	index   int32        // in the input

	// processor is the row of the waiting list for the processor that the task is pinned
	// to, or else ledger.anyProcessor or ledger.someProcessor.
	processor kernel.Use
}

func (t *seatedSet) pack(tasks *order.Tasks, o *kernel.Options) {
	p, n := tasks.Problem, len(tasks.Index)
	t.order, t.k, t.keys = tasks, min(o.K, n), layOutKeys(tasks, o)
	t.tasks, t.uses = columns.Sized(t.tasks, n), 0
	t.free, t.choosy = false, false
	t.packTasks()
	t.instances = t.instances[:0]
	if mostInstances(p) > 1 {
		t.instances = order.Instances(p, t.instances)
		t.sortUses()
	}
}

func (t *seatedSet) packTasks() {
	p := t.order.Problem
	last := len(p.Resources) + len(p.Processors)
	for rank, i := range t.order.Index {
		task, packed := &p.Tasks[i], &t.tasks[rank]
		arrival, deadline := t.order.Times(task)
		packed.times.set(&t.keys, arrival, task.Duration, deadline, rank)
		packed.uses, packed.singles, packed.index = task.Uses, int32(len(task.Uses)), i
		t.uses += len(task.Uses)
		switch {
		case len(task.Processors) == 1 || len(p.Processors) == 1:
			packed.processor = kernel.Exclusive(len(p.Resources) + pinnedTo(task))
		case len(task.Processors) == 0:
			packed.processor, t.free = kernel.Exclusive(last), true
		default:
			packed.processor, t.choosy = kernel.Shared(last), true
		}
	}
}

// sortUses puts each task's uses of single instances first, and keeps the order of the
// rest. Which kind comes next cannot be predicted, so it writes each use to both lists.
func (t *seatedSet) sortUses() {
	t.sorted = columns.Sized(t.sorted, t.uses+len(t.instances))
	room, spare := t.sorted[:t.uses], t.sorted[t.uses:]
	for rank := range t.tasks {
		task, singles := &t.tasks[rank], 0
		for i, u := range task.uses {
			room[singles], spare[i-singles] = u, u
			if t.instances[u.Resource()] == 1 {
				singles++
			}
		}
		count := len(task.uses)
		copy(room[singles:count], spare)
		task.uses, task.singles, room = room[:count], int32(singles), room[count:]
	}
}
