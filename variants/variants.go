// Package variants lists the implementations of the search. Each adds one idea
// to the one before, and all give the same answers: see package conformance.
package variants

import (
	"fmt"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants/bitset"
	"github.com/myopic-sched/myopic/variants/incremental"
	"github.com/myopic-sched/myopic/variants/simd"
	"github.com/myopic-sched/myopic/variants/slice"
	"github.com/myopic-sched/myopic/variants/soa"
	"github.com/myopic-sched/myopic/variants/zeroalloc"
)

// A Variant is one implementation of the search.
type Variant struct {
	Name string
	Idea string // what it adds to the one before
	New  func() kernel.Searcher
}

var table = []Variant{
	{"slice", "the paper's EAT slices", slice.New},
	{"bitset", "requirements as bit masks", bitset.New},
	{"soa", "a struct-of-arrays task table", soa.New},
	{"incremental", "a cache of T_est", incremental.New},
	{"zeroalloc", "a reusable stack with undo", zeroalloc.New},
	{"simd", "the search in vector registers", simd.New},
}

// All returns every variant, from the plainest to the most tuned.
func All() []Variant { return slices.Clone(table) }

// Fastest returns the variant to use when none is asked for. It chooses the best
// code for each problem and CPU by itself.
func Fastest() Variant {
	v, _ := Lookup("simd")
	return v
}

// Lookup returns the variant with the given name.
func Lookup(name string) (Variant, error) {
	for _, v := range table {
		if v.Name == name {
			return v, nil
		}
	}
	names := make([]string, len(table))
	for i, v := range table {
		names[i] = v.Name
	}
	return Variant{}, fmt.Errorf("unknown variant %q: choose from %s", name, strings.Join(names, ", "))
}

// Paths returns the paths that this build can run on this CPU, narrowest first.
// The variable MYOPIC_PATH, if set, names the widest that is allowed.
func Paths() []kernel.Path { return simd.Paths() }
