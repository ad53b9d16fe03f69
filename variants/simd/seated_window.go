//go:build amd64 && !purego

package simd

import (
	"math"
	"math/bits"
	"unsafe"

	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants/internal/columns"
)

// A lane holds a time or a key.
type lane interface{ int32 | int64 }

// The passes take the seats a block at a time.
const seatsPerBlock = 16

func blocksFor(seats int) int { return int(uint(seats+seatsPerBlock-1) / seatsPerBlock) }

// windowView is all that the assembly sees.
type windowView struct {
	latest, bases, ranks unsafe.Pointer // columns, with a lane for each seat
	keep, flip           int64          // see keyLayout
	waitingList
}

// A pass goes over the frame at starts. The generator says what each one does.
type pass func(view *windowView, starts unsafe.Pointer, blocks int, a, b int64) int64

type passes struct{ visit, next, tie pass }

var narrowPasses = [...]passes{
	kernel.AVX2:   {visit: visitNarrowAVX2, next: nextNarrowAVX2},
	kernel.AVX512: {visit: visitNarrowAVX512, next: nextNarrowAVX512},
}

var widePasses = [...]passes{
	kernel.AVX2:   {visitWideAVX2, nextWideAVX2, tieWideAVX2},
	kernel.AVX512: {visitWideAVX512, nextWideAVX512, tieWideAVX512},
}

func visitNarrowAVX2(view *windowView, starts unsafe.Pointer, blocks int, a, b int64) int64
func visitNarrowAVX512(view *windowView, starts unsafe.Pointer, blocks int, a, b int64) int64
func visitWideAVX2(view *windowView, starts unsafe.Pointer, blocks int, a, b int64) int64
func visitWideAVX512(view *windowView, starts unsafe.Pointer, blocks int, a, b int64) int64
func nextNarrowAVX2(view *windowView, starts unsafe.Pointer, blocks int, a, b int64) int64
func nextNarrowAVX512(view *windowView, starts unsafe.Pointer, blocks int, a, b int64) int64
func nextWideAVX2(view *windowView, starts unsafe.Pointer, blocks int, a, b int64) int64
func nextWideAVX512(view *windowView, starts unsafe.Pointer, blocks int, a, b int64) int64
func tieWideAVX2(view *windowView, starts unsafe.Pointer, blocks int, a, b int64) int64
func tieWideAVX512(view *windowView, starts unsafe.Pointer, blocks int, a, b int64) int64

// A window has a seat for each of its tasks, in no order, so that nothing shifts when
// one leaves. Each depth has a frame of T_est, in a ring that fits the first-level cache.
type window[T lane] struct {
	windowView
	passes

	latest, bases, ranks []T
	seatOf               []int32 // by rank

	ring      []T
	seats     int // in a frame
	frameMask int // the number of frames, less one
	memory    []T
}

const (
	seatedRingBytes          = 16 << 10
	fewestFrames, mostFrames = 4, 64
)

func (w *window[T]) reset(t *seatedSet, accounts int) {
	laneBytes := int(unsafe.Sizeof(T(0)))
	w.seats = blocksFor(t.k) * seatsPerBlock
	frames := min(max(seatedRingBytes/laneBytes>>bits.Len(uint(w.seats-1)), fewestFrames), mostFrames)
	w.frameMask = frames - 1
	w.memory = columns.Sized(w.memory, (3+frames)*w.seats+cacheLine/laneBytes)
	rest := w.memory[int(-uintptr(unsafe.Pointer(&w.memory[0]))%cacheLine)/laneBytes:]
	w.latest, w.bases, w.ranks, w.ring = rest[:w.seats], rest[w.seats:2*w.seats], rest[2*w.seats:3*w.seats], rest[3*w.seats:]
	w.seatOf = columns.Sized(w.seatOf, len(t.tasks))
	for seat := t.k; seat < w.seats; seat++ {
		w.empty(seat)
	}

	view := &w.windowView
	view.latest, view.bases, view.ranks = unsafe.Pointer(&w.latest[0]), unsafe.Pointer(&w.bases[0]), unsafe.Pointer(&w.ranks[0])
	view.keep, view.flip = t.keys.keep, t.keys.flip
	view.waitingList.reset(accounts, blocksFor(t.k), len(t.tasks)+t.uses)
}

// frame returns the T_est of each seat at a depth. An empty seat has 0.
func (w *window[T]) frame(depth int) []T { return w.ring[depth&w.frameMask*w.seats:][:w.seats] }

func (w *window[T]) fill(seat, rank int, t *seatedTask) {
	w.latest[seat], w.bases[seat], w.ranks[seat], w.seatOf[rank] = T(t.latest), T(t.base), T(rank), int32(seat)
}

// empty gives a seat numbers that are never late and never chosen.
func (w *window[T]) empty(seat int) {
	never := int64(math.MaxInt32)
	if unsafe.Sizeof(T(0)) > 4 {
		never = greatestWide
	}
	w.latest[seat], w.bases[seat] = T(never), T(never)
}

// greatestWide is above every time and key. The generator has the same value, and says why.
const greatestWide = 0x7fe0 << 48

func (w *window[T]) run(p pass, frame []T, size int, a, b int64) int64 {
	return p(&w.windowView, unsafe.Pointer(&frame[0]), blocksFor(size), a, b)
}

// late is the least key of a vertex that is not strongly feasible.
const late = -1

// visitChild writes the child's frame, with the delays that the waiting list has
// gathered, and returns its least key.
func (w *window[T]) visitChild(parent, child []T, size int, finish int64) int64 {
	distance := uintptr(unsafe.Pointer(&child[0])) - uintptr(unsafe.Pointer(&parent[0]))
	return w.run(w.visit, parent, size, int64(distance), finish)
}
