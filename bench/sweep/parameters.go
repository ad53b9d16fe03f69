package sweep

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/myopic-sched/myopic/bench/generator"
	"github.com/myopic-sched/myopic/kernel"
)

// A Parameter is something that a sweep can vary.
type Parameter struct {
	Name    string // of its flag; its column has _ for -
	Default string
	Meaning string

	parse  parser
	search bool // it sets the search, not the generator
}

// A parser reads one value. It returns the value's standard spelling, and a
// function that gives it to a cell.
type parser func(text string) (string, func(*cell), error)

// Parameters returns them all, in the order of their columns.
func Parameters() []Parameter { return slices.Clone(parameters) }

var parameters = []Parameter{
	{"seed", "1", "seed of the sets; a plot pools several", parseSeed, false},
	{"processors", "3", "number of processors", whole(nil, func(c *cell, v int) { c.sets.Processors = v }), false},
	{"resources", "12", "number of resources", whole(nil, func(c *cell, v int) { c.sets.Resources = v }), false},
	{"min-duration", "10", "least duration, Min_C", whole(nil, func(c *cell, v int64) { c.sets.MinDuration = v }), false},
	{"max-duration", "40", "greatest duration, Max_C", whole(nil, func(c *cell, v int64) { c.sets.MaxDuration = v }), false},
	{"length", "200", "length of the hidden schedule, L", whole(nil, func(c *cell, v int64) { c.sets.Length = v }), false},
	{"min-tasks", "auto", "fewest tasks in a set; auto is the paper's range at its two lengths, and no bound elsewhere", whole(map[string]int{"auto": autoSize}, func(c *cell, v int) { c.sets.MinTasks = v }), false},
	{"max-tasks", "auto", "most tasks in a set, 0 for no bound, or auto", whole(map[string]int{"auto": autoSize}, func(c *cell, v int) { c.sets.MaxTasks = v }), false},
	{"share-p", "0.5", "chance that a request is for shared use, Share_P", fraction(func(c *cell, v float64) { c.sets.ShareP = v }), false},
	{"use-p", "0.7", "chance that a task asks for a resource, Use_P", fraction(func(c *cell, v float64) { c.sets.UseP = v }), false},
	{"deadlines", "paper", "how deadlines are drawn: paper or staggered", either("paper", "staggered", func(c *cell, v bool) { c.sets.Staggered = v }), false},
	{"memory", "local", "local pins each task to a processor; shared does not", either("local", "shared", func(c *cell, v bool) { c.sets.SharedMemory = v }), false},
	{"laxity", "0.2", "looseness of the deadlines, R", fraction(func(c *cell, v float64) { c.sets.Laxity = v }), false},

	{"heuristic", "deadline+start", "H: deadline+start, deadline, duration, start, laxity or deadline+duration", parseHeuristic, true},
	{"weight", "8", "weight in H, W", whole(nil, func(c *cell, v int64) { c.search.Weight = v }), true},
	{"k", "adaptive", "size of the window: a number, adaptive, or all for the original algorithm", parseK, true},
	{"w1", "7", "adaptive k's base", fraction(func(c *cell, v float64) { c.weights.W1 = v }), true},
	{"w2", "10", "adaptive k's weight on tight deadlines", fraction(func(c *cell, v float64) { c.weights.W2 = v }), true},
	{"w3", "10", "adaptive k's weight on contention", fraction(func(c *cell, v float64) { c.weights.W3 = v }), true},
	{"budget", "default", "most evaluations: a number, 20n for 20 a task, none, or default for one descent plus 20n", parseBudget, true},
	{"backtracks", "none", "most backtracks: a number or none", whole(map[string]int64{"none": kernel.Unlimited}, func(c *cell, v int64) { c.search.Backtracks = v }), true},
}

const autoSize = -1

func column(name string) string { return strings.ReplaceAll(name, "-", "_") }

// A cell is one combination of values: a family of sets and a search.
type cell struct {
	seed   uint64
	sets   generator.Params
	search kernel.Options

	adaptive bool
	weights  kernel.Adaptive
	budget   func(tasks, k int) int64
}

// complete settles what depends on several parameters, and checks the cell.
func (c *cell) complete() error {
	auto := c.sets.MinTasks == autoSize && c.sets.MaxTasks == autoSize
	c.sets.MinTasks, c.sets.MaxTasks = max(c.sets.MinTasks, 0), max(c.sets.MaxTasks, 0)
	if auto {
		c.sets = c.sets.WithPaperSizes()
	}
	if err := c.sets.Validate(); err != nil {
		return err
	}
	if c.adaptive {
		c.search.K = c.weights.K(c.sets.Laxity, c.sets.UseP)
	}
	return c.search.Validate()
}

func (c *cell) options(tasks int) kernel.Options {
	o := c.search
	o.Budget = c.budget(tasks, o.K)
	return o
}

// whole parses a whole number from 0, or one of some words.
func whole[N int | int64](words map[string]N, set func(*cell, N)) parser {
	return func(text string) (string, func(*cell), error) {
		if v, ok := words[text]; ok {
			return text, func(c *cell) { set(c, v) }, nil
		}
		v, err := strconv.ParseInt(text, 10, 64)
		if err != nil || v < 0 || int64(N(v)) != v {
			want := "want a whole number from 0"
			for word := range words {
				want += ", or " + word
			}
			return "", nil, errors.New(want)
		}
		return strconv.FormatInt(v, 10), func(c *cell) { set(c, N(v)) }, nil
	}
}

func fraction(set func(*cell, float64)) parser {
	return func(text string) (string, func(*cell), error) {
		v, err := strconv.ParseFloat(text, 64)
		if err != nil || !(v >= 0) || math.IsInf(v, 0) {
			return "", nil, errors.New("want a number from 0")
		}
		v = math.Abs(v) // -0 is 0
		return strconv.FormatFloat(v, 'f', -1, 64), func(c *cell) { set(c, v) }, nil
	}
}

func either(off, on string, set func(*cell, bool)) parser {
	return func(text string) (string, func(*cell), error) {
		if text != off && text != on {
			return "", nil, errors.New("want " + off + " or " + on)
		}
		return text, func(c *cell) { set(c, text == on) }, nil
	}
}

func parseSeed(text string) (string, func(*cell), error) {
	seed, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return "", nil, errors.New("want a whole number from 0")
	}
	return strconv.FormatUint(seed, 10), func(c *cell) { c.seed = seed }, nil
}

func parseHeuristic(text string) (string, func(*cell), error) {
	h, err := kernel.ParseHeuristic(text)
	return text, func(c *cell) { c.search.Heuristic = h }, err
}

func parseK(text string) (string, func(*cell), error) {
	if text == "adaptive" {
		return text, func(c *cell) { c.adaptive = true }, nil
	}
	text, set, err := whole(map[string]int{"all": kernel.All}, func(c *cell, k int) { c.search.K = k })(text)
	if err != nil || text == "0" {
		return "", nil, errors.New("want a whole number from 1, adaptive or all")
	}
	return text, set, nil
}

func parseBudget(text string) (_ string, set func(*cell), err error) {
	if text == "default" {
		return text, func(c *cell) { c.budget = func(n, k int) int64 { return kernel.DefaultOptions(n, k).Budget } }, nil
	}
	if factor, ok := strings.CutSuffix(text, "n"); ok {
		text, set, err = fraction(func(c *cell, p float64) {
			const nudge = 1e-7 // keeps 0.29 × 100 from rounding down to 28
			c.budget = func(n, _ int) int64 { return int64(min(float64(p*float64(n))+nudge, 1<<62)) }
		})(factor)
		text += "n"
	} else {
		text, set, err = whole(map[string]int64{"none": kernel.Unlimited}, func(c *cell, v int64) {
			c.budget = func(_, _ int) int64 { return v }
		})(text)
	}
	if err != nil {
		return "", nil, errors.New("want a whole number from 0, a number a task such as 20n, none or default")
	}
	return text, set, nil
}
