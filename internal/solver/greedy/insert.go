package greedy

import (
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/effort"
	model "github.com/myopic-sched/myopic/internal/solver/independent"
)

// An Inserter takes tasks in order, and puts each in the first gap that fits it.
// So a processor can wait for an urgent task that has yet to arrive.
type Inserter struct {
	m     *model.Model
	busy  []timeline // by hold: when it cannot be had
	steps int

	keepProcessors bool // a task stays on the one that the schedule already gives it
}

// maxSteps bounds the search for one gap. After that the task goes at the end,
// which keeps the time linear on a huge problem.
const maxSteps = 1 << 13

// NewInserter returns an inserter for m.
func NewInserter(m *model.Model) *Inserter {
	return &Inserter{m: m, busy: make([]timeline, 2*m.Units())}
}

// Build fills in s, or returns false if time runs out.
func (in *Inserter) Build(order []int, s *model.Schedule, meter *effort.Meter) bool {
	in.reset()
	for _, i := range order {
		t := &in.m.Tasks[i]
		if s.Start[i] = in.place(t, t.Release, s.Unit); !meter.Spend(3 * in.steps) {
			return false
		}
	}
	return true
}

// Justify moves each task of s as late as it can go without making the schedule
// longer or the task late, and then as early. This closes gaps.
func (in *Inserter) Justify(s *model.Schedule, meter *effort.Meter) bool {
	m, end := in.m, in.m.Makespan(s)
	in.reset()
	for _, i := range model.Order(len(m.Tasks), func(i int) int64 { return -m.Finish(s, i) }) {
		t := &m.Tasks[i]
		mirrored := in.place(t, end-min(end, max(t.Deadline, m.Finish(s, i))), s.Unit)
		if s.Start[i] = end - mirrored - t.Duration; !meter.Spend(3*in.steps + 20) {
			return false
		}
	}
	return in.Build(s.ByStart(), s, meter)
}

func (in *Inserter) reset() {
	for h := range in.busy {
		in.busy[h] = in.busy[h][:0]
	}
}

// place books the first gap for t from the given time, and returns its start.
func (in *Inserter) place(t *model.Task, start int64, chosen []int32) int64 {
	in.steps = 0
	needs := len(t.Holds) + len(t.Choices)
	for k, agreed := 0, 0; agreed < needs; k, agreed = k+1, agreed+1 {
		if k == needs {
			k = 0
		}
		var fit int64
		if k < len(t.Holds) {
			fit = in.gap(t.Holds[k], start, t.Duration)
		} else if c := t.Choices[k-len(t.Holds)]; c.Pool == 0 && in.keepProcessors {
			fit = in.gap(model.HoldOf(chosen[c.Slot], false), start, t.Duration)
		} else {
			chosen[c.Slot], fit = in.gapInSet(c, start, t.Duration)
		}
		if fit > start {
			start, agreed = fit, 0
		}
	}
	for _, h := range t.Holds {
		in.book(h, span{start, start + t.Duration})
	}
	for _, c := range t.Choices {
		in.book(model.HoldOf(chosen[c.Slot], c.Shared), span{start, start + t.Duration})
	}
	return start
}

func (in *Inserter) gap(h model.Hold, start, duration int64) int64 {
	line := in.busy[h]
	in.steps += 2
	if len(line) == 0 || line[len(line)-1].to <= start {
		return start
	}
	if in.steps > maxSteps {
		return line[len(line)-1].to
	}
	for k := line.firstEndingAfter(start); k < len(line) && line[k].from < start+duration; k++ {
		start = line[k].to
		in.steps++
	}
	return start
}

func (in *Inserter) gapInSet(c model.Choice, start, duration int64) (unit int32, fit int64) {
	set := in.m.Sets[c.Set]
	for k := range set {
		u := set[k]
		if c.Shared {
			u = set[len(set)-1-k]
		}
		if at := in.gap(model.HoldOf(u, c.Shared), start, duration); at == start {
			return u, at
		} else if k == 0 || at < fit {
			unit, fit = u, at
		}
	}
	return unit, fit
}

func (in *Inserter) book(h model.Hold, busy span) {
	in.steps += 4
	in.busy[h^1].add(busy)
	if !h.Shared() {
		in.busy[h].add(busy)
	}
}

type span struct{ from, to int64 }

// A timeline is a sorted list of spans that do not touch.
type timeline []span

func (line timeline) firstEndingAfter(time int64) int {
	low, high := 0, len(line)
	for low < high {
		if middle := (low + high) / 2; line[middle].to <= time {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

func (line *timeline) add(s span) {
	l := *line
	if len(l) == 0 || l[len(l)-1].to < s.from {
		*line = append(l, s)
		return
	}
	first := l.firstEndingAfter(s.from - 1)
	end := first
	for ; end < len(l) && l[end].from <= s.to; end++ {
		s = span{min(s.from, l[end].from), max(s.to, l[end].to)}
	}
	if end == first+1 {
		l[first] = s
	} else {
		*line = slices.Replace(l, first, end, s)
	}
}
