package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/cells"
	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/internal/format/vocabulary"
)

// A layout is a table's columns, with the part that each plays.
type layout []column

// newLayout finds what the headers mean, in each other's company.
func newLayout(headers []string, chosen choices) layout {
	l := make(layout, len(headers))
	for i, meaning := range vocabulary.ParseAll(headers) {
		l[i] = column{Meaning: meaning, index: i, header: headers[i]}
		l[i].takeUnit()
	}
	isOPAM := l.hasKey("trigger", "triggers", "deadlinetype")
	isPeriodic := l.has(vocabulary.Period)
	hasSizes := l.hasKey("height", "depth", "thickness", "diameter")
	for i := range l {
		switch c := &l[i]; {
		case isOPAM && isOneOf(c.Key, "dependency", "dependencies"):
			c.Field, c.Rank = vocabulary.Exclusive, 1
		case isPeriodic && isOneOf(c.Key, "j", "ji"):
			c.Field, c.Rank = vocabulary.Jitter, vocabulary.Vague
		case isPeriodic && isOneOf(c.Key, "r", "ri") && c.header[0] == 'R':
			c.Field = vocabulary.Unknown // beside C and T, it is usually the response time
		case hasSizes && c.Key == "width":
			c.dismiss("it stands beside other sizes")
		}
	}
	chosen.apply(l)
	l.guessDuration()
	return l
}

func (l layout) hasKey(keys ...string) bool {
	for i := range l {
		if slices.Contains(keys, l[i].Key) {
			return true
		}
	}
	return false
}

// with returns the columns that have any of the fields.
func (l layout) with(fields ...vocabulary.Field) []*column {
	var found []*column
	for i := range l {
		if slices.Contains(fields, l[i].Field) {
			found = append(found, &l[i])
		}
	}
	return found
}

// first returns the first column that has any of the fields, or nil.
func (l layout) first(fields ...vocabulary.Field) *column {
	for i := range l {
		if slices.Contains(fields, l[i].Field) {
			return &l[i]
		}
	}
	return nil
}

func (l layout) has(fields ...vocabulary.Field) bool { return l.first(fields...) != nil }

// score says how much a row looks like a header. A column that the user chose by
// its number would be chosen in any row, so it does not count.
func (l layout) score(chosen choices) int {
	var seen [vocabulary.Fields]bool
	score := 0
	hasNumber := slices.ContainsFunc(l, func(c column) bool { return isNumber(c.header) })
	for i := range l {
		c := &l[i]
		field := c.Field
		if _, byHeader := chosen[fold(c.header)]; c.chosen && (!byHeader || isNumber(c.header)) {
			field = vocabulary.Parse(c.header).Field
		}
		isLetter := len(c.header) == 1 && hasNumber // such as a task named A or C
		if field != vocabulary.Unknown && field != vocabulary.Note && !seen[field] && !isLetter && !c.guessed {
			seen[field] = true
			score++
		}
	}
	return score
}

// settle leaves each field with the columns that count, or says what is ambiguous.
func (l layout) settle() error {
	for field := vocabulary.Arrival; field <= vocabulary.Width; field++ {
		if field == vocabulary.Setup {
			continue // set-up and tear-down both count
		}
		if err := l.choose(field); err != nil {
			return err
		}
	}
	for _, c := range l.with(vocabulary.Period, vocabulary.Rate) {
		if l.listsJobs() && !c.chosen {
			c.dismiss("each row is one job already")
		}
	}
	for i := range l {
		if c := &l[i]; c.Field.IsTime() && multipliesUnit(c.header) {
			return fmt.Errorf("%v counts in multiples of a unit; multiply its cells out, and give the plain unit", c)
		}
	}
	if costs := l.with(vocabulary.Duration); len(costs) == 1 && costs[0].Bound == vocabulary.Least {
		return fmt.Errorf("%v is the best case, and no column is the worst; to use it, give %s",
			costs[0], costs[0].flag(vocabulary.Duration))
	}
	return l.checkUnevenUnits()
}

// listsJobs reports whether the rows are the jobs of periodic tasks, with their own times.
func (l layout) listsJobs() bool {
	task, job := l.first(vocabulary.Name), l.first(vocabulary.Job)
	return task != nil && job != nil && (task.repeats || job.repeats) &&
		l.has(vocabulary.Arrival) && l.has(vocabulary.Deadline) && !l.hasKey("offset", "phase")
}

// multipliesUnit recognises a header such as "WCET (0.1 ms)".
func multipliesUnit(header string) bool {
	open := strings.LastIndexAny(header, "([")
	if open < 0 || !strings.ContainsAny(header[len(header)-1:], ")]") {
		return false
	}
	inside := strings.TrimSpace(header[open+1 : len(header)-1])
	digit := strings.LastIndexAny(inside, digits)
	return digit >= 0 && digit < len(inside)-1
}

func (l layout) explainNoDuration() error {
	switch {
	case slices.ContainsFunc(l, func(c column) bool { return isNumber(c.header) }):
		return errors.New("no header names the columns: add a row such as name,arrival,duration,deadline, " +
			"or give their numbers, as in --column duration=1 --column period=2")
	case len(l) == 1 && strings.ContainsAny(l[0].header, cells.Separators):
		return fmt.Errorf("%.60q is one cell, since the whole row is in quotes: "+
			"split the text into columns, and save it again", l[0].header)
	case len(l) > 1 && strings.HasPrefix(l[0].Key, "pred"), l.hasKey("fromtid"):
		return fmt.Errorf("the columns are %s: the file states precedence between tasks, and has no tasks; "+
			"give it with --precedence, beside its job set", l.list())
	}
	return fmt.Errorf("no column gives the duration: the columns are %s; name it with --column duration=HEADER", l.list())
}

// choose keeps the best-ranked column of a field, and the other end of its range.
func (l layout) choose(field vocabulary.Field) error {
	rivals := l.with(field)
	slices.SortStableFunc(rivals, func(a, b *column) int { return a.Rank - b.Rank })
	var kept [vocabulary.Most + 1]*column
	for _, c := range rivals {
		before := kept[c.Bound]
		// "Deadline" and "Hard deadline" are two constraints, and neither may be dropped.
		bothBind := field.IsInstant() && c.Rank < vocabulary.Vague
		switch {
		case !c.chosen && rivals[0].chosen, before != nil && before.Rank < c.Rank && !bothBind:
			c.giveWayTo(cmp.Or(before, rivals[0]))
		case before != nil && (!field.IsInstant() || !c.chosen || c.Relative != before.Relative):
			return explainRivals(before, c)
		default:
			kept[c.Bound] = c
		}
	}
	// A vague header, such as "Time", gives way to a clear "WCET max".
	if plain, most := kept[vocabulary.Exact], kept[vocabulary.Most]; plain != nil && most != nil && most.Rank < plain.Rank {
		plain.giveWayTo(most)
	}
	return nil
}

func explainRivals(first, second *column) error {
	field := first.Field
	advice := "rename one, or choose with " + second.flag(field)
	if field.IsInstant() && first.Relative == second.Relative {
		advice += ", and add " + first.flag(field) + " to obey both"
	}
	return fmt.Errorf("columns %d and %d, %q and %q, both give the %v; %s",
		first.index+1, second.index+1, first.header, second.header, field, advice)
}

func (c *column) giveWayTo(better *column) {
	if c.mayMeanMore() && !better.chosen {
		c.Field = vocabulary.Unknown
		return
	}
	c.isID = c.Field == vocabulary.Name
	c.dismiss(fmt.Sprintf("%v gives the %v", better, better.Field))
}

// mayMeanMore reports whether a vague header may give another field than the one
// that it suggests. Beside a duration, "Time" may say when.
func (c *column) mayMeanMore() bool {
	return c.Field.IsTime() && isOneOf(c.Key, "time", "start", "interval", "available", "earliest")
}

func (l layout) list() string {
	const most = 20
	var quoted []string
	for _, c := range l[:min(len(l), most)] {
		quoted = append(quoted, fmt.Sprintf("%.40q", c.title()))
	}
	if len(l) > most {
		quoted = append(quoted, "…")
	}
	return strings.Join(quoted, ", ")
}

// unit returns the unit of the headers, if those that name one agree.
func (l layout) unit() (unit times.Unit) {
	for i := range l {
		c := &l[i]
		if !c.Field.IsTime() || c.Unit == times.None {
			continue
		}
		if unit != times.None && unit != c.Unit {
			return times.None
		}
		unit = c.Unit
	}
	return unit
}
