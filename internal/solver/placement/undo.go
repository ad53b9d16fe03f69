package placement

import (
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/model"
)

// This file has what a search needs of a frontier in order to go back, and to
// compare one frontier with another.

type change struct {
	at  *int64
	old int64
}

// Push is like Place, but Pop can undo it.
func (f *Frontier) Push(i int, s *model.Schedule) {
	f.pushes = append(f.pushes, len(f.changes))
	t := &f.m.Tasks[i]
	for _, h := range t.Holds {
		f.save(&f.free[h], &f.free[h^1])
	}
	for _, c := range t.Choices {
		for _, u := range s.Chosen(c) {
			f.save(&f.free[model.HoldOf(u, false)], &f.free[model.HoldOf(u, true)])
		}
	}
	for _, need := range t.Needs {
		f.save(&f.pools[need.Pool].ended, &f.pools[need.Pool].used)
	}
	for _, link := range f.m.Successors(i) {
		f.save(&f.ready[link.Task])
	}
	f.Place(i, s)
}

func (f *Frontier) save(places ...*int64) {
	for _, at := range places {
		f.changes = append(f.changes, change{at, *at})
	}
}

// Pop undoes the last Push, which was of task i.
func (f *Frontier) Pop(i int, s *model.Schedule) {
	first := f.pushes[len(f.pushes)-1]
	for _, c := range f.changes[first:] {
		*c.at = c.old
	}
	f.changes = f.changes[:first]
	f.pushes = f.pushes[:len(f.pushes)-1]
	finish := f.m.Finish(s, i)
	for _, need := range f.m.Tasks[i].Needs {
		pool := &f.pools[need.Pool]
		at := len(pool.bookings) - 1
		for pool.bookings[at].finish != finish {
			at--
		}
		pool.bookings = slices.Delete(pool.bookings, at, at+1)
	}
	for _, link := range f.m.Successors(i) {
		f.waitsOn[link.Task]++
	}
}

// A Wait says that something cannot be had before a time: a hold, an amount of a
// pool, or the start of a task whose predecessors hold it back.
type Wait struct {
	until, amount int64
	kind          waitKind
	index         int32
}

type waitKind uint8

const (
	forHold waitKind = iota
	forPool
	forPredecessors
)

// AppendWaits appends the waits beyond now that placed task i causes, other than for pools.
func (f *Frontier) AppendWaits(waits []Wait, i int, s *model.Schedule, now int64) []Wait {
	for _, link := range f.m.Successors(i) {
		if until := s.Start[i] + link.Lag; until > now && until > f.m.Tasks[link.Task].Release {
			waits = append(waits, Wait{until: until, kind: forPredecessors, index: link.Task})
		}
	}
	finish := f.m.Finish(s, i)
	if finish <= now {
		return waits
	}
	// A unit that cannot be shared cannot be had alone either, so one wait says it all.
	for _, h := range f.m.Tasks[i].Holds {
		waits = append(waits, Wait{until: finish, kind: forHold, index: int32(h ^ 1)})
	}
	for _, c := range f.m.Tasks[i].Choices {
		for _, u := range s.Chosen(c) {
			waits = append(waits, Wait{until: finish, kind: forHold, index: int32(model.HoldOf(u, !c.Shared))})
		}
	}
	return waits
}

// AppendPoolWaits appends the waits beyond now for amounts of the pools.
func (f *Frontier) AppendPoolWaits(waits []Wait, now int64) []Wait {
	for k := range f.pools {
		left := f.m.Pools[k].Capacity
		for _, b := range slices.Backward(f.pools[k].bookings) {
			if b.finish <= now {
				break
			}
			left -= b.amount
			waits = append(waits, Wait{until: b.finish, amount: left + 1, kind: forPool, index: int32(k)})
		}
	}
	return waits
}

// Imposes reports whether the tasks that start from now on must wait at least as
// long as all the waits say.
func (f *Frontier) Imposes(waits []Wait, now int64) bool {
	for _, w := range waits {
		until := now
		switch {
		case w.until <= now:
		case w.kind == forHold:
			until = f.free[w.index]
		case w.kind == forPool:
			until = f.enough(model.Need{Pool: w.index, Amount: w.amount}, now)
		default:
			until = f.ready[w.index]
		}
		if until < w.until {
			return false
		}
	}
	return true
}

// PoolRoom returns the amount times the time that a pool has left between two times.
func (f *Frontier) PoolRoom(pool int32, from, to int64) int64 {
	room := f.m.Pools[pool].Capacity * (to - from)
	for _, b := range slices.Backward(f.pools[pool].bookings) {
		if b.finish <= from {
			break
		}
		room -= b.amount * (min(b.finish, to) - from)
	}
	return room
}
