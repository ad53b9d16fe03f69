//go:build amd64 && !purego

package simd

import (
	"math"
	"unsafe"

	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants/internal/columns"
	"github.com/myopic-sched/myopic/variants/internal/eat"
	"github.com/myopic-sched/myopic/variants/internal/formula"
	"github.com/myopic-sched/myopic/variants/internal/order"
)

// maxSlidingTime is the most ticks from the earliest arrival to the latest deadline.
const maxSlidingTime = math.MaxInt32

type slidingSet struct {
	plan    plan
	lanes   int
	root    []uint32 // the first frame
	records []uint32 // by deadline, with a window's worth of padding
	order   order.Tasks
	ranks   []int32 // by input
}

// A record is a task. After it come its masks, one pair for each word.
type record struct {
	// barred has a bit for each processor that the task may not use, from the top
	// down. Where all are pinned, it is the task's processor instead.
	barred [2]uint32

	offset, task              uint32 // in the records, and in the input
	arrival, duration, latest int32
	base                      uint32 // the key at T_est = 0; with wide keys, the duration
}

// masks has a bit for each of 32 slots that a task waits for, and that it raises.
type masks struct{ waits, raises uint32 }

const (
	recordWords = int(unsafe.Sizeof(record{}) / 4)
	maxWords    = (2*maxResources + maxProcessors) / 32
)

func (r *record) masks(word uint) *masks {
	return (*masks)(unsafe.Add(unsafe.Pointer(r), unsafe.Sizeof(*r)+uintptr(word)*unsafe.Sizeof(masks{})))
}

// pack reports whether p fits the sliding kernel, and fills t if it does.
func (t *slidingSet) pack(p *kernel.Problem, o *kernel.Options) bool {
	t.order.Reset(p)
	n := len(t.order.Index)
	if n == 0 || t.order.Hopeless {
		return false
	}
	span := max(p.Tasks[t.order.Index[n-1]].Deadline-t.order.Origin, 0)
	if span > maxSlidingTime {
		return false
	}
	t.layOut(p, n, min(o.K, n))
	h := formula.Of(o)
	t.chooseKeys(h, span)
	stride := int(t.plan.recordSize / 4)
	t.records = columns.Sized(t.records, (n+t.lanes)*stride)
	t.plan.records = &t.records[0]
	if t.plan.model == eligibleSets {
		clear(t.records[n*stride:]) // so that the padding bars no processor
	}
	// Reading tasks by rank would miss the cache three times for each.
	t.ranks = columns.Sized(t.ranks, len(p.Tasks))
	for rank, i := range t.order.Index {
		t.ranks[i] = int32(rank)
	}
	for first := 0; first < len(p.Tasks); first += block {
		t.packBlock(first, p.Tasks[first:min(first+block, len(p.Tasks))], h)
	}
	t.packRoot(stride)
	return true
}

// packBlock writes the records of some tasks, which begin at first in the input.
func (t *slidingSet) packBlock(first int, tasks []kernel.Task, h formula.H) {
	var records [block]*record
	var unused struct { // takes the tasks of duration 0
		record
		_ [maxWords]masks
	}
	perDeadline, perDuration := h.Deadline*int64(t.lanes), h.Duration*int64(t.lanes)
	if t.plan.keying == wideKeys {
		perDeadline, perDuration = 0, 1
	}
	for i, rank := range t.ranks[first:][:len(tasks)] {
		task := &tasks[i]
		if task.Duration == 0 {
			records[i%block] = &unused.record
			continue
		}
		offset := int64(rank) * t.plan.recordSize
		r := (*record)(unsafe.Pointer(&t.records[offset>>2]))
		arrival, deadline := t.order.Times(task)
		// A duration that does not fit is that of a task which is never placed.
		r.arrival, r.duration, r.latest = int32(arrival), int32(task.Duration), int32(deadline-task.Duration)
		r.offset, r.task, r.base = uint32(offset), uint32(first+i), uint32(perDeadline*deadline+perDuration*task.Duration)
		records[i%block] = r
	}
	t.packUses(records[:len(tasks)], tasks)
	t.packProcessors(records[:len(tasks)], tasks)
}

func (t *slidingSet) packUses(records []*record, tasks []kernel.Task) {
	var uses [block]uint32
	for word := range uint(t.plan.words) {
		gatherUses(&tasks[0].Uses, &uses, len(tasks), int(32*word))
		for i, r := range records {
			*r.masks(word) = masks{uses[i%block], uint32(eat.RaisedBy(uint64(uses[i%block])))}
		}
	}
}

func (t *slidingSet) packProcessors(records []*record, tasks []kernel.Task) {
	if t.plan.model != pinnedTasks {
		for i, r := range records {
			r.barred = barredTo(&tasks[i])
		}
		return
	}
	firstSlot := 2 * len(t.order.Problem.Resources)
	for i, r := range records {
		processor := pinnedTo(&tasks[i])
		slot := uint(firstSlot + processor)
		m := r.masks(slot / 32)
		m.waits, m.raises, r.barred[0] = m.waits|1<<(slot%32), m.raises|1<<(slot%32), uint32(processor)
	}
}

func barredTo(task *kernel.Task) [2]uint32 {
	var barred uint64
	if len(task.Processors) > 0 {
		barred = math.MaxUint64
	}
	for _, processor := range task.Processors {
		barred &^= 1 << 63 >> processor
	}
	return [2]uint32{uint32(barred), uint32(barred >> 32)}
}

func (t *slidingSet) packRoot(stride int) {
	t.root = columns.Sized(t.root, int(t.plan.frameSize/4))
	clear(t.root)
	lanes, cells := t.lanes, t.root[unsafe.Sizeof(frameHeader{})/4:]
	for lane := range min(lanes, int(t.plan.n)) {
		r := (*record)(unsafe.Pointer(&t.records[lane*stride]))
		cells[startColumn*lanes+lane], cells[latestColumn*lanes+lane] = uint32(r.arrival), uint32(r.latest)
		cells[baseColumn*lanes+lane], cells[recordColumn*lanes+lane] = r.base, r.offset
		cells[barredColumn*lanes+lane], cells[(barredColumn+1)*lanes+lane] = r.barred[0], r.barred[1]
		for word := range int(t.plan.words) {
			cells[(waitsColumn+word)*lanes+lane] = r.masks(uint(word)).waits
		}
	}
	if t.plan.model != pinnedTasks {
		for processor := range uint32(t.plan.processors) {
			t.root[uint32(t.plan.processorTimes)/4+2*processor] = processor
		}
	}
}
