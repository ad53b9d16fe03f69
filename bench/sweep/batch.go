package sweep

import (
	"context"
	"fmt"
	"iter"

	"github.com/myopic-sched/myopic/bench/generator"
	"github.com/myopic-sched/myopic/kernel"
)

// A batch is some of a shard's sets of one family, and what each row did on them.
type batch struct {
	family     *family
	first, end int64 // among the shard's sets

	tallies  []Tally  // by place in the family; all cover the same sets
	outcomes [][]bool // likewise, if they are kept
	err      error
}

// batches lists the work that is left.
func (s *Sweep) batches() iter.Seq[batch] {
	starts := make([]int64, len(s.families)) // read now: the table changes while they are listed
	for i := range starts {
		starts[i] = s.setsDone(&s.families[i])
	}
	shard := s.Shard
	return func(yield func(batch) bool) {
		for i, first := range starts {
			f := &s.families[i]
			for size, end := s.batchSize(f), shard.size(i, s.sets); first < end; first += size {
				if !yield(batch{family: f, first: first, end: min(first+size, end)}) {
					return
				}
			}
		}
	}
}

// batchSize returns enough sets to hide the cost of handing them out, and one at
// a time where a search may be long.
func (s *Sweep) batchSize(f *family) int64 {
	const evaluationsPerBatch = 1 << 16
	var cost int64
	for _, row := range f.rows {
		c := &s.cells[row]
		tasks := int64(c.sets.Processors) * c.sets.Length * 2 / (c.sets.MinDuration + c.sets.MaxDuration)
		cost += min(c.options(int(tasks)).Budget, evaluationsPerBatch) + 4*tasks + 1
	}
	return max(evaluationsPerBatch/cost, 1)
}

// checkEvery is how often a set's schedules go through the checker, which costs
// more than the search.
const checkEvery = 64

// A worker keeps its memory from one set to the next.
type worker struct {
	sweep    *Sweep
	searcher kernel.Searcher
	prepared kernel.Prepared
	outcome  kernel.Outcome

	family    *family
	generator *generator.Generator
	oneSet    []Tally
}

// work tallies the sets of b, or as many as it can before ctx ends.
func (w *worker) work(ctx context.Context, b *batch) {
	if w.family != b.family {
		if w.generator, b.err = generator.New(w.sweep.cells[b.family.rows[0]].sets); b.err != nil {
			return
		}
		w.family, w.oneSet = b.family, make([]Tally, len(b.family.rows))
	}
	b.tallies = make([]Tally, len(b.family.rows))
	if w.sweep.KeepOutcomes {
		b.outcomes = make([][]bool, len(b.family.rows))
	}
	for i := b.first; i < b.end && ctx.Err() == nil; i++ {
		b.err = w.searchSet(ctx, w.sweep.Shard.set(b.family.number, i))
		if b.err != nil || w.outcome.Stop == kernel.Cancelled {
			return
		}
		for place := range w.oneSet {
			b.tallies[place].add(w.oneSet[place])
		}
		for place := range b.outcomes {
			b.outcomes[place] = append(b.outcomes[place], w.oneSet[place].Found == 1)
		}
	}
}

// searchSet draws one set, and gives it to every row of the family.
func (w *worker) searchSet(ctx context.Context, number int64) error {
	drawnFor := &w.sweep.cells[w.family.rows[0]]
	set, err := w.generator.Borrow(drawnFor.seed, int(number))
	if err != nil {
		return err
	}
	for place, row := range w.family.rows {
		c, out := &w.sweep.cells[row], &w.outcome
		if c != drawnFor && c.sets != drawnFor.sets {
			set = w.generator.Redate(&c.sets)
			drawnFor = c
		}
		w.prepared = w.searcher.Prepare(set, c.options(len(set.Tasks)), w.prepared)
		w.searcher.Search(ctx, w.prepared, out)
		tally := &w.oneSet[place]
		tally.Sets = 1
		tally.Found = 0
		tally.Tasks = int64(len(set.Tasks))
		tally.Evaluations = out.Evaluations
		tally.Backtracks = out.Backtracks
		if out.Stop == kernel.Cancelled {
			break
		}
		if out.Stop != kernel.Found {
			continue
		}
		tally.Found = 1
		if number%checkEvery == 0 {
			if broken := kernel.Check(set, out.Schedule); broken != nil {
				return fmt.Errorf("a bug in myopic: an invalid schedule for set %d of row %d: %w", number, row+1, broken[0])
			}
		}
	}
	return nil
}
