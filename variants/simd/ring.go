//go:build amd64 && !purego

package simd

import (
	"context"
	"unsafe"

	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants/internal/columns"
)

// A ring has a frame for each of the last few depths, so that a backtrack only steps
// back to an earlier frame. The sliding and the original kernels each have one.
type ring struct{ memory []uint32 }

// ringState is what the assembly sees of a ring.
type ringState struct {
	progress   progress // first, since the assembly takes the two for one address
	n, k       int64
	frameSize  int64 // in bytes
	frames     *uint32
	frameMask  int64 // the number of frames, less one
	deepest    int64 // the greatest depth so far
	placements *kernel.Placement
}

//lint:ignore U1000 only the assembly uses a header's fields
type frameHeader struct {
	choice  uint64 // the key last taken
	untried int64
	below   int64 // progress.top before this frame
	_       [cacheLine - 24]byte
}

const (
	cacheLine  = 64
	headerSize = int(unsafe.Sizeof(frameHeader{}))
)

// The ring starts small enough for the first-level cache. A search that backs up
// further than it reaches starts again with a longer one, while memory stays linear.
const (
	firstRingFrames  = 32
	ringGrowth       = 16
	ringBytesPerTask = 256
	ringBytesAlways  = 4 << 20
)

// search calls begin to write the root's frame, and then runs a kernel, stint after
// stint. It returns false if it needs a longer ring than it may have.
func (r *ring) search(ctx context.Context, t *set, state *ringState, out *kernel.Outcome, begin func(root []uint32), run func()) bool {
	n := len(t.order.Index)
	placements := columns.Sized(out.Schedule.Placements, n)
	out.Schedule.Placements = placements
	state.n, state.k = int64(n), int64(min(t.options.K, n))
	state.placements = unsafe.SliceData(placements)
	for frames := int64(firstRingFrames); frames*state.frameSize <= ringBytesAlways+ringBytesPerTask*state.n; frames *= ringGrowth {
		root := aligned(&r.memory, int(frames*state.frameSize/4))
		state.frames, state.frameMask, state.deepest = &root[0], frames-1, 0
		state.progress.begin(&t.options)
		begin(root)
		for more := true; more; more = state.progress.resume(ctx) {
			run()
		}
		if state.progress.exit == exitTooShallow {
			continue
		}
		state.progress.report(t, out)
		if out.Stop == kernel.Found {
			out.Schedule.Placements = placements
		}
		return true
	}
	return false
}
