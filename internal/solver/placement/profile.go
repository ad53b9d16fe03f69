package placement

import (
	"math/bits"

	"github.com/myopic-sched/myopic/internal/solver/model"
)

// A profile is what is left of a few pools over time.
//
// Each pool is a field of one word, under a guard bit that is set. Taking more than
// a field has borrows its guard, so one subtraction tests all the pools.
type profile struct {
	levels []level // by time; the first is from 0, and the last is full
	full   uint64  // the capacities and the guards
	guards uint64
}

// A level lasts until the next.
type level struct {
	from int64
	left uint64
}

// A draw is a task's needs of the pools of one profile, in their fields.
type draw struct {
	profile *profile
	amounts uint64
}

// packPools returns profiles for all the pools, and each task's draws on them.
func packPools(m *model.Model) (profiles []*profile, draws [][]draw) {
	type field struct {
		profile *profile
		shift   int
	}
	fields := make([]field, len(m.Pools))
	used := 64
	for k, pool := range m.Pools {
		width := bits.Len64(uint64(pool.Capacity))
		if used+width+1 > 64 {
			profiles = append(profiles, new(profile))
			used = 0
		}
		p := profiles[len(profiles)-1]
		fields[k] = field{p, used}
		p.guards |= 1 << (used + width)
		p.full |= p.guards | uint64(pool.Capacity)<<used
		used += width + 1
	}
	draws = make([][]draw, len(m.Tasks))
	var all []draw
	for i := range m.Tasks {
		first := len(all)
		for _, need := range m.Tasks[i].Needs {
			f := fields[need.Pool]
			if len(all) == first || all[len(all)-1].profile != f.profile {
				all = append(all, draw{profile: f.profile})
			}
			all[len(all)-1].amounts |= uint64(need.Amount) << f.shift
		}
		draws[i] = all[first:]
	}
	return profiles, draws
}

func (p *profile) reset() { p.levels = append(p.levels[:0], level{0, p.full}) }

// levelAt returns the number of the level that holds at a time. It looks from the
// end, where most tasks go.
func (p *profile) levelAt(time int64) int {
	at := len(p.levels) - 1
	for stride := 1; p.levels[at].from > time; stride += stride/4 + 1 {
		at = max(0, at-stride)
	}
	for at+1 < len(p.levels) && p.levels[at+1].from <= time {
		at++
	}
	return at
}

// gap returns the first start, from the given one, with enough left for a duration.
func (d draw) gap(start, duration int64, steps *int) int64 {
	levels := d.profile.levels
	if *steps > maxSteps {
		return max(start, levels[len(levels)-1].from)
	}
	guards := d.profile.guards
	first := d.profile.levelAt(start)
	k := first
	for ; k+1 < len(levels) && levels[k].from < start+duration; k++ {
		if (levels[k].left-d.amounts)&guards != guards {
			start = levels[k+1].from
		}
	}
	*steps += 6 + (k-first)/2
	return start
}

func (d draw) book(s span) {
	p := d.profile
	at := p.levelAt(s.from)
	if p.levels[at].from < s.from {
		p.split(at, s.from)
		at++
	}
	for ; p.levels[at].from < s.to; at++ {
		if at+1 == len(p.levels) || p.levels[at+1].from > s.to {
			p.split(at, s.to)
		}
		p.levels[at].left -= d.amounts
	}
}

// split makes two levels of one, the second from the given time.
func (p *profile) split(at int, time int64) {
	p.levels = append(p.levels, level{})
	copy(p.levels[at+1:], p.levels[at:])
	p.levels[at+1].from = time
}
