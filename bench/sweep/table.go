package sweep

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
)

// A Table holds the results of a sweep.
type Table struct {
	Rows []Row

	columns []string // of each row's key

	indexOnce sync.Once
	index     map[string]int // of rows, by identity
}

// A Row is what one search did on one family of sets.
type Row struct {
	Tally

	// Outcomes says whether each set was scheduled, if [Sweep.KeepOutcomes] was set,
	// so that two rows can be compared set by set. Files do not store them.
	Outcomes []bool

	columns, key []string
}

// Value returns the row's value of a parameter.
func (r Row) Value(name string) string {
	if i := slices.Index(r.columns, column(name)); i >= 0 {
		return r.key[i]
	}
	return ""
}

func identity(key []string) string { return strings.Join(key, ",") }

// A Tally is sums over sets.
type Tally struct {
	Sets, Found, Tasks, Evaluations, Backtracks int64
}

func (t *Tally) add(other Tally) {
	t.Sets += other.Sets
	t.Found += other.Found
	t.Tasks += other.Tasks
	t.Evaluations += other.Evaluations
	t.Backtracks += other.Backtracks
}

// Ratio returns the success ratio, from 0 to 1.
func (t Tally) Ratio() float64 { return float64(t.Found) / float64(max(t.Sets, 1)) }

// Interval returns Wilson's 95% interval for the success ratio. Unlike the
// usual one, it is sound at ratios near 0 and 1.
func (t Tally) Interval() (low, high float64) {
	const z = 1.959964
	n, found := float64(t.Sets), float64(t.Found)
	centre := (found + z*z/2) / (n + z*z)
	half := z * math.Sqrt(found*(n-found)/max(n, 1)+z*z/4) / (n + z*z)
	return max(centre-half, 0), min(centre+half, 1)
}

// Select returns the rows of a grid, in its order. They must all be in t.
func (t *Table) Select(g Grid) (*Table, error) {
	t.indexOnce.Do(func() {
		t.index = make(map[string]int, len(t.Rows))
		for i, row := range t.Rows {
			t.index[identity(row.key)] = i
		}
	})
	selected := &Table{columns: t.columns}
	var missing []string
	err := g.expand(func(key []string, _ cell) {
		if i, ok := t.index[identity(key)]; ok {
			selected.Rows = append(selected.Rows, t.Rows[i])
		} else {
			missing = key
		}
	})
	if err == nil && missing != nil {
		err = fmt.Errorf("the sweep has no row %s", identity(missing))
	}
	return selected, err
}

// Pool adds up the rows that differ only in their seed. The seed of the sum is
// the list of theirs, with spaces.
func (t *Table) Pool() *Table {
	const seed = 0 // the first column
	pooled, places := &Table{columns: t.columns}, map[string]int{}
	var seeds [][]string
	for _, row := range t.Rows {
		rest := identity(row.key[seed+1:])
		i, ok := places[rest]
		if !ok {
			i, places[rest] = len(seeds), len(seeds)
			pooled.Rows, seeds = append(pooled.Rows, Row{columns: t.columns, key: slices.Clone(row.key)}), append(seeds, nil)
		}
		pooled.Rows[i].add(row.Tally)
		pooled.Rows[i].Outcomes = append(pooled.Rows[i].Outcomes, row.Outcomes...)
		seeds[i] = append(seeds[i], row.key[seed])
	}
	for i, row := range pooled.Rows {
		row.key[seed] = strings.Join(seeds[i], " ")
	}
	return pooled
}
