//go:build amd64 && !purego

package simd

import (
	"context"
	"slices"

	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants/internal/columns"
)

// The sliding kernel keeps the first 16, 32 or 64 remaining tasks in lanes of 32 or 64
// bits, by deadline. Placing one closes its gap, and the next task enters at the top.
//
// A frame is a header, the columns below, an EAT for each slot, and then, where tasks
// have a choice, one for each processor. Where a resource has several instances, each
// word of slots has a row of the least EATs and then a row for each instance.
const (
	startColumn = iota
	latestColumn
	baseColumn
	recordColumn
	barredColumn // two of them
	_
	waitsColumn // one for each word
)

// slidingState is all that the assembly sees.
//
//lint:ignore U1000 only the assembly uses the masks
type slidingState struct {
	ringState // first, since the assembly takes the two for one address
	plan      plan

	// These are for resources with several instances.
	taken           *uint32              // see slidingSearch.taken
	raised          [maxInstances]uint32 // the slots of one word that a step raises in each instance
	atFinish, risen [maxWords]uint32     // the slots whose least EAT is now the finish, or another time
}

func sliding16NarrowAVX2(state *slidingState)
func sliding32NarrowAVX2(state *slidingState)
func sliding64NarrowAVX2(state *slidingState)
func sliding16WideAVX2(state *slidingState)
func sliding32WideAVX2(state *slidingState)
func sliding16NarrowAVX512(state *slidingState)
func sliding32NarrowAVX512(state *slidingState)
func sliding64NarrowAVX512(state *slidingState)
func sliding16WideAVX512(state *slidingState)
func sliding32WideAVX512(state *slidingState)

// The kernels are indexed by path, and then by lanes/32.
var (
	narrowSliding = [...][3]func(*slidingState){
		kernel.AVX2:   {sliding16NarrowAVX2, sliding32NarrowAVX2, sliding64NarrowAVX2},
		kernel.AVX512: {sliding16NarrowAVX512, sliding32NarrowAVX512, sliding64NarrowAVX512},
	}
	wideSliding = [...][3]func(*slidingState){
		kernel.AVX2:   {sliding16WideAVX2, sliding32WideAVX2},
		kernel.AVX512: {sliding16WideAVX512, sliding32WideAVX512},
	}
)

type slidingSearch struct {
	state slidingState

	// taken has a word for each word of slots at each depth, counting from 1. The two
	// bits of a resource's slots hold the instance that the step to that depth took.
	taken []uint32
}

// search returns false if it needs a longer ring than it may have.
func (s *slidingSearch) search(ctx context.Context, t *set, r *ring, out *kernel.Outcome) bool {
	packed, state := &t.sliding, &s.state
	state.plan, state.frameSize = packed.plan, int64(4*len(packed.root))
	run := narrowSliding[t.path][packed.lanes/32]
	if packed.wide {
		run = wideSliding[t.path][packed.lanes/32]
	}
	if packed.plan.instances {
		s.taken = columns.Sized(s.taken, (len(t.order.Index)+1)*int(packed.plan.words))
		state.taken = &s.taken[0]
	}
	if !r.search(ctx, t, &state.ringState, out, func(root []uint32) { copy(root, packed.root) }, func() { run(state) }) {
		return false
	}
	if packed.plan.instances {
		s.addHoldings(packed, &out.Schedule)
	}
	return true
}

// addHoldings lists the instances that the placements took. Which uses have several
// cannot be predicted, so it writes a holding for every use and keeps only those.
func (s *slidingSearch) addHoldings(t *slidingSet, schedule *kernel.Schedule) {
	tasks, words, pooled := t.order.Problem.Tasks, int(t.plan.words), t.pooled
	holdings, count := schedule.Holdings, 0
	for depth, at := range schedule.Placements {
		uses, taken := tasks[at.Task].Uses, s.taken[(depth+1)*words:]
		holdings = slices.Grow(holdings[:count], len(uses))[:count+len(uses)]
		for _, u := range uses {
			h := &holdings[count]
			h.Task, h.Resource, h.Instance = at.Task, u.Resource(), int(taken[u/32]>>(u&30))%maxInstances
			count += int(pooled >> (u / 2 % maxResources) & 1)
		}
	}
	schedule.Holdings = holdings[:count]
}
