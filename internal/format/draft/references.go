package draft

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/suggest"
	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/kernel"
)

// An Edge orders two tasks by name, from outside the file that lists them.
type Edge struct {
	Place string // with the name of its own file
	Link         // the predecessor
	After string // the successor
}

// references are what tasks say of other tasks. Those may come later in the file,
// so names are resolved at the end.
type references struct {
	links      [][]link // in blocks, so that none is copied as they grow
	linkCount  int
	delays     []linkDelay
	exclusions []reference
	alone      []int
	ids        []reference

	byName, byID directory
}

// A reference is a name, and the task that gives it.
type reference struct {
	name string
	task int32
}

// A link orders a task and the one that it names.
type link struct {
	name              string
	task              int32
	before, fromStart bool // before says that task comes first
}

// A linkDelay is the delay of a link and then, once links are resolved, of a precedence.
type linkDelay struct {
	times.Time
	index int
}

// A directory finds a task by one kind of name.
type directory struct {
	*Index
	tasks []int32 // by name's number, or nil if they are the same; ambiguous if several have the name
}

const missing, ambiguous = -1, -2

func (d directory) find(name string) int {
	number := d.Find(name)
	if number < 0 || d.tasks == nil {
		return number
	}
	return int(d.tasks[number])
}

// Order makes one task follow another. Tasks count from 0, in the order of Add.
func (b *Builder) Order(before, after int) error {
	if b.ignoresOrder() {
		return nil
	}
	b.problem.Order = append(b.problem.Order, kernel.Precedence{Before: before, After: after})
	return cmp.Or(checkUses(int64(len(b.problem.Order))), b.charge(edgeBytes))
}

func (b *Builder) ignoresOrder() bool {
	if b.IgnorePrecedence && !b.orderIgnored {
		b.orderIgnored = true
		b.Warn("ignoring the precedence between tasks: the schedule may break it")
	}
	return b.IgnorePrecedence
}

// IgnoreOrder notes that a field states an order, which the user has asked to ignore.
func (b *Builder) IgnoreOrder(field string) {
	b.Ignore(field)
	if !b.orderIgnored {
		b.orderIgnored = true
		b.Warn("ignoring the precedence in field %.80q: the schedule may break it", field)
	}
}

func (b *Builder) addReferences(task int, t *Task) error {
	r := &b.references
	for _, name := range t.Excludes {
		r.exclusions = append(r.exclusions, reference{name, int32(task)})
	}
	if t.Alone {
		r.alone = append(r.alone, task)
	}
	if len(t.After)+len(t.Before) == 0 || b.ignoresOrder() {
		return nil
	}
	if err := checkUses(int64(r.linkCount + len(t.After) + len(t.Before))); err != nil {
		return err
	}
	return cmp.Or(b.addLinks(task, t.After, false), b.addLinks(task, t.Before, true))
}

func (b *Builder) addLinks(task int, links []Link, before bool) error {
	r := &b.references
	for _, l := range links {
		if l.Delay.Digits < 0 {
			return negative(Delay, l.Delay)
		}
		if !l.Delay.IsZero() {
			b.scaled = b.scaled || l.Delay.Scale != times.Scale{}
			r.delays = append(r.delays, linkDelay{l.Delay, r.linkCount})
		}
		if r.linkCount%batch == 0 {
			r.links = append(r.links, make([]link, 0, batch))
		}
		block := &r.links[len(r.links)-1]
		*block = append(*block, link{l.Name, int32(task), before, l.FromStart})
		r.linkCount++
	}
	return nil
}

func (b *Builder) settleReferences() error {
	r := &b.references
	if len(r.links)+len(r.exclusions)+len(b.Edges) > 0 {
		b.listTasks()
	}
	if err := b.settleLinks(); err != nil {
		return err
	}
	if err := b.settleEdges(); err != nil {
		return err
	}
	if circle := b.problem.Circle(); circle != nil {
		return fmt.Errorf("%s: the order of the tasks is a circle, so none of them can start: %s",
			b.Place(b.sources[circle[0]].at), b.describeCircle(circle))
	}
	return b.settleExclusions()
}

// listTasks fills the directories.
func (b *Builder) listTasks() {
	r := &b.references
	r.byName.Index = &b.taskNames
	if len(b.taskNames.Names) < len(b.problem.Tasks) { // it lacks the names that we made up
		r.byName.Index = new(Index)
		r.byName.Reserve(len(b.problem.Tasks))
		for i := range b.problem.Tasks {
			r.byName.Add(b.problem.Tasks[i].Name)
		}
	}
	r.byID.Index = new(Index)
	for _, id := range r.ids {
		if number := r.byID.Add(id.name); number < len(r.byID.tasks) {
			r.byID.tasks[number] = ambiguous
		} else {
			r.byID.tasks = append(r.byID.tasks, id.task)
		}
	}
}

// findTask returns the task with a name or an ID. role is what the name stands for.
func (b *Builder) findTask(name, role string) (int, error) {
	r := &b.references
	named, identified := r.byName.find(name), r.byID.find(name)
	switch {
	case named != missing && identified >= 0:
		return 0, fmt.Errorf("%s %.80q is the name of one task and the ID of another, %.80q; rename the first",
			role, name, b.problem.Tasks[identified].Name)
	case named != missing:
		return named, nil
	case identified == ambiguous:
		return 0, fmt.Errorf("%s %.80q is the ID of several tasks; give its name", role, name)
	case identified == missing:
		return 0, fmt.Errorf("unknown %s %.80q: no task has that name%s", role, name, suggest.Hint(name, r.byName.Names))
	}
	return identified, nil
}

func (b *Builder) settleLinks() error {
	r := &b.references
	for i := range r.delays {
		r.delays[i].index += len(b.problem.Order)
	}
	b.problem.Order = slices.Grow(b.problem.Order, r.linkCount)
	for _, block := range r.links {
		if err := b.settleBlock(block); err != nil {
			return err
		}
	}
	return nil
}

func (b *Builder) settleBlock(links []link) (err error) {
	r := &b.references
	var names [batch]string
	for i := range links {
		names[i] = links[i].name
	}
	found := r.byName.findBatch(names[:len(links)])
	for i, l := range links {
		other := int(found[i])
		if other == missing || len(r.ids) > 0 {
			if other, err = b.findTask(l.name, l.role()); err != nil {
				return b.errorIn(int(l.task), err)
			}
		}
		edge := kernel.Precedence{Before: other, After: int(l.task), FromStart: l.fromStart}
		if l.before {
			edge.Before, edge.After = edge.After, edge.Before
		}
		b.problem.Order = append(b.problem.Order, edge)
	}
	return nil
}

// role says what the named task is to the one that names it.
func (l link) role() string {
	if l.before {
		return "successor"
	}
	return "predecessor"
}

func (b *Builder) settleEdges() error {
	if len(b.Edges) == 0 || b.ignoresOrder() {
		return nil
	}
	for _, e := range b.Edges {
		before, errBefore := b.findTask(e.Name, "predecessor")
		after, errAfter := b.findTask(e.After, "successor")
		if err := cmp.Or(errBefore, errAfter); err != nil {
			return fmt.Errorf("%s: %w", e.Place, err)
		}
		if !e.Delay.IsZero() {
			b.scaled = b.scaled || e.Delay.Scale != times.Scale{}
			b.references.delays = append(b.references.delays, linkDelay{e.Delay, len(b.problem.Order)})
		}
		b.problem.Order = append(b.problem.Order, kernel.Precedence{Before: before, After: after, FromStart: e.FromStart})
	}
	return nil
}

func (b *Builder) describeCircle(circle []int) string {
	const mostListed = 100
	var names []string
	for _, task := range circle[:min(len(circle), mostListed)] {
		names = append(names, fmt.Sprintf("%.80q", b.problem.Tasks[task].Name))
	}
	if len(circle) > mostListed {
		names = append(names, fmt.Sprintf("%d more", len(circle)-mostListed))
	}
	return strings.Join(append(names, names[0]), " before ")
}
