// Package improvement is local search. It finds better schedules, and proves nothing.
//
// An [Evolution] keeps a population of schedules, and breeds new ones from pairs of
// them. In a shop, where each task holds one machine, it improves each child by tabu
// search on critical blocks. Elsewhere it places the child serially, and justifies it
// backwards and forwards. An [Annealer] makes small changes to a single schedule,
// and a [Wheel] learns which tasks to start sooner.
package improvement

import (
	"math"

	"github.com/myopic-sched/myopic/internal/solver/method"
	"github.com/myopic-sched/myopic/internal/solver/model"
)

// An Evolution is a [method.Method].
//
// A child that is close to a member can only take that member's place. What counts as
// close shrinks to nothing over an epoch, so the population first explores and then
// converges. Each epoch starts afresh, and is longer than the last.
type Evolution struct {
	method.Means
	goal    method.Goal
	breeder breeder
	plan    plan

	members []member
	keys    []int64 // scratch
	rearing bool    // the breeder has a child in hand
	births  int     // in this epoch
	spread  float64 // the mean distance within its first population
}

type member struct {
	schedule *model.Schedule
	excess   int64
}

// A breeder makes and improves one child at a time.
type breeder interface {
	aim(m *model.Model)

	// cross writes keys, by task, that mix two parents.
	cross(keys []int64, mother, father *model.Schedule)

	// conceive starts on a child that takes the tasks in order of key.
	conceive(keys []int64)

	// rear works for a short while. It returns the child so far, which it may
	// overwrite later, or nil if time ran out.
	rear() (child member, grown bool)
}

// A plan sets the length of an epoch.
type plan struct {
	size, births float64
	closeness    float64 // at the start of an epoch, as a part of the spread
}

const (
	sizeGrowth   = 1.5
	birthsGrowth = 3

	// The best schedule so far joins this far into an epoch. Any sooner, and it would take over.
	bestJoins = 0.7
)

func newEvolution(goal method.Goal, means method.Means, b breeder, first plan) *Evolution {
	return &Evolution{Means: means, goal: goal, breeder: b, plan: first, keys: make([]int64, len(goal.Model.Tasks))}
}

// Aim keeps the population.
func (e *Evolution) Aim(goal method.Goal) {
	if goal.Model != e.goal.Model {
		e.breeder.aim(goal.Model)
		for k := range e.members {
			e.members[k].excess = goal.Model.Excess(e.members[k].schedule)
		}
		e.Meter.Spend(len(e.members) * len(e.keys))
	}
	e.goal = goal
}

// Step works on one child.
func (e *Evolution) Step() (report method.Report) {
	if !e.rearing {
		e.chooseKeys()
		e.breeder.conceive(e.keys)
	}
	child, grown := e.breeder.rear()
	e.rearing = !grown
	if child.schedule == nil {
		return report
	}
	if child.excess < e.goal.Excess {
		report.Schedule = child.schedule.Clone()
		e.goal.Excess = child.excess
	}
	if grown {
		e.admit(child)
	}
	return report
}

func (e *Evolution) chooseKeys() {
	e.births++
	if e.births > int(e.plan.births) {
		e.plan.size *= sizeGrowth
		e.plan.births *= birthsGrowth
		e.members = e.members[:0]
		e.births = 1
	}
	switch {
	case len(e.members) < int(e.plan.size):
		e.drawKeys()
	case e.births == int(e.plan.births*bestJoins):
		copy(e.keys, e.goal.Best.Start)
	default:
		mother := e.tournament(-1)
		e.breeder.cross(e.keys, e.members[mother].schedule, e.members[e.tournament(mother)].schedule)
	}
}

// drawKeys puts each task at a random time in the later part of its window.
func (e *Evolution) drawKeys() {
	m := e.goal.Model
	reach := e.Random.Float64()
	for i := range m.Tasks {
		t := &m.Tasks[i]
		latest := min(t.LatestStart(), max(t.Release, e.goal.Best.Start[i])*2+t.Duration)
		e.keys[i] = latest - int64(float64(latest-t.Release)*reach*e.Random.Float64())
	}
}

// tournament returns the better of two members, other than the one given.
func (e *Evolution) tournament(not int) int {
	for {
		a, b := e.Random.IntN(len(e.members)), e.Random.IntN(len(e.members))
		if e.members[b].excess < e.members[a].excess {
			a = b
		}
		if a != not {
			return a
		}
	}
}

// admit lets a child take the place of the nearest member if that is close, or else of the worst.
func (e *Evolution) admit(child member) {
	if len(e.members) < int(e.plan.size) {
		e.members = append(e.members, member{child.schedule.Clone(), child.excess})
		e.measureSpread()
		return
	}
	replaced := 0
	for k := range e.members {
		if e.members[k].excess > e.members[replaced].excess {
			replaced = k
		}
	}
	if child.excess > e.members[replaced].excess {
		return
	}
	near := 1 + e.spread*e.plan.closeness*(1-float64(e.births)/e.plan.births)
	nearest := near
	for k, other := range e.members {
		d := e.distance(child.schedule, other.schedule, near)
		if d < near && other.excess < child.excess {
			return
		}
		if d < nearest {
			replaced, nearest = k, d
		}
	}
	e.members[replaced].excess = child.excess
	copy(e.members[replaced].schedule.Start, child.schedule.Start)
	copy(e.members[replaced].schedule.Unit, child.schedule.Unit)
}

// measureSpread averages the distance from each new member to the one before.
func (e *Evolution) measureSpread() {
	if last := len(e.members) - 1; last > 0 {
		d := e.distance(e.members[last].schedule, e.members[last-1].schedule, math.Inf(1))
		e.spread += (d - e.spread) / float64(last)
	}
}

// distance adds up how far each task's start differs. It may stop once that is enough.
func (e *Evolution) distance(a, b *model.Schedule, enough float64) (sum float64) {
	const batch = 16
	for from := 0; from < len(a.Start) && sum < enough; from += batch {
		var part int64
		for i := from; i < min(from+batch, len(a.Start)); i++ {
			part += max(a.Start[i]-b.Start[i], b.Start[i]-a.Start[i])
		}
		sum += float64(part)
		e.Meter.Spend(batch / 2)
	}
	return sum
}
