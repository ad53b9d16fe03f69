package history

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/myopic-sched/myopic/benchstat/internal/gate"
	"github.com/myopic-sched/myopic/benchstat/internal/record"
	"github.com/myopic-sched/myopic/internal/checkout"
)

// A story is a [Lab] whose commits are numbers, and whose one benchmark has known steps.
type story struct {
	steps       map[int]float64
	broken      []int
	comparisons int
}

func number(commit string) int {
	n, _ := strconv.Atoi(commit)
	return n
}

func (s *story) Benchmarks(context.Context, string) ([]record.ID, error) {
	return []record.ID{{Name: "Parse"}}, nil
}

func (s *story) Fault(_ context.Context, commit string, _ record.ID) (string, error) {
	if slices.Contains(s.broken, number(commit)) {
		return "does not build", nil
	}
	return "", nil
}

func (s *story) Compare(_ context.Context, old, changed string, id record.ID, _ bool) ([]gate.Comparison, error) {
	s.comparisons++
	ratio := 1.0
	for at, factor := range s.steps {
		if number(old) < at && at <= number(changed) {
			ratio *= factor
		}
	}
	c := gate.Comparison{Old: 1, New: ratio, Ratio: record.Estimate{Center: ratio, Low: ratio, High: ratio}}
	c.Subject = gate.Subject{ID: id, Unit: record.Time, Rule: gate.Rule{Better: gate.Lower, Threshold: 0.1, Reversed: ratio < 1}}
	if max(ratio, 1/ratio) > 1+c.Rule.Threshold {
		c.Verdict = gate.Fail
	}
	return []gate.Comparison{c}, nil
}

func TestSearch(t *testing.T) {
	var commits []checkout.Commit
	for i := range 101 {
		commits = append(commits, checkout.Commit{Hash: fmt.Sprintf("%07d", i), Depth: i})
	}
	for name, c := range map[string]struct {
		story
		want []int
		says string
	}{
		"level":                  {story{}, nil, "Found 0 steps in 100 commits"},
		"two steps":              {story{steps: map[int]float64{9: 1.2, 77: 1.5}}, []int{9, 77}, "+50.0%"},
		"at both ends":           {story{steps: map[int]float64{1: 1.2, 100: 1.2}}, []int{1, 100}, "slower"},
		"a loss, later regained": {story{steps: map[int]float64{20: 2, 70: 0.5}}, []int{20, 70}, "faster"},
		"a broken commit":        {story{steps: map[int]float64{30: 1.2}, broken: []int{32}}, []int{30}, "0000032 was skipped"},
		"a step that is broken":  {story{steps: map[int]float64{30: 1.2}, broken: []int{30}}, []int{31}, "1 skipped commit just before"},
		"broken ends":            {story{steps: map[int]float64{3: 1.2, 98: 1.2}, broken: []int{0, 1, 100}}, []int{3, 98}, "Not everything"},
		"a late start":           {story{broken: []int{0, 1}}, nil, "over 0000000..0000002\nFound 0 steps in 100 commits, over 1 benchmark.\n"},
		"creeping":               {story{steps: map[int]float64{10: 1.06, 40: 1.06, 70: 1.06}}, nil, "moved by +19.1%"},
	} {
		h, err := Search(t.Context(), &c.story, commits, 0, func(string) {})
		if err != nil {
			t.Fatal(err)
		}
		var got []int
		for _, step := range h.Steps() {
			got = append(got, step.Depth)
		}
		if !slices.Equal(got, c.want) || !strings.Contains(h.Text(), c.says) || c.comparisons > len(commits)/3 {
			t.Errorf("%s: want %v and %q; after %d comparisons got\n%s", name, c.want, c.says, c.comparisons, h.Text())
		}
		if _, err := h.Plot().SVG(); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}
