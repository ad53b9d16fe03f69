//go:build amd64 && !purego

package simd

import (
	"math"
	"math/bits"
	"unsafe"

	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants/internal/formula"
)

// A plan tells the assembly about a set. Sizes and offsets are in bytes.
type plan struct {
	origin int64

	records    *uint64
	recordSize int64
	words      int64 // in a mask of slots, at 32 to the word

	eats           int64 // the offset in a frame
	processorTimes int64 // likewise
	processors     int64
	model          model
	instances      bool // some resource has several

	// A key is H × lanes + lane.
	keying   keying
	slope    int64                   // keys in lanes: a shift or a factor for T_est
	weights  [baseColumn + 1]float64 // keys in doubles: a factor for each column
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
	doubleKeys // times fit in 32 bits, but keys do not
)

// The range of the sliding kernel. Past it, the original or the seated kernel runs.
const (
	maxProcessors  = 64
	maxResources   = 64
	maxInstances   = 4
	maxNarrowLanes = 64
	maxWideLanes   = 32
	maxNarrowTime  = math.MaxInt32 // from the earliest arrival to the latest deadline
)

// chooseLanes reports whether a problem is in range, and picks the lanes if it is.
func (t *slidingSet) chooseLanes(p *kernel.Problem, k int, h formula.H, span int64) bool {
	if len(p.Processors) > maxProcessors || len(p.Resources) > maxResources {
		return false
	}
	laneBits := bits.Len(uint(max(k, 16) - 1))
	t.lanes, t.wide = 1<<laneBits, span > maxNarrowTime
	if t.wide {
		return t.lanes <= maxWideLanes && bits.Len64(uint64(h.Greatest(span)))+laneBits <= wideKeyBits
	}
	return t.lanes <= maxNarrowLanes
}

// layOut fills the plan, and returns the bytes in a frame.
func (t *slidingSet) layOut(p *kernel.Problem) int {
	laneBytes, recordBytes := 4, int(unsafe.Sizeof(narrowRecord{}))
	if t.wide {
		laneBytes, recordBytes = 8, int(unsafe.Sizeof(wideRecord{}))
	}
	model, slots, processorTimes := modelOf(p), 2*len(p.Resources), 0
	if model == pinnedTasks {
		slots += len(p.Processors)
	} else {
		processorTimes = (8*len(p.Processors) + cacheLine - 1) &^ (cacheLine - 1)
	}
	words := max(1, (slots+31)/32)
	rows := 1
	if t.pooled != 0 {
		rows += maxInstances
	}
	eats := headerSize + laneBytes*t.lanes*(waitsColumn+words)
	eatsEnd := eats + laneBytes*32*words*rows
	t.plan = plan{
		origin:         t.order.Origin,
		recordSize:     int64(recordBytes + words*int(unsafe.Sizeof(masks{}))),
		words:          int64(words),
		eats:           int64(eats),
		processorTimes: int64(eatsEnd),
		processors:     int64(len(p.Processors)),
		model:          model,
		instances:      t.pooled != 0,
	}
	return eatsEnd + processorTimes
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
	switch {
	case !t.wide && (h.Greatest(span)+1)*lanes >= math.MaxUint32: // all ones stands for no task
		plan.keying, plan.infinity = doubleKeys, math.Inf(1)
		plan.weights[startColumn] = float64(lanes * h.Start)
		plan.weights[latestColumn] = float64(lanes * h.Deadline)
		plan.weights[baseColumn] = float64(lanes * (h.Deadline + h.Duration))
	case h.Start&(h.Start-1) == 0:
		plan.keying, plan.slope = shiftedKeys, int64(bits.TrailingZeros64(uint64(lanes*h.Start)))
	default:
		plan.keying, plan.slope = multipliedKeys, lanes*h.Start
	}
}
