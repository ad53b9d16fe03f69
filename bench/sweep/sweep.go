package sweep

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"

	"github.com/myopic-sched/myopic/bench/generator"
	"github.com/myopic-sched/myopic/internal/pipeline"
	"github.com/myopic-sched/myopic/internal/plaintext"
	"github.com/myopic-sched/myopic/variants"
)

// maxSets keeps the totals far from overflow.
const maxSets int64 = 1e12

// A Sweep is rows to measure, and how far that has got.
type Sweep struct {
	// These may be set before it runs. Only Shard changes the results.
	Shard   Shard
	Workers int    // 0 means one for each core
	Variant string // empty means the fastest

	// KeepOutcomes fills in each row's Outcomes, at a byte for each search.
	KeepOutcomes bool

	// Progress, if not nil, is told the number of searches done and planned:
	// at the start, and then as they finish.
	Progress func(done, planned int64)

	sets     int64
	table    Table
	cells    []cell // by row
	families []family
}

// A family is the rows whose sets have the same tasks, which are drawn once.
type family struct {
	number int
	rows   []int
}

// New returns a sweep of every combination in any of the grids, on sets 0 to
// sets-1 of each seed.
func New(sets int64, grids ...Grid) (*Sweep, error) {
	if sets < 1 || sets > maxSets {
		return nil, fmt.Errorf("sets is %d: the limit is 1 to %d", sets, maxSets)
	}
	s := &Sweep{sets: sets, table: Table{columns: keyColumns()}}
	type tasks struct {
		seed   uint64
		params generator.Params
	}
	seen, familyOf := map[string]bool{}, map[tasks]int{}
	for _, g := range grids {
		err := g.expand(func(key []string, c cell) {
			if seen[identity(key)] {
				return
			}
			seen[identity(key)] = true
			same := tasks{c.seed, c.sets.TasksOnly()}
			number, ok := familyOf[same]
			if !ok {
				number, familyOf[same] = len(s.families), len(s.families)
				s.families = append(s.families, family{number: number})
			}
			s.families[number].rows = append(s.families[number].rows, len(s.cells))
			s.cells, s.table.Rows = append(s.cells, c), append(s.table.Rows, Row{columns: s.table.columns, key: key})
		})
		if err != nil {
			return nil, err
		}
	}
	return s, nil
}

// Validate returns an error that names the first field out of range.
func (s *Sweep) Validate() error {
	_, err := s.pipeline()
	return err
}

// String says how large the whole sweep is.
func (s *Sweep) String() string {
	rows := int64(len(s.cells))
	return fmt.Sprintf("%s of %s; searches in all: %s", plaintext.Count(rows, "row"), plaintext.Count(s.sets, "set"), plaintext.Number(rows*s.sets))
}

// Run measures what is left of the sweep. If ctx ends first it returns the
// context's error, and a later Run goes on from there.
func (s *Sweep) Run(ctx context.Context) (*Table, error) {
	if err := s.run(ctx, func() error { return nil }); err != nil {
		return nil, err
	}
	return &s.table, nil
}

// run calls advanced whenever the table has grown, and is consistent.
func (s *Sweep) run(ctx context.Context, advanced func() error) error {
	p, err := s.pipeline()
	if err != nil {
		return err
	}
	done, planned := s.searches()
	report := func() {
		if s.Progress != nil {
			s.Progress(done, planned)
		}
	}
	report()
	var failure error
	p.Run(ctx, s.batches(), func(b *batch) bool {
		// After a batch that was cut short, later ones would leave a gap.
		if b.tallies != nil && b.first == s.setsDone(b.family) {
			for i, row := range b.family.rows {
				s.table.Rows[row].add(b.tallies[i])
				if s.KeepOutcomes {
					s.table.Rows[row].Outcomes = append(s.table.Rows[row].Outcomes, b.outcomes[i]...)
				}
				done += b.tallies[i].Sets
			}
			report()
			failure = advanced()
		}
		failure = cmp.Or(b.err, failure)
		return failure == nil
	})
	if failure == nil && done < planned {
		return ctx.Err()
	}
	return failure
}

func (s *Sweep) pipeline() (p pipeline.Pipeline[batch], err error) {
	const maxWorkers = 4096
	if s.Workers < 0 || s.Workers > maxWorkers {
		return p, fmt.Errorf("workers is %d: the limit is 0 to %d", s.Workers, maxWorkers)
	}
	if err := s.Shard.validate(); err != nil {
		return p, err
	}
	variant, err := variants.Lookup(cmp.Or(s.Variant, variants.Fastest().Name))
	return pipeline.Pipeline[batch]{
		Workers:   cmp.Or(s.Workers, runtime.GOMAXPROCS(0)),
		Weight:    func(b *batch) int { return len(b.family.rows) },
		NewWorker: func() func(context.Context, *batch) { return (&worker{sweep: s, searcher: variant.New()}).work },
	}, err
}

func (s *Sweep) setsDone(f *family) int64 { return s.table.Rows[f.rows[0]].Sets }

func (s *Sweep) setsPlanned(f *family) int64 { return s.Shard.size(f.number, s.sets) }

func (s *Sweep) searches() (done, planned int64) {
	for f := range slices.Values(s.families) {
		done += s.setsDone(&f) * int64(len(f.rows))
		planned += s.setsPlanned(&f) * int64(len(f.rows))
	}
	return done, planned
}
