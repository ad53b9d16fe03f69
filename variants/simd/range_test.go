//go:build amd64 && !purego

package simd

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/myopic-sched/myopic/kernel"
)

// pinned returns n easy tasks on two processors, with one resource.
func pinned(n int) *kernel.Problem {
	p := &kernel.Problem{Processors: kernel.Numbered(2), Resources: []kernel.Resource{{Instances: 1}}}
	for i := range n {
		p.Tasks = append(p.Tasks, kernel.Task{Duration: 1, Deadline: 1000, Processors: []int{i % 2}, Uses: []kernel.Use{kernel.Shared(0)}})
	}
	return p
}

type change func(*kernel.Problem, *kernel.Options)

func withK(k int) change { return func(_ *kernel.Problem, o *kernel.Options) { o.K = k } }

func processors(m int) change {
	return func(p *kernel.Problem, _ *kernel.Options) { p.Processors = kernel.Numbered(m) }
}

func resources(count, instances int) change {
	return func(p *kernel.Problem, _ *kernel.Options) {
		p.Resources = slices.Repeat([]kernel.Resource{{Instances: instances}}, count)
	}
}

// span moves every task far from 0, and makes all the deadlines ticks later.
func span(ticks int64) change {
	return func(p *kernel.Problem, _ *kernel.Options) {
		for i := range p.Tasks {
			p.Tasks[i].Arrival, p.Tasks[i].Deadline = 1<<60, 1<<60+ticks
		}
	}
}

// The conformance suite checks the answers on both sides of each boundary. This
// checks that the boundaries are where the docs say.
func TestWhichKernelRuns(t *testing.T) {
	if len(Paths()) == 1 {
		t.Skip("no vector path on this CPU")
	}
	for name, c := range map[string]struct {
		tasks  int
		change change
		want   form
	}{
		"32 tasks":         {32, withK(12), smallForm},
		"33 tasks":         {33, withK(12), slidingForm},
		"64 slots":         {9, resources(31, 1), smallForm},
		"66 slots":         {9, resources(32, 1), slidingForm},
		"H of 14 bits":     {9, span(maxSmallH / 8), smallForm},
		"H of 15 bits":     {9, span(maxSmallH/8 + 1), slidingForm},
		"a free task":      {9, func(p *kernel.Problem, _ *kernel.Options) { p.Tasks[0].Processors = nil }, slidingForm},
		"H that falls":     {9, func(_ *kernel.Problem, o *kernel.Options) { o.Heuristic = kernel.MinLaxity }, slidingForm},
		"k of 64":          {99, withK(64), slidingForm},
		"k of 65":          {99, withK(65), seatedForm},
		"all of 64 tasks":  {64, withK(kernel.All), slidingForm},
		"64 processors":    {99, processors(64), slidingForm},
		"65 processors":    {99, processors(65), seatedForm},
		"64 resources":     {99, resources(64, 1), slidingForm},
		"65 resources":     {99, resources(65, 1), seatedForm},
		"4 instances":      {9, resources(1, 4), slidingForm},
		"5 instances":      {9, resources(1, 5), seatedForm},
		"times of 31 bits": {99, span(math.MaxInt32), slidingForm},
		"times of 32 bits": {99, span(math.MaxInt32 + 1), slidingForm},
	} {
		for _, path := range Paths() {
			p, o := pinned(c.tasks), kernel.DefaultOptions(c.tasks, c.tasks)
			o.K = 12
			c.change(p, &o)
			o.Path = path
			wantForm, wantPath := c.want, path
			if c.want == scalarForm || path == kernel.Scalar {
				wantForm, wantPath = scalarForm, kernel.Scalar
			}
			searcher, out := New(), new(kernel.Outcome)
			prepared := searcher.Prepare(p, o, nil)
			searcher.Search(context.Background(), prepared, out)
			if got := prepared.(*set).form; got != wantForm || out.Path != wantPath || out.Stop != kernel.Found {
				t.Errorf("%s, held to %v: %v in form %d on %v, want form %d on %v", name, path, out.Stop, got, out.Path, wantForm, wantPath)
			}
		}
	}
}
