package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/times"
	v "github.com/myopic-sched/myopic/internal/format/vocabulary"
	"github.com/myopic-sched/myopic/internal/lazy"
)

// This file judges the columns that are not read. One that could constrain the
// schedule is refused with the flags that settle it. The cells decide which way the
// doubt falls. Numbers and times are refused unless the header shows them to be
// harmless. Words pass, as an owner's name must, unless the header or the words
// themselves suggest a constraint.

const notUnderstood = "may state a constraint, and is not understood"

// A judge refuses a column, or dismisses it, or leaves it to the next judge.
type judge func(*column, v.Hint) error

// checkUnread refuses each column that is in doubt, and returns the first refusal.
// An empty column states nothing.
func (r *reader) checkUnread() (first error) {
	for _, c := range r.layout.with(v.Unknown, v.Note) {
		if !c.isEmpty() && !c.chosen && c.serves == "" && c.why == "" && c.refusal == "" {
			first = cmp.Or(first, r.judge(c))
		}
	}
	return first
}

func (r *reader) judge(c *column) error {
	judges := []judge{r.judgeJobType, judgeOutline, judgeManner, r.judgeProse}
	if c.Field != v.Note && !v.IsPriceOrShare(c.header) {
		judges = append(judges, r.judgeOrder, r.judgeMarks, r.judgeTimes, r.judgeAmounts, r.judgeNames, r.judgeNumbers)
	}
	hints := c.Hints()
	for _, judge := range judges {
		if err := judge(c, hints); err != nil || c.why != "" {
			return err
		}
	}
	return nil
}

// withOthers adds to a refusal how many more columns are in doubt.
func (l layout) withOthers(err error) error {
	others := -1
	for i := range l {
		if l[i].refusal != "" {
			others++
		}
	}
	switch {
	case others == 1:
		return fmt.Errorf("%w. One more column is in doubt, and solve --explain shows both", err)
	case others > 1:
		return fmt.Errorf("%w. %d more columns are in doubt, and solve --explain shows them all", err, others)
	}
	return err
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

// judgeOutline finds rows that only sum up the rows below, as 1 does for 1.1 and 1.2.
func judgeOutline(c *column, _ v.Hint) error {
	hasParent := func(cell string) bool {
		dot := strings.LastIndexByte(cell, '.')
		return dot > 0 && c.values.Find(cell[:dot]) >= 0
	}
	if c.Says("wbs outline") && c.some(hasParent) {
		return c.ask("has rows that sum up others, and those must be deleted or they count as tasks")
	}
	return nil
}

// judgeManner finds a word such as "serial" among a test's tags.
func judgeManner(c *column, hints v.Hint) error {
	isProse := hints.Has(v.Remark) && !hints.Has(v.Manner) && !c.Says("type kind category")
	if !isProse && !hints.Has(v.Record) && c.some(saysAlone) {
		return askOfMarks(c)
	}
	return nil
}

// saysAlone recognises "serial" and "slow, run alone", and not "serial port".
func saysAlone(cell string) bool {
	for item := range items(cell) {
		words := v.Split(item)
		isAlone := func(word string) bool {
			return isOneOf(word, "serial", "serially", "sequential", "exclusive", "alone", "isolated")
		}
		if last := len(words) - 1; last >= 0 && last < 3 && isAlone(words[last]) {
			return true
		}
	}
	return false
}

// orderInWords is how a sentence puts a task in order with another, or apart from it.
var orderInWords = lazy.Regexp(`(?i)\b(?:after|before|depends on|requires|needs|follows|blocked by|waits? for|not with|` +
	`conflicts with) +(?:task +|the +)?([^,;]+)`)

// judgeProse finds a phrase such as "after build". In a column of notes it only warns.
func (r *reader) judgeProse(c *column, hints v.Hint) error {
	at := slices.IndexFunc(c.values.Names, r.mentionsOrder)
	switch {
	case at < 0 || r.builder.IgnorePrecedence:
	case hints.Has(v.Remark | v.Record):
		r.builder.Warn("%v says %.60q, and is not read; an order between tasks needs a column named After",
			c, c.values.Names[at])
	default:
		return c.ask("puts tasks in order in words, and an order needs a column named After")
	}
	return nil
}

func (r *reader) mentionsOrder(cell string) bool {
	if r.name == nil || !strings.Contains(cell, " ") {
		return false
	}
	phrase := orderInWords().FindStringSubmatch(cell)
	if phrase == nil {
		return false
	}
	r.buildDirectory()
	rest := strings.TrimRight(phrase[1], ". ")
	word, _, _ := strings.Cut(rest, " ")
	return r.directory.findLoosely(rest) != -1 || len(word) > 1 && !isNumber(word) && r.directory.findLoosely(word) != -1
}

// judgeOrder finds references to other tasks under any header, in any language.
func (r *reader) judgeOrder(c *column, hints v.Hint) error {
	isKind := func(cell string) bool { return isOneOf(cell, "SS", "FF", "SF", "start-to-start", "finish-to-finish") }
	hasLinks := r.layout.has(v.After, v.Before)
	apart := c.flag(v.Excludes) + " if they may not overlap this one"
	var err error
	switch {
	case hasLinks && c.some(isKind):
		err = c.ask("gives kinds of link, which belong beside each predecessor, as in 3SS+2")
	case hints.Has(v.Apart) && r.namesTasks(c, true):
		return c.ask("names other tasks", apart)
	case hints.Has(v.Remark) && !hints.Has(v.Ordered) || c.mayBeID():
	case r.namesTasks(c, hints.Has(v.Ordered) || c.Says("trigger triggers previous prior follow follows")):
		err = c.ask("names other tasks", c.flag(v.After)+" if they run first", c.flag(v.Before)+" if they run later", apart)
	case hints.Has(v.Ordered) && !hints.Has(v.Harmless) && !c.all(isYesOrNo) && !c.all(isTime):
		err = c.ask("may state an order between tasks", c.flag(v.After), c.flag(v.Before))
	case !hasLinks && r.operations.column == nil && c.mayOrderStages(hints):
		err = c.ask("may put the tasks in order", c.flag(v.Operation)+" if each waits for all of the stage before")
	}
	if err != nil && r.builder.IgnorePrecedence {
		r.doubts.order = cmp.Or(r.doubts.order, c)
		c.refusal = ""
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

// judgeMarks looks at columns of yes and no, and at a column for each resource.
func (r *reader) judgeMarks(c *column, hints v.Hint) error {
	marked := c.flag(v.Exclusive) + " if they may not overlap"
	if c.holdsModes() && !hints.Has(v.Harmless) {
		return c.ask("may say how tasks use a resource", c.flag(v.Exclusive)+" to read each cell as a mode")
	}
	if !c.all(isYesOrNo) || !c.some(isAnswer) && !hints.Has(v.Apart|v.Switch) && !c.some(isMark) {
		return nil
	}
	isTicked := c.gaps && c.repeats && c.all(func(cell string) bool { return isMark(cell) && !isAnswer(cell) })
	mayOverlap := c.Says("parallel parallelizable concurrent overlap") || c.Key == "threadsafe"
	switch {
	case hints.Has(v.Record | v.Remark):
	case mayOverlap && !c.Says("no non not"):
		if c.some(isNo) {
			return c.ask("may keep some tasks from overlapping others", c.flagFor(parallel)+" if \"no\" means that one runs alone")
		}
	case hints.Has(v.Switch) && c.some(isYes) && (c.some(isNo) || c.gaps):
		return c.ask("may say that some rows are not to be run, and those must be deleted")
	case !c.some(isYes):
	case hints.Has(v.Apart | v.Locks):
		return askOfMarks(c)
	case hints.Has(v.Holds|v.Draws|v.Shares) && !c.Says("review approval"), hints == 0 && isTicked:
		return c.ask("may mark the tasks that need one thing", marked)
	case hints.Has(v.Runs):
		return c.ask("may say where tasks can run, which belongs in one column named Processor, as in M1;M2")
	case hints.Has(v.Pinned):
		return c.ask("may fix some tasks' starts, which belong in a column named \"Fixed start\"")
	case c.Says("strict strictly"):
		return c.ask(mayBeStrict)
	}
	c.dismiss("it holds only yes and no")
	return nil
}

func isMark(cell string) bool { return isYes(cell) && cell != "1" }

// judgeNames looks at columns that name where a task runs, or what it holds.
func (r *reader) judgeNames(c *column, hints v.Hint) error {
	isAmount := c.all(isQuantity) && (c.Unit != times.None || c.Says("time") || c.Bound != v.Exact)
	isOwner := hints.Has(v.Remark) && !(c.Says("assigned required") && hints.Has(v.Runs|v.Holds|v.Locks))
	if hints.Has(v.Record) || isOwner || isAmount {
		return nil
	}
	isNamed := !c.some(isQuantity)
	if hints == 0 && isNamed {
		hints = c.hintsOfCells() & (v.Runs | v.Holds | v.Locks)
	}
	// What no two tasks have in common cannot make them conflict.
	inCommon := c.repeats || c.some(func(cell string) bool { return strings.ContainsAny(cell, ";,|") })
	// Every task has an owner or a category, where only some hold a lock.
	isSparse := hints == 0 && c.header != "" && c.gaps && c.repeats && isNamed &&
		!c.some(func(cell string) bool { return strings.Contains(cell, " ") })
	holds := c.flag(v.Exclusive) + " if tasks with the same value may not overlap"
	switch {
	case hints.Has(v.Locks):
		return c.ask(notUnderstood, holds)
	case hints.Has(v.Shares):
		return c.ask(notUnderstood, holds, c.flag(v.Shared))
	case hints.Has(v.Runs) && r.layout.lacks(v.Processor), c.Key == "line" && isNamed && inCommon:
		return c.ask(notUnderstood, c.flag(v.Processor)+" if it says where a task runs")
	case isSparse, inCommon && (hints.Has(v.Holds) || hints.Has(v.Apart|v.Draws) && !hints.Has(v.Measure)):
		return c.ask(notUnderstood, holds)
	case inCommon && c.Says("setup changeover") && len(c.values.Names) > 1, hints.Has(v.Unstated) && !hints.Has(v.Measure):
		return c.ask("may state a constraint that the model lacks")
	}
	return nil
}

// hintsOfCells returns what most of the values suggest, as "oven1" and "Crane B" do.
func (c *column) hintsOfCells() (hints v.Hint) {
	hinting := 0
	for _, cell := range c.values.Names {
		words := v.Split(strings.ToLower(cell))
		if len(words) == 0 || len(words) > 2 {
			continue
		}
		if found := v.HintOf(strings.TrimRight(words[0], digits)); found != 0 {
			hints |= found
			hinting++
		}
	}
	if 2*hinting <= len(c.values.Names) {
		return 0
	}
	return hints
}
