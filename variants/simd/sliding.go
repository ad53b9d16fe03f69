//go:build amd64 && !purego

package simd

import (
	"context"
	"unsafe"

	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants/internal/columns"
)

// The sliding kernel keeps the first 16, 32 or 64 remaining tasks in lanes of 32 or 64
// bits, by deadline. Placing one closes its gap, and the next task enters at the top.
//
// Each depth has a frame in a ring, so a backtrack only steps back to an earlier
// frame. A frame is a header, the columns below, an EAT for each slot, and then,
// where tasks have a choice, one for each processor.
const (
	startColumn = iota
	latestColumn
	baseColumn
	recordColumn
	barredColumn // two of them
	_
	waitsColumn // one for each word
)

//lint:ignore U1000 only the assembly uses a header's fields
type frameHeader struct {
	choice  uint64 // the key last taken
	untried int64
	below   int64 // progress.top before this frame
	_       [cacheLine - 24]byte
}

const cacheLine = 64

// The ring starts small enough for the first-level cache. A search that backs up
// further than it reaches starts again with a longer one, while memory stays linear.
const (
	firstRingFrames  = 32
	ringGrowth       = 16
	ringBytesPerTask = 256
	ringBytesAlways  = 4 << 20
)

// slidingState is all that the assembly sees.
type slidingState struct {
	progress   progress // first, since the assembly takes the two for one address
	plan       plan
	ring       *uint32
	frameMask  int64 // the number of frames, less one
	deepest    int64 // the greatest depth so far
	placements *kernel.Placement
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
	state  slidingState
	memory []uint32
}

// search returns false if it needs a longer ring than it may have.
func (s *slidingSearch) search(ctx context.Context, t *set, out *kernel.Outcome) bool {
	plan, state := &t.sliding.plan, &s.state
	placements := columns.Sized(out.Schedule.Placements, int(plan.n))
	out.Schedule.Placements = placements
	state.plan, state.placements = *plan, unsafe.SliceData(placements)
	run := narrowSliding[t.path][t.sliding.lanes/32]
	if t.sliding.wide {
		run = wideSliding[t.path][t.sliding.lanes/32]
	}
	for frames := int64(firstRingFrames); frames*plan.frameSize <= ringBytesAlways+ringBytesPerTask*plan.n; frames *= ringGrowth {
		s.begin(t, frames)
		for more := true; more; more = state.progress.resume(ctx) {
			run(state)
		}
		if state.progress.exit == exitTooShallow {
			continue
		}
		state.progress.report(t, out)
		if out.Stop == kernel.Found {
			out.Schedule.Placements = placements
			t.order.AppendInstants(&out.Schedule)
		}
		return true
	}
	return false
}

// begin makes a ring with the root in its first frame.
func (s *slidingSearch) begin(t *set, frames int64) {
	s.memory = columns.Sized(s.memory, int(frames*t.sliding.plan.frameSize+cacheLine)/4)
	ring := s.memory[-uintptr(unsafe.Pointer(&s.memory[0]))%cacheLine/4:]
	copy(ring, t.sliding.root)
	s.state.ring, s.state.frameMask, s.state.deepest = &ring[0], frames-1, 0
	s.state.progress.begin(&t.options)
}
