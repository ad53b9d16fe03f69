package conformance

import (
	"fmt"
	"slices"

	"github.com/myopic-sched/myopic/kernel"
)

// These properties combine the things that take a problem past the simplest fast code:
// several instances, wide windows, many resources and long times.

// instanceCounts keeps more tasks running than a resource has instances.
func instanceCounts(s *subject) error {
	d := newDice(10)
	for _, instances := range []int{2, 3, 4, 5, 8, 9, 16, 17, 65} {
		for i := range 18 {
			n := instances + pick(d, 10, 60)
			p := d.problem(shape{tasks: n, processors: pick(d, 3, 2*instances), resources: 4, model: model(i) % models})
			for r := range p.Resources[1:] {
				p.Resources[1+r].Instances = pick(d, instances, instances, 1, 2)
			}
			o := d.options(n, pick(d, 2, 7, 16, 17, 40))
			if i%2 == 0 {
				crowd(p, &o)
			}
			if err := s.agree(p, o); err != nil {
				return fmt.Errorf("%d instances: %w", instances, err)
			}
		}
	}
	return nil
}

// wideWindows has windows on both sides of each block of lanes, whether or not tasks wait to enter.
func wideWindows(s *subject) error {
	d := newDice(11)
	for _, k := range []int{16, 17, 32, 33, 64, 65, 80, 81, 128, 129, 257} {
		for i := range 6 {
			n := k + pick(d, 0, 1, 20)
			p := d.problem(shape{n, pick(d, 2, 5, 70), pick(d, 5, 70), model(i) % models, i%2 == 0, false})
			o := d.options(n, k)
			o.Budget += int64(20 * k)
			if d.IntN(2) == 0 {
				crowd(p, &o)
			}
			if err := s.agree(p, o); err != nil {
				return err
			}
		}
	}
	return nil
}

// sparseUses has so many resources and so wide a window that, on one side, a bit
// for each pair of them would not be linear memory.
func sparseUses(s *subject) error {
	d := newDice(12)
	for i, k := range []int{256, 330, 330, 330} {
		const n, resources = 340, 40_000
		p := d.problem(shape{n, 4, resources, model(i) % models, i != 1, false})
		for j := range p.Tasks {
			// These fall on the same few entries of a table whose size is a power of 2.
			p.Tasks[j].Uses = append(onlyAbove(p.Tasks[j].Uses, 1<<15+4), kernel.Use(d.IntN(2)<<16+d.IntN(8)))
		}
		o := kernel.Options{K: k, Weight: 8, Budget: kernel.DescentCost(n, k) + 3000, Backtracks: kernel.Unlimited}
		crowd(p, &o)
		if err := s.agree(p, o); err != nil {
			return err
		}
		for j := range p.Tasks {
			p.Tasks[j].Deadline += 1 << 20
		}
		if err := s.agree(p, o); err != nil {
			return err
		}
	}
	return nil
}

func onlyAbove(uses []kernel.Use, resource int) []kernel.Use {
	return slices.DeleteFunc(uses, func(u kernel.Use) bool { return u.Resource() <= resource })
}

// keyWidths takes H, with room beside it to break ties, past 31 bits and past 62.
func keyWidths(s *subject) error {
	d := newDice(13)
	for _, widths := range [][2]int{{12, 33}, {44, 52}} {
		for width := widths[0]; width <= widths[1]; width++ {
			for i := range 30 {
				n := pick(d, 13, 29, 30, 70)
				o := d.options(n+2, pick(d, 3, 12, 16, 17, 32, 33, 70))
				p := d.problem(shape{n, pick(d, 3, 3, 33, 65), pick(d, 6, 20), model(i) % models, i%2 == 0, false})
				if i%5 == 0 {
					crowd(p, &o)
				}
				span := int64(1)<<width - int64(d.IntN(3))
				stretch(p, pick[int64](d, 0, 1<<62), span)
				if err := s.agree(p, o); err != nil {
					return fmt.Errorf("span %d: %w", span, err)
				}
			}
		}
	}
	return nil
}
