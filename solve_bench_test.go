package myopic_test

import (
	"testing"

	"github.com/myopic-sched/myopic"
	"github.com/myopic-sched/myopic/bench/generator"
)

// BenchmarkGateSolver runs to an answer on one worker, so every iteration does the same work.
func BenchmarkGateSolver(b *testing.B) {
	run := func(name string, p *myopic.Problem, o myopic.Options, want string) {
		o.Workers = 1
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				r, err := myopic.Solve(b.Context(), p, o)
				if err != nil || r.Status.String() != want {
					b.Fatal(err, r.Status, r.Reason)
				}
			}
		})
	}
	file := func(path string, o myopic.ReadOptions) *myopic.Problem {
		p, err := myopic.ReadFile(path, o)
		if err != nil {
			b.Fatal(err)
		}
		return p
	}
	run("tight", sets(b, 1, func(p *generator.Params) { p.Length, p.Laxity = 400, 0.1 })[0], myopic.Options{}, "feasible")
	run("makespan", file("docs/examples/ci.yaml", myopic.ReadOptions{}), myopic.Options{MinimizeMakespan: true}, "feasible")
	run("conflict", file("docs/pictures/overload.json", myopic.ReadOptions{}), myopic.Options{}, "infeasible")
	run("repeat", file("docs/examples/firmware/drive.csv", myopic.ReadOptions{}), myopic.Options{Repeat: true}, "feasible")
	run("chain", chain(2000), myopic.Options{}, "feasible")
}
