// Package packing serves independent tasks that share one window and each take one
// processor, as a suite of tests does. Their order does not matter, so the problem is
// bin packing, and a search of loads is far quicker than any search of schedules.
//
// A [Balancer] evens out the loads. A [Search] is complete, for a few dozen tasks.
package packing

import (
	"github.com/myopic-sched/myopic/internal/solver/method"
	"github.com/myopic-sched/myopic/internal/solver/model"
)

// Supports is the kinds of constraint that the methods obey, if [Fits] agrees.
const Supports = model.Choices | model.Pools

const (
	maxDealing  = 1 << 26 // tasks × processors, which is the work of setting up
	workPerTask = 20
)

// Fits reports whether m is a problem of bin packing.
func Fits(m *model.Model) bool {
	first := &m.Tasks[0]
	for i := range m.Tasks {
		t := &m.Tasks[i]
		if !takesOneProcessor(m, t) || t.Release != first.Release || t.Deadline != first.Deadline || t.Due != first.Due {
			return false
		}
	}
	return processorCount(m) <= maxDealing/int64(len(m.Tasks))
}

// alike reports whether the model has made the processors a pool, since nobody tells them apart.
func alike(m *model.Model) bool { return len(m.Pools) == 1 }

func takesOneProcessor(m *model.Model, t *model.Task) bool {
	units := len(t.Holds) + len(t.Choices)
	if alike(m) {
		return units == 0 && len(t.Needs) == 1 && t.Needs[0].Amount == 1
	}
	return units == 1 && len(t.Needs) == 0
}

func processorCount(m *model.Model) int64 {
	if alike(m) {
		return m.Pools[0].Capacity
	}
	return int64(m.Units())
}

// bins are the processors, and the tasks that each has been given.
type bins struct {
	method.Means
	goal  method.Goal
	room  int64   // in the window
	tasks [][]int // by processor
	loads []int64 // by processor
	every []int32 // all the processors
}

func newBins(goal method.Goal, means method.Means) bins {
	count := processorCount(goal.Model)
	b := bins{Means: means, tasks: make([][]int, count), loads: make([]int64, count)}
	for q := range int32(count) {
		b.every = append(b.every, q)
	}
	b.aim(goal)
	return b
}

func (b *bins) aim(goal method.Goal) {
	b.goal = goal
	b.room = goal.Model.Tasks[0].Deadline - goal.Model.Tasks[0].Release
}

func (b *bins) duration(task int) int64 { return b.goal.Model.Tasks[task].Duration }

func (b *bins) longestFirst() []int {
	return model.Order(len(b.goal.Model.Tasks), func(task int) int64 { return -b.duration(task) })
}

func (b *bins) eligible(task int) []int32 {
	switch t := &b.goal.Model.Tasks[task]; {
	case len(t.Choices) == 1:
		return b.goal.Model.Sets[t.Choices[0].Set]
	case len(t.Holds) == 1:
		return b.every[t.Holds[0].Unit():][:1]
	}
	return b.every
}

func (b *bins) give(task int, processor int32) {
	b.tasks[processor] = append(b.tasks[processor], task)
	b.loads[processor] += b.duration(task)
}

// schedule runs each processor's tasks back to back.
func (b *bins) schedule() *model.Schedule {
	m := b.goal.Model
	b.Meter.Spend(workPerTask * len(m.Tasks))
	s := m.NewSchedule()
	for processor, tasks := range b.tasks {
		free := m.Tasks[0].Release
		for _, i := range tasks {
			s.Start[i] = free
			free += b.duration(i)
			for _, c := range m.Tasks[i].Choices {
				s.Unit[c.Slot] = int32(processor)
			}
		}
	}
	return s
}
