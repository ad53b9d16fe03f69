package zeroalloc

import (
	"math"
	"math/bits"

	"github.com/myopic-sched/myopic/variants/internal/columns"
)

// A window seats its tasks in no order, so that nothing shifts when one leaves.
//
// Which tasks conflict and which is best cannot be predicted, so each loop over it
// is written for the compiler to make free of branches.
type window struct {
	table *columns.Table
	keys  keyLayout
	seats []seat
}

type seat struct {
	key    int64 // at T_est = 0
	latest int64
	waits  uint64
	rank   int32
}

// A key is H, then the rank, then the position, so that one minimum finds the best
// task, breaks ties and says where it sits.
type keyLayout struct {
	fits          bool  // in 63 bits; if not, H and rank are compared one by one
	perH, perRank int64 // powers of 2
	perTick       int64 // of T_est
}

func layOutKeys(t *columns.Table) keyLayout {
	var base, start int64
	for rank := range t.Base {
		base, start = max(base, t.Base[rank], -t.Base[rank]), max(start, t.Latest[rank])
	}
	// Keys count only at a strongly feasible vertex, where no start is past the latest.
	greatestH := base + max(t.Slope, -t.Slope)*start
	positionBits := bits.Len(uint(min(t.Options.K, len(t.Base))))
	lowBits := bits.Len(uint(len(t.Base))) + positionBits
	return keyLayout{bits.Len64(uint64(greatestH))+lowBits < 62, 1 << lowBits, 1 << positionBits, t.Slope << lowBits}
}

func (w *window) seat(position int, rank int32) {
	t, s := w.table, &w.seats[position]
	s.key = t.Base[rank]*w.keys.perH + int64(rank)*w.keys.perRank + int64(position)
	s.latest, s.waits, s.rank = t.Latest[rank], t.Waits[rank], rank
}

// infeasible is the position of the first candidate of a vertex that has none.
const infeasible = -1

// first returns the position of the least H, if the window is strongly feasible.
func (w *window) first(starts []int64) int { return w.delay(starts, starts, 0, 0) }

// delay copies starts to child, raises to finish those of the tasks that wait for a
// slot in raises, and returns first(child).
func (w *window) delay(child, starts []int64, raises uint64, finish int64) int {
	least, slack := delayAndRank(child, starts, w.seats, raises, finish, w.keys.perTick)
	switch {
	case slack < 0:
		return infeasible
	case !w.keys.fits:
		return w.wideAfter(child, math.MinInt64, 0)
	}
	return int(least & (w.keys.perRank - 1))
}

// delayAndRank is the hot loop. Inlined, it would run short of registers.
//
//go:noinline
func delayAndRank(child, starts []int64, seats []seat, raises uint64, finish, perTick int64) (least, slack int64) {
	starts, seats, least = starts[:len(child)], seats[:len(child)], math.MaxInt64
	for i := len(child) - 1; i >= 0; i-- {
		s, start := &seats[i], starts[i]
		if delayed := max(start, finish); s.waits&raises != 0 {
			start = delayed
		}
		child[i] = start
		slack |= s.latest - start
		least = min(least, s.key+perTick*start)
	}
	return least, slack
}

// after returns the position of the candidate that follows the one at last.
func (w *window) after(starts []int64, last int) int {
	seats, perTick := w.seats[:len(starts)], w.keys.perTick
	if !w.keys.fits {
		return w.wideAfter(starts, w.h(starts, last), seats[last].rank)
	}
	floor := seats[last].key + perTick*starts[last] + 1
	above := uint64(math.MaxUint64) // a key below the floor wraps round, and loses
	for i, start := range starts {
		above = min(above, uint64(seats[i].key+perTick*start-floor))
	}
	return int((floor + int64(above)) & (w.keys.perRank - 1))
}

// wideAfter returns the position of the first candidate past the given H and rank.
func (w *window) wideAfter(starts []int64, floor int64, floorRank int32) int {
	position, least := 0, int64(math.MaxInt64)
	for i := range starts {
		h, rank := w.h(starts, i), w.seats[i].rank
		if (h < least || h == least && rank < w.seats[position].rank) && (h > floor || h == floor && rank > floorRank) {
			position, least = i, h
		}
	}
	return position
}

func (w *window) h(starts []int64, position int) int64 {
	return w.table.Base[w.seats[position].rank] + w.table.Slope*starts[position]
}
