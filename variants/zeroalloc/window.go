package zeroalloc

import "math"

// The loops over a window. Which tasks conflict and which is best cannot be
// predicted, so each is written for the compiler to make free of branches.

// infeasible is the position of the first candidate of a vertex that has none.
const infeasible = -1

// first returns the position of the least H, if the window is strongly feasible.
func (s *searcher) first(window []entry) int {
	base, slope := s.table.Base, s.table.Slope
	latest := s.table.Latest[:len(base)]
	position, least, slack := 0, int64(math.MaxInt64), int64(0)
	for i, e := range window {
		h := base[e.rank] + slope*e.start
		slack |= latest[e.rank] - e.start
		position ^= (position ^ i) & int((h-least)>>63)
		least = min(least, h)
	}
	if slack < 0 {
		return infeasible
	}
	return position
}

// after returns the position of the candidate that follows the one at last.
func (s *searcher) after(window []entry, last int) int {
	base, slope := s.table.Base, s.table.Slope
	floor := base[window[last].rank] + slope*window[last].start
	position, least := 0, int64(math.MaxInt64)
	for i, e := range window {
		h := base[e.rank] + slope*e.start
		// Up to last, an equal H has been tried as well.
		tried := (h - floor + int64(i-last-1)>>63) >> 63
		h |= tried & math.MaxInt64
		position ^= (position ^ i) & int((h-least)>>63)
		least = min(least, h)
	}
	return position
}

// delayExactly copies window to kept without the task at position, and delays to
// finish each task that waits for a slot in raises.
func delayExactly(kept, window []entry, position int, waits []uint64, raises uint64, finish int64) {
	for i := range kept {
		e := window[i+1+(i-position)>>63]
		until := finish
		if waits[e.rank]&raises == 0 {
			until = 0
		}
		kept[i] = entry{max(e.start, until), e.rank}
	}
}
