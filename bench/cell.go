package bench

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/myopic-sched/myopic/bench/generator"
	"github.com/myopic-sched/myopic/bench/internal/shape"
	"github.com/myopic-sched/myopic/internal/lazy"
	"github.com/myopic-sched/myopic/kernel"
)

// A Cell is one point of the matrix: a family of sets, and how to search them.
type Cell struct {
	N         int // about how many tasks a set has
	K         int // the window; kernel.All for the original algorithm
	Budget    Budget
	Heuristic kernel.Heuristic

	Laxity       float64 // the paper's R
	UseP         float64 // the contention for resources
	SharedMemory bool    // tasks may run on any processor
	Sets         int     // how many to draw; 0 suits the count to their size

	// Shape, if not empty, draws sets like a real problem's in place of the paper's:
	// engine, rig, instances, sparse or fine. Laxity, UseP and SharedMemory are then
	// ignored, and an N of 0 means the shape's usual size.
	Shape string

	// Input, if not nil, replaces the generated sets. N is then only a label,
	// and the five fields above are ignored.
	Input *Input
}

// Input is a user's own sets.
type Input struct {
	Name string
	Sets []*kernel.Problem
}

// Paper returns the paper's usual setting, where the headline figures are taken:
// 20 to 30 pinned tasks, R 0.2, Use_P 0.7, k 12 and a budget of 400.
func Paper() Cell { return Cell{N: 25, K: 12, Budget: "400", Laxity: 0.2, UseP: 0.7} }

var unsafeInName = lazy.Regexp(`[^A-Za-z0-9._]`)

// String returns the cell's part of a benchmark's name.
func (c Cell) String() string {
	k := strconv.Itoa(c.K)
	if c.K == kernel.All {
		k = "all"
	}
	name := fmt.Sprintf("n=%d/k=%s/H=%s", c.size(), k, c.Budget)
	switch {
	case c.Input != nil:
		name += "/input=" + unsafeInName().ReplaceAllString(c.Input.Name, "_")
	case c.Shape != "":
		name += "/shape=" + c.Shape
	case c.SharedMemory:
		name += fmt.Sprintf("/R=%v/use=%v/model=shared", c.Laxity, c.UseP)
	default:
		name += fmt.Sprintf("/R=%v/use=%v/model=local", c.Laxity, c.UseP)
	}
	if c.Input == nil && c.Sets != 0 {
		name += fmt.Sprintf("/sets=%d", c.Sets)
	}
	if c.Heuristic != kernel.MinDeadlineStart {
		name += "/heuristic=" + c.Heuristic.String()
	}
	return name
}

// size returns about how many tasks a set has.
func (c Cell) size() int {
	if s, err := shape.Named(c.Shape); err == nil && c.N == 0 {
		return s.Tasks
	}
	return c.N
}

func (c Cell) validate() error {
	if _, err := c.Budget.evaluations(1, 1); err != nil {
		return err
	}
	if err := c.options(1).Validate(); err != nil {
		return err
	}
	if _, err := shape.Named(c.Shape); err != nil && c.Shape != "" {
		return err
	}
	switch n := c.size(); {
	case c.Input != nil && len(c.Input.Sets) == 0:
		return fmt.Errorf("%s holds no task sets", c.Input.Name)
	case c.Input != nil:
		return nil
	case n < 2 || n > kernel.MaxTasks:
		return fmt.Errorf("n is %d: the limit is 2 to %d", n, kernel.MaxTasks)
	case c.Sets < 0 || c.Sets > kernel.MaxTasks/n:
		return fmt.Errorf("%d sets of %d tasks: the limit is 1 to %d", c.Sets, n, kernel.MaxTasks/n)
	case c.Shape != "":
		return nil
	}
	return c.params().Validate()
}

// options returns the options for a set of n tasks.
func (c Cell) options(n int) kernel.Options {
	o := kernel.DefaultOptions(n, c.K)
	o.Heuristic = c.Heuristic
	o.Budget, _ = c.Budget.evaluations(n, c.K) // validate reports the error
	return o
}

// paperSizes is the most tasks that a set has in the paper.
const paperSizes = 55

func (c Cell) params() generator.Params {
	p := generator.Defaults()
	p.Laxity, p.UseP, p.SharedMemory = c.Laxity, c.UseP, c.SharedMemory
	// Three processors finish a task every 8.3 ticks. In a short schedule the
	// tasks that overhang its end count too, and the paper's lengths are 8 n.
	p.Length = int64(c.N) * 83 / 10
	if c.N <= paperSizes {
		p.Length = int64(c.N) * 8
	}
	return p.WithPaperSizes()
}

// setCount returns how many sets to draw: too many for a branch predictor to learn.
func (c Cell) setCount() int {
	const most, evaluationsInAll = 1000, 600_000
	switch {
	case c.Sets > 0:
		return c.Sets
	case c.size() <= paperSizes:
		return most
	}
	return int(min(max(evaluationsInAll/kernel.DescentCost(c.size(), max(c.K, 12)), 1), most))
}

// Within returns an error if the cell is not valid, or if the longest descent that its
// budget allows takes more than maxWork evaluations. The plain variants keep memory for each.
func (c Cell) Within(maxWork int64) error {
	if err := c.validate(); err != nil {
		return err
	}
	n := c.size()
	if c.Input != nil {
		for _, p := range c.Input.Sets {
			n = max(n, len(p.Tasks))
		}
	}
	if cost := min(kernel.DescentCost(n, c.K), c.options(n).Budget); cost > maxWork {
		return fmt.Errorf("one descent takes %d evaluations, and the most work allowed is %d", cost, maxWork)
	}
	return nil
}

// A Budget limits the evaluations of H for one set. It is a count such as "400",
// a count for each task such as "20n", "none", or [DefaultBudget].
type Budget string

// DefaultBudget covers one descent, plus 20 evaluations a task.
const DefaultBudget Budget = "default"

func (b Budget) evaluations(n, k int) (int64, error) {
	switch b {
	case DefaultBudget:
		return kernel.DefaultOptions(n, k).Budget, nil
	case "none":
		return kernel.Unlimited, nil
	}
	if each, ok := b.perTask(); ok {
		const nudge = 1e-7 // keeps 0.29 × 100 from rounding down to 28
		return int64(min(min(each, 1<<62)*float64(n)+nudge, 1<<62)), nil
	}
	if count, err := strconv.ParseInt(string(b), 10, 64); err == nil && count >= 0 {
		return count, nil
	}
	return 0, fmt.Errorf("budget is %q: give a count such as 400, a count for each task such as 20n, none or default", string(b))
}

func (b Budget) perTask() (each float64, ok bool) {
	factor, ok := strings.CutSuffix(string(b), "n")
	each, err := strconv.ParseFloat(factor, 64)
	return each, ok && err == nil && each >= 0
}
