package gantt

import (
	"cmp"
	"container/heap"
	"slices"
)

// stack spreads the bars over as few rows as keep their extents apart. An empty
// extent overlaps nothing, and stays in the first row.
func (l *lane) stack(extent func(bar) (from, to int64)) {
	l.rows = 1
	if len(l.bars) < 2 {
		return
	}
	type item struct {
		from, to int64
		bar      *bar
	}
	items := make([]item, 0, len(l.bars))
	for i, b := range l.bars {
		if from, to := extent(b); from < to {
			items = append(items, item{from, to, &l.bars[i]})
		}
	}
	slices.SortStableFunc(items, func(a, b item) int { return cmp.Compare(a.from, b.from) })
	taken, free := rowHeap{}, rowHeap{{}}
	for _, it := range items {
		for len(taken) > 0 && taken[0].key <= it.from {
			row := heap.Pop(&taken).(keyedRow).row
			heap.Push(&free, keyedRow{int64(row), row})
		}
		if len(free) > 0 {
			it.bar.row = heap.Pop(&free).(keyedRow).row
		} else {
			it.bar.row = l.rows
			l.rows++
		}
		heap.Push(&taken, keyedRow{it.to, it.bar.row})
	}
}

type keyedRow struct {
	key int64
	row int
}

// A rowHeap yields the row with the least key.
type rowHeap []keyedRow

func (h rowHeap) Len() int           { return len(h) }
func (h rowHeap) Less(i, j int) bool { return h[i].key < h[j].key }
func (h rowHeap) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *rowHeap) Push(x any)        { *h = append(*h, x.(keyedRow)) }
func (h *rowHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
