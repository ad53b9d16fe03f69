package workshop

import (
	"context"

	"github.com/myopic-sched/myopic/benchstat/internal/record"
	"github.com/myopic-sched/myopic/benchstat/internal/rounds"
	"github.com/myopic-sched/myopic/internal/gobench"
)

// A pair is the old revision and the new, as a [rounds.Runner].
type pair [2]*Revision

func (w *Workshop) pair(ctx context.Context, old, changed string) (p pair, err error) {
	for side, commit := range []string{old, changed} {
		if p[side], err = w.Revision(ctx, commit); err != nil {
			break
		}
	}
	return p, err
}

func (p pair) Link(ctx context.Context, benchmarks []record.ID, layouts []gobench.Layout) error {
	var programs []gobench.Program
	for _, layout := range layouts {
		for _, id := range benchmarks {
			for _, r := range p {
				if program := r.program(id, layout); program.Package != nil {
					programs = append(programs, program)
				}
			}
		}
	}
	return gobench.Link(ctx, programs)
}

func (p pair) Run(
	ctx context.Context, side rounds.Side, id record.ID, layout gobench.Layout, iterations, repeats int,
) (gobench.Result, error) {
	program := p[side].program(id, layout)
	if program.Package == nil {
		return gobench.Result{}, &gobench.Fault{Why: "is missing"}
	}
	return program.Run(ctx, "Benchmark"+id.Name, iterations, repeats)
}
