package table

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/dates"
	"github.com/myopic-sched/myopic/internal/format/times"
	v "github.com/myopic-sched/myopic/internal/format/vocabulary"
)

// This file judges the columns that are not read. One that could constrain the
// schedule, by the words of its header and by what its cells hold, is refused with
// the flags that settle it.

// checkUnread refuses the first column that is in doubt. An empty one states nothing.
func (r *reader) checkUnread() error {
	rules := []func(*column, v.Hint) error{r.judgeOrder, r.judgeMarks, r.judgeTimes, r.judgeAmounts, r.judgeNames}
	var mysteries []*column
	for _, c := range r.layout.with(v.Unknown, v.Note) {
		if c.isEmpty() || c.chosen || c.isUnits || c.why != "" {
			continue
		}
		hints := c.Hints()
		if err := cmp.Or(r.checkJobType(c), judgeManner(c, hints)); err != nil {
			return err
		}
		if c.Field == v.Note || isPriceOrShare(c) {
			continue
		}
		for _, judge := range rules {
			if err := judge(c, hints); err != nil {
				return err
			}
			if c.why != "" {
				break
			}
		}
		if hints == 0 && c.header != "" && c.why == "" && !c.gaps && c.all(isNumber) && !c.mayBeID() {
			mysteries = append(mysteries, c)
		}
	}
	return r.judgeMysteries(mysteries)
}

func isPriceOrShare(c *column) bool {
	return strings.ContainsAny(c.header, "€£¥%") || strings.Count(c.header, "$") == 1
}

// lacks reports whether the table could have one more column with a field.
func (l layout) lacks(field v.Field) bool {
	switch field {
	case v.Duration: // "Cost" may be a price
		return !slices.ContainsFunc(l.with(field), func(c *column) bool { return c.Rank < v.Vague || c.Bound != v.Exact })
	case v.Period: // in a job set, P is the priority
		return !l.has(v.Period, v.Rate, v.Job)
	}
	return !l.has(field)
}

// judgeManner finds a word such as "serial" among a test's tags.
func judgeManner(c *column, hints v.Hint) error {
	if hints.Has(v.Manner|v.Apart) && c.some(saysAlone) {
		return askOfMarks(c)
	}
	return nil
}

func saysAlone(cell string) bool {
	return slices.ContainsFunc(v.Split(cell), func(word string) bool {
		return isOneOf(word, "serial", "sequential", "exclusive", "alone", "isolated")
	}) && len(cell) < 40
}

// judgeOrder finds references to other tasks under any header, in any language.
func (r *reader) judgeOrder(c *column, hints v.Hint) error {
	isKind := func(cell string) bool { return isOneOf(cell, "SS", "FF", "SF", "start-to-start", "finish-to-finish") }
	hasLinks := r.layout.has(v.After, v.Before)
	var err error
	switch {
	case hasLinks && c.some(isKind):
		err = c.ask("gives kinds of link, which belong beside each predecessor, as in 3SS+2")
	case hints.Has(v.Apart) && r.namesTasks(c, true):
		return c.ask("names other tasks", c.flag(v.Excludes)+" if they may not overlap this one")
	case hints.Has(v.Remark) && !hints.Has(v.Ordered) || c.mayBeID():
	case r.namesTasks(c, hints.Has(v.Ordered) || c.Says("trigger triggers previous prior follow follows")):
		err = c.ask("names other tasks", c.flag(v.After)+" if they run first", c.flag(v.Before)+" if they run later",
			c.flag(v.Excludes)+" if they may not overlap this one")
	case hints.Has(v.Ordered) && !hints.Has(v.Harmless) && !c.all(isYesOrNo) && !c.all(isLength):
		err = c.ask("may state an order between tasks", c.flag(v.After), c.flag(v.Before))
	case !hasLinks && r.operations.column == nil && c.mayOrderStages(hints):
		err = c.ask("may put the tasks in order", c.flag(v.Operation)+" if each waits for all of the stage before")
	}
	if err != nil && r.builder.IgnorePrecedence {
		r.doubts.order = cmp.Or(r.doubts.order, c)
		c.refused = false
		c.dismiss("--ignore-precedence says so")
		return nil
	}
	return err
}

// namesTasks reports whether the cells refer to other tasks. Lone numbers could be
// anything, such as priorities, so they count only if the header suggests an order
// too, or if they lead back to rows above and leave the first tasks blank.
func (r *reader) namesTasks(c *column, suggested bool) bool {
	if r.name == nil || c.all(isYesOrNo) && !suggested {
		return false
	}
	onlyNumbers := c.all(isNumber)
	if onlyNumbers && !suggested && (!c.gaps || c.Hints() != 0) {
		return false
	}
	r.buildDirectory()
	known := 0
	for _, cell := range c.values.Names {
		if _, unknown := r.directory.references(nil, cell); unknown == "" {
			known++
		}
	}
	if suggested || 2*known <= len(c.values.Names) {
		return suggested && known > 0
	}
	task := 0
	for row := range r.rows {
		refs, _ := r.directory.references(r.references[:0], row.cell(c))
		if slices.ContainsFunc(refs, func(ref reference) bool { return ref.task == task || onlyNumbers && ref.task > task }) {
			return false // a group that is named after one of its tasks
		}
		r.references = refs
		task++
	}
	return true
}

func (c *column) mayOrderStages(hints v.Hint) bool {
	if !hints.Has(v.Staged) && c.Key != "operation" || hints.Has(v.Record|v.Remark) || len(c.values.Names) < 2 {
		return false
	}
	// The number of a customer's order is seldom as low as a place in a sequence.
	startsLow := c.some(func(cell string) bool { return len(cell) <= 2 })
	if c.all(isWhole) {
		return startsLow && c.Unit == times.None && !c.Says("quantity qty count size value")
	}
	return c.repeats && len(c.Words) == 1 && c.Says("stage wave phase")
}

// judgeMarks looks at columns of yes and no.
func (r *reader) judgeMarks(c *column, hints v.Hint) error {
	if !c.all(isYesOrNo) || !c.some(isAnswer) && !hints.Has(v.Apart|v.Switch) && !c.some(isMark) {
		return nil
	}
	switch {
	case hints.Has(v.Record | v.Remark):
	case hints.Has(v.Apart) && c.Says("parallel parallelizable concurrent overlap") && !c.Says("no non not"):
		if c.some(isNo) {
			return c.ask("may keep some tasks from overlapping others", c.flagFor(parallel)+" if \"no\" means that one runs alone")
		}
	case hints.Has(v.Switch) && c.some(isYes) && (c.some(isNo) || c.gaps):
		return c.ask("may say that some rows are not to be run, and those must be deleted")
	case !c.some(isYes):
	case hints.Has(v.Apart | v.Locks):
		return askOfMarks(c)
	case hints.Has(v.Holds|v.Draws) && !c.Says("review approval"):
		return c.ask("may mark the tasks that need one thing", c.flag(v.Exclusive)+" if they may not overlap")
	case hints.Has(v.Pinned):
		return c.ask("may fix some tasks' starts, which belong in a column named \"Fixed start\"")
	case c.Says("strict strictly"):
		return c.ask("may make tasks strictly periodic, which a 0 does in a column named \"Start jitter\"")
	}
	c.dismiss("it holds only yes and no")
	return nil
}

func isMark(cell string) bool { return isYes(cell) && cell != "1" }

// symbols may state a constraint, or only record what once happened.
var symbols = map[string]v.Field{"r": v.Arrival, "ri": v.Arrival, "p": v.Period, "pi": v.Period}

// judgeTimes looks at columns that hold numbers, lengths of time or dates.
func (r *reader) judgeTimes(c *column, hints v.Hint) error {
	const doubt = "may state a constraint, and is not understood"
	l := r.layout
	// "Max response time" is a demand, where "Response time" is a result.
	if c.Says("response latency") && (c.Says("required allowed limit bound max maximum")) && l.lacks(v.Deadline) {
		return c.ask(doubt, c.flagFor(relativeDeadline))
	}
	if hints.Has(v.Record | v.Remark) {
		return nil
	}
	if !c.some(isTime) { // "Friday" and "daily" are times too, in words
		switch {
		case hints.Has(v.Due) && l.lacks(v.Deadline):
			return c.ask(doubt, c.flag(v.Deadline))
		case c.some(isHowOften) && l.lacks(v.Period):
			return c.ask("says in words how often tasks run, and a period must be a time, such as 24h")
		}
		return nil
	}
	isDate := c.some(func(cell string) bool { return dates.Looks(cell) })
	isTimed := isDate || c.Unit != times.None || c.some(isLength) || c.Says("time")
	if hints.Has(v.Measure) && !isTimed && !hints.Has(v.Due|v.Extra|v.Varies) {
		return nil
	}
	symbol, isSymbol := symbols[c.Key]
	switch {
	case isSymbol && l.lacks(symbol):
		return c.ask(doubt, c.flag(symbol))
	case hints.Has(v.Varies) && (c.Says("jitter") || isTimed):
		return c.ask(doubt, c.flag(v.ReleaseJitter)+" if it delays arrivals", c.flag(v.StartJitter)+" if it bounds the starts")
	case hints.Has(v.Due), hints.Has(v.Ends) && l.lacks(v.Deadline) && !hints.Has(v.Draws|v.Counts|v.Runs):
		return c.ask(doubt, c.flag(v.Deadline))
	case c.all(isZero) && !hints.Has(v.Pinned):
	case hints.Has(v.Extra) && !isDate:
		return c.ask(doubt, c.flag(v.Setup)+" to add it to the duration", c.flag(v.Lag)+" for a delay after the predecessors")
	case hints.Has(v.Pinned) && (isTimed || c.Says("fixed")), hints.Has(v.Arrives) && c.Says("start") && !l.lacks(v.Arrival):
		return c.ask(doubt, c.flag(v.FixedStart))
	case hints.Has(v.Arrives) && (l.lacks(v.Arrival) || c.isMisspelt()):
		return c.ask(doubt, c.flag(v.Arrival), c.flag(v.FixedStart))
	case (hints.Has(v.Repeats) || c.SaysHertz) && !c.Says("mhz ghz") && (l.lacks(v.Period) || c.isMisspelt()):
		return c.ask(doubt, c.flag(v.Period), c.flag(v.Rate))
	case hints.Has(v.Lasts) && !isDate && (l.lacks(v.Duration) || c.isMisspelt()):
		return c.ask(doubt, c.flag(v.Duration))
	case hints.Has(v.Unstated):
		return c.ask("may state a constraint that the model lacks")
	case hints.Has(v.Ends | v.Arrives | v.Repeats | v.Lasts | v.Locks | v.Runs):
		// Another column says it, or it is a part of the duration.
	case isDate && (l.lacks(v.Deadline) || l.lacks(v.Arrival)):
		return c.ask("holds dates or times of day", c.flag(v.Deadline), c.flag(v.Arrival), c.flag(v.FixedStart))
	case isTimed && !isDate:
		return c.ask("holds lengths of time", c.flag(v.Setup)+" to add it to the duration", c.flag(v.Deadline))
	}
	return nil
}

// isMisspelt reports whether the header is one word, whose hint comes from its likeness to another.
func (c *column) isMisspelt() bool {
	return len(c.Words) == 1 && len(c.Key) > 4 && !strings.HasSuffix(c.Key, "s") && c.Key != "cycle" && c.Key != "repeat"
}

func isHowOften(cell string) bool {
	return isOneOf(cell, "hourly", "daily", "nightly", "weekly", "monthly") || strings.HasPrefix(fold(cell), "every ")
}

// judgeAmounts looks at counts of processors, and at amounts of what tasks may share.
func (r *reader) judgeAmounts(c *column, hints v.Hint) error {
	if hints.Has(v.Record|v.Remark) || !c.all(isQuantity) || c.all(isZero) || c.Unit != times.None || c.Says("time") {
		return nil
	}
	pool := poolFlag(c.poolName()) + " if running tasks share an amount of it"
	isSize := c.sizeUnit() != "" || c.some(func(cell string) bool { return strings.HasSuffix(cell, "B") })
	allOne := c.all(func(cell string) bool { return cell == "1" })
	switch {
	case hints.Has(v.Counts) && c.Says("max maximum"):
		c.dismiss("a task may take fewer")
	case hints.Has(v.Counts) && allOne && !hints.Has(v.Runs):
		c.dismiss("each task takes one")
	case hints.Has(v.Counts) && !hints.Has(v.Draws) && !c.Says("id"):
		return c.ask("may give a task several processors at once",
			c.flag(v.Width)+" for a count", c.flag(v.Processor)+" for a processor's number")
	case hints.Has(v.Draws|v.Locks) && !c.Says("id"), isSize && !hints.Has(v.Measure):
		return c.ask("may state a constraint, and is not understood", pool, c.flag(v.Exclusive)+" if it numbers resources")
	}
	return nil
}

// judgeNames looks at columns that name where a task runs, or what it holds.
func (r *reader) judgeNames(c *column, hints v.Hint) error {
	const doubt = "may state a constraint, and is not understood"
	isAmount := c.all(isQuantity) && (c.Unit != times.None || c.Says("time") || c.Bound != v.Exact)
	isOwner := hints.Has(v.Remark) && !(c.Says("assigned required") && hints.Has(v.Runs|v.Holds|v.Locks))
	if hints.Has(v.Record) || isOwner || isAmount {
		return nil
	}
	// What no two tasks have in common cannot make them conflict.
	inCommon := c.repeats || c.some(func(cell string) bool { return strings.ContainsAny(cell, ";,|") })
	holds := c.flag(v.Exclusive) + " if tasks with the same value may not overlap"
	switch {
	case hints.Has(v.Locks):
		return c.ask(doubt, holds)
	case hints.Has(v.Shares):
		return c.ask(doubt, holds, c.flag(v.Shared))
	case hints.Has(v.Runs) && r.layout.lacks(v.Processor):
		return c.ask(doubt, c.flag(v.Processor)+" if it says where a task runs")
	case inCommon && (hints.Has(v.Holds) || hints.Has(v.Apart|v.Draws) && !hints.Has(v.Measure)):
		return c.ask(doubt, holds)
	case inCommon && c.Says("setup changeover") && len(c.values.Names) > 1, hints.Has(v.Unstated) && !hints.Has(v.Measure):
		return c.ask("may state a constraint that the model lacks")
	}
	return nil
}

// judgeMysteries looks at numbers whose headers say nothing that is known, in a table
// with no deadlines. They are refused if each is long enough to be its task's
// deadline, and some are short enough to matter as one.
func (r *reader) judgeMysteries(columns []*column) error {
	if len(columns) == 0 || r.layout.has(v.Deadline, v.Period, v.Rate) {
		return nil
	}
	number := func(cell string) float64 {
		value, _ := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
		return value
	}
	duration := r.layout.first(v.Duration)
	work, rows := 0.0, 0
	least := slices.Repeat([]float64{math.Inf(1)}, len(columns))
	for row := range r.rows {
		length := number(row.cell(duration))
		work += length
		rows++
		for i, c := range columns {
			if value := number(row.cell(c)); value >= length {
				least[i] = min(least[i], value)
			} else {
				least[i] = math.NaN()
			}
		}
	}
	for i, c := range columns {
		if rows > 1 && least[i] < work {
			return c.ask("holds numbers that could be deadlines, and the table has no others", c.flag(v.Deadline))
		}
	}
	return nil
}
