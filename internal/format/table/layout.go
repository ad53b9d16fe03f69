package table

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/cells"
	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/times"
)

// A layout is a table's columns, with the part that each plays.
type layout []column

// choices are the user's roles, by header.
type choices map[string]choice

type choice struct {
	role   role
	origin draft.Origin // of a deadline
}

const relativeDeadline, absoluteDeadline = "relative-deadline", "absolute-deadline"

// otherChoices are the fields that are no header's key.
var otherChoices = map[string]choice{
	relativeDeadline: {deadline, draft.FromArrival}, absoluteDeadline: {deadline, draft.FromZero}, ignore.String(): {role: ignore},
}

func parseChoices(columns map[string]string) (choices, error) {
	chosen := make(choices)
	for _, header := range slices.Sorted(maps.Keys(columns)) {
		field := strings.ToLower(strings.TrimSpace(columns[header]))
		if m, known := meanings[field]; known {
			chosen[fold(header)] = choice{role: m.role}
		} else if chosen[fold(header)], known = otherChoices[field]; !known {
			return nil, fmt.Errorf("--column: unknown field %q: choose from name, arrival, duration, deadline, relative-deadline, absolute-deadline, period, jitter, processor, exclusive, shared, ignore", field)
		}
	}
	return chosen, nil
}

func fold(header string) string {
	return strings.ToLower(strings.Join(strings.Fields(cells.Trim(header)), " "))
}

func newLayout(headers []string, chosen choices) layout {
	l := layout(parseHeaders(headers))
	// In OPAM's tables, Trigger is the precedence and Dependency lists resources.
	opam := l.hasKey("trigger") || l.hasKey("triggers") || l.hasKey("deadlinetype")
	periodic := len(l.with(period)) > 0
	for i := range l {
		c := &l[i]
		switch choice, isChosen := chosen[fold(c.header)]; {
		case isChosen:
			c.role, c.rank, c.bound, c.origin = choice.role, 0, exact, cmp.Or(choice.origin, c.origin)
		case opam && c.saysDependency():
			c.role, c.rank = exclusive, 1
		case periodic && (c.key == "j" || c.key == "ji"):
			c.role, c.rank = jitter, secondTier
		case periodic && (c.key == "r" || c.key == "ri") && c.header[0] == 'R':
			c.role = unknown // beside C and T, it is usually the response time
		}
	}
	return l
}

func (c *column) saysDependency() bool { return c.key == "dependency" || c.key == "dependencies" }

func (l layout) hasKey(key string) bool {
	return slices.ContainsFunc(l, func(c column) bool { return c.key == key })
}

// with returns the columns that have a role.
func (l layout) with(r role) []*column {
	var found []*column
	for i := range l {
		if l[i].role == r {
			found = append(found, &l[i])
		}
	}
	return found
}

// score says how much a row looks like a header.
func (l layout) score() int {
	var roles [unknown + 1]bool
	score := 0
	for _, c := range l {
		if c.role < ignore && !roles[c.role] {
			roles[c.role] = true
			score++
		}
	}
	return score
}

// settle leaves each role with the columns that count, or says what is ambiguous.
func (l layout) settle(chosen choices) error {
	for _, header := range slices.Sorted(maps.Keys(chosen)) {
		if !slices.ContainsFunc(l, func(c column) bool { return fold(c.header) == header }) {
			return fmt.Errorf("--column names %q, and the columns are %s", header, l.list())
		}
	}
	if len(l.with(name)) == 0 {
		for _, c := range l.with(job) {
			c.role = name
		}
	}
	for r := range exclusive {
		if err := l.choose(r); err != nil {
			return err
		}
	}
	phased := l.hasKey("offset") || l.hasKey("phase")
	if len(l.with(job)) > 0 && len(l.with(arrival)) > 0 && len(l.with(deadline)) > 0 && !phased {
		// Each row is one job already, so a period only describes its task.
		for _, c := range l.with(period) {
			if c.rank != 0 {
				c.role = ignore
			}
		}
	}
	for _, c := range l {
		if c.role.isTime() && multipliedUnit.MatchString(c.header) {
			return fmt.Errorf("column %q counts in multiples of a unit; multiply its cells out, and give the plain unit", c.header)
		}
	}
	costs := l.with(duration)
	if len(costs) == 0 {
		return l.explainNoDuration()
	}
	if len(costs) == 1 && costs[0].bound == least {
		return fmt.Errorf("column %q is the best case, and no column is the worst; to use it, give %s", costs[0].header, costs[0].flag(duration))
	}
	return nil
}

func (l layout) explainNoDuration() error {
	switch {
	case slices.ContainsFunc(l, func(c column) bool { return isNumber(c.header) }):
		return fmt.Errorf("no header names the columns: add a row such as name,arrival,duration,deadline; only a job set, with %d numbers in each row, may go without", len(jobSetHeaders))
	case len(l) == 1 && strings.ContainsAny(l[0].header, cells.Separators):
		return fmt.Errorf("%.60q is one cell, since the whole row is in quotes: split the text into columns, and save it again", l[0].header)
	case len(l) == 1 && strings.Contains(l[0].header, " "):
		return fmt.Errorf("%.60q is one cell, and no column gives the duration: separate the columns with commas, semicolons or tabs", l[0].header)
	case len(l.with(precedence)) > 1:
		return fmt.Errorf("the columns are %s: the file states precedence between tasks, which the model lacks, and has no tasks", l.list())
	}
	return fmt.Errorf("no column gives the duration: the columns are %s; name it with --column duration=HEADER", l.list())
}

// choose keeps the best-ranked column of a role, and the other end of its range.
func (l layout) choose(r role) error {
	rivals := l.with(r)
	slices.SortStableFunc(rivals, func(a, b *column) int { return a.rank - b.rank })
	var kept [most + 1]*column
	for _, c := range rivals {
		switch before := kept[c.bound]; {
		case c.rank != 0 && rivals[0].rank == 0, before != nil && before.rank < c.rank:
			c.role = ignore
		case before != nil:
			return fmt.Errorf("columns %d and %d, %q and %q, both give the %v; rename one, or choose with %s", before.index+1, c.index+1, before.header, c.header, r, c.flag(r))
		default:
			kept[c.bound] = c
		}
	}
	// A vague header, such as "Time", gives way to a clear "WCET max".
	if plain := kept[exact]; plain != nil && kept[most] != nil && kept[most].rank < plain.rank {
		plain.role = ignore
	}
	return nil
}

// flag returns the flag that gives c a role.
func (c *column) flag(r role) string { return c.flagFor(r.String()) }

func (c *column) flagFor(field string) string {
	argument := field + "=" + c.header
	if strings.ContainsAny(argument, " ()[]<>|&;#*?'%") {
		argument = `"` + argument + `"`
	}
	return "--column " + argument
}

func (l layout) list() string {
	const most = 20
	var quoted []string
	for _, c := range l[:min(len(l), most)] {
		quoted = append(quoted, fmt.Sprintf("%.40q", c.header))
	}
	if len(l) > most {
		quoted = append(quoted, "…")
	}
	return strings.Join(quoted, ", ")
}

// unit returns the unit of the headers, if those that name one agree.
func (l layout) unit() (unit times.Unit) {
	for _, c := range l {
		if !c.role.isTime() || c.unit == times.None {
			continue
		}
		if unit != times.None && unit != c.unit {
			return times.None
		}
		unit = c.unit
	}
	return unit
}
