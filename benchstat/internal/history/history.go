// Package history finds the commits at which benchmarks moved, by bisection with the gate's own test.
package history

import (
	"context"
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/myopic-sched/myopic/benchstat/internal/gate"
	"github.com/myopic-sched/myopic/benchstat/internal/record"
	"github.com/myopic-sched/myopic/internal/checkout"
)

// A Lab measures commits, which are given by their hashes.
type Lab interface {
	// Benchmarks lists those of a commit, whether or not they work there.
	Benchmarks(ctx context.Context, commit string) ([]record.ID, error)
	// Fault says why a benchmark does not work at a commit, or is empty if it does.
	Fault(ctx context.Context, commit string, id record.ID) (string, error)
	// Compare screens each unit of a benchmark, and if asked it confirms the suspects. A unit that
	// passes is level, and one that fails has moved, either way.
	Compare(ctx context.Context, old, changed string, id record.ID, confirm bool) ([]gate.Comparison, error)
}

// A History is what was found in a range of commits.
type History struct {
	Commits    []checkout.Commit // the first is the one that the range starts from
	Benchmarks []record.ID
	Spans      []Span       // by benchmark, and then in order
	Gradual    []Span       // times that moved in all, but at no single commit
	Skipped    map[int]Skip // by a commit's place
	Unfinished []record.ID  // for want of time
	Unmeasured []record.ID  // they work at fewer than two of the commits that were tried
	Remarks    []string
}

// A Skip says why a commit was passed over, for the first benchmark that did not work there.
type Skip struct {
	record.ID
	Why string
}

// A Span is one unit of a benchmark, compared between two commits that bisection went no further into.
// If its verdict is Fail, it is a step.
type Span struct {
	From, To int // places among the commits
	gate.Comparison
}

// Search examines the commits. It measures at least one in each stride of them, so that it finds
// a loss that a later gain has hidden. A stride of 0 makes about four parts of the range.
func Search(ctx context.Context, lab Lab, commits []checkout.Commit, stride int, progress func(string)) (*History, error) {
	h := &History{Commits: commits, Skipped: map[int]Skip{}}
	if stride == 0 {
		const parts = 4
		stride = 1 << bits.Len(uint((len(commits)-2)/parts))
	}
	if err := h.findBenchmarks(ctx, lab); err != nil {
		return h, err
	}
	for i, id := range h.Benchmarks {
		s := &search{History: h, lab: lab, id: id, works: map[int]bool{}}
		s.progress = func(stage string) {
			progress(fmt.Sprintf("benchmark %d of %d, %s: %s", i+1, len(h.Benchmarks), id.Name, stage))
		}
		err := s.run(ctx, stride)
		if errors.Is(err, context.DeadlineExceeded) {
			h.Unfinished = h.Benchmarks[i:]
		}
		if err != nil {
			return h, err
		}
	}
	return h, nil
}

// findBenchmarks takes the benchmarks of the newest commit that has any, and adds those that only the oldest has.
func (h *History) findBenchmarks(ctx context.Context, lab Lab) error {
	add := func(place int) error {
		found, err := lab.Benchmarks(ctx, h.Commits[place].Hash)
		for _, id := range found {
			if !slices.Contains(h.Benchmarks, id) {
				h.Benchmarks = append(h.Benchmarks, id)
			}
		}
		return err
	}
	for back := 1; back < len(h.Commits) && len(h.Benchmarks) == 0; back *= 2 {
		if err := add(len(h.Commits) - back); err != nil {
			return err
		}
	}
	return add(0)
}

// Verdict is Pass if the whole range was judged, whatever moved in it.
func (h *History) Verdict() gate.Verdict {
	unsure := slices.ContainsFunc(h.Spans, func(s Span) bool { return s.Verdict == gate.Inconclusive })
	// A range may well begin before its benchmarks were written.
	lapsed := slices.ContainsFunc(h.uncovered(), func(run [2]int) bool { return run[0] > 1 })
	if unsure || lapsed || len(h.Unfinished) > 0 || len(h.Unmeasured) == len(h.Benchmarks) {
		return gate.Inconclusive
	}
	return gate.Pass
}

// uncovered returns the first and last place of each run of commits whose changes no comparison took in.
func (h *History) uncovered() (runs [][2]int) {
	for place := 1; place < len(h.Commits); place++ {
		switch last := len(runs) - 1; {
		case slices.ContainsFunc(h.Spans, func(s Span) bool { return s.From < place && place <= s.To }):
		case last >= 0 && runs[last][1] == place-1:
			runs[last][1] = place
		default:
			runs = append(runs, [2]int{place, place})
		}
	}
	return runs
}
