package main

import (
	"cmp"
	"math"
	"slices"
)

// The periodic families count in microseconds, on this many processors.
const (
	millisecond = 1000
	cores       = 4
)

// automotivePeriods are the periods of engine software in milliseconds, with their weights.
var automotivePeriods = []struct{ period, weight int64 }{
	{1, 3}, {2, 2}, {5, 2}, {10, 25}, {20, 25}, {50, 3}, {100, 20}, {200, 1}, {1000, 4},
}

// automotive draws pinned tasks with random offsets, some of which hold a lock.
// One round has about 60,000 jobs.
func automotive(d dice) document {
	const (
		tasks   = 600
		load    = 0.55
		locks   = 20
		lockers = 0.2
	)
	var periods []int64
	for _, p := range automotivePeriods {
		periods = append(periods, slices.Repeat([]int64{p.period * millisecond}, int(p.weight))...)
	}
	// Slower tasks run for longer, but none for as long as the shortest period.
	sizes := make([]float64, tasks)
	var demand float64
	for i := range sizes {
		period := float64(periods[i%len(periods)])
		sizes[i] = (0.1 + d.Float64()) * math.Cbrt(period)
		demand += sizes[i] / period
	}
	doc := document{Processors: cores}
	busy := make([]float64, cores)
	for i, size := range sizes {
		t := task{Period: periods[i%len(periods)], Duration: int64(math.Round(size * load * cores / demand))}
		t.Arrival = d.Int64N(t.Period)
		core := slices.Index(busy, slices.Min(busy))
		busy[core] += float64(t.Duration) / float64(t.Period)
		t.Processors = []any{core}
		if d.chance(lockers) {
			t.Exclusive = []string{resourceName(d.IntN(locks))}
		}
		doc.add(t)
	}
	return doc
}

// strictlyPeriodic draws tasks with no start jitter, for which a table is planted and then hidden.
func strictlyPeriodic(pinned bool) func(dice) document {
	return func(d dice) document {
		var tasks []task
		for core := range cores {
			var planted []slot
			for planted == nil {
				planted = plantTable(d)
			}
			for _, s := range planted {
				t := task{Period: s.period, Duration: s.duration, StartJitter: new(int64)}
				if pinned {
					t.Processors = []any{core}
				}
				tasks = append(tasks, t)
			}
		}
		doc := document{Processors: cores}
		for _, i := range d.Perm(len(tasks)) {
			doc.add(tasks[i])
		}
		return doc
	}
}

// A slot is the place of a strictly periodic task.
type slot struct{ period, duration, offset int64 }

// frame divides all of strictPeriods, some of which do not divide each other.
const frame = 10 * millisecond

var strictPeriods = []int64{frame, 2 * frame, 4 * frame, 5 * frame, 10 * frame, 20 * frame}

// plantTable fills one processor, or returns nil if the tasks that it drew found no room.
func plantTable(d dice) []slot {
	const (
		tasks = 50
		load  = 0.7
	)
	shares := make([]float64, tasks)
	var total float64
	for i := range shares {
		shares[i] = 0.1 + d.Float64()
		total += shares[i]
	}
	slots := make([]slot, tasks)
	for i, share := range shares {
		period := strictPeriods[d.IntN(len(strictPeriods))]
		slots[i] = slot{period: period, duration: int64(math.Round(float64(period) * load * share / total))}
	}
	slices.SortStableFunc(slots, func(a, b slot) int { return cmp.Compare(a.period, b.period) })
	for i := 1; i < tasks; i++ {
		offsets := freeOffsets(slots[i], slots[:i])
		if offsets == nil {
			return nil
		}
		slots[i].offset = offsets[d.IntN(len(offsets))]
	}
	return slots
}

// freeOffsets returns the offsets for s that clash with no slot, among those at which one ends in some frame.
func freeOffsets(s slot, placed []slot) (offsets []int64) {
	for _, before := range placed {
		for s.offset = (before.offset + before.duration) % frame; s.offset+s.duration <= s.period; s.offset += frame {
			if !slices.ContainsFunc(placed, s.clashes) {
				offsets = append(offsets, s.offset)
			}
		}
	}
	return offsets
}

// clashes reports whether two tasks ever overlap. Their starts come at every
// distance that equals that of their offsets modulo the periods' common divisor.
func (s slot) clashes(other slot) bool {
	divisor := s.period
	for rest := other.period; rest != 0; {
		divisor, rest = rest, divisor%rest
	}
	distance := ((other.offset-s.offset)%divisor + divisor) % divisor
	return distance < s.duration || distance > divisor-other.duration
}
