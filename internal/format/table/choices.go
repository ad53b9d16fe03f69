package table

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/cells"
	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/internal/format/vocabulary"
)

// The fields of --column that are none of the vocabulary's.
const (
	relativeDeadline = "relative-deadline"
	absoluteDeadline = "absolute-deadline"
	parallel         = "parallel" // the opposite of alone
	ignore           = "ignore"
)

// Fields lists what --column may say of a column.
func Fields() []string {
	var names []string
	for field := vocabulary.Arrival; field < vocabulary.Note; field++ {
		names = append(names, field.String())
	}
	return append(names, relativeDeadline, absoluteDeadline, parallel, ignore)
}

// choices are the user's fields, by header or by a column's number from 1.
type choices map[string]choice

type choice struct {
	field                       vocabulary.Field
	relative, absolute, negated bool
}

func parseChoices(columns map[string]string) (choices, error) {
	chosen := make(choices)
	for _, header := range slices.Sorted(maps.Keys(columns)) {
		c := parseChoice(strings.ToLower(strings.TrimSpace(columns[header])))
		if c.field == vocabulary.Unknown {
			return nil, fmt.Errorf("--column: unknown field %q: choose from %s", columns[header], strings.Join(Fields(), ", "))
		}
		chosen[fold(header)] = c
	}
	return chosen, nil
}

func parseChoice(name string) choice {
	switch name {
	case ignore:
		return choice{field: vocabulary.Note}
	case parallel:
		return choice{field: vocabulary.Alone, negated: true}
	case vocabulary.Need.String():
		return choice{field: vocabulary.Need}
	}
	m := vocabulary.Parse(name)
	if m.Field == vocabulary.Note {
		return choice{}
	}
	return choice{field: m.Field, relative: m.Relative, absolute: m.Absolute}
}

func fold(header string) string {
	return strings.ToLower(strings.Join(strings.Fields(cells.Trim(header)), " "))
}

// apply gives the columns their chosen fields. It returns a choice that names no column, if there is one.
func (chosen choices) apply(l layout) (missing string, found bool) {
	for _, name := range slices.Sorted(maps.Keys(chosen)) {
		named := false
		for i := range l {
			if fold(l[i].header) == name {
				chosen[name].applyTo(&l[i])
				named = true
			}
		}
		switch number, _ := times.Whole(name); {
		case named:
		case number >= 1 && number <= int64(len(l)):
			chosen[name].applyTo(&l[number-1])
		case !found:
			missing, found = name, true
		}
	}
	return missing, found
}

func (choice choice) applyTo(c *column) {
	c.Field = choice.field
	c.Rank = 0
	c.Bound = vocabulary.Exact
	c.MayCount = false
	c.chosen = true
	c.negated = choice.negated
	if choice.relative || choice.absolute {
		c.Relative, c.Absolute = choice.relative, choice.absolute
	}
	if choice.field == vocabulary.Note {
		c.why = "--column says so"
	}
}

// numberedDuration returns the index of the column that the user chose by number
// for the duration, or -1.
func (chosen choices) numberedDuration() int {
	index := -1
	for name, c := range chosen {
		if number, _ := times.Whole(name); c.field == vocabulary.Duration && number <= cells.MaxColumns {
			index = max(index, int(number)-1)
		}
	}
	return index
}
