package sweep

import (
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/myopic-sched/myopic/kernel"
)

// maxRows bounds the memory of a sweep.
const maxRows = 250_000

// A Grid gives values to parameters, by name. Each is a list with commas, whose
// items are values or ranges: "0:0.5:0.1" goes from 0 to 0.5 in steps of 0.1, and
// "1:5" in steps of 1. A parameter that is left out has its default.
type Grid map[string]string

// With returns a copy of g in which other's values replace g's.
func (g Grid) With(other Grid) Grid {
	joined := Grid{}
	maps.Copy(joined, g)
	maps.Copy(joined, other)
	return joined
}

// String returns g as flags of the sweep command.
func (g Grid) String() string {
	var flags []string
	for _, p := range parameters {
		if list, ok := g[p.Name]; ok {
			flags = append(flags, "--"+p.Name, list)
		}
	}
	return strings.Join(flags, " ")
}

type value struct {
	text string
	set  func(*cell)
}

// expand visits every combination, with the last parameter changing fastest. The
// key has a value for each of keyColumns.
func (g Grid) expand(visit func(key []string, c cell)) error {
	axes, rows, err := g.axes()
	if err != nil {
		return err
	}
	for row := range rows {
		var c cell
		key := make([]string, len(axes), len(axes)+1)
		for i, axis := range slices.Backward(axes) {
			v := axis[row%len(axis)]
			row /= len(axis)
			key[i] = v.text
			v.set(&c)
		}
		if err := c.complete(); err != nil {
			return err
		}
		window := "all"
		if c.search.K != kernel.All {
			window = strconv.Itoa(c.search.K)
		}
		visit(append(key, window), c)
	}
	return nil
}

func keyColumns() []string {
	var columns []string
	for _, p := range parameters {
		columns = append(columns, column(p.Name))
	}
	return append(columns, "window")
}

func (g Grid) axes() (axes [][]value, rows int, err error) {
	for name := range g {
		if !slices.ContainsFunc(parameters, func(p Parameter) bool { return p.Name == name }) {
			return nil, 0, fmt.Errorf("unknown parameter %q", name)
		}
	}
	rows = 1
	for _, p := range parameters {
		list, given := g[p.Name]
		if !given {
			list = p.Default
		}
		axis, err := p.values(list)
		if err != nil {
			return nil, 0, err
		}
		if len(axis) > maxRows/rows {
			return nil, 0, fmt.Errorf("the grid has more combinations than the limit of %d", maxRows)
		}
		axes, rows = append(axes, axis), rows*len(axis)
	}
	return axes, rows, nil
}

// values parses a list, and drops repeats.
func (p Parameter) values(list string) ([]value, error) {
	var values []value
	seen := map[string]bool{}
	for item := range strings.SplitSeq(list, ",") {
		texts, err := expandRange(strings.TrimSpace(item))
		if err != nil {
			return nil, fmt.Errorf("%s %q: %w", p.Name, item, err)
		}
		for _, text := range texts {
			standard, set, err := p.parse(text)
			if err != nil {
				return nil, fmt.Errorf("%s %q: %w", p.Name, text, err)
			}
			if !seen[standard] && len(values) <= maxRows {
				seen[standard], values = true, append(values, value{standard, set})
			}
		}
	}
	return values, nil
}

// expandRange lists the values of FROM:TO:STEP, and leaves any other item alone.
// It works in exact fractions, so that the last of 0:0.3:0.1 is 0.3.
func expandRange(item string) ([]string, error) {
	parts := strings.Split(item, ":")
	if len(parts) == 1 {
		return parts, nil
	}
	malformed := errors.New("want a range FROM:TO or FROM:TO:STEP, that rises")
	if len(parts) > 3 {
		return nil, malformed
	}
	from, to, step := new(big.Rat), new(big.Rat), big.NewRat(1, 1)
	for i, part := range parts {
		if _, ok := []*big.Rat{from, to, step}[i].SetString(part); !ok || strings.Trim(part, "0123456789.") != "" {
			return nil, malformed
		}
	}
	if step.Sign() <= 0 || from.Cmp(to) > 0 {
		return nil, malformed
	}
	if len(parts) == 2 && !(from.IsInt() && to.IsInt()) {
		return nil, errors.New("a range of fractions needs a step, as in 0:0.5:0.1")
	}
	var texts []string
	for ; from.Cmp(to) <= 0; from.Add(from, step) {
		if len(texts) == maxRows {
			return nil, fmt.Errorf("the range has more values than the limit of %d", maxRows)
		}
		digits, _ := from.FloatPrec()
		texts = append(texts, from.FloatString(digits))
	}
	return texts, nil
}
