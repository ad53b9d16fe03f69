// Package conformance checks an implementation of the search. A variant's test is
// one call:
//
//	if err := conformance.Check(mine.New); err != nil {
//		t.Fatal(err)
//	}
package conformance

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants/slice"
)

var properties = []struct {
	name  string
	check func(*subject) error
}{
	{"the paper's example", papersExample},
	{"recorded vectors", recordedVectors},
	{"random problems", randomProblems},
	{"lane counts", laneCounts},
	{"word sizes", wordSizes},
	{"nearly free tasks", nearlyFreeTasks},
	{"time widths", timeWidths},
	{"instance counts", instanceCounts},
	{"wide windows", wideWindows},
	{"sparse uses", sparseUses},
	{"key widths", keyWidths},
	{"extreme times", extremeTimes},
	{"exact limits", exactLimits},
	{"crowded ends", crowdedEnds},
	{"deep backtracking", deepBacktracking},
	{"long searches", longSearches},
	{"prepared sets are shared", preparedSetsAreShared},
	{"cancellation", cancellation},
}

// Check runs the suite on the searchers that newSearcher makes, and returns an
// error with the first failure of each property that does not hold. The cases are
// seeded, so a failure repeats.
//
// Each search runs once under each of the paths, as [kernel.Options.Path]. With
// none, the searcher chooses.
func Check(newSearcher func() kernel.Searcher, paths ...kernel.Path) error {
	var failures []error
	for _, property := range properties {
		if err := withoutPanic(property.check, newSubject(newSearcher, paths)); err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", property.name, err))
		}
	}
	return errors.Join(failures...)
}

func withoutPanic(check func(*subject) error, s *subject) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v", cause)
		}
	}()
	return check(s)
}

// A subject is the implementation under test. It reuses one searcher, set and
// outcome for case after case, so that state left over from one shows in the next.
type subject struct {
	newSearcher func() kernel.Searcher
	paths       []kernel.Path

	searcher kernel.Searcher
	set      kernel.Prepared
	out      kernel.Outcome
}

func newSubject(newSearcher func() kernel.Searcher, paths []kernel.Path) *subject {
	if len(paths) == 0 {
		paths = []kernel.Path{kernel.AnyPath}
	}
	return &subject{newSearcher: newSearcher, searcher: newSearcher(), paths: paths}
}

// expect searches p on each path, and gives each outcome to the checker and judge.
func (s *subject) expect(p *kernel.Problem, o kernel.Options, judge func(*kernel.Outcome) error) error {
	if err := errors.Join(p.Validate(), o.Validate()); err != nil {
		return fmt.Errorf("the case itself is not valid: %w", err)
	}
	for _, o.Path = range s.paths {
		s.set = s.searcher.Prepare(p, o, s.set)
		s.searcher.Search(context.Background(), s.set, &s.out)
		if err := errors.Join(sound(p, o, &s.out), judge(&s.out)); err != nil {
			return fmt.Errorf("%d tasks, %d processors, %d resources, options %+v, ran on %v: %w",
				len(p.Tasks), len(p.Processors), len(p.Resources), o, s.out.Path, err)
		}
	}
	return nil
}

// sound checks what needs no oracle.
func sound(p *kernel.Problem, o kernel.Options, out *kernel.Outcome) error {
	if out.Path == kernel.AnyPath || o.Path != kernel.AnyPath && out.Path > o.Path {
		return errors.New("that path is not allowed")
	}
	if out.Stop == kernel.Found {
		if violations := kernel.Check(p, out.Schedule); violations != nil {
			return violations[0]
		}
	}
	return nil
}

// agree expects the outcome of the slice variant.
func (s *subject) agree(p *kernel.Problem, o kernel.Options) error {
	want := oracle(p, o)
	return s.expect(p, o, func(got *kernel.Outcome) error { return compare(got, want) })
}

func oracle(p *kernel.Problem, o kernel.Options) *kernel.Outcome {
	searcher, out := slice.New(), new(kernel.Outcome)
	searcher.Search(context.Background(), searcher.Prepare(p, o, nil), out)
	return out
}

func compare(got, want *kernel.Outcome) error {
	if got.Stop != want.Stop || got.Evaluations != want.Evaluations || got.Backtracks != want.Backtracks {
		return fmt.Errorf("%v after %d evaluations and %d backtracks, want %v after %d and %d",
			got.Stop, got.Evaluations, got.Backtracks, want.Stop, want.Evaluations, want.Backtracks)
	}
	if got.Beyond != want.Beyond {
		return fmt.Errorf("it names the field %q, want %q", got.Beyond, want.Beyond)
	}
	return errors.Join(
		firstDifference("placement", got.Schedule.Placements, want.Schedule.Placements),
		firstDifference("holding", got.Schedule.Holdings, want.Schedule.Holdings))
}

func firstDifference[T comparable](kind string, got, want []T) error {
	if slices.Equal(got, want) {
		return nil
	}
	for i := range min(len(got), len(want)) {
		if got[i] != want[i] {
			return fmt.Errorf("%s %d is %+v, want %+v", kind, i, got[i], want[i])
		}
	}
	return fmt.Errorf("%d of %s, want %d", len(got), kind, len(want))
}
