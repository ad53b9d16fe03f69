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

var errMissing = &gobench.Fault{Why: "is missing"}

func (p pair) Run(ctx context.Context, e rounds.Entrant, id record.ID, iterations, repeats int) (gobench.Result, error) {
	program := p[e.Side].program(id, e.Layout)
	if program.Package == nil {
		return gobench.Result{}, errMissing
	}
	return program.Run(ctx, "Benchmark"+id.Name, iterations, repeats)
}

func (p pair) RunInTurns(
	ctx context.Context, entrants []rounds.Entrant, id record.ID, iterations, repeats int,
) ([]gobench.Result, error) {
	programs := make([]gobench.Program, len(entrants))
	for i, e := range entrants {
		if programs[i] = p[e.Side].program(id, e.Layout); programs[i].Package == nil {
			return nil, errMissing
		}
	}
	return gobench.RunInTurns(ctx, programs, "Benchmark"+id.Name, iterations, repeats)
}
