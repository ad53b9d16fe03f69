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

type slidingSet struct {
	plan    plan
	lanes   int
	wide    bool
	root    []uint32 // the first frame
	records []uint64 // by deadline, with a window's worth of padding
	order   *order.Tasks
	pooled  uint64 // a bit for each resource that has several instances
}

// A record is a task. After it come its masks, one pair for each word.
type record[T lane] struct {
	// barred has a bit for each processor that the task may not use, from the top
	// down. Where all are pinned, it is the task's processor instead.
	barred [2]uint32

	offset, task              uint32 // in the records, and in the input
	arrival, duration, latest T
	base                      T // the key at T_est = 0; with keys in doubles, the duration
}

// The assembly knows the records by these names.
type (
	narrowRecord record[int32]
	wideRecord   record[int64]
)

// masks has a bit for each of 32 slots that a task waits for, and that it raises.
type masks struct{ waits, raises uint32 }

const maxWords = (2*maxResources + maxProcessors) / 32

func (r *record[T]) masks(word uint) *masks {
	return (*masks)(unsafe.Add(unsafe.Pointer(r), unsafe.Sizeof(*r)+uintptr(word)*unsafe.Sizeof(masks{})))
}

// pack reports whether the tasks fit the sliding kernel, and fills t if they do.
// No resource has more than so many instances.
func (t *slidingSet) pack(tasks *order.Tasks, o *kernel.Options, instances int) bool {
	p, n, h, span := tasks.Problem, len(tasks.Index), formula.Of(o), tasks.Span()
	if instances > maxInstances || !t.chooseLanes(p, min(o.K, n), h, span) {
		return false
	}
	t.order, t.pooled = tasks, 0
	if instances > 1 {
		for r := range p.Resources {
			t.pooled |= uint64(min(p.Resources[r].Instances-1, 1)) << r
		}
	}
	t.root = columns.Sized(t.root, t.layOut(p)/4)
	t.chooseKeys(h, span)
	stride := int(t.plan.recordSize / 8)
	t.records = columns.Sized(t.records, (n+t.lanes)*stride)
	t.plan.records = &t.records[0]
	if t.plan.model == eligibleSets {
		clear(t.records[n*stride:]) // so that the padding bars no processor
	}
	if t.wide {
		packRecords[int64](t, h)
	} else {
		packRecords[int32](t, h)
	}
	return true
}

func packRecords[T lane](t *slidingSet, h formula.H) {
	tasks, ranks := t.order.Problem.Tasks, t.order.Ranks()
	for first := 0; first < len(tasks); first += block {
		packBlock[T](t, first, tasks[first:min(first+block, len(tasks))], ranks, h)
	}
	packRoot[T](t)
}

// packBlock writes the records of some tasks, which begin at first in the input.
func packBlock[T lane](t *slidingSet, first int, tasks []kernel.Task, ranks []int32, h formula.H) {
	var records [block]*record[T]
	var unused struct { // takes the tasks of duration 0
		record[T]
		_ [maxWords]masks
	}
	perDeadline, perDuration := h.Deadline*int64(t.lanes), h.Duration*int64(t.lanes)
	if t.plan.keying == doubleKeys {
		perDeadline, perDuration = 0, 1
	}
	for i, rank := range ranks[first:][:len(tasks)] {
		task := &tasks[i]
		if task.Duration == 0 {
			records[i%block] = &unused.record
			continue
		}
		offset := int64(rank) * t.plan.recordSize
		r := (*record[T])(unsafe.Pointer(&t.records[offset>>3]))
		arrival, deadline := t.order.Times(task)
		// A duration that does not fit is that of a task which is never placed.
		r.arrival, r.duration, r.latest = T(arrival), T(task.Duration), T(deadline-task.Duration)
		r.offset, r.task, r.base = uint32(offset), uint32(first+i), T(perDeadline*deadline+perDuration*task.Duration)
		records[i%block] = r
	}
	packUses(t, records[:len(tasks)], tasks)
	packProcessors(t, records[:len(tasks)], tasks)
}

func packUses[T lane](t *slidingSet, records []*record[T], tasks []kernel.Task) {
	var uses [block]uint32
	for word := range uint(t.plan.words) {
		gatherUses(&tasks[0].Uses, &uses, len(tasks), int(32*word))
		for i, r := range records {
			*r.masks(word) = masks{uses[i%block], uint32(eat.RaisedBy(uint64(uses[i%block])))}
		}
	}
}

func packProcessors[T lane](t *slidingSet, records []*record[T], tasks []kernel.Task) {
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

func packRoot[T lane](t *slidingSet) {
	clear(t.root)
	lanes, stride := t.lanes, int(t.plan.recordSize/8)
	first := unsafe.Pointer(&t.root[headerSize/4])
	cells := unsafe.Slice((*T)(first), lanes*(waitsColumn+int(t.plan.words)))
	for lane := range min(lanes, len(t.order.Index)) {
		r := (*record[T])(unsafe.Pointer(&t.records[lane*stride]))
		cells[startColumn*lanes+lane], cells[latestColumn*lanes+lane] = r.arrival, r.latest
		cells[baseColumn*lanes+lane], cells[recordColumn*lanes+lane] = r.base, T(r.offset)
		cells[barredColumn*lanes+lane], cells[(barredColumn+1)*lanes+lane] = filled[T](r.barred[0]), filled[T](r.barred[1])
		for word := range int(t.plan.words) {
			cells[(waitsColumn+word)*lanes+lane] = filled[T](r.masks(uint(word)).waits)
		}
	}
	if t.plan.instances {
		packInstances[T](t)
	}
	if t.plan.model != pinnedTasks {
		for processor := range uint32(t.plan.processors) {
			t.root[uint32(t.plan.processorTimes)/4+2*processor] = processor
		}
	}
}

// packInstances makes sure that an instance which does not exist is never the first to be free.
func packInstances[T lane](t *slidingSet) {
	const rowsPerWord = 1 + maxInstances
	rows := unsafe.Slice((*[32]T)(unsafe.Pointer(&t.root[t.plan.eats/4])), rowsPerWord*t.plan.words)
	for row := range rows {
		if instance := row%rowsPerWord - 1; instance > 0 {
			for slot := range rows[row] {
				rows[row][slot] = never[T]()
			}
		}
	}
	for r, resource := range t.order.Problem.Resources {
		word, slot := 2*r/32, 2*r%32
		for instance := 1; instance < resource.Instances; instance++ {
			clear(rows[word*rowsPerWord+1+instance][slot : slot+2])
		}
	}
}

// filled returns a lane that is full of a word. A wide lane has it twice.
func filled[T lane](word uint32) T { return T(uint64(word)<<32 | uint64(word)) }
