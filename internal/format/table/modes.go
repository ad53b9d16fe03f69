package table

import "github.com/myopic-sched/myopic/internal/format/vocabulary"

// This file reads a column that stands for one resource, named by its header. Its
// cells say whether, or how, each task uses it.

func isExclusiveMode(cell string) bool {
	return isOneOf(cell, "e", "ex", "excl", "exclusive", "x", "w", "rw", "r/w", "write")
}

func isSharedMode(cell string) bool { return isOneOf(cell, "s", "sh", "shared", "r", "ro", "read") }

// holdsModes reports whether the cells are such as E, S and N, or R and W.
func (c *column) holdsModes() bool {
	isMode := func(cell string) bool { return isExclusiveMode(cell) || isSharedMode(cell) || isNo(cell) }
	// Marks are x, and sizes or grades may be S or E, so a lone letter shows little.
	isClear := func(cell string) bool { return isExclusiveMode(cell) && !isYes(cell) }
	hasBoth := c.some(isExclusiveMode) && c.some(isSharedMode)
	return c.all(isMode) && (hasBoth || c.some(isClear) && c.repeats)
}

// readExclusive reads a list of resources, or a task's use of the one that the column stands for.
func (r *reader) readExclusive(c *column, cell string, line int) (err error) {
	t := &r.task
	switch {
	case c.use == byMode && isSharedMode(cell):
		t.Shared = append(t.Shared, c.title())
	case c.use == byTag && !saysAlone(cell), c.use != byName && isNo(cell), isOneOf(cell, "no", "false"):
	case c.use != byName:
		t.Exclusive = append(t.Exclusive, c.title())
	default:
		if cell, err = r.takePools(cell); err == nil {
			t.Exclusive, err = r.resources.split(t.Exclusive, cell, line)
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

// findUse settles how a column of exclusive use is written.
func (c *column) findUse() {
	namesResources := vocabulary.Parse(c.header).Field == vocabulary.Exclusive
	switch {
	case c.holdsMarks(), c.chosen && c.all(isYesOrNo):
		c.use = byMark
	case namesResources:
	case c.holdsModes(), c.all(isSharedMode), c.all(isExclusiveMode):
		c.use = byMode
	case c.some(saysAlone):
		c.use = byTag
	}
}
