package generator

import (
	"slices"
	"testing"
)

// Short durations make tasks end and start together, which the masks must not take for an overlap.
func TestTheFastWaysDrawWhatTheGeneralWaysDo(t *testing.T) {
	p := Defaults()
	p.MinDuration, p.MaxDuration, p.Length = 1, 4, 30
	for _, p.Processors = range []int{1, 2, 3, fewProcessors, fewProcessors + 1, maskProcessors, maskProcessors + 1} {
		for _, p.Resources = range []int{0, 1, 7, 12, 21, maskResources, maskResources + 1} {
			for _, p.UseP = range []float64{0, 0.3, 1} {
				fast, general := mustNew(t, p), mustNew(t, p)
				for set := range 3 {
					if err := fast.draw(1, set); err != nil {
						t.Fatal(err)
					}
					general.random = newStream(1, set)
					general.layOut()
					general.shuffle()
					general.requestByTimes()
					same := fast.end == general.end && fast.random == general.random
					if !same || !slices.Equal(fast.slots, general.slots) || !slices.Equal(fast.uses, general.uses) {
						t.Fatalf("set %d of %+v differs", set, p)
					}
				}
			}
		}
	}
}
