package portfolio

import (
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/bound"
	"github.com/myopic-sched/myopic/internal/solver/method"
	"github.com/myopic-sched/myopic/internal/solver/model"
	"github.com/myopic-sched/myopic/internal/solver/placement"
)

// Minimize lowers the objective of a solution, and raises its floor, until they meet or time is up.
func (t Team) Minimize(m *model.Model, from Outcome) Outcome {
	hasTime := func() bool { return t.Meter.Spend(2 * workPerTask * len(m.Tasks)) }
	out := from
	if m.Objective(out.Best) > out.Floor && hasTime() {
		out.Best = placement.LeftShift(m, out.Best, t.Meter)
	}
	if m.Objective(out.Best) > out.Floor && hasTime() {
		// Deadlines that follow from the objective put the longest chains first.
		tight := m.Within(m.Objective(out.Best))
		out.Floor = max(out.Floor, bound.Floor(tight, nil, t.Meter))
		if s := sketch(tight, t.Meter); s != nil && m.Excess(s) <= 0 && m.Objective(s) < m.Objective(out.Best) {
			out.Best, out.Method = s, Dispatch
		}
	}
	if m.Objective(out.Best) > out.Floor && hasTime() {
		if tasks := aboveFloor(m, out); hasTime() {
			t.minimizeAmong(m, tasks, &out)
		}
	}
	out.Solved = m.Objective(out.Best) <= out.Floor
	return out
}

// aboveFloor returns the tasks of the parts whose objective is above the floor. The others can stand.
func aboveFloor(m *model.Model, out Outcome) (tasks []int) {
	above := func(i int) bool { return m.Finish(out.Best, i)-m.Tasks[i].Due > out.Floor }
	for _, part := range m.Within(m.Objective(out.Best)).Parts() {
		if slices.ContainsFunc(part, above) {
			tasks = append(tasks, part...)
		}
	}
	slices.Sort(tasks)
	return tasks
}

func (t Team) minimizeAmong(whole *model.Model, tasks []int, out *Outcome) {
	m := whole.Subset(tasks)
	goal := goalBeyond(m, whole.Project(out.Best, tasks, m), out.Floor)
	out.Floor = goal.Floor
	if goal.Floor > goal.Limit {
		return
	}
	r := t.newRace(m, goal, out.Method)
	r.run(Unlimited)
	out.Best = out.Best.Clone()
	whole.Merge(out.Best, tasks, m, r.outcome.Best)
	out.Floor = r.goal.Floor
	out.Method = r.outcome.Method
}

// goalBeyond asks for a lower objective than that of best. Its Floor is above its Limit if there is plainly none.
func goalBeyond(m *model.Model, best *model.Schedule, floor int64) method.Goal {
	limit := m.Objective(best) - 1
	goal := method.Goal{Model: m.Within(limit), Best: best, Minimizing: true, Floor: floor, Limit: limit}
	goal.Excess = goal.Model.Excess(best)
	if firstMisfit(goal.Model) >= 0 {
		goal.Floor = max(floor, limit+1)
	}
	return goal
}
