package myopic

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants"
)

// An Algorithm is a way to solve a problem.
type Algorithm string

// The algorithms. The empty Algorithm is Auto.
const (
	Auto     Algorithm = "auto"     // Myopic, and then stronger methods until the time limit
	Myopic   Algorithm = "myopic"   // the paper's search, with a window of K tasks
	Original Algorithm = "original" // the paper's search, with every task in the window
)

// DefaultTimeLimit is the time limit when [Options] sets none.
const DefaultTimeLimit = 10 * time.Second

// Options say how to solve. The zero value asks for every default.
type Options struct {
	Algorithm        Algorithm
	TimeLimit        time.Duration // for each problem; negative means none
	Workers          int           // the most cores to use; 0 means all
	Seed             uint64        // with one worker, the same seed repeats a run
	MinimizeMakespan bool          // needs Auto
	MinimizeLateness bool          // the greatest finish less deadline; needs Auto

	// Repeat accepts only a table that can run round after round, so that
	// Infeasible proves that there is none. Every task must be periodic.
	Repeat bool

	// Progress, if not nil, is called a few times a second during a long run: on
	// another goroutine, one call at a time, and never after the run has returned.
	Progress func(Progress)

	// The rest set the paper's search.

	K             int              // the size of the window; 0 adapts it to the problem
	Adaptive      *kernel.Adaptive // the weights for adapting K; nil means the paper's
	Heuristic     kernel.Heuristic
	Weight        *int64      // W; nil means 8
	Budget        *int64      // in evaluations; nil means one descent plus 20 a task
	BudgetPerTask float64     // if above 0, the budget is this many evaluations a task
	Backtracks    *int64      // the most backtracks; nil means no limit
	Variant       string      // see package variants; empty means the fastest
	Path          kernel.Path // the widest code that may run
}

// Validate returns an error that names the first option out of range.
func (o Options) Validate() error {
	switch {
	case !slices.Contains([]Algorithm{"", Auto, Myopic, Original}, o.Algorithm):
		return fmt.Errorf("unknown algorithm %q: choose from auto, myopic, original", o.Algorithm)
	case o.MinimizeMakespan && !o.auto():
		return fmt.Errorf("algorithm %s cannot minimise the makespan: use auto", o.Algorithm)
	case o.MinimizeLateness && !o.auto():
		return fmt.Errorf("algorithm %s cannot minimise the lateness: use auto", o.Algorithm)
	case o.MinimizeLateness && o.MinimizeMakespan:
		return errors.New("choose one thing to minimise: the makespan or the lateness")
	case o.Repeat && !o.auto():
		return fmt.Errorf("algorithm %s cannot search for a table that repeats: use auto", o.Algorithm)
	case o.Workers < 0:
		return fmt.Errorf("workers is %d: it must not be negative", o.Workers)
	case !(o.BudgetPerTask >= 0):
		return fmt.Errorf("the budget for each task is %v: it must be 0 or more", o.BudgetPerTask)
	}
	if _, err := o.variant(); err != nil {
		return err
	}
	search := o.searchWith(0, 1)
	if o.K != 0 {
		search.K = o.K
	}
	if err := search.Validate(); err != nil {
		return err
	}
	if o.Path != kernel.AnyPath && !slices.Contains(variants.Paths(), o.Path) {
		return fmt.Errorf("this CPU or build cannot run path %v: choose from %s", o.Path, strings.Trim(fmt.Sprint(variants.Paths()), "[]"))
	}
	return nil
}

// suit returns an error if the options ask for something that p does not allow.
func (o *Options) suit(p *Problem) error {
	switch field := p.Beyond(); {
	case field != "" && !o.auto():
		return fmt.Errorf("algorithm %s keeps to the paper's model, which has no %q: use auto", o.Algorithm, field)
	case field != "" && o.Variant != "":
		return fmt.Errorf("variant %s keeps to the paper's model, which has no %q: use auto with no variant", o.Variant, field)
	case o.Repeat && p.RepeatObstacle() != "":
		return fmt.Errorf("no table can repeat, since %s", p.RepeatObstacle())
	}
	return nil
}

func (o Options) auto() bool { return o.Algorithm == "" || o.Algorithm == Auto }

func (o Options) variant() (variants.Variant, error) {
	if o.Variant == "" {
		return variants.Fastest(), nil
	}
	return variants.Lookup(o.Variant)
}

// search returns the options of the paper's search on p.
func (o Options) search(p *Problem) kernel.Options {
	k := o.K
	switch {
	case o.Algorithm == Original:
		k = kernel.All
	case k == 0 && o.Adaptive != nil:
		k = o.Adaptive.K(kernel.Estimate(p))
	case k == 0:
		k = kernel.PaperAdaptive().K(kernel.Estimate(p))
	}
	return o.searchWith(len(p.Tasks), k)
}

func (o Options) searchWith(n, k int) kernel.Options {
	search := kernel.DefaultOptions(n, k)
	search.Heuristic, search.Path = o.Heuristic, o.Path
	if o.Weight != nil {
		search.Weight = *o.Weight
	}
	if o.Budget != nil {
		search.Budget = *o.Budget
	}
	if o.BudgetPerTask > 0 {
		const nudge = 1e-7 // keeps 0.29 × 100 from rounding down to 28
		search.Budget = int64(min(min(o.BudgetPerTask, 1<<62)*float64(n)+nudge, 1<<62))
	}
	if o.Backtracks != nil {
		search.Backtracks = *o.Backtracks
	}
	return search
}
