package kernel

import "slices"

// Circle returns tasks that each come before the next, and the last before the
// first, so that none can start. It returns nil if p.Order has no such circle.
// Every index in p.Order must be that of a task.
func (p *Problem) Circle() []int {
	backward := func(e Precedence) bool { return e.Rounds == 0 && e.Before >= e.After }
	if !slices.ContainsFunc(p.Order, backward) {
		return nil
	}
	waiting := p.unmetPredecessors()

	// Each task that still waits has a predecessor that waits too.
	task := -1
	predecessor := make([]int32, len(p.Tasks))
	for _, e := range p.Order {
		if e.Rounds == 0 && waiting[e.Before] > 0 {
			predecessor[e.After] = int32(e.Before)
			task = e.After
		}
	}
	if task < 0 {
		return nil
	}
	// So a walk backwards must come to a task for the second time.
	for waiting[task] > 0 {
		waiting[task] = 0
		task = int(predecessor[task])
	}
	circle := []int{task}
	for at := int(predecessor[task]); at != task; at = int(predecessor[at]) {
		circle = append(circle, at)
	}
	slices.Reverse(circle)
	first := slices.Index(circle, slices.Min(circle))
	return slices.Concat(circle[first:], circle[:first])
}

// unmetPredecessors runs every task that can run, and returns how many
// predecessors each task still waits for.
func (p *Problem) unmetPredecessors() []int32 {
	waiting := make([]int32, len(p.Tasks))
	firstEdge := make([]int32, len(p.Tasks)) // these two link each task's edges, counting from 1
	nextEdge := make([]int32, len(p.Order))
	for k, e := range p.Order {
		if e.Rounds == 0 {
			waiting[e.After]++
			nextEdge[k] = firstEdge[e.Before]
			firstEdge[e.Before] = int32(k + 1)
		}
	}
	var ready []int
	for task, count := range waiting {
		if count == 0 {
			ready = append(ready, task)
		}
	}
	for len(ready) > 0 {
		task := ready[len(ready)-1]
		ready = ready[:len(ready)-1]
		for k := firstEdge[task]; k != 0; k = nextEdge[k-1] {
			after := p.Order[k-1].After
			waiting[after]--
			if waiting[after] == 0 {
				ready = append(ready, after)
			}
		}
	}
	return waiting
}
