package conformance

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants/zeroalloc"
)

// A broken searcher is a sound one, with a fault planted before or after it.
type broken struct {
	kernel.Searcher
	before func(*kernel.Problem, *kernel.Options)
	during func(context.Context) context.Context
	after  func(*kernel.Outcome)
}

func (b broken) Prepare(p *kernel.Problem, o kernel.Options, reuse kernel.Prepared) kernel.Prepared {
	if b.before != nil {
		p = &kernel.Problem{Processors: p.Processors, Resources: slices.Clone(p.Resources), Tasks: slices.Clone(p.Tasks)}
		b.before(p, &o)
	}
	return b.Searcher.Prepare(p, o, reuse)
}

func (b broken) Search(ctx context.Context, set kernel.Prepared, out *kernel.Outcome) {
	if b.during != nil {
		ctx = b.during(ctx)
	}
	b.Searcher.Search(ctx, set, out)
	if b.after != nil {
		b.after(out)
	}
}

func eachTask(change func(*kernel.Task)) func(*kernel.Problem, *kernel.Options) {
	return func(p *kernel.Problem, _ *kernel.Options) {
		for i := range p.Tasks {
			change(&p.Tasks[i])
		}
	}
}

func eachUse(change func(kernel.Use) kernel.Use) func(*kernel.Problem, *kernel.Options) {
	return eachTask(func(t *kernel.Task) {
		t.Uses = slices.Clone(t.Uses)
		for i, u := range t.Uses {
			t.Uses[i] = change(u)
		}
	})
}

func option(change func(*kernel.Options)) func(*kernel.Problem, *kernel.Options) {
	return func(_ *kernel.Problem, o *kernel.Options) { change(o) }
}

// faults has, for each property, a fault that it must catch.
var faults = map[string]broken{
	"the paper's example": {before: eachUse(func(u kernel.Use) kernel.Use { return kernel.Exclusive(u.Resource()) })},
	"recorded vectors":    {after: func(out *kernel.Outcome) { out.Backtracks = min(out.Backtracks, 5) }},
	"random problems":     {before: eachTask(func(t *kernel.Task) { t.Duration = max(t.Duration, 1) })},
	"lane counts":         {before: option(func(o *kernel.Options) { o.K = min(o.K, 64) })},
	"word sizes":          {before: eachUse(func(u kernel.Use) kernel.Use { return u % 128 })},
	"time widths":         {before: eachTask(func(t *kernel.Task) { t.Deadline = min(t.Deadline, t.Arrival+min(1<<31-1, 1<<63-1-t.Arrival)) })},
	"extreme times":       {before: eachTask(func(t *kernel.Task) { t.Duration = int64(uint32(t.Duration)) })},
	"exact limits":        {before: option(func(o *kernel.Options) { o.Budget = max(o.Budget-1, 0) })},
	"nearly free tasks": {before: eachTask(func(t *kernel.Task) {
		if len(t.Processors) >= 32 {
			t.Processors = nil
		}
	})},
	"crowded ends": {after: func(out *kernel.Outcome) {
		if out.Stop == kernel.OutOfBudget {
			out.Backtracks = max(out.Backtracks-1, 0)
		}
	}},
	"instance counts": {before: func(p *kernel.Problem, _ *kernel.Options) {
		for r := range p.Resources {
			p.Resources[r].Instances = min(p.Resources[r].Instances, 16)
		}
	}},
	"wide windows":      {before: option(func(o *kernel.Options) { o.K = min(o.K, 256) })},
	"sparse uses":       {before: eachUse(func(u kernel.Use) kernel.Use { return u % (1 << 16) })},
	"key widths":        {before: eachTask(func(t *kernel.Task) { t.Duration = min(t.Duration, 1<<44) })},
	"deep backtracking": {before: option(func(o *kernel.Options) { o.Backtracks = min(o.Backtracks, 2048) })},
	"long searches":     {after: func(out *kernel.Outcome) { out.Evaluations %= 1 << 17 }},
	"cancellation":      {during: context.WithoutCancel},
	"prepared sets are shared": {before: func(p *kernel.Problem, _ *kernel.Options) {
		for r := range p.Resources {
			p.Resources[r].Instances = 1
		}
	}},
}

func TestEachPropertyCanFail(t *testing.T) {
	for _, property := range properties {
		t.Run(property.name, func(t *testing.T) {
			fault, ok := faults[property.name]
			if !ok {
				t.Fatal("no fault is planted for it")
			}
			newSearcher := func() kernel.Searcher {
				b := fault
				b.Searcher = zeroalloc.New()
				return b
			}
			if property.check(newSubject(newSearcher, nil)) == nil {
				t.Error("the broken variant passed")
			}
		})
	}
}

func TestCheckNamesThePropertyAndSurvivesAPanic(t *testing.T) {
	err := Check(func() kernel.Searcher {
		return broken{Searcher: zeroalloc.New(), after: func(*kernel.Outcome) { panic("planted") }}
	})
	for _, property := range properties {
		if err == nil || !strings.Contains(err.Error(), property.name+": panic: planted") {
			t.Errorf("%s is not in the error: %v", property.name, err)
		}
	}
}

// A broken searcher copies only the paper's model, and so drops the rest.
func TestDroppingAConstraintFails(t *testing.T) {
	err := CheckRefusal(func() kernel.Searcher {
		return broken{Searcher: zeroalloc.New(), before: func(*kernel.Problem, *kernel.Options) {}}
	})
	for _, wider := range widerFields {
		if err == nil || !strings.Contains(err.Error(), wider.name+": ") {
			t.Errorf("%s is not in the error: %v", wider.name, err)
		}
	}
}

// A suite whose searches all failed at the root would prove little.
func TestDrawnProblemsEndInEveryWay(t *testing.T) {
	d, stops, foundLate := newDice(1), map[kernel.Stop]int{}, 0
	for i := range 600 {
		out := oracle(d.problem(shape{tasks: 25, processors: 3, resources: 8, model: model(i) % models}), d.options(25, pick(d, 1, 2, 7, 7)))
		stops[out.Stop]++
		if out.Stop == kernel.Found && out.Backtracks > 0 {
			foundLate++
		}
	}
	if stops[kernel.Found] < 100 || min(foundLate, stops[kernel.Exhausted], stops[kernel.OutOfBudget], stops[kernel.OutOfBacktracks]) < 10 {
		t.Errorf("searches ended %v, and %d found a schedule after backtracking", stops, foundLate)
	}
}

func TestDetourBacksUpToTheRoot(t *testing.T) {
	out := oracle(detour(500), kernel.Options{K: 2, Heuristic: kernel.MinDeadline, Budget: 60_000, Backtracks: kernel.Unlimited})
	if out.Stop != kernel.Found || out.Schedule.Placements[0].Task != 1 {
		t.Errorf("%v after %d backtracks", out.Stop, out.Backtracks)
	}
}
