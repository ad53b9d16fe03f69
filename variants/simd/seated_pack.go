//go:build amd64 && !purego

package simd

import (
	"math/bits"

	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants/internal/columns"
	"github.com/myopic-sched/myopic/variants/internal/formula"
	"github.com/myopic-sched/myopic/variants/internal/order"
)

// A seatedSet is any problem of the paper's model, packed for the seated kernel.
type seatedSet struct {
	order *order.Tasks
	tasks []seatedTask // by deadline; a task's place here is its rank
	k     int
	keys  keyLayout

	uses      int          // of all tasks
	instances []int32      // by resource; empty unless some resource has several
	sorted    []kernel.Use // the memory of the tasks' uses, in that case

	free, choosy bool // some task may run anywhere; some task has a choice among a few
}

// A seatedTask has its times multiplied by keyLayout.perTick.
type seatedTask struct {
	arrival, duration, latest int64
	base                      int64 // the key at T_est = 0

	uses    []kernel.Use // those of resources with one instance come first
	singles int32        // how many those are
	index   int32        // in the input

	// processor is the one that the task is pinned to, or the number of
	// processors if it may run on any, or else choosy.
	processor int32
}

const choosy = -1

// A key is H above the task's rank, so that one minimum finds the best task and
// breaks ties. Times are scaled so that a key is its base plus or minus T_est, or
// the base alone: no lane is ever multiplied.
type keyLayout struct {
	narrow     bool  // keys and times fit in 32 bits
	rankMask   int64 // 0 if the rank does not fit beside H, and ties take a pass of their own
	perTick    int64
	keep, flip int64 // a key is base + ((T_est & keep) ^ flip)
}

// The most bits in a key, in each width of lane.
const narrowKeyBits, wideKeyBits = 31, 62

func layOutKeys(h formula.H, span int64, n int) keyLayout {
	rankBits := bits.Len(uint(n))
	keyBits := bits.Len64(uint64(h.Greatest(span)+1)) + rankBits
	if keyBits > wideKeyBits {
		rankBits = 0
	}
	keys := keyLayout{narrow: keyBits <= narrowKeyBits, rankMask: 1<<rankBits - 1, perTick: 1}
	if h.Start != 0 {
		keys.perTick, keys.keep = max(h.Start, -h.Start)<<rankBits, -1
	}
	if h.Start < 0 {
		keys.flip = -1
	}
	return keys
}

func (t *seatedSet) pack(tasks *order.Tasks, o *kernel.Options) {
	p, h, n := tasks.Problem, formula.Of(o), len(tasks.Index)
	t.order, t.k, t.keys = tasks, min(o.K, n), layOutKeys(h, tasks.Span(), n)
	t.tasks, t.uses, t.free, t.choosy = columns.Sized(t.tasks, n), 0, false, false
	perTick, rankMask := t.keys.perTick, t.keys.rankMask
	for rank, i := range tasks.Index {
		task, packed := &p.Tasks[i], &t.tasks[rank]
		arrival, deadline := tasks.Times(task)
		packed.arrival, packed.duration = arrival*perTick, task.Duration*perTick
		packed.latest = (deadline - task.Duration) * perTick
		// Flipping the bits of T_est gives one less than its negative.
		packed.base = h.Base(deadline, task.Duration)*(rankMask+1) + int64(rank)&rankMask - t.keys.flip
		packed.uses, packed.singles, packed.index = task.Uses, int32(len(task.Uses)), i
		packed.processor = t.processorOf(task, len(p.Processors))
		t.uses += len(task.Uses)
	}
	t.instances = t.instances[:0]
	if hasInstances(p) {
		t.instances = order.Instances(p, t.instances)
		t.sortUses()
	}
}

func (t *seatedSet) processorOf(task *kernel.Task, processors int) int32 {
	switch {
	case len(task.Processors) == 1 || processors == 1:
		return int32(pinnedTo(task))
	case len(task.Processors) == 0:
		t.free = true
		return int32(processors)
	}
	t.choosy = true
	return choosy
}

func hasInstances(p *kernel.Problem) bool {
	for r := range p.Resources {
		if p.Resources[r].Instances > 1 {
			return true
		}
	}
	return false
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
