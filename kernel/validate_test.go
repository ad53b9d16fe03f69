package kernel_test

import (
	"math"
	"strings"
	"testing"

	"github.com/myopic-sched/myopic/kernel"
)

func TestValidateNamesThePlaceAndTheCause(t *testing.T) {
	type problem = *kernel.Problem
	for want, spoil := range map[string]func(problem){
		`no processors`:                              func(p problem) { p.Processors = nil },
		`4097 processors: the limit is 4096`:         func(p problem) { p.Processors = kernel.Numbered(4097) },
		`resource "bus" has 0 instances`:             func(p problem) { p.Resources[bus].Instances = 0 },
		`resource "bus" has 4097 instances`:          func(p problem) { p.Resources[bus].Instances = 4097 },
		`task "b": arrival -1 is negative`:           func(p problem) { p.Tasks[1].Arrival = -1 },
		`task "b": duration -1 is negative`:          func(p problem) { p.Tasks[1].Duration = -1 },
		`task number 2: deadline -1 is negative`:     func(p problem) { p.Tasks[1] = kernel.Task{Deadline: -1} },
		`task "b": processor 2 does not exist`:       func(p problem) { p.Tasks[1].Processors = []int{2} },
		`task "b": resource 2 does not exist`:        func(p problem) { p.Tasks[1].Uses[0] = kernel.Shared(2) },
		`task "b": it uses resource "bus" twice`:     func(p problem) { p.Tasks[1].Uses[1] = kernel.Exclusive(bus) },
		`task "b": the sum of durations passes`:      func(p problem) { p.Tasks[1].Duration = math.MaxInt64 },
		`task "b": deadline 4503599627370497 passes`: func(p problem) { p.Tasks[1].Deadline = kernel.MaxSpan + 1 },
		`task "b": it has no deadline, and the horizon`: func(p problem) {
			p.Tasks[1].Arrival, p.Tasks[1].NoDeadline = math.MaxInt64-1, true
			p.FillDeadlines()
		},
	} {
		p, _ := valid()
		spoil(p)
		if err := p.Validate(); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestValidateAcceptsTheLimitsThemselves(t *testing.T) {
	const origin = math.MaxInt64 - kernel.MaxSpan
	p := &kernel.Problem{
		Processors: kernel.Numbered(kernel.MaxProcessors),
		Resources:  []kernel.Resource{{Instances: kernel.MaxInstances}},
		Tasks:      []kernel.Task{{Arrival: origin, Duration: kernel.MaxSpan, Deadline: math.MaxInt64}},
	}
	if err := p.Validate(); err != nil {
		t.Error(err)
	}
}

func TestOptionsOutOfRange(t *testing.T) {
	for want, o := range map[string]kernel.Options{
		"k is 0":                     {},
		"heuristic 6 does not exist": {K: 1, Heuristic: 6},
		"weight is 1025":             {K: 1, Weight: 1025},
		"budget is -1":               {K: 1, Budget: -1},
		"backtrack limit is -1":      {K: 1, Backtracks: -1},
		"path 4 does not exist":      {K: 1, Path: 4},
	} {
		if err := o.Validate(); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
