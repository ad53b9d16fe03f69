package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/cells"
	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/internal/format/vocabulary"
)

// This file reads the headers of times that the vocabulary does not know as they stand.

// unevenUnits have no fixed length: a week may have five working days, or seven.
const unevenUnits = " week wk month year shift sprint slot frame "

// takeUnit reads a header that is only a unit, such as "Hours", or that has an
// uneven one, such as "Duration (weeks)". Numbers in an uneven unit stay bare.
func (c *column) takeUnit() {
	last := len(c.Words) - 1
	if last < 0 || c.Field != vocabulary.Unknown {
		return
	}
	if last == 0 && isOneOf(c.Key, "days", "hours", "hrs", "minutes", "mins", "seconds", "secs", "ms") {
		c.Unit, _ = times.ParseUnit(c.Key)
	}
	unit := strings.TrimSuffix(c.Words[last], "s")
	if !strings.Contains(unevenUnits, " "+unit+" ") {
		return
	}
	c.unevenUnit = unit
	if rest := vocabulary.Parse(strings.Join(c.Words[:last], " ")); rest.Field.IsTime() && unit != c.Words[last] {
		c.Meaning = rest
	}
}

// checkUnevenUnits refuses weeks beside days, since the one cannot be turned into the other.
func (l layout) checkUnevenUnits() error {
	at := slices.IndexFunc(l, func(c column) bool { return c.Field.IsTime() && c.unevenUnit != "" })
	for i := 0; at >= 0 && i < len(l); i++ {
		c, uneven := &l[i], &l[at]
		if c.Field.IsTime() && (c.Unit != times.None || c.unevenUnit != "" && c.unevenUnit != uneven.unevenUnit) {
			return fmt.Errorf("%v counts in %ss, which have no fixed length, and %v does not; write both in one unit",
				uneven, uneven.unevenUnit, c)
		}
	}
	return nil
}

// guessDuration takes the only header that speaks of a length of time, such as
// "Transmission time" or "Hours", if no header names the duration.
func (l layout) guessDuration() {
	if l.has(vocabulary.Duration) {
		return
	}
	candidates := slices.DeleteFunc(l.with(vocabulary.Unknown), func(c *column) bool { return !c.mayLast() })
	if len(candidates) == 1 {
		candidates[0].Field = vocabulary.Duration
		candidates[0].Rank = vocabulary.Vague
		candidates[0].guessed = true
	}
}

func (c *column) mayLast() bool {
	const (
		mostWords  = 5 // more are a title
		otherTimes = vocabulary.Arrives | vocabulary.Due | vocabulary.Ends | vocabulary.Repeats | vocabulary.Varies |
			vocabulary.Pinned | vocabulary.Extra | vocabulary.Unstated
	)
	if isOneOf(c.Key, "p", "pj") { // as in the literature of machine scheduling
		return true
	}
	if len(c.Words) == 0 || len(c.Words) > mostWords || hasDigit(c.Words[0]) || c.SaysHertz || c.Bound == vocabulary.Least {
		return false
	}
	if strings.ContainsAny(c.header, cells.Separators) && c.index == 0 {
		return false // it may be the whole row
	}
	if c.Says("timelimit") || c.Says("time") && c.Says("limit") {
		return true
	}
	hints := c.Hints()
	isLength := hints.Has(vocabulary.Lasts) || c.Unit != times.None || c.Says("time estimate effort")
	isOther := hints.Has(otherTimes) || c.Says("response slack turnaround remaining created updated stamp zone of at")
	return isLength && !isOther
}
