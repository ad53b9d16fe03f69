package restarts

import (
	"testing"

	"github.com/myopic-sched/myopic/kernel"
)

// BenchmarkGateRestarts sets a search up and runs ten rounds, so that every iteration
// does the same work.
func BenchmarkGateRestarts(b *testing.B) {
	run := func(name string, s shape) {
		m := modelOf(s.draw(1))
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				search := searchOf(m, 1, kernel.AnyPath)
				for range 10 {
					search.Step()
				}
			}
		})
	}
	run("pinned", shape{tasks: 50, tick: 1})
	run("wider", shape{tasks: 50, tick: 1, choices: true, pools: true, order: true})
}
