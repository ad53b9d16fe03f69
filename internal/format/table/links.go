package table

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/suggest"
	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/internal/format/vocabulary"
	"github.com/myopic-sched/myopic/internal/lazy"
)

// This file reads the cells that refer to other tasks.

// A directory finds tasks by the names and IDs that other rows call them.
type directory struct {
	built bool
	names []string // by task
	keys  []key    // in the order in which they are tried
	loose *key     // the names as foldName has them; made when a reference needs it

	// A name that several tasks have means the one of the row's own job or scope,
	// whose full name has these around it.
	prefix, suffix string
}

// A key is one way to refer to a task.
type key struct {
	column *column // nil for the tasks' names
	values draft.Index
	tasks  []int // by value; several if more than one task has it
}

const several = -2

func (k *key) add(value string, task int) {
	if value == "" {
		return
	}
	if at := k.values.Add(value); at < len(k.tasks) {
		k.tasks[at] = several
	} else {
		k.tasks = append(k.tasks, task)
	}
}

// find returns the task, several, or -1.
func (k *key) find(value string) int {
	if at := k.values.Find(value); at >= 0 {
		return k.tasks[at]
	}
	return -1
}

// mayBeID recognises a column that numbers the rows, under a header that names no task.
func (c *column) mayBeID() bool {
	if c.isRead() || c.chosen || c.repeats {
		return false
	}
	usual := isOneOf(c.Key, "no", "nr", "number", "index", "row", "key", "code", "uid", "wbs", "step", "ref")
	return c.isID || !c.isEmpty() && (usual || c.Key == "" && c.index == 0 || c.index == 0 && c.Says("id no key"))
}

// buildDirectory lists the tasks, since a row may refer to a later one.
func (r *reader) buildDirectory() {
	d := &r.directory
	if d.built {
		return
	}
	d.built = true
	d.keys = []key{{}}
	for i := range r.layout {
		if c := &r.layout[i]; c.mayBeID() {
			d.keys = append(d.keys, key{column: c})
		}
	}
	// Of "ID" and "WBS", it is the ID that project tools refer to.
	slices.SortStableFunc(d.keys[1:], func(a, b key) int { return idRank(a.column) - idRank(b.column) })
	hasID := len(d.keys) > 1
	if (r.job != nil || r.scope != nil) && r.name != nil {
		d.keys = append(d.keys, key{column: r.name})
	}
	var ids []string
	for row := range r.rows {
		task := len(d.names)
		d.names = append(d.names, r.nameOf(row))
		d.keys[0].add(d.names[task], task)
		for i := 1; i < len(d.keys); i++ {
			id, _ := asNumber(row.cell(d.keys[i].column))
			if d.keys[i].add(id, task); i == 1 && hasID {
				ids = append(ids, id)
			}
		}
	}
	// A project may have many tasks called "Review", and tell them apart by ID.
	for task, id := range ids {
		if name := d.names[task]; name == "" {
			d.names[task] = id
		} else if d.keys[0].find(name) == several && id != "" {
			d.names[task] = name + " (" + id + ")"
		}
	}
}

func idRank(c *column) int {
	if c.isID {
		return c.Rank
	}
	return 100
}

// find returns the task that a name or an ID refers to, several, or -1.
func (d *directory) find(reference string) int {
	task := d.findAnywhere(reference)
	if task == several && d.prefix+d.suffix != "" {
		if near := d.keys[0].find(d.prefix + reference + d.suffix); near >= 0 {
			return near
		}
	}
	if id, isMarked := strings.CutPrefix(reference, "#"); task == -1 && isMarked {
		return d.findAnywhere(id)
	}
	return task
}

func (d *directory) findAnywhere(reference string) int {
	if task := d.keys[0].find(reference); task != -1 && (len(d.keys) == 1 || !isWhole(reference)) {
		return task
	}
	id, _ := asNumber(reference)
	for i := 1; i < len(d.keys); i++ {
		if task := d.keys[i].find(id); task != -1 {
			return task
		}
	}
	return d.keys[0].find(id)
}

// findLoosely forgives letter case and spacing.
func (d *directory) findLoosely(reference string) int {
	if task := d.find(reference); task != -1 {
		return task
	}
	if d.loose == nil {
		d.loose = new(key)
		for task, name := range d.names {
			d.loose.add(foldName(name), task)
		}
	}
	return d.loose.find(foldName(norm.NFC.String(reference)))
}

// A reference is one entry of a list of tasks, such as "build", "3SS" or "7FS+2 days".
type reference struct {
	task        int
	kind, delay string
}

// decorated is how project tools write the kind of a link, and its delay.
var decorated = lazy.Regexp(`^(.+?) *\(? *(FS|SS|FF|SF|fs|ss|ff|sf)? *([+-] *[\d.,]+ *[\pL%?]*)? *\)?$`)

// splitDecorated spares a plain list, such as "3 4 5", the slow expression.
func splitDecorated(item string) []string {
	end := strings.ToUpper(strings.TrimRight(item, ") "))
	if !strings.ContainsAny(item, "+-") && !strings.HasSuffix(end, "S") && !strings.HasSuffix(end, "F") {
		return nil
	}
	return decorated().FindStringSubmatch(item)
}

func (d *directory) parse(item string) (ref reference, found bool) {
	if ref.task = d.find(item); ref.task != -1 {
		return ref, true
	}
	if parts := splitDecorated(item); parts != nil && parts[2]+parts[3] != "" {
		ref = reference{d.findLoosely(parts[1]), strings.ToUpper(parts[2]), parts[3]}
		if ref.task == -1 && parts[2] != "" { // "process+2" ends in no kind of link
			ref = reference{d.findLoosely(parts[1] + parts[2]), "", parts[3]}
		}
		// With no kind before it, the hyphen of "build-2" is no minus.
		if ref.task != -1 && (ref.kind != "" || !strings.HasPrefix(ref.delay, "-") || isWhole(parts[1])) {
			return ref, true
		}
	}
	ref = reference{task: d.findLoosely(item)}
	return ref, ref.task != -1
}

// references appends the entries of a cell, and returns any that is no task. A cell
// is split only as far as it must be, since a task's name may have a comma in it.
func (d *directory) references(refs []reference, cell string) (_ []reference, unknown string) {
	if task := d.find(cell); task != -1 {
		return append(refs, reference{task: task}), ""
	}
	for rest := unbracket(cell); rest != "" && unknown == ""; {
		var part string
		part, rest, _ = strings.Cut(rest, ";")
		part = strings.TrimSpace(part)
		if task := d.find(part); task != -1 {
			refs = append(refs, reference{task: task})
		} else {
			refs, unknown = d.splitPart(refs, part)
		}
	}
	return refs, unknown
}

// splitPart splits at commas and the like, unless the only comma is that of a delay.
func (d *directory) splitPart(refs []reference, part string) (_ []reference, unknown string) {
	if strings.Contains(part, "+") && commaDelay().MatchString(part) {
		return d.splitItem(refs, part)
	}
	for item := range items(part) {
		if refs, unknown = d.splitItem(refs, item); unknown != "" {
			break
		}
	}
	return refs, unknown
}

// splitItem splits at spaces, if the whole is no task.
func (d *directory) splitItem(refs []reference, item string) (_ []reference, unknown string) {
	if ref, found := d.parse(item); found {
		return append(refs, ref), ""
	}
	for _, word := range strings.Fields(strings.ReplaceAll(item, "&", " ")) {
		if ref, found := d.parse(word); found {
			refs = append(refs, ref)
		} else if word != "and" {
			return refs, item
		}
	}
	return refs, ""
}

var commaDelay = lazy.Regexp(`^[^,]+\+ *\d+,\d+ *(d|days?|h|hrs?|min|mins|s|ms)$`)

// readLinks reads a task's predecessors, its successors, or the tasks that it excludes.
func (r *reader) readLinks(c *column, row Row) error {
	d, cell := &r.directory, row.cell(c)
	if c.Field != vocabulary.Excludes && r.builder.IgnorePrecedence {
		return nil
	}
	if r.scope != nil {
		d.prefix = row.cell(r.scope) + "/"
	} else if r.job != nil {
		d.suffix = "#" + row.cell(r.job)
	}
	var unknown string
	if r.references, unknown = d.references(r.references[:0], cell); unknown != "" {
		if isZero(cell) {
			return nil // where tasks count from 1, it stands for none
		}
		return r.explainUnknown(c, unknown)
	}
	for _, ref := range r.references {
		if ref.task == several || d.names[ref.task] == "" {
			return fmt.Errorf("%.60q does not refer to one task: give each task a name of its own", cell)
		}
		link, err := r.link(c, row, ref)
		switch t := &r.task; {
		case err != nil:
			return err
		case c.Field == vocabulary.After:
			t.After = append(t.After, link)
		case c.Field == vocabulary.Before:
			t.Before = append(t.Before, link)
		default:
			t.Excludes = append(t.Excludes, link.Name)
		}
	}
	return nil
}

func (r *reader) link(c *column, row Row, ref reference) (link draft.Link, err error) {
	link = draft.Link{Name: r.directory.names[ref.task], FromStart: ref.kind == "SS"}
	switch {
	case ref.kind == "FF" || ref.kind == "SF":
		return link, fmt.Errorf("the link with %.60q is %s, which the model lacks; write it as FS or SS, with a delay",
			link.Name, ref.kind)
	case ref.kind == "" && ref.delay != "" && r.directory.find(strings.TrimSpace(ref.delay[1:])) != -1:
		return link, fmt.Errorf("the link with %.60q may have a delay, or be a list; write a delay as 1FS+2, and a list as 1;2",
			link.Name)
	case strings.HasPrefix(ref.delay, "-"):
		return link, fmt.Errorf("the link with %.60q has a negative delay; count it from the start instead, as in 3SS+2",
			link.Name)
	case ref.delay != "":
		// An "eday" is a day on the clock, as every day is here.
		delay := strings.NewReplacer("ed", "d", "eh", "h", "em", "m").Replace(strings.TrimSpace(ref.delay[1:]))
		costs := r.layout.with(vocabulary.Duration)
		link.Delay, _, err = r.parseTime(costs[len(costs)-1], row, delay)
	case c.Field == vocabulary.After && r.lag != nil:
		link.Delay, _, err = r.parseTime(r.lag, row, row.cell(r.lag))
	}
	if err != nil {
		return link, fmt.Errorf("the delay %w", err)
	}
	return link, nil
}

func (r *reader) explainUnknown(c *column, name string) error {
	noun := map[vocabulary.Field]string{
		vocabulary.After: "predecessor", vocabulary.Before: "successor", vocabulary.Excludes: "task",
	}[c.Field]
	advice := suggest.Hint(name, r.directory.names)
	_, isRowNumber := times.Whole(name)
	switch {
	case isRowNumber && len(r.directory.keys) == 1 && !isWhole(r.directory.names[0]):
		advice = "; add a column named ID, or if the numbers are those of resources, give " + c.flag(vocabulary.Exclusive)
	case advice != "":
	case isTime(name) && !isRowNumber && c.Field == vocabulary.After:
		advice = "; if the column holds times, give " + c.flag(vocabulary.Arrival)
	case isTime(name) && !isRowNumber:
		advice = "; if the column holds times, give " + c.flag(vocabulary.Deadline)
	default:
		advice = fmt.Sprintf("; if the column lists no tasks, give %s or %s", c.flag(vocabulary.Exclusive), c.flagFor(ignore))
	}
	return fmt.Errorf("task %.60q has the unknown %s %.60q%s", r.task.Name, noun, name, advice)
}
