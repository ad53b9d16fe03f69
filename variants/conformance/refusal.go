package conformance

import (
	"errors"
	"fmt"

	"github.com/myopic-sched/myopic/kernel"
)

// widerFields has each way to take a problem beyond the paper's model.
var widerFields = []struct {
	name string
	add  func(*kernel.Problem)
}{
	{"after", func(p *kernel.Problem) { p.Order = []kernel.Precedence{{Before: 1, After: 0}} }},
	{"width", func(p *kernel.Problem) { p.Widths = []kernel.Width{{Task: 0, Processors: 2}} }},
	{"needs", func(p *kernel.Problem) {
		p.Pools, p.Needs = []kernel.Pool{{Name: "memory", Capacity: 2}}, []kernel.Need{{Amount: 1}}
	}},
	{"fixed_start", func(p *kernel.Problem) { p.FixedStarts = []kernel.FixedStart{{Task: 0, Start: 5}} }},
	{"start_jitter", func(p *kernel.Problem) {
		p.Tasks[0].Series = 1
		p.Cycle = &kernel.Cycle{Length: 500, Series: []kernel.Series{{Name: "a", Period: 500, BoundsStartJitter: true}}}
	}},
}

// CheckRefusal returns an error unless the searchers refuse each problem that goes
// beyond the paper's model, and name the field. Its arguments are those of [Check].
func CheckRefusal(newSearcher func() kernel.Searcher, paths ...kernel.Path) error {
	var failures []error
	for _, wider := range widerFields {
		check := func(s *subject) error { return refuses(s, wider.name, wider.add) }
		if err := withoutPanic(check, newSubject(newSearcher, paths)); err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", wider.name, err))
		}
	}
	return errors.Join(failures...)
}

// refuses searches each problem without the field and then with it, so that nothing
// may be left over from a schedule, or from a refusal.
func refuses(s *subject, field string, add func(*kernel.Problem)) error {
	for _, n := range []int{5, 50, 100} {
		p, o := overloaded(n, pinned), kernel.DefaultOptions(n, n)
		for i := range p.Tasks {
			p.Tasks[i].Deadline = 500
		}
		if err := s.agree(p, o); err != nil {
			return err
		}
		add(p)
		refusal := &kernel.Outcome{Stop: kernel.Refused, Beyond: field}
		if err := s.expect(p, o, func(got *kernel.Outcome) error { return compare(got, refusal) }); err != nil {
			return err
		}
	}
	return nil
}
