package words

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/bound"
	"github.com/myopic-sched/myopic/internal/solver/effort"
	"github.com/myopic-sched/myopic/internal/solver/model"
	"github.com/myopic-sched/myopic/kernel"
)

// Conflict explains why some tasks of m have no schedule. They were cut down from a wider conflict.
func Conflict(p *kernel.Problem, m *model.Model, wider, tasks []int, minimal bool) string {
	c := newConflict(p, m, tasks)
	text := cmp.Or(c.chain(), clash(p, m, tasks))
	if text == "" {
		text = c.overload()
	}
	if text == "" {
		text = c.noOrder(minimal)
		if len(wider) > len(tasks) && len(wider) <= maxRecounted {
			if more := newConflict(p, m, wider).overload(); more != "" {
				text += "; and with some tasks outside this conflict, " + more
			}
		}
	}
	if !minimal {
		text += " (the conflict may not be minimal: a longer time limit may cut it down)"
	}
	return text
}

// maxRecounted keeps an aside from taking noticeable time.
const maxRecounted = 10_000

// A conflict is a model with no schedule.
type conflict struct {
	terms
	given, m *model.Model // m is tightened
}

func newConflict(p *kernel.Problem, m *model.Model, tasks []int) conflict {
	given := m.Subset(tasks)
	return conflict{terms{p}, given, given.Tightened()}
}

func (c conflict) name(i int) string { return c.task(int(c.m.Tasks[i].Index)) }

func (c conflict) names(tasks []int) string { return list(c.m.Indexes(tasks), c.task) }

func (c conflict) at(time int64) string { return c.time(c.m.Time(time)) }

func (c conflict) lasting(duration int64) string { return c.length(c.m.Grain * duration) }

func (c conflict) span(from, to int64) string {
	return fmt.Sprintf("between %s and %s", c.at(from), c.at(to))
}

// chain explains a task that its predecessors alone make late, if there is one.
func (c conflict) chain() string {
	for last := range c.m.Tasks {
		t := &c.m.Tasks[last]
		if t.Release <= c.given.Tasks[last].LatestStart() {
			continue
		}
		chain := []int{last}
		for i := last; c.m.Tasks[i].Release > c.given.Tasks[i].Release; chain = append(chain, i) {
			links := c.m.Predecessors(i)
			binds := func(l model.Link) bool { return c.m.Tasks[l.Task].Release+l.Lag == c.m.Tasks[i].Release }
			i = int(links[slices.IndexFunc(links, binds)].Task)
		}
		slices.Reverse(chain)
		limit := fmt.Sprintf("finish before %s, but it is due at %s", c.at(t.Release+t.Duration), c.at(c.given.Tasks[last].Deadline))
		if slices.ContainsFunc(c.p.FixedStarts, func(f kernel.FixedStart) bool { return f.Task == int(t.Index) }) {
			limit = fmt.Sprintf("start before %s, but its start is fixed at %s", c.at(t.Release), c.at(c.given.Tasks[last].Release))
		}
		return fmt.Sprintf("%s must run in that order, so %s cannot %s", list(chain, c.name), c.name(last), limit)
	}
	return ""
}

// clash explains a conflict among the jobs of two strictly periodic tasks, if they must meet.
func clash(p *kernel.Problem, m *model.Model, tasks []int) string {
	var series []int32
	for _, i := range tasks {
		if k := m.Tasks[i].Series; len(series) <= 2 && !slices.Contains(series, k) {
			series = append(series, k)
		}
	}
	if len(series) != 2 || slices.Contains(series, 0) {
		return ""
	}
	jobs := slices.Concat(m.Series[series[0]-1].Jobs, m.Series[series[1]-1].Jobs)
	slices.Sort(jobs)
	c := newConflict(p, m, jobs)
	c.m.Round = cmp.Or(m.Round, c.m.Series[0].Period*int64(len(c.m.Series[0].Jobs))) // a single round, which is known to fail
	found := bound.FindClash(c.m, effort.Unhurried())
	if found == nil {
		return ""
	}
	a, b := &c.m.Tasks[found.A.Jobs[0]], &c.m.Tasks[found.B.Jobs[0]]
	return fmt.Sprintf("%s starts exactly every %s and %s every %s, so whatever their offsets they meet on %s: "+
		"together they need %s, but the greatest common divisor of their periods is only %s",
		c.series(int(a.Index)), c.lasting(found.A.Period), c.series(int(b.Index)), c.lasting(found.B.Period),
		list(c.contested(), itself), c.lasting(a.Duration+b.Duration), c.lasting(found.Divisor))
}

// overload explains too much work for a span of time, if counting finds that.
func (c conflict) overload() string {
	meter := effort.Unhurried()
	loads := bound.Loads(c.m, meter)
	o := bound.FindOverload(c.m, loads, meter)
	if o == nil {
		o = bound.FindOverload(c.m, bound.Cliques(c.m, loads, len(c.m.Tasks), meter), meter)
	}
	if o == nil {
		return ""
	}
	who, when := c.names(o.Tasks()), c.span(o.From, o.To)
	if o.EachRound {
		when = "in each round"
	} else if c.m.Ordered() {
		who = "given their order, " + who
	}
	if o.Pool != nil && !o.Pool.OfUnits || float64(o.Work)*float64(c.m.Grain) > model.Far {
		mean := above(float64(o.Work)/float64(o.To-o.From), float64(o.Capacity))
		return fmt.Sprintf("%s need on average %s of %s %s, where there is room for %d", who, mean, c.wanted(&o.Group), when, o.Capacity)
	}
	work, room := c.lasting(o.Work), c.lasting(o.Capacity*(o.To-o.From))
	if o.Units == nil && o.Pool == nil {
		return fmt.Sprintf("%s exclude one another and need %s %s, where there is room for %s", who, work, when, room)
	}
	return fmt.Sprintf("%s need %s for %s %s, where there is room for %s", who, c.wanted(&o.Group), work, when, room)
}

// wanted names what a group competes for.
func (c conflict) wanted(g *bound.Group) string {
	switch {
	case g.Pool != nil && !g.Pool.OfUnits:
		return c.pool(g.Pool.Source)
	case g.Pool != nil && g.Pool.Source == model.Processors:
		return fmt.Sprintf("the %d processors", g.Capacity)
	case g.Pool != nil:
		return c.instances(g.Pool.Source)
	case g.Units == nil:
		return "the time"
	case c.m.ResourceOf[g.Units[0]] != 0:
		return c.instances(c.m.Resources[c.m.ResourceOf[g.Units[0]]].Source)
	}
	processors := make([]int, len(g.Units))
	for k, u := range g.Units {
		processors[k] = int(u)
	}
	return c.processors(processors)
}

// noOrder explains a conflict that only a search could prove.
func (c conflict) noOrder(minimal bool) string {
	m := c.m
	who, what := c.names(m.EveryTask()), list(c.contested(), itself)
	features := m.Features()
	if len(m.Tasks) == 2 && features&(model.Precedences|model.Seams|model.Jitter|model.Circle) == 0 {
		return fmt.Sprintf("%s both need %s, and neither can go first: %s, and %s", who, what, c.tooLate(0, 1), c.tooLate(1, 0))
	}
	var rules []string
	if features&(model.Precedences|model.Seams) != 0 {
		rules = append(rules, "their order")
	}
	if features&model.Jitter != 0 {
		rules = append(rules, "their bounds on start jitter")
	}
	if slices.ContainsFunc(c.given.Tasks, func(t model.Task) bool { return t.Release == t.LatestStart() }) && len(c.p.FixedStarts) > 0 {
		rules = append(rules, "their fixed starts")
	}
	when := c.span(m.Span())
	if features&(model.Seams|model.Circle) != 0 {
		when = "in a table that repeats every " + c.lasting(m.Round)
	}
	if what == "" {
		return fmt.Sprintf("%s cannot keep %s %s", who, list(append(rules, "their deadlines"), itself), when)
	}
	fault := "every order misses a deadline"
	if rules != nil {
		fault = "no schedule keeps " + list(append(rules, "their deadlines"), itself)
	}
	text := fmt.Sprintf("%s compete for %s %s, and a complete search found that %s", who, what, when, fault)
	if i := outsized(m); i >= 0 && minimal {
		t := &m.Tasks[i]
		text += fmt.Sprintf(": the others leave no gap for %s, which needs %s at a stretch %s", c.name(i), c.lasting(t.Duration), c.span(t.Release, t.Deadline))
	}
	return text
}

func (c conflict) tooLate(first, second int) string {
	a, b := &c.m.Tasks[first], &c.m.Tasks[second]
	return fmt.Sprintf("%s cannot finish before %s but %s must start by %s",
		c.name(first), c.at(a.Release+a.Duration), c.name(second), c.at(b.LatestStart()))
}

// outsized returns the task that is more than twice as long as any other, or -1.
func outsized(m *model.Model) int {
	order := model.Order(len(m.Tasks), func(i int) int64 { return -m.Tasks[i].Duration })
	if len(order) > 2 && m.Tasks[order[0]].Duration > 2*m.Tasks[order[1]].Duration {
		return order[0]
	}
	return -1
}

// contested names the processors, resources and pools that more tasks want than they can serve.
func (c conflict) contested() (names []string) {
	m := c.m
	type count struct{ alone, shared int64 }
	units, pools := make([]count, m.Units()), make([]count, len(m.Pools))
	add := func(to *count, amount int64, shared bool) {
		if shared {
			to.shared = 1
		} else {
			to.alone = min(to.alone+amount, model.Far)
		}
	}
	chosen := m.ChosenResources()
	for i := range m.Tasks {
		for _, h := range m.Tasks[i].Holds {
			add(&units[h.Unit()], 1, h.Shared())
		}
		for _, choice := range m.Tasks[i].Choices {
			add(&units[m.Resources[choice.Resource].First], int64(choice.Count), choice.Shared)
		}
		for _, need := range m.Tasks[i].Needs {
			add(&pools[need.Pool], need.Amount, false)
		}
	}
	short := func(of count, capacity int64) bool { return of.alone+of.shared > capacity }
	if processors := m.Resources[0]; chosen[0] && (processors.Named || short(units[0], int64(processors.Size))) {
		names = append(names, "the processors")
	}
	for q := 0; q < int(m.Resources[0].Size) && !chosen[0]; q++ {
		if short(units[q], 1) {
			names = append(names, c.processors([]int{q}))
		}
	}
	for _, r := range m.Resources[1:] {
		if short(units[r.First], int64(r.Size)) {
			names = append(names, c.resource(r.Source))
		}
	}
	for k := range m.Pools {
		if pool := &m.Pools[k]; short(pools[k], pool.Capacity) {
			names = append(names, c.wanted(&bound.Group{Pool: pool, Capacity: pool.Capacity}))
		}
	}
	return names
}
