package restarts

import (
	"slices"
	"testing"

	"github.com/myopic-sched/myopic/internal/solver/model"
	"github.com/myopic-sched/myopic/kernel"
)

// Whatever the lanes round or cut off, each lane's order gives a schedule that breaks
// nothing but deadlines.
func TestEveryLaneReplaysToASchedule(t *testing.T) {
	for seed, shape := range shapes(1, 3, 8, 20, 50, 130) {
		p := shape.draw(uint64(seed))
		m := modelOf(p)
		if !Fits(m) || m.Features()&^Supports != 0 {
			t.Fatalf("%+v is refused", shape)
		}
		for i := range p.Tasks {
			p.Tasks[i].Deadline = 1 << 50
		}
		s := searchOf(m, 1, kernel.AnyPath)
		s.Step()
		for lane := range Lanes {
			if violations := kernel.Check(p, m.Export(p, s.replay(lane))); len(violations) > 0 {
				t.Fatalf("%+v, lane %d: %v", shape, lane, violations[0])
			}
		}
	}
}

func TestALaneStartsEachTaskAsEarlyAsThoseBeforeItAllow(t *testing.T) {
	compared := 0
	for seed, shape := range shapes(3, 8, 20, 21, 22, 50) {
		shape.tick = 1
		m := modelOf(shape.draw(uint64(seed)))
		s := searchOf(m, 1, kernel.AnyPath)
		s.Step()
		s.lanes.descend(s.kernels)
		for lane := range Lanes {
			want := &reference{m: m, Schedule: m.NewSchedule()}
			for _, task := range s.lanes.order {
				want.place(int(task[lane]))
			}
			if s.ticks.roundUp(m.Objective(want.Schedule)) == lastTick {
				continue
			}
			compared++
			for i, start := range want.Start {
				if got, want := ^s.lanes.earliest[i][lane], s.ticks.roundUp(start-s.ticks.origin); got != want {
					t.Fatalf("%+v: lane %d starts task %d at %d, want %d", shape, lane, i, got, want)
				}
			}
		}
	}
	if compared < 20*Lanes {
		t.Errorf("only %d lanes stayed within their ticks", compared)
	}
}

// A reference appends tasks by trying every tick. A placed task keeps what it takes
// from the beginning of time until it finishes.
type reference struct {
	*model.Schedule
	m      *model.Model
	placed []int
	taken  [][]model.Hold // in the same order
}

func (r *reference) place(i int) {
	start := r.m.Tasks[i].Release
	for _, link := range r.m.Predecessors(i) {
		start = max(start, r.Start[link.Task]+link.Lag)
	}
	for ; ; start++ {
		if holds, fits := r.try(&r.m.Tasks[i], start); fits {
			r.Start[i] = start
			r.placed = append(r.placed, i)
			r.taken = append(r.taken, holds)
			return
		}
	}
}

func (r *reference) try(t *model.Task, start int64) (holds []model.Hold, fits bool) {
	barred := make([]bool, 2*r.m.Units())
	used := make([]int64, len(r.m.Pools))
	for k, j := range r.placed {
		if r.m.Finish(r.Schedule, j) <= start {
			continue
		}
		for _, h := range r.taken[k] {
			barred[h^1], barred[h&^1] = true, true
		}
		for _, need := range r.m.Tasks[j].Needs {
			used[need.Pool] += need.Amount
		}
	}
	isBarred := func(h model.Hold) bool { return barred[h] }
	isShort := func(need model.Need) bool { return used[need.Pool]+need.Amount > r.m.Pools[need.Pool].Capacity }
	holds = slices.Clone(t.Holds)
	for _, c := range t.Choices {
		var offers []model.Hold
		for _, unit := range r.m.Sets[c.Set] {
			offers = append(offers, model.HoldOf(unit, c.Shared))
		}
		if c.Shared {
			slices.Reverse(offers)
		}
		if offers = slices.DeleteFunc(offers, isBarred); len(offers) < int(c.Count) {
			return nil, false
		}
		holds = append(holds, offers[:c.Count]...)
	}
	return holds, !slices.ContainsFunc(t.Holds, isBarred) && !slices.ContainsFunc(t.Needs, isShort)
}
