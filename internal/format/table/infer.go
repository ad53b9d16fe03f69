package table

import (
	"cmp"
	"math/bits"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/internal/format/vocabulary"
)

// infer settles what the columns are whose headers alone cannot say, or asks.
// It goes on after the first question, so that the user learns of them all.
func (r *reader) infer() (first error) {
	for i := range r.layout {
		c := &r.layout[i]
		if c.mayDescribe() && !c.isEmpty() && !c.some(hasDigit) {
			c.Field = vocabulary.Unknown
		}
		first = cmp.Or(first, r.inferColumn(c))
	}
	return cmp.Or(first, r.inferOperations())
}

func (r *reader) inferColumn(c *column) error {
	if c.Field == vocabulary.Exclusive {
		c.findUse()
		if err := r.findDetails(c); err != nil {
			return err
		}
	}
	if r.inferPool(c) || c.chosen {
		return r.checkPool(c)
	}
	switch c.Field {
	case vocabulary.Processor:
		return r.inferProcessor(c)
	case vocabulary.Exclusive:
		if c.use == byMark && c.some(isYes) {
			return askOfMarks(c)
		}
		if c.Says("group") && c.use == byName && c.repeats && c.some(isZero) {
			return c.ask("has a 0, which may be a group or mean none; if it means none, empty those cells",
				c.flag(vocabulary.Exclusive)+" if it is a group")
		}
		if c.Says("resources") && !c.Says("exclusive id ids names") && !c.gaps && c.all(isWhole) {
			return c.ask("may hold amounts of one resource, or the numbers of several",
				c.flagForPool(), c.flag(vocabulary.Exclusive)+" if it numbers them")
		}
	case vocabulary.Arrival:
		if c.Key == "phase" && c.Unit == times.None && c.repeats && c.all(isWhole) && !c.some(isZero) &&
			!r.layout.has(vocabulary.Period, vocabulary.Rate) {
			return c.ask("may be a time, or a stage of the work",
				c.flag(vocabulary.Arrival), c.flag(vocabulary.Operation)+" if each waits for all of the stage before")
		}
	case vocabulary.Rate:
		return r.inferRate(c)
	case vocabulary.Lag:
		if !r.layout.has(vocabulary.After) {
			c.Field = vocabulary.Unknown
		}
	case vocabulary.Unknown:
		// OPAM's column lists the tasks that this one triggers.
		if c.Key == "triggers" && c.some(hasDigit) || c.Key == "trigger" && r.layout.hasKey("dependency", "deadlinetype") {
			c.Field = vocabulary.Before
		}
	}
	return nil
}

// askOfMarks refuses a column that marks some tasks, without saying what they exclude.
func askOfMarks(c *column) error {
	return c.ask("marks tasks that may not overlap something",
		c.flag(vocabulary.Alone)+" if they overlap no task",
		c.flag(vocabulary.Exclusive)+" if only not each other")
}

// inferProcessor asks whether "Cores" with a 2 below it means two cores, or core 2.
func (r *reader) inferProcessor(c *column) error {
	isCount := func(cell string) bool { return isNumber(cell) && !isZero(cell) && !strings.Contains(cell, ",") }
	if c.all(func(cell string) bool { return withoutCores(cell) != cell }) {
		c.Field = vocabulary.Width
		return nil
	}
	if c.Says("cpu cpus") && c.some(isMillicores) {
		return c.ask("holds shares of a processor", poolFlag("cpu")+" with the count of cores")
	}
	if !c.MayCount || !c.all(isCount) {
		return nil
	}
	if c.Key == "cpu" && c.all(isWhole) && !c.isField && !r.layout.speaksOfMemory() && !c.holdsSizesOfGangs() {
		return nil
	}
	return c.ask("may be a count of processors, or a processor's number",
		c.flag(vocabulary.Width)+" for a count", c.flag(vocabulary.Processor)+" for a number")
}

// speaksOfMemory reports whether the table sizes its tasks, as a cluster's does.
func (l layout) speaksOfMemory() bool {
	return l.has(vocabulary.Need) || slices.ContainsFunc(l, func(c column) bool { return c.Says("memory mem ram") })
}

// holdsSizesOfGangs reports whether the values are powers of two that skip some
// number, as counts of cores usually are and processors' numbers seldom.
func (c *column) holdsSizesOfGangs() bool {
	isPower := func(cell string) bool {
		n, _ := times.Whole(cell)
		return bits.OnesCount64(uint64(n)) == 1
	}
	return c.all(isPower) && c.some(func(cell string) bool { return cell != "1" && cell != "2" })
}

// inferRate takes only what is evidently in Hz. A rate may be a price, and MHz are a clock's.
func (r *reader) inferRate(c *column) error {
	const mega = 6
	inHertz := func(cell string) bool {
		power, known := hertzPower(cell)
		return known && power < mega
	}
	switch {
	case c.isEmpty(), c.SaysHertz && c.PerSecond < mega, c.some(inHertz):
		return nil
	case r.layout.has(vocabulary.Period):
		c.dismiss("another column gives the period")
		return nil
	}
	return c.ask("may make the tasks periodic",
		c.flag(vocabulary.Rate)+" if it holds rates in Hz", c.flag(vocabulary.Period)+" if it holds periods")
}

// findNames finds the columns that name the tasks. With no usual header for them,
// it takes the first that has a different word in each row.
func (r *reader) findNames() {
	r.name = r.layout.first(vocabulary.Name)
	r.job = r.layout.first(vocabulary.Job)
	if r.name == nil && r.operations.column == nil {
		r.name, r.job = r.job, nil
	}
	for i := 0; i < len(r.layout) && r.name == nil && r.job == nil; i++ {
		if c := &r.layout[i]; c.mayName() {
			r.name = c
		}
	}
	if r.name != nil {
		r.name.Field = vocabulary.Name
		r.findScope()
	}
}

// findScope finds the column that tells apart tasks of one name, as a test's class does.
func (r *reader) findScope() {
	if !r.name.repeats || r.job != nil {
		return
	}
	for _, c := range r.layout.with(vocabulary.Unknown, vocabulary.Note) {
		if !c.chosen && !c.gaps && len(c.Words) <= 2 && c.Says("class classname suite testsuite package module file project") {
			r.scope = c
			c.serve("the first part of the task's name")
			return
		}
	}
}

const namedThings = "test testcase suite step stage order item part case target title summary label key work function thread"

func (c *column) mayName() bool {
	if c.isRead() || c.chosen || c.serves != "" || c.why != "" {
		return false
	}
	saysName := c.Says("name") && !c.Hints().Has(vocabulary.Remark|vocabulary.Runs|vocabulary.Holds) ||
		len(c.Words) <= 2 && c.Says(namedThings) && (len(c.Words) == 1 || c.Says("id no number case work"))
	if c.index == 0 && saysName {
		return !c.isEmpty() && !c.repeats
	}
	if !c.identifies() || c.some(isTime) || c.some(isAnswer) {
		return false
	}
	return saysName || c.Field == vocabulary.Unknown && c.Hints() == 0 && (c.index == 0 || c.header == "")
}
