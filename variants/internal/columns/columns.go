// Package columns is the task table as a struct of arrays, which the soa variant
// introduces and the later ones keep.
package columns

import (
	"slices"

	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants/internal/eat"
	"github.com/myopic-sched/myopic/variants/internal/formula"
	"github.com/myopic-sched/myopic/variants/internal/order"
)

// A Table has a column for each thing that an evaluation reads, and a row for
// each task, by deadline. A task's row number is its rank.
type Table struct {
	Order   order.Tasks
	Options kernel.Options
	Layout  eat.Layout

	Arrival  []int64
	Latest   []int64 // the latest start
	Duration []int64
	Base     []int64 // H is Base + Slope × T_est
	Slope    int64

	// Where Exact is set, Waits is a task's whole mask, and the columns
	// below are empty. See [eat.Layout.Signature].
	Waits, Raises []uint64
	Exact         bool

	firstWord []int32 // a task's mask is words[firstWord[rank]:firstWord[rank+1]]
	words     []eat.Word
	chooses   []bool // its processors are not in its mask
}

// Reset fills t from p, reusing its memory.
func (t *Table) Reset(p *kernel.Problem, o kernel.Options) {
	t.Options = o
	t.Order.Reset(p)
	t.Layout.Reset(p)
	h, n := formula.Of(&o), len(t.Order.Index)
	t.Slope, t.Exact = h.Start, t.Layout.Exact(p)
	t.Arrival, t.Latest, t.Duration, t.Base = Sized(t.Arrival, n), Sized(t.Latest, n), Sized(t.Duration, n), Sized(t.Base, n)
	t.Waits, t.Raises = Sized(t.Waits, n), Sized(t.Raises, n)
	for rank, i := range t.Order.Index {
		task := &p.Tasks[i]
		arrival, deadline := t.Order.Times(task)
		t.Arrival[rank], t.Latest[rank], t.Duration[rank] = arrival, deadline-task.Duration, task.Duration
		t.Base[rank] = h.Base(deadline, task.Duration)
		t.Waits[rank], t.Raises[rank] = t.Layout.Signature(task)
	}
	if t.Exact {
		return
	}
	t.firstWord, t.chooses, t.words = Sized(t.firstWord, n+1), Sized(t.chooses, n), t.words[:0]
	for rank, i := range t.Order.Index {
		var choice []int
		t.words, choice = t.Layout.AppendMask(t.words, &p.Tasks[i])
		t.firstWord[rank+1], t.chooses[rank] = int32(len(t.words)), choice != nil
	}
}

// Sized returns a slice of length n, in the memory of s if it is large enough.
func Sized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// Task returns the task of a rank.
func (t *Table) Task(rank int32) *kernel.Task { return &t.Order.Problem.Tasks[t.Order.Index[rank]] }

// EarliestStart returns the T_est of a task.
func (t *Table) EarliestStart(e *eat.Table, rank int32) int64 {
	start := t.Arrival[rank]
	if t.Exact {
		return e.Latest(start, eat.Word{Bits: t.Waits[rank]})
	}
	for _, word := range t.words[t.firstWord[rank]:t.firstWord[rank+1]] {
		start = e.Latest(start, word)
	}
	if t.chooses[rank] {
		_, free := e.FirstFree(t.Task(rank).Processors)
		start = max(start, free)
	}
	return start
}

// A Step is a placement, in the table's terms.
type Step struct {
	Rank      int32
	Processor int32 // not kept where the table is exact, since its tasks are pinned
	Start     int64
}

// Place enters a task's placement in e.
func (t *Table) Place(e *eat.Table, rank int32, start int64) Step {
	finish := start + t.Duration[rank]
	if t.Exact {
		e.Raise(t.Raises[rank], finish)
		return Step{Rank: rank, Start: start}
	}
	return Step{rank, int32(e.Place(t.Task(rank), finish)), start}
}

// Write turns the steps of a complete schedule into s. It uses e as scratch.
func (t *Table) Write(steps []Step, e *eat.Table, s *kernel.Schedule) {
	s.Placements = Sized(s.Placements, len(steps))
	for i, step := range steps {
		processor := int(step.Processor)
		if t.Exact {
			processor = t.Layout.Pinned(t.Waits[step.Rank])
		}
		s.Placements[i] = kernel.Placement{Task: int(t.Order.Index[step.Rank]), Processor: processor, Start: t.Order.Origin + step.Start}
	}
	e.AddHoldings(t.Order.Problem, s)
	t.Order.AppendInstants(s)
}
