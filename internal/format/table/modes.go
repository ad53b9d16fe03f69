package table

import "github.com/myopic-sched/myopic/internal/format/vocabulary"

// This file reads how tasks use resources. A column may list them, or stand for one
// that its header names, with cells that say whether or how each task uses it.

func isExclusiveMode(cell string) bool {
	return isOneOf(cell, "e", "ex", "excl", "exclusive", "x", "w", "rw", "r/w", "write")
}

func isSharedMode(cell string) bool { return isOneOf(cell, "s", "sh", "shared", "r", "ro", "read") }

func isMode(cell string) bool { return isExclusiveMode(cell) || isSharedMode(cell) || isNo(cell) }

// holdsModes reports whether the cells are such as E, S and N, or R and W.
func (c *column) holdsModes() bool {
	// Marks are x, and sizes or grades may be S or E, so a lone letter shows little.
	isClear := func(cell string) bool { return isExclusiveMode(cell) && !isYes(cell) }
	hasBoth := c.some(isExclusiveMode) && c.some(isSharedMode)
	return c.all(isMode) && (hasBoth || c.some(isClear) && c.repeats)
}

// readExclusive reads a list of resources, or a task's use of the one that the column stands for.
func (r *reader) readExclusive(c *column, row Row) (err error) {
	t, cell := &r.task, row.cell(c)
	switch {
	case c.use == byMode && isSharedMode(cell):
		t.Shared = append(t.Shared, c.title())
	case c.use == byTag && !saysAlone(cell), c.use != byName && isNo(cell), isOneOf(cell, "no", "false"):
	case c.use != byName:
		t.Exclusive = append(t.Exclusive, c.title())
	case isSharedMode(row.cell(c.modeIn)):
		t.Shared, err = r.resources.split(t.Shared, cell, row.Line)
	default:
		if cell, err = r.takePools(cell, row.cell(c.amountIn)); err == nil {
			t.Exclusive, err = r.resources.split(t.Exclusive, cell, row.Line)
		}
	}
	return err
}

// A use is the way in which a column says what a task holds.
type use uint8

const (
	byName use = iota // the cells list resources
	byMark            // yes or no
	byMode            // shared or exclusive
	byTag             // a word such as "serial", among others
)

// findDetails ties a list of resources to the column after it, if that gives their mode or amount.
func (r *reader) findDetails(c *column) error {
	if c.index+1 == len(r.layout) || c.use != byName {
		return nil
	}
	switch next := &r.layout[c.index+1]; {
	case next.Field != vocabulary.Unknown || next.isEmpty():
	case next.Says("mode access use usage type") && next.all(isMode):
		c.modeIn = next
		next.serve("the mode in which the task holds the resources before it")
	case !next.Says("amount units quantity qty demand usage") || !next.all(isNumber):
	case c.some(r.isPool):
		c.amountIn = next
		next.serve("how much the task takes of the pool before it")
	case !next.Says("quantity qty") && next.some(func(cell string) bool { return cell != "1" }):
		return next.ask("may say how much a task takes of each resource", "--pool NAME=CAPACITY for each")
	}
	return nil
}

// findUse settles how a column of exclusive use is written.
func (c *column) findUse() {
	namesResources := vocabulary.Parse(c.header).Field == vocabulary.Exclusive
	switch {
	case c.holdsMarks(), (c.chosen || c.Key == "exclusive" && c.some(isZero)) && c.all(isYesOrNo):
		c.use = byMark
	case namesResources:
	case c.holdsModes(), c.all(isSharedMode), c.all(isExclusiveMode):
		c.use = byMode
	case c.some(saysAlone):
		c.use = byTag
	}
}
