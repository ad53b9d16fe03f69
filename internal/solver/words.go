package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	model "github.com/myopic-sched/myopic/internal/solver/independent"
	"github.com/myopic-sched/myopic/kernel"
)

// Misfit reports whether some task of p cannot fit its own window, and if so makes
// result say so.
func Misfit(p *kernel.Problem, result *kernel.Result) bool {
	for i := range p.Tasks {
		t := &p.Tasks[i]
		if t.Duration <= t.Deadline-t.Arrival {
			continue
		}
		w := wording{p}
		result.Status, result.Method, result.Conflict, result.Minimal = kernel.Infeasible, methodBound, []int{i}, true
		if t.Deadline < t.Arrival {
			result.Reason = fmt.Sprintf("%s is due at %s, before it arrives at %s", w.task(i), w.time(t.Deadline), w.time(t.Arrival))
		} else {
			result.Reason = fmt.Sprintf("%s needs %s, but has only %s between its arrival at %s and its deadline at %s",
				w.task(i), w.length(t.Duration), w.length(t.Deadline-t.Arrival), w.time(t.Arrival), w.time(t.Deadline))
		}
		return true
	}
	return false
}

// explain cuts the conflict of v down, and writes it to result with its reason.
func (r run) explain(p *kernel.Problem, m *model.Model, v verdict, result *kernel.Result) {
	w := wording{p}
	smaller, minimal := r.shrink(m, v)
	result.Conflict, result.Minimal = indexes(m, smaller.conflict), minimal
	if smaller.overload != nil {
		result.Reason = w.overload(smaller.overload)
	} else if result.Reason = w.noOrder(m.Subset(smaller.conflict), minimal); v.overload != nil {
		result.Reason += "; more widely, " + w.overload(v.overload)
	}
	if !minimal {
		result.Reason += " (the conflict may not be minimal: a longer time limit may cut it down)"
	}
}

// indexes returns the tasks' indexes in the problem.
func indexes(m *model.Model, tasks []int) []int {
	all := make([]int, len(tasks))
	for k, i := range tasks {
		all[k] = m.Tasks[i].Index
	}
	return all
}

// wording writes about a problem in its user's terms.
type wording struct{ p *kernel.Problem }

func (w wording) overload(o *overload) string {
	m := o.m
	who, work, room := list(indexes(m, o.Tasks), w.task), w.length(o.Work), w.length(o.Capacity*(o.To-o.From))
	if o.Units == nil {
		return fmt.Sprintf("%s exclude one another and need %s %s, where there is room for %s", who, work, w.span(m, o.From, o.To), room)
	}
	return fmt.Sprintf("%s need %s for %s %s, where there is room for %s", who, w.units(m, o.Units), work, w.span(m, o.From, o.To), room)
}

// noOrder describes a conflict, the whole of m, that only a search could prove.
func (w wording) noOrder(m *model.Model, minimal bool) string {
	who, what := list(indexes(m, everyTask(m)), w.task), list(w.contested(m), func(name string) string { return name })
	if len(m.Tasks) == 2 {
		a, b := &m.Tasks[0], &m.Tasks[1]
		return fmt.Sprintf("%s both need %s, and neither can go first: %s, and %s", who, what, w.tooLate(m, a, b), w.tooLate(m, b, a))
	}
	from, to := m.Span()
	text := fmt.Sprintf("%s compete for %s %s, and a complete search found that every order misses a deadline", who, what, w.span(m, from, to))
	if t := outsized(m); t != nil && minimal {
		text += fmt.Sprintf(": the others leave no gap for %s, which needs %s at a stretch %s", w.task(t.Index), w.length(t.Duration), w.span(m, t.Release, t.Deadline))
	}
	return text
}

func (w wording) tooLate(m *model.Model, first, second *model.Task) string {
	return fmt.Sprintf("%s cannot finish before %s but %s must start by %s",
		w.task(first.Index), w.time(m.Origin+first.Release+first.Duration), w.task(second.Index), w.time(m.Origin+second.Deadline-second.Duration))
}

// outsized returns the task that is more than twice as long as any other, or nil.
func outsized(m *model.Model) *model.Task {
	order := model.Order(len(m.Tasks), func(i int) int64 { return -m.Tasks[i].Duration })
	if longest := &m.Tasks[order[0]]; longest.Duration > 2*m.Tasks[order[1]].Duration {
		return longest
	}
	return nil
}

func (w wording) span(m *model.Model, from, to int64) string {
	return fmt.Sprintf("between %s and %s", w.time(m.Origin+from), w.time(m.Origin+to))
}

// contested names the processors and resources that more tasks want than they can serve.
func (w wording) contested(m *model.Model) (names []string) {
	users, alone := make([]int32, m.Units()), make([]int32, m.Units())
	chosen := make([]bool, len(m.Pools))
	for i := range m.Tasks {
		for _, h := range m.Tasks[i].Holds {
			if users[h.Unit()]++; !h.Shared() {
				alone[h.Unit()]++
			}
		}
		for _, c := range m.Tasks[i].Choices {
			first := m.Pools[c.Pool].First
			if users[first]++; !c.Shared {
				alone[first]++
			}
			chosen[c.Pool] = true
		}
	}
	wanted := func(u, instances int32) bool { return alone[u]+min(1, users[u]-alone[u]) > instances }
	if processors := m.Pools[0].Size; !chosen[0] {
		for u := range processors {
			if wanted(u, 1) {
				names = append(names, w.units(m, []int32{u}))
			}
		}
	} else if !m.Pools[0].Uniform || wanted(0, processors) {
		names = append(names, "the processors")
	}
	for _, pool := range m.Pools[1:] {
		if wanted(pool.First, pool.Size) {
			names = append(names, w.resource(pool.Resource))
		}
	}
	return names
}

func (w wording) units(m *model.Model, units []int32) string {
	pool := m.Pools[m.PoolOf[units[0]]]
	processor := func(u int32) string { return w.p.Processors[u] }
	switch {
	case pool.Resource != model.Processors && pool.Size == 1:
		return w.resource(pool.Resource)
	case pool.Resource != model.Processors:
		return fmt.Sprintf("the %d instances of %s", pool.Size, w.resource(pool.Resource))
	case len(units) == 1:
		return "processor " + processor(units[0])
	case len(units) == int(pool.Size):
		return fmt.Sprintf("the %d processors", pool.Size)
	}
	return "processors " + list(slices.Sorted(slices.Values(units)), processor)
}

func (w wording) task(i int) string {
	return cmp.Or(w.p.Tasks[i].Name, fmt.Sprintf("task number %d", i+1))
}

func (w wording) resource(r int) string {
	return "resource " + cmp.Or(w.p.Resources[r].Name, fmt.Sprintf("number %d", r+1))
}

func (w wording) time(ticks int64) string {
	return strings.TrimSpace(w.p.Unit.Format(ticks) + " " + w.p.Unit.Name)
}

func (w wording) length(ticks int64) string {
	switch {
	case w.p.Unit != kernel.Unit{}:
		return w.time(ticks)
	case ticks == 1:
		return "1 tick"
	}
	return w.time(ticks) + " ticks"
}

// list writes "a, b and c", and cuts a long list short.
func list[T any](items []T, name func(T) string) string {
	const most = 8
	var names []string
	for _, item := range items {
		if len(items) > most && len(names) == most-3 {
			names = append(names, fmt.Sprintf("%d others", len(items)-len(names)))
			break
		}
		names = append(names, name(item))
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return strings.Join(names, "")
}

// reach is how far a run got that has no answer.
type reach struct {
	tasks    int
	sketched bool
	late     int // in the best schedule
	open     int // tasks in the parts that are undecided
}

func (r reach) describe(ctx context.Context) string {
	if !r.sketched {
		return stopped(ctx) + " before a first schedule was built" + advice(ctx)
	}
	text := fmt.Sprintf("%s with no schedule and no proof: a greedy schedule misses %d of %d deadlines", stopped(ctx), r.late, r.tasks)
	if r.open < r.tasks {
		text += fmt.Sprintf(", and all but %d tasks are settled", r.open)
	}
	return text + advice(ctx)
}

func interrupted(ctx context.Context) bool { return errors.Is(ctx.Err(), context.Canceled) }

func stopped(ctx context.Context) string {
	if interrupted(ctx) {
		return "the run was interrupted"
	}
	return "time ran out"
}

func advice(ctx context.Context) string {
	if interrupted(ctx) {
		return "; let it run for longer"
	}
	return "; try a longer time limit, more workers, another seed or later deadlines"
}
