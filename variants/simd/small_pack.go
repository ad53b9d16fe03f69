//go:build amd64 && !purego

package simd

import (
	"math"

	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants/internal/eat"
	"github.com/myopic-sched/myopic/variants/internal/formula"
)

// rank counts, for each of the first n keys, the keys that are less.
//
//go:noescape
func rank(keys, ranks *[smallLanes]int32, n int)

// addConflicts sets bit j of conflicts[i] if raises[i] meets waits[j], for i < n.
//
//go:noescape
func addConflicts(waits, raises, conflicts *[smallLanes]uint32, n int)

// pack reports whether p fits the small kernel, and fills t if it does.
func (t *smallSet) pack(p *kernel.Problem, o *kernel.Options) bool {
	h, tasks, n := formula.Of(o), p.Tasks, len(p.Tasks)
	if n == 0 || n > smallLanes || h.Start < 1 || 2*len(p.Resources)+len(p.Processors) > 64 {
		return false
	}
	// With one processor, a task that lists none is pinned as well.
	var choices, several int
	if len(p.Processors) > 1 {
		several = -1
	}
	var order, lanes [smallLanes]int32
	origin, first, last, least := int64(math.MaxInt64), int64(math.MaxInt64), int64(0), int64(0)
	for i := range tasks {
		task := &tasks[i]
		least |= (task.Duration - 1) | (task.Deadline - task.Duration) | (task.Deadline - task.Duration - task.Arrival)
		choices |= len(task.Processors) ^ 1
		origin, first, last = min(origin, task.Arrival), min(first, task.Deadline), max(last, task.Deadline)
		order[i] = int32(task.Deadline-tasks[0].Deadline)*smallLanes + int32(i)
	}
	// The sign of least shows a task of duration 0, or one that is late from the start.
	if least < 0 || choices&several != 0 || h.Base(last-first, 0)+h.Start*(last-origin) > maxSmallH {
		return false
	}
	for i := n; i < smallLanes; i++ {
		order[i], t.keys[i] = math.MaxInt32, gone
	}
	rank(&order, &lanes, n)
	t.n, t.k, t.origin = int64(n), int64(min(o.K, n)), origin
	t.tailDepth = t.n - min(t.k, tailLanes)
	t.packTimes(tasks, &lanes, h, first)
	t.packConflicts(p, &lanes)
	return true
}

func (t *smallSet) packTimes(tasks []kernel.Task, lanes *[smallLanes]int32, h formula.H, firstDeadline int64) {
	const bias = 0x8001 // makes gone the least signed number
	perTick, perDeadline, origin := h.Start<<groupBits, h.Deadline<<groupBits, t.origin
	t.bias, t.perKey = bias, uint64(math.MaxUint32/uint32(perTick))+1
	for i := range tasks {
		task, lane := &tasks[i], uint(lanes[i%smallLanes])%smallLanes
		base := perDeadline*(task.Deadline-firstDeadline) | int64(lane/8)
		t.base[lane] = uint16(base)
		t.keys[lane] = uint16(base + perTick*(task.Arrival-origin))
		t.late[lane] = uint16(base + perTick*(task.Deadline-task.Duration-origin) + bias)
		t.step[lane] = uint32(uint16(perTick*task.Duration-base)) * 0x1_0001
		t.task[lane], t.processor[lane] = uint8(i), uint8(pinnedTo(task))
	}
}

func (t *smallSet) packConflicts(p *kernel.Problem, lanes *[smallLanes]int32) {
	clear(t.conflicts[:])
	n, firstProcessor := len(p.Tasks), 2*len(p.Resources)
	for firstSlot := 0; firstSlot < firstProcessor+len(p.Processors); firstSlot += 32 {
		var uses, waits, raises [smallLanes]uint32
		gatherUses(&p.Tasks[0].Uses, &uses, n, firstSlot)
		for i, mask := range uses[:n] {
			lane := uint(lanes[i]) % smallLanes
			own := uint32(1) << uint(firstProcessor-firstSlot+int(t.processor[lane]))
			waits[lane], raises[lane] = mask|own, uint32(eat.RaisedBy(uint64(mask)))|own
		}
		addConflicts(&waits, &raises, &t.conflicts, n)
	}
}

// pinnedTo returns the processor of a task that has no choice.
func pinnedTo(task *kernel.Task) int {
	if len(task.Processors) == 0 {
		return 0
	}
	return task.Processors[0]
}
