//go:build amd64 && !purego

package simd

import (
	"context"
	"unsafe"

	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants/internal/columns"
	"github.com/myopic-sched/myopic/variants/internal/eat"
	"github.com/myopic-sched/myopic/variants/internal/order"
)

// The original kernel runs the paper's original algorithm, whose window holds every
// remaining task. No task enters later, so it keeps no EATs: a mask of slots beside
// each seat says whom a placement delays. It takes pinned tasks and single instances.
//
// A frame is a header and the T_est of each seat.
type originalSet struct {
	records []originalRecord // by rank
	keys    keyLayout
}

type originalRecord struct {
	times           scaledTimes
	waits, raises   uint64 // masks of slots
	task, processor int32
}

// A mask of slots must fit in a lane.
const narrowSlots, wideSlots = 32, 64

// pack reports whether the tasks fit the original kernel, and fills t if they do.
func (t *originalSet) pack(tasks *order.Tasks, o *kernel.Options) bool {
	p, n := tasks.Problem, len(tasks.Index)
	slots := 2*len(p.Resources) + len(p.Processors)
	if o.K < n || slots > wideSlots {
		return false
	}
	t.keys = layOutKeys(tasks, o)
	if t.keys.rankMask == 0 || modelOf(p) != pinnedTasks {
		return false
	}
	t.keys.narrow = t.keys.narrow && slots <= narrowSlots
	t.records = columns.Sized(t.records, n)
	ranks := tasks.Ranks()
	for first := 0; first < len(p.Tasks); first += block {
		t.packBlock(tasks, first, ranks[first:min(first+block, len(ranks))])
	}
	return true
}

// packBlock writes the records of some tasks, which begin at first in the input.
func (t *originalSet) packBlock(tasks *order.Tasks, first int, ranks []int32) {
	p := tasks.Problem
	var low, high [block]uint32
	gatherUses(&p.Tasks[first].Uses, &low, len(ranks), 0)
	firstProcessor := 2 * len(p.Resources)
	if firstProcessor > 32 {
		gatherUses(&p.Tasks[first].Uses, &high, len(ranks), 32)
	}
	for i, rank := range ranks {
		task := &p.Tasks[first+i]
		if task.Duration == 0 {
			continue
		}
		r, processor := &t.records[rank], pinnedTo(task)
		arrival, deadline := tasks.Times(task)
		r.times.set(&t.keys, arrival, task.Duration, deadline, int(rank))
		uses, own := uint64(high[i%block])<<32|uint64(low[i%block]), uint64(1)<<(uint(firstProcessor+processor)%64)
		r.waits, r.raises = uses|own, eat.RaisedBy(uses)|own
		r.task, r.processor = int32(first+i), int32(processor)
	}
}

// originalState is all that the assembly sees.
type originalState struct {
	ringState  // first, since the assembly takes the two for one address
	columns    seatColumns
	waits      unsafe.Pointer // one more column
	seatOf     *int32
	records    *originalRecord
	recordSize int64
	rankMask   int64
	never      int64
}

func originalNarrowAVX2(state *originalState)
func originalNarrowAVX512(state *originalState)
func originalWideAVX2(state *originalState)
func originalWideAVX512(state *originalState)

var (
	narrowOriginal = [...]func(*originalState){kernel.AVX2: originalNarrowAVX2, kernel.AVX512: originalNarrowAVX512}
	wideOriginal   = [...]func(*originalState){kernel.AVX2: originalWideAVX2, kernel.AVX512: originalWideAVX512}
)

type originalSearch[T lane] struct {
	state originalState
	seats seats[T]
}

// search returns false if it needs a longer ring than it may have.
func (s *originalSearch[T]) search(ctx context.Context, t *set, r *ring, run func(*originalState), out *kernel.Outcome) bool {
	state, records, keys := &s.state, t.original.records, &t.original.keys
	waits := s.seats.reset(len(records), len(records), 1)
	state.columns, state.waits = s.seats.view(keys), unsafe.Pointer(&waits[0])
	state.seatOf, state.records = s.seats.seatOf.first, &records[0]
	state.recordSize = int64(unsafe.Sizeof(records[0]))
	state.rankMask, state.never = keys.rankMask, int64(never[T]())
	state.frameSize = int64(headerSize + len(waits)*bytesIn[T]())

	begin := func(root []uint32) {
		seatAll(&s.seats, records, waits, unsafe.Slice((*T)(unsafe.Pointer(&root[headerSize/4])), len(waits)))
	}
	if !r.search(ctx, t, &state.ringState, out, begin, func() { run(state) }) {
		return false
	}
	keys.restoreTimes(out.Schedule.Placements, t.order.Origin)
	return true
}

func seatAll[T lane](s *seats[T], records []originalRecord, waits, starts []T) {
	for rank := range records {
		r := &records[rank]
		s.fill(rank, rank, &r.times)
		waits[rank], starts[rank] = T(r.waits), T(r.times.arrival)
	}
	clear(waits[len(records):])
	clear(starts[len(records):])
}
