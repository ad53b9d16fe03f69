package model

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestOrderIsAStableSortAtEverySizeAndWidth(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, n := range []int{0, 1, keysPerPass - 1, keysPerPass, 1000} {
		for width := range 63 {
			keys, want := make([]int64, n), make([]int, n)
			for i := range keys {
				keys[i], want[i] = r.Int64N(1<<width)-1<<width/2, i
			}
			slices.SortStableFunc(want, func(i, j int) int { return cmp.Compare(keys[i], keys[j]) })
			if got := Order(n, func(i int) int64 { return keys[i] }); !slices.Equal(got, want) {
				t.Fatalf("%d keys of %d bits are out of order", n, width)
			}
		}
	}
}
