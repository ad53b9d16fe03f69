//go:build amd64 && !purego

package simd

import (
	"math/bits"
	"unsafe"

	"github.com/myopic-sched/myopic/kernel"
)

// windowView is all that the assembly sees.
type windowView struct {
	columns seatColumns
	ledger  ledger
}

// A pass goes over the frame at starts. The generator says what each one does.
type pass func(view *windowView, starts unsafe.Pointer, seats int, a, b int64) int64

type passes struct{ visit, next, tie pass }

var narrowPasses = [...]passes{
	kernel.AVX2:   {visit: visitNarrowAVX2, next: nextNarrowAVX2},
	kernel.AVX512: {visit: visitNarrowAVX512, next: nextNarrowAVX512},
}

var widePasses = [...]passes{
	kernel.AVX2:   {visitWideAVX2, nextWideAVX2, tieWideAVX2},
	kernel.AVX512: {visitWideAVX512, nextWideAVX512, tieWideAVX512},
}

func visitNarrowAVX2(view *windowView, starts unsafe.Pointer, seats int, a, b int64) int64
func visitNarrowAVX512(view *windowView, starts unsafe.Pointer, seats int, a, b int64) int64
func visitWideAVX2(view *windowView, starts unsafe.Pointer, seats int, a, b int64) int64
func visitWideAVX512(view *windowView, starts unsafe.Pointer, seats int, a, b int64) int64
func nextNarrowAVX2(view *windowView, starts unsafe.Pointer, seats int, a, b int64) int64
func nextNarrowAVX512(view *windowView, starts unsafe.Pointer, seats int, a, b int64) int64
func nextWideAVX2(view *windowView, starts unsafe.Pointer, seats int, a, b int64) int64
func nextWideAVX512(view *windowView, starts unsafe.Pointer, seats int, a, b int64) int64
func tieWideAVX2(view *windowView, starts unsafe.Pointer, seats int, a, b int64) int64
func tieWideAVX512(view *windowView, starts unsafe.Pointer, seats int, a, b int64) int64

// A window adds to the seats a frame of T_est for each of the last few depths, in a ring
// that fits the first-level cache.
type window[T lane] struct {
	windowView
	seats[T]
	passes

	frames    array[T]
	frameSize int // in lanes
	frameMask int // the number of frames, less one
}

const (
	seatedRingBytes          = 16 << 10
	fewestFrames, mostFrames = 4, 64
)

func (w *window[T]) reset(t *seatedSet) {
	w.frameSize = blocksFor(t.k) * seatsPerBlock
	frames := min(max(seatedRingBytes/bytesIn[T]()>>bits.Len(uint(w.frameSize-1)), fewestFrames), mostFrames)
	w.frameMask = frames - 1
	w.frames = arrayOf(w.seats.reset(len(t.tasks), t.k, frames))
	w.columns = w.view(&t.keys)
}

// frame returns the T_est of each seat at a depth. An empty seat has 0.
func (w *window[T]) frame(depth int) array[T] {
	return w.frames.from(depth & w.frameMask * w.frameSize)
}

func (w *window[T]) run(p pass, frame array[T], size int, a, b int64) int64 {
	return p(&w.windowView, unsafe.Pointer(frame.first), size, a, b)
}

// late is the least key of a vertex that is not strongly feasible.
const late = -1

// visitChild writes the child's frame, with the delays that the waiting list has
// gathered, and returns its least key.
func (w *window[T]) visitChild(parent, child array[T], size int, finish int64) int64 {
	return w.visit(&w.windowView, unsafe.Pointer(parent.first), size, int64(uintptr(unsafe.Pointer(child.first))), finish)
}
