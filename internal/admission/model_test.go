package admission

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"testing"

	"github.com/myopic-sched/myopic/bench/generator"
	"github.com/myopic-sched/myopic/kernel"
)

// TestRandomHistories replays admissions, early finishes, cancellations and bad
// calls on random platforms. A model that sees only the answers and the plan
// checks each step, and in the end gives all that ran to the schedule checker.
func TestRandomHistories(t *testing.T) {
	histories := 1000
	if testing.Short() {
		histories = 200
	}
	seen := map[string]int{}
	for seed := range uint64(histories) {
		m := newModel(t, seed, seen)
		if seed%32 == 0 {
			m.makeLongPlan()
		}
		for range 100 {
			m.step()
		}
		m.checkAllThatRan()
	}
	for _, kind := range []string{"gap", "replan", "replan with instances", "finish", "cancel", "moved up", "withdrawal from a long plan", "bad call", reasonLate, reasonBlocked, reasonOverload, "overload confirmed", reasonBudget, reasonExhausted} {
		if seen[kind] < histories/20 {
			t.Errorf("the histories had only %d of %q", seen[kind], kind)
		}
	}
}

// Tight sets come while tasks run, so the restarts meet stand-ins and held instances.
func TestRestartsKeepEveryGuarantee(t *testing.T) {
	byRestarts := map[bool]int{} // by whether some resources have two instances
	for seed := range uint64(40) {
		params := generator.Defaults()
		params.SharedMemory = seed%2 == 0
		sets, err := generator.Sets(params, seed, 1)
		if err != nil {
			t.Fatal(err)
		}
		m := newModel(t, seed, map[string]int{})
		m.now, m.overhead = 0, 0
		m.platform = &kernel.Problem{Processors: sets[0].Processors, Resources: slices.Clone(sets[0].Resources)}
		doubled := seed%4 < 2
		if doubled {
			m.platform.Resources[0].Instances = 2
		}
		if m.c, err = New(m.platform, Options{Budget: 10 * leastRestartEvaluations}); err != nil {
			t.Fatal(err)
		}
		for i, task := range sets[0].Tasks {
			m.now = int64(i / 8)
			if d := m.admit(task); d.Admitted && d.Evaluations >= leastRestartEvaluations {
				byRestarts[doubled]++
			}
		}
		m.checkAllThatRan()
	}
	if byRestarts[false] < 10 || byRestarts[true] < 10 {
		t.Errorf("the restarts admitted only %v", byRestarts)
	}
}

type model struct {
	t        *testing.T
	seed     uint64
	random   *rand.Rand
	seen     map[string]int
	platform *kernel.Problem
	inUse    []int // the resources that tasks ask for
	overhead int64
	c        *Controller

	now      int64
	plan     []Slot
	admitted map[string]kernel.Task // with the durations that they really took
	last     map[string]Slot        // where each was last planned
}

func newModel(t *testing.T, seed uint64, seen map[string]int) *model {
	r := rand.New(rand.NewPCG(seed, 1))
	m := &model{t: t, seed: seed, random: r, seen: seen, admitted: map[string]kernel.Task{}, last: map[string]Slot{}}
	m.platform = &kernel.Problem{Processors: kernel.Numbered(1 + r.IntN(5))}
	mostInstances := oneOf(r, 1, 1, 3)
	for i := range oneOf(r, 0, 2, 5, 100) {
		m.platform.Resources = append(m.platform.Resources, kernel.Resource{Name: strconv.Itoa(i), Instances: 1 + r.IntN(mostInstances)})
	}
	m.inUse = r.Perm(len(m.platform.Resources))[:min(len(m.platform.Resources), 5)]
	m.now, m.overhead = oneOf[int64](r, 0, 1_790_000_000_000_000_000, math.MaxInt64-10_000), oneOf[int64](r, 0, 0, 1, 6)
	var err error
	if m.c, err = New(m.platform, Options{Overhead: m.overhead, K: oneOf(r, 0, 0, 2, kernel.All)}); err != nil {
		t.Fatal(err)
	}
	return m
}

func oneOf[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

func (m *model) require(ok bool, format string, args ...any) {
	if !ok {
		m.t.Helper()
		m.t.Fatalf("seed %d, time %d: %s\nplan: %v", m.seed, m.now, fmt.Sprintf(format, args...), m.plan)
	}
}

func planOf(t testing.TB, c *Controller, now int64) (plan []Slot) {
	t.Helper()
	if err := c.Plan(now, func(s Slot) {
		s.Uses, s.Instances = slices.Clone(s.Uses), slices.Clone(s.Instances)
		plan = append(plan, s)
	}); err != nil {
		t.Fatal(err)
	}
	return plan
}

func (m *model) makeLongPlan() {
	for range 2 * longPlan {
		t := m.randomTask()
		t.Deadline += 600
		m.admit(t)
	}
}

func (m *model) step() {
	m.now += oneOf[int64](m.random, 0, 0, 1, 2, 3, 7)
	m.plan = slices.DeleteFunc(m.plan, func(s Slot) bool { return s.Finish <= m.now })
	switch n := m.random.IntN(10); {
	case n < 7 || len(m.plan) == 0:
		m.admit(m.randomTask())
	case n < 9:
		m.withdraw(oneOf(m.random, m.plan[0], oneOf(m.random, m.plan...)))
	default:
		m.badCall(oneOf(m.random, m.plan...))
	}
}

func (m *model) randomTask() kernel.Task {
	r := m.random
	t := kernel.Task{Name: strconv.FormatUint(r.Uint64(), 36), Duration: r.Int64N(oneOf[int64](r, 4, 15, 15, 60)), NoDeadline: r.IntN(20) == 0}
	t.Arrival = oneOf(r, 0, m.now, m.now, m.now+r.Int64N(40))
	t.Deadline = max(t.Arrival, m.now) + t.Duration + r.Int64N(oneOf[int64](r, 10, 40, 120))
	for range oneOf(r, 0, 0, 1, 3) {
		t.Processors = append(t.Processors, r.IntN(len(m.platform.Processors)))
	}
	for _, resource := range m.inUse {
		if r.IntN(3) == 0 {
			t.Uses = append(t.Uses, oneOf(r, kernel.Exclusive(resource), kernel.Shared(resource)))
		}
	}
	return t
}

func (m *model) admit(t kernel.Task) Decision {
	answered := m.now + m.overhead
	gap, fits := earliestGap(m.platform, m.plan, t, answered)
	fixed := slices.DeleteFunc(slices.Clone(m.plan), func(s Slot) bool { return s.Start >= answered })
	_, possible := earliestGap(m.platform, fixed, t, answered)
	firm := slices.DeleteFunc(slices.Clone(m.plan), func(s Slot) bool { return s.Start >= answered && m.admitted[s.Name].NoDeadline })
	_, owed := earliestGap(m.platform, firm, t, answered)
	budget := oneOf[int64](m.random, 0, 0, 0, 0, 0, 40, 40, 3*leastRestartEvaluations)

	d, err := m.c.Admit(m.now, &t, budget)
	m.require(err == nil, "%v", err)
	m.require(!fits || d.Admitted && !d.Replanned && d.Start == gap, "%+v fits at %d, and the decision is %+v", t, gap, d)
	m.require(!owed || d.Admitted, "no task without a deadline gave way to %+v: %+v", t, d)
	overload := d.Reason == reasonOverload
	m.require(d.Proved == (!possible || overload), "%+v: possible is %v, and the decision is %+v", t, possible, d)
	if overload {
		m.confirmOverload(t, answered)
	}
	m.require(budget == 0 || d.Evaluations <= budget, "%d evaluations on a budget of %d", d.Evaluations, budget)
	if !d.Admitted {
		m.seen[d.Reason]++
		m.requireSamePlan()
		return d
	}
	t.Arrival = max(t.Arrival, answered)
	if t.NoDeadline {
		t.Deadline = math.MaxInt64
	}
	m.admitted[t.Name], m.last[t.Name] = t, Slot{t.Name, d.Start, d.Start + t.Duration, d.Processor, t.Uses, make([]int, len(t.Uses))}
	moves := m.follow("")
	m.require(d.Replanned || len(moves) == 0, "filling a gap moved %v", moves)
	m.require(m.last[t.Name].Start == d.Start && m.last[t.Name].Processor == d.Processor, "the plan belies %+v", d)
	switch {
	case !d.Replanned:
		m.seen["gap"]++
	case slices.ContainsFunc(t.Uses, func(u kernel.Use) bool { return m.platform.Resources[u.Resource()].Instances > 1 }):
		m.seen["replan with instances"]++
	default:
		m.seen["replan"]++
	}
	return d
}

// confirmOverload tries every way to share a short plan among the processors.
func (m *model) confirmOverload(t kernel.Task, answered int64) {
	const mostTasks = 10
	free := slices.Repeat([]int64{answered}, len(m.platform.Processors))
	tasks := []kernel.Task{t}
	for _, s := range m.plan {
		if s.Start < answered && s.Finish > s.Start {
			free[s.Processor] = max(free[s.Processor], s.Finish)
		} else if s.Finish > s.Start {
			tasks = append(tasks, m.admitted[s.Name])
		}
	}
	if len(tasks) <= mostTasks {
		slices.SortFunc(tasks, func(a, b kernel.Task) int { return cmp.Compare(a.Deadline, b.Deadline) })
		m.require(!fitsProcessors(tasks, free), "%+v is said to be too much, but the processors have time", t)
		m.seen["overload confirmed"]++
	}
}

func (m *model) withdraw(s Slot) {
	if s.Start < m.now {
		m.require(m.c.Finish(m.now, s.Name) == nil, "cannot finish %v", s)
		t := m.admitted[s.Name]
		t.Duration = m.now - s.Start
		m.admitted[s.Name] = t
		m.seen["finish"]++
	} else {
		m.require(m.c.Cancel(m.now, s.Name) == nil, "cannot cancel %v", s)
		delete(m.admitted, s.Name)
		m.seen["cancel"]++
	}
	for _, was := range m.follow(s.Name) {
		m.require(m.last[was.Name].Start < was.Start, "withdrawing %v moved %v to %v", s, was, m.last[was.Name])
		m.seen["moved up"]++
	}
	if len(m.plan) > max(longPlan, mostRefitted+len(m.platform.Processors)) {
		m.seen["withdrawal from a long plan"]++
	}
}

// badCall makes calls that must fail. Some are in the future, which must not come.
func (m *model) badCall(s Slot) {
	m.requireSamePlan()
	_, duplicate := m.c.Admit(m.now, &kernel.Task{Name: s.Name, NoDeadline: true}, 0)
	_, negative := m.c.Admit(m.now+50, &kernel.Task{Duration: -1}, 0)
	failures := []error{duplicate, negative, m.c.Finish(m.now+50, "nobody"), m.c.Cancel(m.now-1, s.Name), m.c.Cancel(max(m.now, s.Start+1), s.Name)}
	if s.Start > m.now {
		failures = append(failures, m.c.Finish(m.now, s.Name))
	}
	for i, err := range failures {
		m.require(err != nil, "bad call %d on %v succeeded", i, s)
	}
	m.requireSamePlan()
	m.seen["bad call"]++
}

func (m *model) requireSamePlan() {
	plan := planOf(m.t, m.c, m.now)
	m.require(len(plan)+len(m.plan) == 0 || reflect.DeepEqual(plan, m.plan), "the plan changed to %v", plan)
}

// follow reads the new plan, checks that no task was lost or moved against the
// rules, and returns the old places of those that moved.
func (m *model) follow(withdrawn string) (moved []Slot) {
	plan, answered := planOf(m.t, m.c, m.now), m.now+m.overhead
	m.require(slices.IsSortedFunc(plan, func(a, b Slot) int { return int(a.Start - b.Start) }), "%v is out of order", plan)
	byName := map[string]Slot{}
	for _, s := range plan {
		byName[s.Name] = s
	}
	for _, was := range m.plan {
		is, kept := byName[was.Name]
		m.require(kept == (was.Name != withdrawn), "%v: kept is %v", was, kept)
		if kept && !reflect.DeepEqual(is, was) {
			m.require(was.Start >= answered && is.Start >= answered, "%v moved to %v", was, is)
			moved = append(moved, was)
		}
	}
	maps.Copy(m.last, byName)
	m.plan = plan
	m.check(slices.Collect(maps.Keys(byName)))
	return moved
}

func (m *model) checkAllThatRan() { m.check(slices.Collect(maps.Keys(m.admitted))) }

func (m *model) check(names []string) {
	p, ran := *m.platform, kernel.Schedule{}
	for task, name := range names {
		s := m.last[name]
		p.Tasks = append(p.Tasks, m.admitted[name])
		ran.Placements = append(ran.Placements, kernel.Placement{Task: task, Processor: s.Processor, Start: s.Start})
		for i, u := range s.Uses {
			ran.Holdings = append(ran.Holdings, kernel.Holding{Task: task, Resource: u.Resource(), Instance: s.Instances[i]})
		}
	}
	broken := kernel.Check(&p, ran)
	m.require(broken == nil, "%v", broken)
}
