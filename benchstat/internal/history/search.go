package history

import (
	"context"
	"fmt"
	"math/bits"
	"slices"

	"github.com/myopic-sched/myopic/benchstat/internal/gate"
	"github.com/myopic-sched/myopic/benchstat/internal/record"
	"github.com/myopic-sched/myopic/internal/checkout"
)

// A search is the bisection of one benchmark. It knows commits by their places in the range.
type search struct {
	*History
	lab      Lab
	id       record.ID
	works    map[int]bool
	progress func(stage string)
}

const none = -1

func (s *search) run(ctx context.Context, stride int) error {
	points, err := s.points(ctx, stride)
	if err != nil {
		return err
	}
	if len(points) < 2 {
		s.Unmeasured = append(s.Unmeasured, s.id)
	}
	first := len(s.Spans)
	for i := 1; i < len(points); i++ {
		if err := s.bisect(ctx, points[i-1], points[i]); err != nil {
			return err
		}
	}
	if len(points) > 2 && creeps(s.Spans[first:]) {
		return s.checkGradual(ctx, points[0], points[len(points)-1])
	}
	return nil
}

// points returns the commits to start from: one in each stride, and the first and last at which the benchmark works.
// Strides are counted from the repository's first commit, so that an overlapping range uses the same ones.
func (s *search) points(ctx context.Context, stride int) ([]int, error) {
	var points []int
	before, after := none, none // the nearest commits outside the points at which it does not work
	for place, commit := range s.Commits {
		if place != 0 && place != len(s.Commits)-1 && commit.Depth%stride != 0 {
			continue
		}
		switch works, err := s.try(ctx, place); {
		case err != nil:
			return nil, err
		case works:
			points, after = append(points, place), none
		case len(points) == 0:
			before = place
		case after == none:
			after = place
		}
	}
	if len(points) == 0 {
		return nil, nil
	}
	first, err := s.edge(ctx, points[0], before)
	if err != nil {
		return nil, err
	}
	last, err := s.edge(ctx, points[len(points)-1], after)
	return slices.Compact(slices.Concat([]int{first}, points, []int{last})), err
}

// edge returns the commit nearest to outside at which the benchmark works, starting from one inside.
func (s *search) edge(ctx context.Context, inside, outside int) (int, error) {
	for outside != none && max(inside-outside, outside-inside) > 1 {
		middle := (inside + outside) / 2
		works, err := s.try(ctx, middle)
		if err != nil {
			return none, err
		}
		if works {
			inside = middle
		} else {
			outside = middle
		}
	}
	return inside, nil
}

func (s *search) try(ctx context.Context, place int) (bool, error) {
	if works, known := s.works[place]; known {
		return works, nil
	}
	s.progress("building " + checkout.Short(s.Commits[place].Hash))
	why, err := s.lab.Fault(ctx, s.Commits[place].Hash, s.id)
	if err != nil {
		return false, err
	}
	if _, noted := s.Skipped[place]; why != "" && !noted {
		s.Skipped[place] = Skip{s.id, why}
	}
	s.works[place] = why == ""
	return why == "", nil
}

func (s *search) compare(ctx context.Context, from, to int, confirm bool) ([]gate.Comparison, error) {
	old, changed := s.Commits[from].Hash, s.Commits[to].Hash
	s.progress(fmt.Sprintf("comparing %s with %s", checkout.Short(old), checkout.Short(changed)))
	return s.lab.Compare(ctx, old, changed, s.id, confirm)
}

// bisect adds the spans between two commits at which the benchmark works.
func (s *search) bisect(ctx context.Context, from, to int) error {
	comparisons, err := s.compare(ctx, from, to, false)
	if err != nil {
		return err
	}
	if slices.ContainsFunc(comparisons, func(c gate.Comparison) bool { return c.Verdict != gate.Pass }) {
		middle, err := s.middle(ctx, from, to)
		if err != nil {
			return err
		}
		if middle != none {
			if err := s.bisect(ctx, from, middle); err != nil {
				return err
			}
			return s.bisect(ctx, middle, to)
		}
		if comparisons, err = s.compare(ctx, from, to, true); err != nil {
			return err
		}
	}
	if len(comparisons) == 0 {
		unmeasured := gate.Subject{ID: s.id, Unit: record.Time}.Unmeasured("it has no figure to judge, or stopped working")
		comparisons = append(comparisons, unmeasured)
	}
	for _, c := range comparisons {
		s.Spans = append(s.Spans, Span{From: from, To: to, Comparison: c})
	}
	return nil
}

// middle returns a commit between two others at which the benchmark works, or none. It prefers
// the one whose depth is the roundest in binary, which an overlapping range will choose too.
func (s *search) middle(ctx context.Context, from, to int) (int, error) {
	var places []int
	for place := from + 1; place < to; place++ {
		places = append(places, place)
	}
	roundness := func(place int) int { return bits.TrailingZeros(uint(s.Commits[place].Depth)) }
	slices.SortStableFunc(places, func(a, b int) int { return roundness(b) - roundness(a) })
	for _, place := range places {
		if works, err := s.try(ctx, place); works || err != nil {
			return place, err
		}
	}
	return none, nil
}

// creeps reports whether the times of spans with no step among them add up to more than the threshold.
func creeps(spans []Span) bool {
	total, threshold := 1.0, 0.0
	for _, span := range spans {
		if span.Unit != record.Time {
			continue
		}
		if span.Verdict != gate.Pass {
			return false
		}
		total *= span.Ratio.Center
		threshold = span.Rule.Threshold
	}
	return max(total, 1/total) > 1+threshold
}

// checkGradual measures the ends against each other, since small errors add up as small changes do.
func (s *search) checkGradual(ctx context.Context, from, to int) error {
	comparisons, err := s.compare(ctx, from, to, true)
	for _, c := range comparisons {
		if c.Unit == record.Time && c.Verdict == gate.Fail {
			s.Gradual = append(s.Gradual, Span{From: from, To: to, Comparison: c})
		}
	}
	return err
}
