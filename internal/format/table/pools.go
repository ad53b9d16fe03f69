package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/vocabulary"
)

// This file reads amounts of pools, whose capacities the user gives with --pool.

const sizes = "b kb mb gb tb kib mib gib tib bytes"

// sizeUnit returns the unit in a header such as "Memory (GB)", or "".
func (c *column) sizeUnit() string {
	if last := len(c.Words) - 1; last > 0 && slices.Contains(strings.Fields(sizes), c.Words[last]) {
		return strings.ToUpper(strings.TrimSuffix(c.Words[last], "ytes"))
	}
	return ""
}

// poolName returns the header's words, less its unit and those such as "needed".
func (c *column) poolName() string {
	words := c.Words
	if c.sizeUnit() != "" {
		words = words[:len(words)-1]
	}
	words = slices.DeleteFunc(slices.Clone(words), func(word string) bool {
		return isOneOf(word, "need", "needs", "needed", "required", "req", "requested", "used", "usage", "demand", "peak", "max",
			"number", "num", "of", "count", "in", "kw")
	})
	if len(words) == 0 {
		return strings.ReplaceAll(strings.ToLower(c.title()), " ", "-")
	}
	return strings.Join(words, "-")
}

func poolFlag(name string) string { return "--pool " + shellWord(name+"=CAPACITY") }

// findPool returns the user's pool that has one of the names, in any letter case or number.
func (r *reader) findPool(names ...string) (pool string, found bool) {
	for _, pool := range r.builder.PoolNames() {
		if slices.ContainsFunc(names, func(name string) bool { return sameNoun(name, pool) }) {
			return pool, true
		}
	}
	return "", false
}

func (r *reader) isPool(name string) bool {
	_, found := r.findPool(name)
	return found
}

func sameNoun(a, b string) bool {
	return strings.EqualFold(a, b) || strings.EqualFold(a+"s", b) || strings.EqualFold(a, b+"s")
}

// inferPool reports whether the column holds amounts of a pool, and ties it to the user's.
func (r *reader) inferPool(c *column) bool {
	if c.Field != vocabulary.Need && (c.chosen || c.Field.IsTime() || !c.all(isQuantity)) {
		return false
	}
	names := []string{c.header, c.poolName()}
	if isOneOf(c.poolName(), "memory", "mem", "ram") {
		names = append(names, "memory", "mem", "ram")
	}
	if pool, found := r.findPool(names...); found {
		c.Field = vocabulary.Need
		c.pool = pool
	}
	return c.Field == vocabulary.Need
}

// checkPool refuses amounts of a pool that has no capacity.
func (r *reader) checkPool(c *column) error {
	switch {
	case c.Field != vocabulary.Need || c.pool != "":
		return nil
	case c.isEmpty() || c.all(isZero):
		c.dismiss("no task needs any")
		return nil
	}
	return c.ask("holds amounts that running tasks may have to share", poolFlag(c.poolName())+" with how much there is")
}

func (r *reader) readNeed(c *column, cell string) error {
	number, err := r.withPoint(cell)
	if err != nil {
		return err
	}
	if isNumber(number) {
		number += c.sizeUnit()
	} else if isMillicores(number) && c.Says("cpu cpus") {
		number = strings.TrimSuffix(number, "m") + "e-3"
	}
	return r.addNeed(c.pool, number)
}

// isMillicores recognises 500m, which is how Kubernetes writes half a core.
func isMillicores(cell string) bool {
	count, found := strings.CutSuffix(cell, "m")
	return found && isWhole(count)
}

func (r *reader) addNeed(pool, text string) error {
	amount, err := draft.ParseAmount(text)
	if err != nil {
		return err
	}
	r.task.Needs = append(r.task.Needs, draft.Need{Pool: pool, Amount: amount})
	return nil
}

// takePools moves to the task's needs each resource that the user made a pool, as
// in "crane", "crane:2" or "Ann[50%]", and returns the rest of the list. usual, if not
// empty, is the amount of those that give none.
func (r *reader) takePools(cell, usual string) (string, error) {
	if len(r.builder.PoolNames()) == 0 {
		return cell, nil
	}
	var rest []string
	for item := range items(cell) {
		name, amount := cutNote(item)
		if amount == "" {
			amount = cmp.Or(strings.Replace(usual, ",", ".", 1), "1")
		} else if share, isShare := strings.CutSuffix(amount, "%"); isShare {
			amount = share + "e-2"
		}
		if pool, found := r.findPool(name); !found {
			rest = append(rest, item)
		} else if err := r.addNeed(pool, amount); err != nil {
			return "", err
		}
	}
	return strings.Join(rest, ";"), nil
}
