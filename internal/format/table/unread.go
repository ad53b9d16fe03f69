package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/cells"
	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/suggest"
)

// This file watches the columns that are not read, for any that states a constraint.

// watchIdle looks for the first filled cell of each column that is not read, since
// an empty column states nothing.
func (r *reader) watchIdle(row Row) error {
	for i := len(r.idle) - 1; i >= 0; i-- {
		c := r.idle[i]
		if isNone(row.cell(c)) {
			continue
		}
		r.idle = slices.Delete(r.idle, i, i+1)
		if c.role == precedence {
			err := r.builder.Precedence(row.Line, fmt.Sprintf("column %q", c.header))
			if err != nil && c.saysDependency() {
				err = fmt.Errorf("%w; if it lists resources, give %s", err, c.flag(exclusive))
			}
			if err != nil {
				return err
			}
		} else if err := r.layout.checkUnknown(c); err != nil && c.role == unknown {
			return fmt.Errorf("line %d: %w", row.Line, err)
		}
	}
	return nil
}

// telltales are what the header of a constraint has in it, or is a misspelling of.
var telltales = [][]string{
	arrival:   {"arrival", "release", "offset"},
	duration:  {"duration", "wcet", "execution", "runtime"},
	deadline:  {"deadline"},
	period:    {"period"},
	processor: {"processor", "affinity"},
	exclusive: {"exclusive", "mutex", "resource", "semaphore"},
	shared:    {"shared"},
}

// harmlessEnds end the keys that only describe a task, however like a constraint they look.
var harmlessEnds = strings.Fields("type periodic hyperperiod processed executions wcrt wcct load usage utilization utilisation")

// vagueKeys may state a constraint, or only record what once happened.
var vagueKeys = map[string]role{
	"end": deadline, "finish": deadline, "latest": deadline, "r": arrival, "ri": arrival,
	"p": period, "pi": period, "cycle": period, "every": period, "repeat": period,
	"hours": duration, "minutes": duration, "seconds": duration, "days": duration,
}

// rateKeys make a task periodic, and give no period.
var rateKeys = strings.Fields("frequency frequencyhz freq freqhz rate ratehz hz")

// lacks reports whether the table could have one more column with a role.
func (l layout) lacks(r role) bool {
	switch found := l.with(r); r {
	case exclusive, shared:
		return true
	case duration: // "Cost" may be a price
		return !slices.ContainsFunc(found, func(c *column) bool { return c.rank < secondTier || c.bound != exact })
	case period: // in a job set, P is the priority
		return len(found) == 0 && len(l.with(job)) == 0
	default:
		return len(found) == 0
	}
}

// suspect returns the role that an unknown column may have, when the table lacks it.
func (l layout) suspect(c *column) (r role, found bool) {
	if r, vague := vagueKeys[c.key]; vague {
		return r, l.lacks(r)
	}
	if slices.ContainsFunc(harmlessEnds, func(end string) bool { return strings.HasSuffix(c.key, end) }) {
		return unknown, false
	}
	for i, words := range telltales {
		nearest, misspelt := suggest.Nearest(c.key, words)
		contains := slices.ContainsFunc(words, func(word string) bool { return strings.Contains(c.key, word) })
		misspelt = misspelt && !contains && c.key[0] == nearest[0]
		// One job of a YAML file may misspell what the others spell well.
		always := misspelt && role(i).isTime()
		if always || (misspelt || contains) && l.lacks(role(i)) {
			return role(i), true
		}
	}
	return unknown, false
}

// checkUnknown refuses a filled column that nobody has explained, if it looks like a constraint.
func (l layout) checkUnknown(c *column) error {
	switch likely, found := l.suspect(c); {
	case found:
		return fmt.Errorf("column %q may state a constraint, and is not understood; give %s or %s", c.header, c.flag(likely), c.flag(ignore))
	case slices.Contains(rateKeys, c.key) && len(l.with(period)) == 0:
		return fmt.Errorf("column %q may make the tasks periodic; add a column with each period, or give %s if it holds them, or %s", c.header, c.flag(period), c.flag(ignore))
	case strings.Contains(c.key, "parallelism"):
		return fmt.Errorf("column %q may give a task several processors at once, which the model lacks; to give each one, add %s", c.header, c.flag(ignore))
	case strings.HasPrefix(c.key, latestStart):
		return fmt.Errorf("column %q states a constraint that is not read; add the duration to it to make a deadline, or give %s", c.header, c.flag(ignore))
	}
	return nil
}

// checkReferences finds precedence under any header, in any language: a column
// whose cells hold nothing but the names of other tasks. Numbers could be anything,
// such as priorities, and do not count.
func (r *reader) checkReferences() error {
	var tasks draft.Index
	for _, c := range r.layout.with(unknown) {
		if r.name == nil || slices.Contains(r.idle, c) {
			continue
		}
		if line := r.firstReference(c, &tasks); line > 0 {
			if err := r.builder.Precedence(line, fmt.Sprintf("column %q, which names other tasks,", c.header)); err != nil {
				return fmt.Errorf("%w; if it means something else, give %s", err, c.flag(ignore))
			}
		}
	}
	return nil
}

// firstReference returns the first line where c is filled, or 0 if c ever holds
// anything but other tasks' names. It fills tasks when it first needs them.
func (r *reader) firstReference(c *column, tasks *draft.Index) (line int) {
	for row := range r.rows {
		if isNone(row.cell(c)) || r.isAside(row) {
			continue
		}
		for item := range strings.FieldsFuncSeq(row.cell(c), func(r rune) bool { return strings.ContainsRune(listSeparators, r) }) {
			if item = cells.Trim(item); isNumber(item) || item == row.cell(r.name) {
				return 0
			}
			if tasks.Names == nil {
				for other := range r.rows {
					tasks.Add(other.cell(r.name))
				}
			}
			if tasks.Find(item) < 0 {
				return 0
			}
			line = cmp.Or(line, row.Line)
		}
	}
	return line
}
