package variants

import (
	"context"
	"os"
	"slices"
	"time"

	"github.com/myopic-sched/myopic/kernel"
)

// The gate's test copies this file into package variants. It gives simd
// the fault that the variable PLANT names.
func init() {
	simd := &table[slices.IndexFunc(table, func(v Variant) bool { return v.Name == "simd" })]
	sound := simd.New
	simd.New = func() kernel.Searcher { return planted{sound(), os.Getenv("PLANT")} }
}

type planted struct {
	kernel.Searcher
	fault string
}

var garbage *int64

func (p planted) Search(ctx context.Context, set kernel.Prepared, out *kernel.Outcome) {
	p.Searcher.Search(ctx, set, out)
	switch p.fault {
	case "twice":
		p.Searcher.Search(ctx, set, out)
	case "sleep":
		time.Sleep(time.Millisecond)
	case "allocate":
		garbage = new(int64)
	case "miscount":
		out.Evaluations++
	}
}
