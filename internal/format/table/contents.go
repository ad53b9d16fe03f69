package table

import (
	"slices"
	"strings"
	"unicode"

	"github.com/myopic-sched/myopic/internal/format/dates"
	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/internal/format/vocabulary"
)

// contents is what a column's cells hold.
type contents struct {
	firstLine int         // of a filled cell; 0 if there is none
	values    draft.Index // the first different ones
	repeats   bool        // one of them comes twice
	gaps      bool        // some cell is empty
}

// mostValues is enough to tell what kind of thing a column holds.
const mostValues = 256

// survey fills in the contents of the columns whose headers leave doubt. A table
// with none, such as a job set, is spared this pass over its rows.
func (r *reader) survey() {
	var doubtful []*column
	for i := range r.layout {
		if c := &r.layout[i]; c.leavesDoubt() || c.Field == vocabulary.Period && r.layout.has(vocabulary.Job) {
			doubtful = append(doubtful, c)
		}
	}
	if doubtful == nil {
		return
	}
	doubtful = append(doubtful, r.layout.with(vocabulary.Name, vocabulary.Job)...)
	slices.SortFunc(doubtful, func(a, b *column) int { return a.index - b.index })
	r.findNamesLikeNone()
	for row := range r.rows {
		for _, c := range doubtful {
			if cell := row.cell(c); r.saysNone(c, cell) {
				c.gaps = true
			} else {
				c.contents.add(cell, row.Line)
			}
		}
	}
}

// findNamesLikeNone lists the tasks with names such as NA, if others may refer to them.
func (r *reader) findNamesLikeNone() {
	if !r.layout.has(vocabulary.After, vocabulary.Before, vocabulary.Excludes) {
		return
	}
	names := r.layout.with(vocabulary.Name, vocabulary.Job)
	for row := range r.rows {
		for _, c := range names {
			if name := row.cell(c); isNone(name) && strings.ContainsFunc(name, unicode.IsLetter) {
				r.namesLikeNone.Add(name)
			}
		}
	}
}

// saysNone reports whether a cell stands for nothing, and not for a task with such a name.
func (r *reader) saysNone(c *column, cell string) bool {
	refers := c.Field == vocabulary.After || c.Field == vocabulary.Before || c.Field == vocabulary.Excludes
	return isNone(cell) && !(refers && r.namesLikeNone.Find(cell) >= 0)
}

func (c *column) leavesDoubt() bool {
	switch c.Field {
	case vocabulary.Deadline, vocabulary.Name, vocabulary.Job:
		return false
	case vocabulary.Arrival, vocabulary.Duration, vocabulary.Period:
		return c.mayDescribe() || c.mayMeanMore()
	case vocabulary.Note:
		return !c.chosen && !isOneOf(c.Key, "priority", "prio")
	}
	return true
}

// mayDescribe reports whether the header of a number is also one for plain words,
// as with the "Phase" of a project.
func (c *column) mayDescribe() bool {
	switch c.Field {
	case vocabulary.Setup, vocabulary.Lag, vocabulary.Rate, vocabulary.Width, vocabulary.Need:
		return !c.chosen
	}
	return !c.chosen && c.Field == vocabulary.Arrival && isOneOf(c.Key, "phase", "available", "ready")
}

func (c *contents) add(cell string, line int) {
	if c.firstLine == 0 {
		c.firstLine = line
	}
	if c.values.Find(cell) >= 0 {
		c.repeats = true
	} else if len(c.values.Names) < mostValues {
		c.values.Add(cell)
	}
}

func (c *contents) isEmpty() bool { return c.firstLine == 0 }

// some reports whether any value passes a test.
func (c *contents) some(test func(string) bool) bool {
	return slices.ContainsFunc(c.values.Names, test)
}

// all reports whether there are values, and every one passes a test.
func (c *contents) all(test func(string) bool) bool {
	return !c.isEmpty() && !c.some(func(cell string) bool { return !test(cell) })
}

// identifies reports whether each row seems to have a value of its own.
func (c *contents) identifies() bool { return !c.isEmpty() && !c.repeats && !c.gaps }

// holdsMarks reports whether the cells say yes or no, and could not as well be names or numbers.
func (c *contents) holdsMarks() bool {
	isY := func(cell string) bool { return isOneOf(cell, "y") }
	isYOrN := func(cell string) bool { return isOneOf(cell, "y", "n") }
	return c.all(isYesOrNo) && c.some(isAnswer) || c.all(isYOrN) && c.some(isY)
}

const digits = "0123456789"

func hasDigit(cell string) bool { return strings.ContainsAny(cell, digits) }

func isNumber(cell string) bool {
	if cell == "" || cell[0] > '9' || strings.IndexByte(cell, ':') >= 0 || strings.Count(cell[1:], "-") > 1 {
		return false // which spares a column of dates an error for each cell
	}
	_, err := times.Parse(strings.Replace(cell, ",", ".", 1))
	return err == nil
}

func isWhole(cell string) bool {
	_, whole := asNumber(cell)
	return whole
}

func isZero(cell string) bool { return strings.Trim(cell, "0.,:") == "" }

// isLength recognises a length of time that says so, such as "10 min" or "1h30m".
func isLength(cell string) bool {
	value, err := times.Parse(strings.Replace(cell, ",", ".", 1))
	_, isSum := parseParts(cell)
	return err == nil && value.Unit != times.None || isSum
}

// isTime reports whether a cell could be a point in time, or a length of it.
func isTime(cell string) bool { return isQuantity(cell) || dates.Looks(cell) }

// isQuantity reports whether a cell begins with a number, and has no more than a unit after it.
func isQuantity(cell string) bool {
	unit := strings.TrimLeft(cell, digits+"., '")
	return isNumber(cell) || isLength(cell) || len(unit) < len(cell) && !hasDigit(unit) && !strings.ContainsAny(unit, " %")
}

func isYes(cell string) bool {
	return isOneOf(cell, "yes", "y", "true", "x", "1", "✓", "✔", "ja", "oui", "wahr")
}

func isNo(cell string) bool { return isOneOf(cell, "no", "n", "false", "0", "nein", "non", "falsch") }

func isYesOrNo(cell string) bool { return isYes(cell) || isNo(cell) }

// isAnswer is like isYesOrNo, but for what may as well be a name or a number.
func isAnswer(cell string) bool { return isYesOrNo(cell) && len(cell) > 1 }

func isNone(cell string) bool {
	if len(cell) > len("none") {
		return false
	}
	return cell == "" || isOneOf(cell, "-1", "-1.0", "-1,0", "−1", "-", "–", "—", "[]", "none", "null", "n/a", "na", "nan")
}

func isOneOf(cell string, words ...string) bool {
	for _, word := range words {
		if len(word) == len(cell) && strings.EqualFold(word, cell) {
			return true
		}
	}
	return false
}

// asNumber returns a whole number in its plain form. A column of numbers with gaps
// in it is often saved as 0.0, 1.0 and so on.
func asNumber(cell string) (plain string, whole bool) {
	if _, whole := times.Whole(cell); whole {
		return cell, true
	}
	if !strings.Contains(cell, ".0") && !strings.Contains(cell, "E+") {
		return cell, false
	}
	if n, err := times.Parse(cell); err == nil && n.Scale == (times.Scale{}) {
		return n.String(), true
	}
	return cell, false
}
