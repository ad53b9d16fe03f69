package kernel

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

const (
	// All, as K, makes the window every remaining task: the original algorithm.
	All = math.MaxInt
	// Unlimited, as Budget or Backtracks, sets no limit.
	Unlimited = math.MaxInt64
	// DefaultWeight is the paper's W.
	DefaultWeight = 8
)

// Options fix a search. Every field is taken as it stands: a Budget of 0 allows
// no evaluation. [DefaultOptions] gives a starting point.
type Options struct {
	K          int // the size of the window, at least 1
	Heuristic  Heuristic
	Weight     int64 // W, from 0 to MaxWeight
	Budget     int64 // the most evaluations of H
	Backtracks int64 // the most backtracks
	Path       Path  // the widest code that may run; it never changes the answer
}

// DefaultOptions returns the options for n tasks and a window of k: the default
// heuristic, no backtrack limit, and a budget of one descent plus 20 a task.
func DefaultOptions(n, k int) Options {
	return Options{K: k, Weight: DefaultWeight, Budget: DescentCost(n, k) + 20*int64(n), Backtracks: Unlimited}
}

// DescentCost returns the evaluations that it takes to schedule n tasks with a
// window of k and no backtracking.
func DescentCost(n, k int) int64 {
	width := int64(min(k, n))
	return width*(int64(n)-width) + width*(width+1)/2
}

// Validate returns an error that names the first option out of range.
func (o Options) Validate() error {
	switch {
	case o.K < 1:
		return fmt.Errorf("k is %d: it must be at least 1", o.K)
	case int(o.Heuristic) >= len(heuristicNames):
		return fmt.Errorf("%v does not exist", o.Heuristic)
	case o.Weight < 0 || o.Weight > MaxWeight:
		return fmt.Errorf("weight is %d: the limit is 0 to %d", o.Weight, MaxWeight)
	case o.Budget < 0:
		return fmt.Errorf("budget is %d: it must not be negative", o.Budget)
	case o.Backtracks < 0:
		return fmt.Errorf("backtrack limit is %d: it must not be negative", o.Backtracks)
	case int(o.Path) >= len(pathNames):
		return fmt.Errorf("%v does not exist", o.Path)
	}
	return nil
}

// A Heuristic is the function H that ranks the tasks in the window, least first.
type Heuristic uint8

// The paper's six heuristics. T_est is a task's earliest start.
const (
	MinDeadlineStart    Heuristic = iota // deadline + W × T_est, the default
	MinDeadline                          // deadline
	MinDuration                          // duration
	MinStart                             // T_est
	MinLaxity                            // deadline - (T_est + duration)
	MinDeadlineDuration                  // deadline + W × duration
)

var heuristicNames = []string{"deadline+start", "deadline", "duration", "start", "laxity", "deadline+duration"}

// Heuristics returns all six.
func Heuristics() []Heuristic {
	return []Heuristic{MinDeadlineStart, MinDeadline, MinDuration, MinStart, MinLaxity, MinDeadlineDuration}
}

// ParseHeuristic is the inverse of [Heuristic.String].
func ParseHeuristic(name string) (Heuristic, error) {
	return parseName[Heuristic]("heuristic", heuristicNames, name)
}

func (h Heuristic) String() string { return nameOf("heuristic", heuristicNames, h) }

// A Path is a kind of machine code that runs a search.
type Path uint8

// The paths. As an option, the zero Path leaves the choice to the variant.
const (
	AnyPath Path = iota
	Scalar
	AVX2
	AVX512
)

var pathNames = []string{"auto", "scalar", "avx2", "avx512"}

// ParsePath is the inverse of [Path.String].
func ParsePath(name string) (Path, error) { return parseName[Path]("path", pathNames, name) }

func (p Path) String() string { return nameOf("path", pathNames, p) }

func parseName[T ~uint8](kind string, names []string, name string) (T, error) {
	i := slices.Index(names, name)
	if i < 0 {
		return 0, fmt.Errorf("unknown %s %q: choose from %s", kind, name, strings.Join(names, ", "))
	}
	return T(i), nil
}

func nameOf[T ~uint8](kind string, names []string, value T) string {
	if int(value) >= len(names) {
		return fmt.Sprintf("%s %d", kind, uint8(value))
	}
	return names[value]
}
