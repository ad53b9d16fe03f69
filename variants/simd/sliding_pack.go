//go:build amd64 && !purego

package simd

import (
	"math"
	"math/bits"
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
}

// A plan tells the assembly about a set. Sizes and offsets are in bytes.
type plan struct {
	n, k, origin int64

	records    *uint32
	recordSize int64
	words      int64 // in a mask of slots, at 32 to the word

	frameSize      int64
	eats           int64 // the offset in a frame
	processorTimes int64 // likewise
	processors     int64
	model          model

	// A key is H × lanes + lane.
	keying   keying
	slope    uint32                  // narrow keys: a shift or a factor for T_est
	weights  [baseColumn + 1]float64 // wide keys: a factor for each column
	infinity float64
}

// The generator has the same values as these two types.
type (
	model  int64
	keying int64
)

const (
	pinnedTasks model = iota // a processor is one more slot
	freeTasks
	eligibleSets
)

const (
	shiftedKeys keying = iota // H's slope is 0 or a power of 2
	multipliedKeys
	wideKeys // they do not fit in 32 bits
)

// A record is a task. After it comes a pair of words for each word of a mask: the
// slots that it waits for, and those that it raises.
type record struct {
	// barred has a bit for each processor that the task may not use, from the top
	// down. Where all are pinned, it is the task's processor instead.
	barred [2]uint32

	offset, task              uint32 // in the records, and in the input
	arrival, duration, latest int32
	base                      uint32 // the key at T_est = 0; with wide keys, the duration
}

const recordWords = int(unsafe.Sizeof(record{}) / 4)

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
	for rank, i := range t.order.Index {
		words := t.records[rank*stride:][:stride]
		r := (*record)(unsafe.Pointer(&words[0]))
		r.offset, r.task = uint32(4*rank*stride), uint32(i)
		t.packTimes(r, &p.Tasks[i], h)
		t.packMasks(r, words[recordWords:], &p.Tasks[i])
	}
	t.packRoot(stride)
	return true
}

func (t *slidingSet) layOut(p *kernel.Problem, n, k int) {
	t.lanes = max(16, 1<<bits.Len(uint(k-1)))
	model, slots, processorTimes := modelOf(p), 2*len(p.Resources), 0
	if model == pinnedTasks {
		slots += len(p.Processors)
	} else {
		processorTimes = (8*len(p.Processors) + cacheLine - 1) &^ (cacheLine - 1)
	}
	words := max(1, (slots+31)/32)
	eats := int(unsafe.Sizeof(frameHeader{})) + 4*t.lanes*(waitsColumn+words)
	t.plan = plan{
		n: int64(n), k: int64(k), origin: t.order.Origin,
		recordSize: int64(4 * (recordWords + 2*words)), words: int64(words),
		eats: int64(eats), processorTimes: int64(eats + 4*32*words), frameSize: int64(eats + 4*32*words + processorTimes),
		processors: int64(len(p.Processors)), model: model,
	}
}

func modelOf(p *kernel.Problem) model {
	fewest, most := math.MaxInt, 0
	for i := range p.Tasks {
		fewest, most = min(fewest, len(p.Tasks[i].Processors)), max(most, len(p.Tasks[i].Processors))
	}
	switch {
	case len(p.Processors) == 1 || fewest == 1 && most == 1:
		return pinnedTasks
	case most == 0:
		return freeTasks
	}
	return eligibleSets
}

func (t *slidingSet) chooseKeys(h formula.H, span int64) {
	plan, lanes := &t.plan, int64(t.lanes)
	greatestH := (h.Deadline + max(h.Duration, 0) + max(h.Start, 0)) * span
	switch {
	case (greatestH+1)*lanes >= math.MaxUint32: // all ones stands for no task
		plan.keying, plan.infinity = wideKeys, math.Inf(1)
		plan.weights[startColumn] = float64(lanes * h.Start)
		plan.weights[latestColumn] = float64(lanes * h.Deadline)
		plan.weights[baseColumn] = float64(lanes * (h.Deadline + h.Duration))
	case h.Start&(h.Start-1) == 0:
		plan.keying, plan.slope = shiftedKeys, uint32(bits.TrailingZeros64(uint64(lanes*h.Start)))
	default:
		plan.keying, plan.slope = multipliedKeys, uint32(lanes*h.Start)
	}
}

func (t *slidingSet) packTimes(r *record, task *kernel.Task, h formula.H) {
	arrival, deadline := t.order.Times(task)
	// A duration that does not fit is that of a task which is never placed.
	r.arrival, r.duration, r.latest = int32(arrival), int32(task.Duration), int32(deadline-task.Duration)
	r.base = uint32(h.Base(deadline, task.Duration) * int64(t.lanes))
	if t.plan.keying == wideKeys {
		r.base = uint32(task.Duration)
	}
}

func (t *slidingSet) packMasks(r *record, pairs []uint32, task *kernel.Task) {
	var uses [2]uint64
	for _, u := range task.Uses {
		uses[u/64%2] |= 1 << (u % 64)
	}
	for word := range len(pairs) / 2 {
		var waits uint32
		if word < 4 {
			waits = uint32(uses[word/2] >> (word % 2 * 32))
		}
		pairs[2*word], pairs[2*word+1] = waits, uint32(eat.RaisedBy(uint64(waits)))
	}
	if t.plan.model == pinnedTasks {
		processor := pinnedTo(task)
		slot := uint(2*len(t.order.Problem.Resources) + processor)
		pairs[slot/32*2] |= 1 << (slot % 32)
		pairs[slot/32*2+1] |= 1 << (slot % 32)
		r.barred[0] = uint32(processor)
		return
	}
	var barred uint64
	if len(task.Processors) > 0 {
		barred = math.MaxUint64
	}
	for _, processor := range task.Processors {
		barred &^= 1 << 63 >> processor
	}
	r.barred = [2]uint32{uint32(barred), uint32(barred >> 32)}
}

func (t *slidingSet) packRoot(stride int) {
	t.root = columns.Sized(t.root, int(t.plan.frameSize/4))
	clear(t.root)
	lanes, cells := t.lanes, t.root[unsafe.Sizeof(frameHeader{})/4:]
	for lane := range min(lanes, int(t.plan.n)) {
		words := t.records[lane*stride:][:stride]
		r := (*record)(unsafe.Pointer(&words[0]))
		cells[startColumn*lanes+lane], cells[latestColumn*lanes+lane] = uint32(r.arrival), uint32(r.latest)
		cells[baseColumn*lanes+lane], cells[recordColumn*lanes+lane] = r.base, r.offset
		cells[barredColumn*lanes+lane], cells[(barredColumn+1)*lanes+lane] = r.barred[0], r.barred[1]
		for word := range int(t.plan.words) {
			cells[(waitsColumn+word)*lanes+lane] = words[recordWords+2*word]
		}
	}
	if t.plan.model != pinnedTasks {
		for processor := range uint32(t.plan.processors) {
			t.root[uint32(t.plan.processorTimes)/4+2*processor] = processor
		}
	}
}
