package bench

import (
	"context"
	"fmt"

	"github.com/myopic-sched/myopic/bench/generator"
	"github.com/myopic-sched/myopic/bench/internal/shape"
	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants"
)

// seed fixes the generated sets, so that runs on different days can be compared.
const seed = 1990

// A Workload is a cell's sets, with the right answer to each.
type Workload struct {
	cell    Cell
	sets    []*kernel.Problem
	options []kernel.Options
	answers []answer
}

// An answer is an outcome, with the schedule reduced to digests.
type answer struct {
	stop                    kernel.Stop
	placed                  int
	evaluations, backtracks int64
	schedule                digest // of everything in it, in order
	starts                  uint64 // of the start times alone, which is all that the C yardsticks keep
}

// Load draws the cell's sets and searches each with the plainest variant, whose
// schedules must pass [kernel.Check]. Every timed run is held to those answers.
func Load(ctx context.Context, c Cell) (*Workload, error) {
	if err := c.validate(); err != nil {
		return nil, err
	}
	sets, err := c.sets(ctx)
	if err != nil {
		return nil, err
	}
	w := &Workload{cell: c, sets: sets}
	oracle := variants.All()[0]
	searcher := oracle.New()
	var out kernel.Outcome
	for i, p := range sets {
		if err := p.Validate(); err != nil {
			return nil, fmt.Errorf("set %d of %v: %w", i+1, c, err)
		}
		o := c.options(len(p.Tasks))
		searcher.Search(ctx, searcher.Prepare(p, o, nil), &out)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if out.Stop == kernel.Refused {
			return nil, fmt.Errorf("set %d of %v has the field %q, and the variants take only the paper's model", i+1, c, out.Beyond)
		}
		if out.Stop == kernel.Found {
			if broken := kernel.Check(p, out.Schedule); broken != nil {
				return nil, fmt.Errorf("%w: %s on set %d of %v: %w", ErrWrongAnswer, oracle.Name, i+1, c, broken[0])
			}
		}
		w.options, w.answers = append(w.options, o), append(w.answers, answerOf(&out))
	}
	return w, nil
}

func (c Cell) sets(ctx context.Context) ([]*kernel.Problem, error) {
	if c.Input != nil {
		return c.Input.Sets, nil
	}
	// Drawing millions of tasks takes seconds and cannot be stopped, so it is left to end by itself.
	var sets []*kernel.Problem
	done := make(chan error, 1)
	go func() {
		var err error
		sets, err = c.draw()
		done <- err
	}()
	select {
	case err := <-done:
		return sets, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func (c Cell) draw() ([]*kernel.Problem, error) {
	if c.Shape == "" {
		return generator.Sets(c.params(), seed, c.setCount())
	}
	s, err := shape.Named(c.Shape)
	if err != nil {
		return nil, err
	}
	return s.Sets(c.size(), c.setCount(), seed), nil
}

// Cell returns the cell that was loaded.
func (w *Workload) Cell() Cell { return w.cell }

// Sets returns the number of sets.
func (w *Workload) Sets() int { return len(w.sets) }

// Facts returns the figures that are the same for every variant, each a mean
// over the sets, and a digest of all the answers.
func (w *Workload) Facts() []Metric {
	var found, tasks float64
	var all digest
	for i, a := range w.answers {
		tasks += float64(len(w.sets[i].Tasks))
		if a.stop == kernel.Found {
			found++
		}
		all.add(int64(a.stop), a.evaluations, a.backtracks, int64(a.schedule))
	}
	sets := float64(len(w.sets))
	return []Metric{{w.meanEvaluations(), "evals/op"}, {found / sets, "found/op"}, {tasks / sets, "tasks/op"}, {float64(all >> 32), "answers"}}
}

func (w *Workload) meanEvaluations() float64 {
	var sum int64
	for _, a := range w.answers {
		sum += a.evaluations
	}
	return float64(sum) / float64(len(w.answers))
}

func answerOf(out *kernel.Outcome) answer {
	a := answer{stop: out.Stop, placed: len(out.Schedule.Placements), evaluations: out.Evaluations, backtracks: out.Backtracks}
	for _, at := range out.Schedule.Placements {
		a.schedule.add(int64(at.Task), int64(at.Processor), at.Start)
		a.starts += uint64(at.Task+1) * uint64(at.Start)
	}
	for _, held := range out.Schedule.Holdings {
		a.schedule.add(int64(held.Task), int64(held.Resource), int64(held.Instance))
	}
	return a
}

// A digest is a hash of numbers. Stored results hold it, so it must never change.
type digest uint64

func (d *digest) add(values ...int64) {
	for _, v := range values {
		mixed := (*d + digest(v) + 1) * 0x9e3779b97f4a7c15
		*d = mixed ^ mixed>>29
	}
}
