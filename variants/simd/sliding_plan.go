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
