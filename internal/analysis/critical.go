package analysis

import (
	"cmp"
	"slices"

	"github.com/myopic-sched/myopic/kernel"
)

// CriticalPath returns the tasks, first to last, that lead without a pause to the
// task that sets the result's figure: the latest task if lateness was minimised,
// and otherwise the last to finish. Each waits for the one before it, either as
// its successor or for a processor, a resource or a pool.
//
// It returns nil for a problem with no order among its tasks, or with periods.
func CriticalPath(p *kernel.Problem, r *kernel.Result) []int {
	if len(p.Order) == 0 || p.Cycle != nil || !r.HasSchedule() {
		return nil
	}
	w := newWalk(p, r.Schedule)
	var path []int
	for task, found := w.end(r.MinimizedLateness), true; found; task, found = w.awaited(task) {
		path = append(path, task)
	}
	slices.Reverse(path)
	return path
}

// A walk goes back through a schedule, from a task to the one that held it up.
type walk struct {
	p         *kernel.Problem
	held      Held
	demands   Demands
	placement []kernel.Placement // by task
	byFinish  []int
}

func newWalk(p *kernel.Problem, s kernel.Schedule) *walk {
	w := &walk{p: p, held: HeldIn(s), demands: DemandsOf(p), placement: make([]kernel.Placement, len(p.Tasks))}
	for _, at := range s.Placements {
		w.placement[at.Task] = at
		w.byFinish = append(w.byFinish, at.Task)
	}
	slices.SortFunc(w.byFinish, func(a, b int) int {
		return cmp.Or(cmp.Compare(w.finish(a), w.finish(b)), cmp.Compare(w.start(a), w.start(b)), a-b)
	})
	return w
}

func (w *walk) start(task int) int64  { return w.placement[task].Start }
func (w *walk) finish(task int) int64 { return w.start(task) + w.p.Tasks[task].Duration }

// end returns the task at which the path ends.
func (w *walk) end(byLateness bool) int {
	end := w.byFinish[len(w.byFinish)-1]
	if !byLateness {
		return end
	}
	lateness := func(task int) int64 { return w.finish(task) - w.p.Tasks[task].Deadline }
	for _, task := range w.byFinish {
		if !w.p.Tasks[task].NoDeadline && (w.p.Tasks[end].NoDeadline || lateness(task) >= lateness(end)) {
			end = task
		}
	}
	return end
}

// awaited returns a task without which the given one might have started sooner.
func (w *walk) awaited(task int) (other int, found bool) {
	start := w.start(task)
	for _, e := range w.demands.Predecessors(task) {
		event := w.finish(e.Before)
		if e.FromStart {
			event = w.start(e.Before)
		}
		if event+e.Delay == start {
			return e.Before, true
		}
	}
	t := &w.p.Tasks[task]
	if _, fixed := w.demands.FixedStart(task); fixed || start == t.Arrival || t.Duration == 0 {
		return 0, false
	}
	at, _ := slices.BinarySearchFunc(w.byFinish, start, func(other int, time int64) int {
		return cmp.Compare(w.finish(other), time)
	})
	for ; at < len(w.byFinish) && w.finish(w.byFinish[at]) == start; at++ {
		if other = w.byFinish[at]; w.start(other) < start && w.compete(other, task) {
			return other, true
		}
	}
	return 0, false
}

// compete reports whether the first task holds something that the second takes over.
func (w *walk) compete(first, second int) bool {
	for _, u := range w.p.Tasks[first].Uses {
		if slices.ContainsFunc(w.p.Tasks[second].Uses, func(v kernel.Use) bool {
			r := u.Resource()
			return v.Resource() == r && !(u.IsShared() && v.IsShared()) &&
				w.held.Instance(first, r) == w.held.Instance(second, r)
		}) {
			return true
		}
	}
	for _, need := range w.demands.Needs(first) {
		if need.Amount > 0 && slices.ContainsFunc(w.demands.Needs(second), func(other kernel.Need) bool {
			return other.Pool == need.Pool && other.Amount > 0
		}) {
			return true
		}
	}
	theirs := w.held.AllProcessors(w.placement[second])
	return slices.ContainsFunc(w.held.AllProcessors(w.placement[first]), func(q int) bool {
		return slices.Contains(theirs, q)
	})
}
