package firmware

import (
	"cmp"
	"slices"

	"github.com/myopic-sched/myopic/internal/analysis"
	"github.com/myopic-sched/myopic/kernel"
)

// A table is a schedule sorted by processor, with its starts folded into one round.
type table struct {
	entries  [][]entry // by processor, then start
	holdings []kernel.Holding
	wide     bool
}

// An entry is a job's run on one processor.
type entry struct {
	start, duration int64
	firstRound      int64
	series          int
	job             int64
	rank            int64 // among the processors of a wide task

	firstHolding, holdings int64
}

func newTable(p *kernel.Problem, s kernel.Schedule) table {
	t := table{entries: make([][]entry, len(p.Processors)), wide: len(s.Extra) > 0}
	held, jobs, round := analysis.HeldIn(s), jobNumbers(p), p.Cycle.Length
	for _, at := range s.Placements {
		task, own := &p.Tasks[at.Task], held.Instances(at.Task)
		e := entry{
			start: at.Start % round, duration: task.Duration, firstRound: at.Start / round,
			series: int(task.Series - 1), job: jobs[at.Task],
			firstHolding: int64(len(t.holdings)), holdings: int64(len(own)),
		}
		t.holdings = append(t.holdings, own...)
		for rank, q := range held.AllProcessors(at) {
			e.rank = int64(rank)
			t.entries[q] = append(t.entries[q], e)
		}
	}
	for _, entries := range t.entries {
		slices.SortStableFunc(entries, func(a, b entry) int {
			return cmp.Or(cmp.Compare(a.start, b.start), cmp.Compare(a.duration, b.duration))
		})
	}
	return t
}

// jobNumbers counts each periodic task's jobs from 0.
func jobNumbers(p *kernel.Problem) []int64 {
	numbers := make([]int64, len(p.Tasks))
	next := make([]int64, len(p.Cycle.Series))
	for i := range p.Tasks {
		series := p.Tasks[i].Series - 1
		numbers[i] = next[series]
		next[series]++
	}
	return numbers
}

// typeOf returns the narrowest type that holds a field of every entry.
func (t *table) typeOf(field func(entry) int64) string {
	var most int64
	for _, entries := range t.entries {
		for _, e := range entries {
			most = max(most, field(e))
		}
	}
	return unsignedType(uint64(most))
}
