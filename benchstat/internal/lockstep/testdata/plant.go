package variants

import (
	"context"
	"os"
	"reflect"
	"slices"
	"time"

	"github.com/myopic-sched/myopic/kernel"
)

// The gate's test copies this file into package variants. It gives simd
// the fault that the variable PLANT names.
func init() {
	simd := &table[slices.IndexFunc(table, func(v Variant) bool { return v.Name == "simd" })]
	sound := simd.New
	fault := os.Getenv("PLANT")
	if fault == "layout" && inSourceOrder(f1, f2, f3, f4, f5, f6) {
		fault = "twice"
	}
	simd.New = func() kernel.Searcher { return planted{sound(), fault} }
}

// inSourceOrder is true in the linker's own layout, and in one random layout of 720.
func inSourceOrder(functions ...func()) bool {
	var addresses []uintptr
	for _, f := range functions {
		addresses = append(addresses, reflect.ValueOf(f).Pointer())
	}
	return slices.IsSorted(addresses)
}

func f1() {}
func f2() {}
func f3() {}
func f4() {}
func f5() {}
func f6() {}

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
