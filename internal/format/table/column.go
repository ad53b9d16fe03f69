package table

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/vocabulary"
)

// A column is a header, and how the cells below it are read. Its Field starts as
// what the header says. The user, the other headers and the cells may change it.
type column struct {
	vocabulary.Meaning
	index   int
	header  string
	isField bool // the header is a key of JSON or YAML

	chosen  bool    // the user gave its field
	negated bool    // of an Alone column: "no" is what makes the task run alone
	guessed bool    // it is the duration only for want of a better
	refusal string  // what the user was asked about it
	why     string  // of a column that is not read: the reason, if its header does not show it
	unitsIn *column // gives each row's unit
	serves  string  // of a column that only completes others: how
	isID    bool    // other rows refer to a task by it
	pool    string  // of a Need
	byRow   bool    // of an Operation: its cells are no numbers, so the order is that of the rows

	use        use     // of an Exclusive
	modeIn     *column // of an Exclusive: says in which rows the use is shared
	amountIn   *column // of an Exclusive: gives the amount, where the resource is a pool
	unevenUnit string  // such as "week"
	dateIn     *column // gives the date of each row's time of day
	dateAlone  bool    // that date counts even in a row with no time

	contents // only if the header leaves doubt
}

// isRead reports whether the column's cells say something of a task.
func (c *column) isRead() bool { return c.Field != vocabulary.Unknown && c.Field != vocabulary.Note }

func (c *column) holdsNumbers() bool {
	return c.Field.IsTime() || c.Field == vocabulary.Rate || c.Field == vocabulary.Need
}

// dismiss leaves the column unread, for a reason.
func (c *column) dismiss(why string) {
	c.Field = vocabulary.Note
	c.why = why
}

// serve marks a column that completes other columns, as one of units does.
func (c *column) serve(how string) {
	c.Field = vocabulary.Note
	c.serves = how
}

// title names the column in a list.
func (c *column) title() string {
	if c.header == "" {
		return "column " + strconv.Itoa(c.index+1)
	}
	return c.header
}

// String names the column in a sentence.
func (c *column) String() string {
	if c.header == "" {
		return c.title()
	}
	if c.isField {
		return fmt.Sprintf("field %.60q", c.header)
	}
	return fmt.Sprintf("column %.60q", c.header)
}

// flag returns the flag that reads the column as a field, ready for a shell.
func (c *column) flag(field vocabulary.Field) string { return c.flagFor(field.String()) }

func (c *column) flagFor(field string) string {
	name := c.header
	if name == "" || len(name) > 60 || strings.ContainsAny(name, "\"$`\\!\r\n") {
		name = strconv.Itoa(c.index + 1)
	}
	return "--column " + shellWord(field+"="+name)
}

func shellWord(text string) string {
	if strings.ContainsAny(text, " ()[]{}<>|&;#*?'%~") {
		return `"` + text + `"`
	}
	return text
}

// ask refuses the column until the user gives one of the flags, or has it ignored.
func (c *column) ask(doubt string, flags ...string) error {
	c.refusal = doubt + "; to schedule without it, give " + c.flagFor(ignore)
	if len(flags) > 0 {
		c.refusal = doubt + "; give " + strings.Join(append(flags, c.flagFor(ignore)), ", or ")
	}
	return fmt.Errorf("line %d: %v %s", c.firstLine, c, c.refusal)
}
