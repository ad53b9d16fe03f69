//go:build amd64 && !purego

package simd

import (
	"math"
	"math/bits"
	"unsafe"

	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants/internal/columns"
	"github.com/myopic-sched/myopic/variants/internal/formula"
	"github.com/myopic-sched/myopic/variants/internal/order"
)

// A lane holds a time or a key.
type lane interface{ int32 | int64 }

func bytesIn[T lane]() int { return int(unsafe.Sizeof(T(0))) }

// seats holds a window of any size, for the original and the seated kernels. Its tasks
// sit in no order, so that nothing shifts when one leaves. A task's rank is its place
// in the order of deadlines.
type seats[T lane] struct {
	latest, bases, ranks array[T]     // by seat
	seatOf               array[int32] // by rank

	memory     []T
	seatMemory []int32
}

// seatColumns is what the assembly sees of the seats.
type seatColumns struct {
	latest, bases, ranks unsafe.Pointer
	keep, flip           int64 // see keyLayout
}

// The assembly takes the seats a block at a time.
const seatsPerBlock = 16

func blocksFor(seats int) int { return int(uint(seats+seatsPerBlock-1) / seatsPerBlock) }

// reset makes room for a window of k out of n tasks. It returns so many more columns,
// end to end, for the caller to use.
func (s *seats[T]) reset(n, k, more int) []T {
	size := blocksFor(k) * seatsPerBlock
	rest := aligned(&s.memory, (3+more)*size)
	s.latest, s.bases, s.ranks = arrayOf(rest), arrayOf(rest[size:]), arrayOf(rest[2*size:])
	s.seatMemory = columns.Sized(s.seatMemory, n)
	s.seatOf = arrayOf(s.seatMemory)
	for seat := k; seat < size; seat++ {
		s.empty(seat)
	}
	return rest[3*size:]
}

func (s *seats[T]) view(keys *keyLayout) seatColumns {
	return seatColumns{unsafe.Pointer(s.latest.first), unsafe.Pointer(s.bases.first), unsafe.Pointer(s.ranks.first), keys.keep, keys.flip}
}

func (s *seats[T]) fill(seat, rank int, t *scaledTimes) {
	*s.latest.at(seat), *s.bases.at(seat) = T(t.latest), T(t.base)
	*s.ranks.at(seat), *s.seatOf.at(rank) = T(rank), int32(seat)
}

// empty makes a seat one that is never late and never chosen, so long as its T_est is 0.
func (s *seats[T]) empty(seat int) { *s.latest.at(seat), *s.bases.at(seat) = never[T](), never[T]() }

// never returns a number that no time or key is above.
func never[T lane]() T {
	number := int64(math.MaxInt32)
	if unsafe.Sizeof(T(0)) > 4 {
		number = greatestWide
	}
	return T(number)
}

// greatestWide is above every time and key. The generator has the same value, and says why.
const greatestWide = 0x7fe0 << 48

// A key is H above the task's rank, so that one minimum finds the best task and
// breaks ties. Times are scaled so that a key is its base plus or minus T_est, or
// the base alone: no lane is ever multiplied.
type keyLayout struct {
	narrow     bool  // keys and times fit in 32 bits
	rankMask   int64 // 0 if the rank does not fit beside H, and ties take a pass of their own
	keep, flip int64 // a key is base + ((T_est & keep) ^ flip)

	perDeadline, perDuration int64 // in a base
	scale
}

// A scale multiplies times by perTick, and divides them again without a division.
type scale struct {
	perTick int64
	zeros   uint8  // at the end of perTick
	inverse uint64 // of the rest of it, modulo 2^64
}

func scaleOf(perTick int64) scale {
	zeros := bits.TrailingZeros64(uint64(perTick))
	odd, inverse := uint64(perTick>>zeros), uint64(1)
	for odd*inverse != 1 {
		inverse *= 2 - odd*inverse // Newton's method doubles the bits that are right
	}
	return scale{perTick, uint8(zeros), inverse}
}

func (s *scale) ticks(scaled int64) uint64 { return uint64(scaled) >> (s.zeros % 64) * s.inverse }

// restoreTimes turns scaled starts into the problem's own.
func (s scale) restoreTimes(placements []kernel.Placement, origin int64) {
	for i := range placements {
		placements[i].Start = origin + int64(s.ticks(placements[i].Start))
	}
}

// The most bits in a key, in each width of lane.
const narrowKeyBits, wideKeyBits = 31, 62

func layOutKeys(tasks *order.Tasks, o *kernel.Options) keyLayout {
	h, rankBits := formula.Of(o), bits.Len(uint(len(tasks.Index)))
	keyBits := bits.Len64(uint64(h.Greatest(tasks.Span())+1)) + rankBits
	if keyBits > wideKeyBits {
		rankBits = 0
	}
	keys := keyLayout{narrow: keyBits <= narrowKeyBits, rankMask: 1<<rankBits - 1, scale: scaleOf(1)}
	keys.perDeadline, keys.perDuration = h.Deadline<<rankBits, h.Duration<<rankBits
	if h.Start != 0 {
		keys.scale, keys.keep = scaleOf(max(h.Start, -h.Start)<<rankBits), -1
	}
	if h.Start < 0 {
		keys.flip = -1
	}
	return keys
}

// scaledTimes are a task's times, from the origin and multiplied by keyLayout.perTick.
type scaledTimes struct {
	arrival, duration, latest int64
	base                      int64 // the key at T_est = 0
}

func (t *scaledTimes) set(k *keyLayout, arrival, duration, deadline int64, rank int) {
	t.arrival = arrival * k.perTick
	t.duration = duration * k.perTick
	t.latest = (deadline - duration) * k.perTick
	// Flipping the bits of T_est gives one less than its negative.
	t.base = k.perDeadline*deadline + k.perDuration*duration + int64(rank)&k.rankMask - k.flip
}
