package order

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/myopic-sched/myopic/kernel"
)

func TestOrderIsByDeadlineAndThenByInput(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var order Tasks
	for width := range 64 {
		for _, n := range []int{0, 1, 2, 25, 100, 3000} {
			// A small stock of deadlines makes ties at every width.
			stock := make([]int64, n/2+1)
			for i := range stock {
				stock[i] = random.Int64() >> (63 - width)
			}
			if width%3 == 0 {
				// One far deadline leaves the top bits of the others alike.
				for i := range stock[1:] {
					stock[1+i] >>= width / 2
				}
			}
			p := &kernel.Problem{Tasks: make([]kernel.Task, n)}
			var want []int32
			for i := range p.Tasks {
				p.Tasks[i] = kernel.Task{Duration: random.Int64N(9), Deadline: stock[random.IntN(len(stock))]}
				if p.Tasks[i].Duration > 0 {
					want = append(want, int32(i))
				}
			}
			slices.SortStableFunc(want, func(a, b int32) int { return cmp.Compare(p.Tasks[a].Deadline, p.Tasks[b].Deadline) })
			if order.Reset(p); !slices.Equal(order.Index, want) {
				t.Fatalf("%d tasks with deadlines of %d bits: got %v, want %v", n, width, order.Index, want)
			}
		}
	}
}
