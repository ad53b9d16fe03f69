package table

import (
	"strconv"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/dates"
	"github.com/myopic-sched/myopic/internal/format/times"
	v "github.com/myopic-sched/myopic/internal/format/vocabulary"
	"github.com/myopic-sched/myopic/internal/lazy"
)

// This file has the judges of unread columns that hold times and numbers.

// symbols may state a constraint, or only record what once happened.
var symbols = map[string]v.Field{"r": v.Arrival, "ri": v.Arrival, "p": v.Period, "pi": v.Period}

// judgeTimes looks at columns that hold lengths of time or dates, or whose headers speak of time.
func (r *reader) judgeTimes(c *column, hints v.Hint) error {
	if !c.some(isTime) {
		return r.judgeTimesInWords(c, hints)
	}
	if hints.Has(v.Record | v.Remark) {
		return r.judgeRecord(c)
	}
	l := r.layout
	isDate := c.some(dates.Looks)
	isTimed := isDate || c.Unit != times.None || c.some(isLength) || c.Says("time")
	isAmount := hints.Has(v.Draws|v.Counts|v.Holds) && c.Unit == times.None && !isDate && !c.Says("time")
	if !hints.Has(v.Due|v.Extra|v.Varies) && (isAmount || hints.Has(v.Measure) && !isTimed) {
		return nil
	}
	symbol, isSymbol := symbols[c.Key]
	switch {
	case isSymbol && l.lacks(symbol):
		return c.ask(notUnderstood, c.flag(symbol))
	case isSymbol, isOneOf(c.Key, "end", "finish") && c.Bound == v.Exact && !l.lacks(v.Deadline):
		c.dismiss("another column gives the constraint")
	case hints.Has(v.Locks) && isTimed && !isDate:
		c.dismiss("a task holds its resources from start to finish")
	case hints.Has(v.Varies) && (c.Says("jitter") || isTimed):
		return c.ask(notUnderstood,
			c.flag(v.ReleaseJitter)+" if it delays arrivals", c.flag(v.StartJitter)+" if it bounds the starts")
	case hints.Has(v.Due), hints.Has(v.Ends) && !hints.Has(v.Runs):
		return c.ask(notUnderstood, l.flagBeside(c, v.Deadline))
	case c.all(isZero) && !hints.Has(v.Pinned) && c.Bound != v.Most:
	case hints.Has(v.Extra) && c.Bound == v.Most && c.Says("wait waiting delay gap lag"):
		return c.ask("may limit a wait, which the model states only as a deadline or a latest start")
	case hints.Has(v.Extra) && !isDate:
		return c.ask(notUnderstood, c.flagForSetup(), c.flag(v.Lag)+" for a delay after the predecessors")
	case hints.Has(v.Pinned) && (isTimed || c.Says("fixed")), c.Says("start") && !l.lacks(v.Arrival):
		return c.ask(notUnderstood, c.flag(v.FixedStart))
	case hints.Has(v.Arrives):
		return c.ask(notUnderstood, l.flagBeside(c, v.Arrival), c.flag(v.FixedStart))
	case c.Says("mhz ghz"):
		c.dismiss("it is the speed of a clock")
	case (hints.Has(v.Repeats) || c.SaysHertz) && l.lacks(v.Period):
		return c.ask(notUnderstood, c.flag(v.Period), c.flag(v.Rate))
	case hints.Has(v.Lasts) && !isDate && l.lacks(v.Duration):
		return c.ask(notUnderstood, c.flag(v.Duration), c.flagForSetup())
	case hints.Has(v.Unstated):
		return c.ask("may state a constraint that the model lacks")
	case isDate:
		return c.ask("holds dates or times of day",
			l.flagBeside(c, v.Deadline), l.flagBeside(c, v.Arrival), c.flag(v.FixedStart))
	case isTimed:
		return c.ask("holds lengths of time", c.flagForSetup(), l.flagBeside(c, v.Deadline))
	}
	return nil
}

func (c *column) flagForSetup() string { return c.flag(v.Setup) + " to add it to the duration" }

// flagBeside returns the flags that read a column as a field, and keep any other
// column that has it. One flag alone would put the new column in the other's place.
func (l layout) flagBeside(c *column, field v.Field) string {
	if other := l.first(field); other != nil && !other.chosen {
		return c.flag(field) + " " + other.flag(field)
	}
	return c.flag(field)
}

// judgeTimesInWords looks for times such as "Friday" and "daily".
func (r *reader) judgeTimesInWords(c *column, hints v.Hint) error {
	isZone := isOneOf(c.Key, "timezone", "zone", "tz") && len(c.values.Names) > 1 && c.some(isTimeZone)
	switch {
	case c.some(isStrictlyPeriodic) && !r.layout.lacks(v.Period) && !r.layout.has(v.StartJitter):
		return c.ask(mayBeStrict)
	case hints.Has(v.Record | v.Remark):
	case c.some(isWhen):
		return c.ask("says in words when tasks may run, which needs times in columns named Release and Deadline")
	case hints.Has(v.Due) && r.layout.lacks(v.Deadline) && !c.all(isYesOrNo):
		return c.ask(notUnderstood, c.flag(v.Deadline))
	case c.some(isHowOften) && r.layout.lacks(v.Period):
		return c.ask("says in words how often tasks run, and a period must be a time, such as 24h")
	case c.some(isSpan):
		return c.ask("may hold windows of time, whose ends belong in columns named Release and Deadline")
	case isZone:
		return c.ask("gives time zones, which belong after each time as an offset from UTC, as in 09:00+01:00")
	}
	return nil
}

const mayBeStrict = `may make tasks strictly periodic, which a 0 does in a column named "Start jitter"`

func isStrictlyPeriodic(cell string) bool {
	return isOneOf(cell, "strict", "strictly periodic", "strict periodic", "strictly-periodic")
}

func isWhen(cell string) bool {
	return isOneOf(cell, "monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday", "mon", "tue", "thu",
		"fri", "mon-fri", "weekdays", "weekends", "morning", "afternoon", "evening", "overnight")
}

func isHowOften(cell string) bool {
	return isOneOf(cell, "hourly", "daily", "nightly", "weekly", "monthly") || strings.HasPrefix(fold(cell), "every ") ||
		strings.HasSuffix(cell, " * *") // as in a crontab
}

var span = lazy.Regexp(`^\d{1,2}:\d\d *(?:-|–|to) *\d{1,2}:\d\d|^[\[(] *\d[\d.]* *[,;] *\d[\d.]* *[\])]$`)

func isSpan(cell string) bool { return hasDigit(cell) && span().MatchString(cell) }

func isTimeZone(cell string) bool {
	return strings.Contains(cell, "/") || strings.HasPrefix(cell, "UTC") || len(cell) > 1 && strings.HasSuffix(cell, "T")
}

// judgeRecord finds the times whose headers could be those of a result, and yet of a demand.
func (r *reader) judgeRecord(c *column) error {
	l := r.layout
	switch {
	case c.Says("response latency") && c.Says("required allowed limit bound max maximum") && l.lacks(v.Deadline):
		return c.ask(notUnderstood, c.flagFor(relativeDeadline))
	case c.Key == "load" && c.Says("time"):
		return c.ask(notUnderstood, c.flagForSetup())
	case c.Says("load") && !l.has(v.Period, v.Rate) && !c.Says("cpu processor average avg"):
		return c.ask(notUnderstood, c.flagForPool())
	case l.has(v.Deadline, v.Period, v.Rate):
	case c.Says("remaining"), c.Says("by") && c.Says("completed finished"):
		return c.ask(notUnderstood, c.flag(v.Deadline))
	case c.Says("slack laxity") && !l.has(v.After, v.Before):
		return c.ask("may say how long a task can wait, which the model states only as a deadline or a latest start")
	}
	return nil
}

// judgeAmounts looks at counts of processors, and at amounts of what tasks may share.
func (r *reader) judgeAmounts(c *column, hints v.Hint) error {
	if hints.Has(v.Record|v.Remark) || !c.all(isQuantity) || c.all(isZero) || c.Unit != times.None || c.Says("time") {
		return nil
	}
	isSize := c.sizeUnit() != "" || c.some(func(cell string) bool { return strings.HasSuffix(cell, "B") })
	isCounted := c.Says("count") || strings.HasSuffix(c.Key, "s") // "Ovens", and not "Oven number"
	allOne := c.all(func(cell string) bool { return cell == "1" })
	switch {
	case hints.Has(v.Counts) && c.Says("max maximum"):
		c.dismiss("a task may take fewer")
	case hints.Has(v.Counts) && allOne && !hints.Has(v.Runs):
		c.dismiss("each task takes one")
	case hints.Has(v.Counts) && !hints.Has(v.Draws) && !c.Says("id"):
		return c.ask("may give a task several processors at once",
			c.flag(v.Width)+" for a count", c.flag(v.Processor)+" for a processor's number")
	case isSize && (hints.Has(v.Draws) || !hints.Has(v.Measure)):
		return c.ask(notUnderstood, c.flagForPool())
	case hints.Has(v.Draws|v.Locks) && !c.Says("id"), hints.Has(v.Holds) && isCounted:
		return c.ask(notUnderstood, c.flagForPool(), c.flag(v.Exclusive)+" if it numbers resources")
	case allOne:
	case c.Says("quantity qty units pieces") && r.layout.first(v.Duration).Says("per each unit piece cycle run"),
		isOneOf(c.Key, "count", "times", "runs", "repeats", "repeat", "multiplicity"):
		return c.ask("may say how many times the work is done; multiply the duration by it, or repeat the row")
	}
	return nil
}

func (c *column) flagForPool() string {
	return poolFlag(c.poolName()) + " if running tasks share an amount of it"
}

// judgeNumbers refuses the numbers that nothing has shown to be harmless.
func (r *reader) judgeNumbers(c *column, hints v.Hint) error {
	isNegative := func(cell string) bool { return strings.HasPrefix(cell, "-") }
	isOrdinary := func(cell string) bool { return isNumber(cell) || isOneOf(cell, "inf", "infinity", "∞") }
	if c.some(r.lacksValue) && !hints.Has(v.Harmless) {
		return c.ask("has formulas that were saved without their values; open the workbook and save it again")
	}
	if hints.Has(v.Harmless) || !c.all(isOrdinary) || c.all(isZero) || c.some(isNegative) {
		return nil
	}
	isUtilisation := isOneOf(c.Key, "u", "ui") && r.layout.has(v.Period, v.Rate)
	if isUtilisation || c.header != "" && c.mayBeID() || c.countsRows() || r.holdsCodes(c) {
		return nil
	}
	if c.header == "" && r.marks.separator == '\t' && r.layout.first(v.Duration).header != "" {
		return c.ask("has numbers and no header; " + oneSeparator)
	}
	return c.ask("holds numbers that may state a constraint", r.layout.flagBeside(c, v.Deadline),
		r.layout.flagBeside(c, v.Arrival), c.flagForSetup(), c.flagForPool())
}

// countsRows reports whether the cells are 1, 2, 3 and so on, or the same from 0.
func (c *column) countsRows() bool {
	const fewestBeyondChance = 4
	if !c.identifies() || c.index > 0 && len(c.values.Names) < fewestBeyondChance {
		return false
	}
	first, _ := strconv.Atoi(c.values.Names[0])
	for i, cell := range c.values.Names {
		if first > 1 || cell != strconv.Itoa(first+i) {
			return false
		}
	}
	return true
}

// holdsCodes reports whether the numbers, such as those of invoices, are all far
// beyond the times in the table.
func (r *reader) holdsCodes(c *column) bool {
	const leastCode, farBeyond = 1000, 10
	timed := r.layout.with(v.Arrival, v.Duration, v.Deadline, v.Period, v.FixedStart)
	if !c.all(func(cell string) bool { return isWhole(cell) && leadingNumber(cell) >= leastCode }) {
		return false
	}
	least := leadingNumber(c.values.Names[0])
	var work, latest float64
	for row := range r.rows {
		if cell := row.cell(c); isWhole(cell) {
			least = min(least, leadingNumber(cell))
		}
		for _, other := range timed {
			if value := leadingNumber(row.cell(other)); other.Field == v.Duration {
				work += value
			} else {
				latest = max(latest, value)
			}
		}
	}
	return least > farBeyond*(latest+work)
}

// leadingNumber returns roughly the number that a cell begins with, or 0.
func leadingNumber(cell string) float64 {
	number := cell[:len(cell)-len(strings.TrimLeft(cell, digits+".,"))]
	value, _ := strconv.ParseFloat(strings.Replace(number, ",", ".", 1), 64)
	return value
}
